//! The version of the settings' format. Any set of keys may state it beside them, and one of a
//! later version is refused, since its keys may mean something else.

use super::check::quoted;
use super::key_messages as messages;
use crate::message::Result;
use serde_json::Value;

/// The format of stored settings. A file may state it as `version`.
pub const VERSION: u64 = 1;

/// Takes out the version that the keys state, if they do.
pub(super) fn strip_version(keys: &mut Value) -> Option<Value> {
    keys.as_object_mut()?.shift_remove("version")
}

/// The keys without their version, which must be this one.
pub(super) fn without_version(keys: &Value) -> Result<Value> {
    let mut keys = keys.clone();
    match strip_version(&mut keys) {
        Some(version) if version.as_f64() != Some(VERSION as f64) => {
            Err(messages::other_version(&quoted(&version), VERSION))
        }
        _ => Ok(keys),
    }
}
