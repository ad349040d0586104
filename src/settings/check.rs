//! Checks given keys against their schema, with messages that say what would be right.
//!
//! JSON goes in, and the same JSON comes out in its standard form. Each value is checked alone:
//! whether values go together is asked once they are resolved.

use super::key_messages as messages;
use super::tree::joined;
use crate::io::limits::{PARTS, RANGES};
use crate::io::text;
use crate::message::{Argument, Failure, Message, Result, one_line};
use serde_json::{Map, Value};

/// So much of an unknown key is quoted, in characters.
const LONGEST_KEY: usize = 60;

/// Of more choices than this, a message names only so many of the nearest.
const MOST_LISTED: usize = 30;
const NEAREST_LISTED: usize = 5;

/// What a key's likeness to a setting loses if it leaves out the group, so that of two equally
/// like settings the one at the key's own depth is suggested.
const MISSING_GROUP_PENALTY: f64 = 0.05;

/// Returns the value in its standard form: choices in their own case, whole numbers as integers.
/// `path` is where the value lies, and is empty for the root.
pub fn checked(value: &Value, schema: &Value, path: &str) -> Result<Value> {
    if value.is_null() && allows(schema, "null") {
        Ok(Value::Null)
    } else if let Some(properties) = schema["properties"].as_object() {
        group(value, properties, path)
    } else if let Some(choices) = schema["enum"].as_array() {
        choice(value, choices, path)
    } else if allows(schema, "array") {
        list(value, schema, path)
    } else if allows(schema, "number") || allows(schema, "integer") {
        number(value, schema, allows(schema, "integer"), path)
    } else if allows(schema, "boolean") && !value.is_boolean() {
        Err(messages::not_a_switch(path, &quoted(value)))
    } else if allows(schema, "string") && !value.is_string() {
        Err(messages::not_text(path, &quoted(value)))
    } else {
        Ok(value.clone())
    }
}

/// As `checked`, but it leaves out each value that is wrong and keeps the rest.
pub fn sound_part(value: &Value, schema: &Value) -> Option<Value> {
    let Some(properties) = schema["properties"].as_object() else {
        return checked(value, schema, "").ok();
    };
    let mut sound = Map::new();
    for (key, inner) in value.as_object()? {
        if let Some(inner) = properties.get(key).and_then(|schema| sound_part(inner, schema)) {
            sound.insert(key.clone(), inner);
        }
    }
    Some(sound.into())
}

/// A given value, short enough for a message.
pub(crate) fn quoted(value: &Value) -> String {
    text::excerpt(value.to_string().as_bytes())
}

/// A schema's `type` is one name, or a list of them for a setting that may be left empty.
fn allows(schema: &Value, kind: &str) -> bool {
    match &schema["type"] {
        Value::Array(kinds) => kinds.iter().any(|allowed| allowed == kind),
        allowed => allowed == kind,
    }
}

fn group(value: &Value, properties: &Map<String, Value>, path: &str) -> Result<Value> {
    let Some(given) = value.as_object() else {
        let example = joined(path, properties.keys().next().map_or("", String::as_str));
        return Err(match path {
            "" => messages::not_an_object(&example, &quoted(value)),
            _ => messages::not_a_group(path, &example, &quoted(value)),
        });
    };
    let mut standard = Map::new();
    for (key, inner) in given {
        let schema = properties.get(key).ok_or_else(|| unknown_key(key, properties, path))?;
        standard.insert(key.clone(), checked(inner, schema, &joined(path, key))?);
    }
    Ok(standard.into())
}

/// Names the setting that was most likely meant, in this group or in one within it.
fn unknown_key(key: &str, properties: &Map<String, Value>, path: &str) -> Failure {
    // Escapes show a line break or an invisible character that has slipped in.
    let escaped: String = key.chars().take(LONGEST_KEY).flat_map(char::escape_debug).collect();
    let key = one_line(&escaped);

    let mut known = Vec::new();
    for (name, schema) in properties {
        known.push(name.clone());
        let inner_names = schema["properties"].as_object().into_iter().flat_map(Map::keys);
        known.extend(inner_names.map(|inner| joined(name, inner)));
    }
    let nearest = known.iter().max_by(|a, b| likeness(&key, a).total_cmp(&likeness(&key, b)));
    let nearest = nearest.map_or("", String::as_str);
    if nearest == key {
        messages::dotted_key(&key)
    } else {
        messages::unknown_key(&joined(path, &key), &joined(path, nearest))
    }
}

/// From 0 to 1, how like a key is to a setting's path or to its last name. Case and separators do
/// not count, so `layer_height` is the same as `layerHeight`.
fn likeness(key: &str, setting: &str) -> f64 {
    let letters = |name: &str| name.to_lowercase().replace(['.', '_', '-', ' '], "");
    let last_name = setting.rsplit('.').next().unwrap_or(setting);
    let to_path = strsim::jaro_winkler(&letters(key), &letters(setting));
    let to_last_name = strsim::jaro_winkler(&letters(key), &letters(last_name));
    to_path.max(to_last_name - MISSING_GROUP_PENALTY)
}

fn choice(value: &Value, choices: &[Value], path: &str) -> Result<Value> {
    let names: Vec<&str> = choices.iter().filter_map(Value::as_str).collect();
    let is_given =
        |name: &str| value.as_str().is_some_and(|given| given.trim().eq_ignore_ascii_case(name));
    match names.iter().find(|name| is_given(name)) {
        Some(&name) => Ok(name.into()),
        None if names.len() <= MOST_LISTED => {
            Err(messages::not_a_choice(path, &quoted(value), names))
        }
        None => {
            let given = quoted(value);
            Err(messages::not_among_many(path, &given, names.len(), nearest_choices(&given, names)))
        }
    }
}

/// The few names that are most like a wrong one.
fn nearest_choices<'a>(given: &str, mut names: Vec<&'a str>) -> Vec<&'a str> {
    let given = given.trim_matches('"').to_lowercase();
    names.sort_by_cached_key(|name| {
        // A name with or without its maker's goes before one that differs by a letter.
        let is_within = name.contains(&given) || given.contains(name);
        let likeness = strsim::sorensen_dice(&given, name) + f64::from(u8::from(is_within));
        (-1e6 * likeness) as i64
    });
    names.truncate(NEAREST_LISTED);
    names
}

/// A list of numbers has its range on the list itself. A lone number stands for a list of one.
fn list(value: &Value, schema: &Value, path: &str) -> Result<Value> {
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    let limit = if path.ends_with("ranges") { RANGES } else { PARTS };
    if items.len() > limit {
        return Err(messages::too_many_entries(path, items.len(), limit));
    }
    let item_schema = &schema["items"];
    let mut standard = Vec::with_capacity(items.len());
    for (index, item) in items.iter().enumerate() {
        standard.push(if item_schema["properties"].is_object() {
            checked(item, item_schema, &format!("{path}.{index}"))?
        } else {
            number(item, schema, item_schema["type"] == "integer", path)?
        });
    }
    Ok(standard.into())
}

fn number(value: &Value, schema: &Value, is_whole: bool, path: &str) -> Result<Value> {
    let min = schema["minimum"].as_f64().unwrap_or(f64::MIN);
    let max = schema["maximum"].as_f64().unwrap_or(f64::MAX);
    match value.as_f64().filter(|number| (min..=max).contains(number)) {
        Some(number) if !is_whole => Ok(number.into()),
        Some(number) if number.fract() == 0.0 => Ok((number as i64).into()),
        _ => {
            let range = match schema["unit"].as_str() {
                None | Some("") => messages::range(min, max),
                Some(unit) => messages::range_with_unit(min, max, unit),
            };
            let wanted =
                if is_whole { messages::whole_number(range) } else { messages::any_number(range) };
            Err(wrong_number(value, wanted, path))
        }
    }
}

fn wrong_number(value: &Value, wanted: Message, path: &str) -> Failure {
    let is_in_quotes =
        value.as_str().is_some_and(|text| text.trim().parse().is_ok_and(f64::is_finite));
    if is_in_quotes {
        return messages::number_in_quotes(path, &quoted(value), wanted);
    }
    let given = value.as_f64().map_or_else(|| Argument::from(quoted(value)), Argument::from);
    messages::out_of_range(path, given, wanted)
}
