//! Reads the `.json` of OrcaSlicer and Bambu Studio. A file is one preset, whose values are texts
//! or lists of texts.

use super::config::Entry;
use super::kind::Kind;
use super::orca_keys::prusa_name;
use super::presets::{Library, Preset};
use crate::io::json::{self, Repeats};
use crate::message::Result;
use serde_json::Value;

/// Each kind's `type` in a vendor's preset, and the key that marks it in a user's.
const KINDS: [(Kind, &str, &str); 3] = [
    (Kind::Printer, "machine", "printer_settings_id"),
    (Kind::Print, "process", "print_settings_id"),
    (Kind::Filament, "filament", "filament_settings_id"),
];
/// Keys of the file, and not of the print.
const HEADER: &[&str] =
    &["type", "name", "from", "version", "instantiation", "inherits", "include", "description"];

/// Whether JSON has a key that only a preset would. Beadwork's own settings have numbers where Orca
/// has texts, so a mere misspelling is not taken for a preset.
pub fn is_preset(bytes: &[u8]) -> bool {
    let is_telling = |(key, value): (&String, &Value)| {
        ["inherits", "instantiation"].contains(&key.as_str())
            || KINDS.iter().any(|&(_, name, id)| key == id || key == "type" && value == name)
            || prusa_name(key) != key && (value.is_string() || value[0].is_string())
    };
    matches!(json::parse(bytes, Repeats::LastCounts), Ok(Value::Object(keys)) if keys.iter().any(is_telling))
}

/// Adds the file's preset to the library. One that is of no single kind is a config.
pub fn read(bytes: &[u8], library: &mut Library) -> Result<()> {
    let Value::Object(keys) = json::parse(bytes, Repeats::LastCounts)? else { return Ok(()) };
    let text = |key: &str| {
        keys.get(key).and_then(Value::as_str).map(str::trim).filter(|text| !text.is_empty())
    };
    let marked: Vec<Kind> =
        KINDS.iter().filter(|(.., id)| keys.contains_key(*id)).map(|&(kind, ..)| kind).collect();
    let kind = match (text("type"), &marked[..]) {
        (Some(stated), _) => {
            match KINDS.iter().find(|(_, name, _)| stated.eq_ignore_ascii_case(name)) {
                Some(&(kind, ..)) => Some(kind),
                // A "machine_model" only lists a printer's nozzles and pictures.
                None => return Ok(()),
            }
        }
        (None, &[kind]) => Some(kind),
        // Bambu keeps each long block of a printer's code in a file that its presets include.
        (None, _) if text("name").is_some_and(|name| name.contains(" template ")) => {
            Some(Kind::Printer)
        }
        (None, _) => None,
    };
    // Some makers leave PrusaSlicer's key for a block of code beside Orca's, which ignores it.
    let renamed: Vec<&str> =
        keys.keys().filter(|key| prusa_name(key) != *key).map(|key| prusa_name(key)).collect();
    let is_stray = |key: &str| key.ends_with("gcode") && renamed.contains(&key);
    let settings = keys.iter().filter(|(key, _)| !HEADER.contains(&key.as_str()) && !is_stray(key));
    let included = keys
        .get("include")
        .and_then(Value::as_array)
        .into_iter()
        .flatten()
        .filter_map(Value::as_str);
    library.presets.push(Preset {
        parents: text("inherits").into_iter().chain(included).map(Into::into).collect(),
        entries: settings.map(|(key, value)| entry(key, value)).collect(),
        is_abstract: keys.get("instantiation").is_some_and(|value| to_text(value) == "false"),
        ..Preset::new(kind, text("name").unwrap_or(""))
    });
    library.has_orca_presets = true;
    Ok(())
}

/// A list is joined as PrusaSlicer would have written it.
fn entry(key: &str, value: &Value) -> Entry {
    let key = key.trim().to_lowercase();
    // Orca reads a backslash and an n in code as a line break, and some makers rely on that.
    let to_text = |value: &Value| {
        if key.ends_with("gcode") { to_text(value).replace("\\n", "\n") } else { to_text(value) }
    };
    let Some(items) = value.as_array() else { return Entry::text(&key, to_text(value)) };
    // Code and notes come once for each filament.
    let is_prose = key.ends_with("gcode") || key.ends_with("notes");
    let count = if is_prose && key.contains("filament") { 1 } else { items.len() };
    let separator = if is_prose { "\n" } else { "," };
    let value = items.iter().take(count).map(to_text).collect::<Vec<_>>().join(separator);
    Entry { key, value, is_list: items.len() > 1 }
}

/// A value without JSON's quotes.
fn to_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}
