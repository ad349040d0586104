//! Counts the commands of a file that a reader passes over.

use std::collections::BTreeMap;

/// Counts a skipped command. A file of noise would name millions, so the later ones share a name.
pub(crate) fn tally(skipped: &mut BTreeMap<String, u32>, name: String, count: u32) {
    const NAMED: usize = 200;
    let name = if skipped.len() < NAMED || skipped.contains_key(&name) { name } else { "others".to_owned() };
    *skipped.entry(name).or_default() += count;
}
