//! Settings as a tree of JSON: objects are groups, and anything else, a list too, is one value.
//!
//! These functions lay one tree over another and find values by their dotted paths. They know
//! nothing of which settings there are.

use serde::Serialize;
use serde_json::{Map, Value};

pub(crate) fn to_json(settings: &impl Serialize) -> Value {
    serde_json::to_value(settings).expect("settings are plain data")
}

/// Lays `top` over `base`, group by group.
pub fn merge(base: &mut Value, top: &Value) {
    match (base, top) {
        (Value::Object(base), Value::Object(top)) => {
            for (key, value) in top {
                merge(base.entry(key).or_insert(Value::Null), value);
            }
        }
        (base, top) => *base = top.clone(),
    }
}

/// As `merge`, for the keys that `base` has. A material states a bed temperature, and a sleeve has
/// no bed.
pub(super) fn merge_known(base: &mut Value, top: &Value) {
    match (base, top) {
        (Value::Object(base), Value::Object(top)) => {
            for (key, value) in top {
                if let Some(known) = base.get_mut(key) {
                    merge_known(known, value);
                }
            }
        }
        (base, top) => *base = top.clone(),
    }
}

/// Takes out of `base` each value that `top` has too, and the groups that this empties.
pub(super) fn remove_covered(base: &mut Value, top: &Value) {
    let Some(group) = base.as_object_mut() else { return };
    group.retain(|key, value| match top.get(key) {
        None => true,
        Some(inner) if inner.is_object() => {
            remove_covered(value, inner);
            value.as_object().is_none_or(|rest| !rest.is_empty())
        }
        Some(_) => false,
    });
}

/// The tree that holds one value, at a dotted path.
pub(super) fn at_path(path: &str, value: Value) -> Value {
    path.rsplit('.').fold(value, |inner, key| Map::from_iter([(key.to_owned(), inner)]).into())
}

/// The value or the group at a dotted path.
pub(super) fn find<'a>(tree: &'a Value, path: &str) -> Option<&'a Value> {
    path.split('.').try_fold(tree, |group, key| group.get(key))
}

/// The path of a key in the group at `path`, which is empty for the root.
pub(super) fn joined(path: &str, key: &str) -> String {
    if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") }
}

/// The paths of all the values under `path`.
pub(super) fn leaf_paths(tree: &Value, path: &str) -> Vec<String> {
    match tree.as_object() {
        Some(group) => {
            group.iter().flat_map(|(key, inner)| leaf_paths(inner, &joined(path, key))).collect()
        }
        None => vec![path.to_owned()],
    }
}
