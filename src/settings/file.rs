//! Reads a settings file into JSON. Its keys are checked later, when they are resolved.

use super::key_messages as messages;
use crate::io::json::{self, Repeats};
use crate::io::limits::{FileKind, check_input_size};
use crate::message::{Error, ErrorCode, Failure, Result};
use serde_json::Value;

/// Reads a settings file as editors save it: in any encoding, with comments and trailing commas.
pub fn parse_file(bytes: &[u8], name: &str) -> Result<Value, Error> {
    Ok(read_file(bytes, name)?)
}

/// As `parse_file`, with the message of a failure as data.
pub(crate) fn read_file(bytes: &[u8], name: &str) -> Result<Value> {
    check_input_size(name, bytes.len() as u64, FileKind::Settings)?;
    parse_object(bytes).map_err(|failure| failure.about(name))
}

/// Its messages leave the file's name to the caller.
pub(crate) fn parse_object(bytes: &[u8]) -> Result<Value> {
    // A file that is cut off is malformed too: settings are typed, not downloaded.
    let as_malformed = |failure: Failure| Failure::new(ErrorCode::MalformedFile, *failure.message);
    match json::parse(bytes, Repeats::Refuse).map_err(as_malformed)? {
        settings @ Value::Object(_) => Ok(settings),
        _ => Err(messages::file_without_object()),
    }
}
