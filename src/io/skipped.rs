//! Counts the commands of a file that a reader passes over.

use std::collections::BTreeMap;

/// So many different commands are counted by name. A file of noise would name millions.
const MOST_NAMES: usize = 200;

/// Adds to the count of a skipped command. Names past `MOST_NAMES` share the key `others`.
pub(crate) fn tally(skipped: &mut BTreeMap<String, u32>, name: String, count: u32) {
    let has_room = skipped.len() < MOST_NAMES || skipped.contains_key(&name);
    let key = if has_room { name } else { "others".to_owned() };
    *skipped.entry(key).or_default() += count;
}
