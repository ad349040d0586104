//! A settings file holds the job's keys and, under `parts`, those of each object. This takes the
//! two apart and puts them together again.

use super::messages;
use crate::message::Result;
use crate::scene::{Keys, merge_keys};
use crate::settings::{self, Placement, Settings};
use serde_json::Value;

/// Lays `given` over the keys of a job and of its objects. Its `parts` is a list, or an object
/// whose keys are indices.
pub fn overlay(job: &mut Keys, objects: &mut [Keys], given: &Value) -> Result<()> {
    let mut given = match given {
        Value::Null => return Ok(()),
        Value::Object(given) => given.clone(),
        // Resolving says what is wrong with it.
        other => return settings::resolve::<Settings>(other).map(drop),
    };
    let count = objects.len();
    for (index, entry) in given.shift_remove("parts").map_or(Vec::new(), entries) {
        match (objects.get_mut(index), &entry) {
            (Some(known), Value::Object(keys)) => merge_keys(known, keys),
            (Some(_), _) => {
                return Err(messages::part_is_no_object(index, &settings::quoted(&entry)));
            }
            (None, _) => return Err(messages::no_such_part(index, count)),
        }
    }
    merge_keys(job, &given);
    Ok(())
}

/// Whether settings place the whole of a model, or have keys for a first part and no other.
pub fn speaks_of_one_part(given: &Value) -> bool {
    let parts = given.get("parts").cloned().map_or(Vec::new(), entries);
    let placement = settings::resolve::<Placement>(&given["placement"]);
    let is_placed = placement.is_ok_and(|placement| placement != Placement::default());
    matches!(parts[..], [(0, _)]) || (is_placed && parts.is_empty())
}

/// The entries of `parts`, each with its index.
fn entries(parts: Value) -> Vec<(usize, Value)> {
    let is_index = |key: &String| key.parse::<usize>().is_ok();
    match parts {
        Value::Array(list) => list.into_iter().enumerate().collect(),
        Value::Object(keyed) if keyed.keys().all(is_index) => {
            keyed.into_iter().filter_map(|(key, entry)| Some((key.parse().ok()?, entry))).collect()
        }
        lone => vec![(0, lone)],
    }
}

/// One settings file of it all. It has `parts` only if some object has keys of its own.
pub fn joined(job: &Keys, objects: &[Keys]) -> Value {
    let mut all = job.clone();
    if objects.iter().any(|keys| !keys.is_empty()) {
        all.insert("parts".to_owned(), objects.to_vec().into());
    }
    Value::Object(all)
}
