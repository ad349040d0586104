//! Checks given settings against their schema, with messages that say what would be right.

use super::quoted;
use crate::io::limits::{PARTS, RANGES};
use crate::io::text;
use crate::message::{ErrorCode, Failure, Result, fail};
use serde_json::{Map, Value};

/// Returns the value in its standard form: choices in their own case, whole numbers as integers.
pub fn checked(value: &Value, schema: &Value, path: &str) -> Result<Value> {
    let allows =
        |kind: &str| schema["type"] == kind || schema["type"].as_array().is_some_and(|all| all.contains(&kind.into()));
    if value.is_null() && allows("null") {
        Ok(Value::Null)
    } else if let Some(properties) = schema["properties"].as_object() {
        group(value, properties, path)
    } else if let Some(choices) = schema["enum"].as_array() {
        choice(value, choices, path)
    } else if allows("array") {
        list(value, schema, path)
    } else if allows("number") || allows("integer") {
        number(value, schema, allows("integer"), path)
    } else if allows("boolean") && !value.is_boolean() {
        fail!(InvalidSetting, "{path} is {}, but must be true or false.", quoted(value))
    } else if allows("string") && !value.is_string() {
        fail!(InvalidSetting, "{path} is {}, but must be text in quotes.", quoted(value))
    } else {
        Ok(value.clone())
    }
}

fn joined(path: &str, key: &str) -> String {
    if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") }
}

fn group(value: &Value, properties: &Map<String, Value>, path: &str) -> Result<Value> {
    let Some(given) = value.as_object() else {
        let subject = if path.is_empty() { "The settings" } else { path };
        let example = joined(path, properties.keys().next().map_or("", String::as_str));
        fail!(InvalidSetting, "{subject} must be an object with keys such as {example}, not {}.", quoted(value));
    };
    let entry = |(key, value): (&String, &Value)| match properties.get(key) {
        Some(schema) => Ok((key.clone(), checked(value, schema, &joined(path, key))?)),
        None => Err(unknown(key, properties, path)),
    };
    given.iter().map(entry).collect::<Result<_>>().map(Value::Object)
}

fn unknown(key: &str, properties: &Map<String, Value>, path: &str) -> Failure {
    // Escapes show a line break or an invisible character that has slipped in.
    let key = &text::one_line(&key.chars().take(60).flat_map(char::escape_debug).collect::<String>());
    let mut known = Vec::new();
    for (name, schema) in properties {
        known.push(name.clone());
        known.extend(schema["properties"].as_object().into_iter().flat_map(Map::keys).map(|inner| joined(name, inner)));
    }
    let letters = |name: &str| name.to_lowercase().replace(['.', '_', '-', ' '], "");
    let wanted = letters(key);
    let likeness = |name: &String| {
        let leaf = name.rsplit('.').next().unwrap_or(name);
        strsim::jaro_winkler(&wanted, &letters(name)).max(strsim::jaro_winkler(&wanted, &letters(leaf)) - 0.05)
    };
    let nearest = known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).map_or("", String::as_str);
    let message = if nearest == key {
        format!("\"{key}\" must be written as nested objects, one for each part of its name.")
    } else {
        format!("There is no setting \"{}\". Did you mean \"{}\"?", joined(path, key), joined(path, nearest))
    };
    Failure::new(ErrorCode::UnknownSetting, crate::message::Message::unnamed(message))
}

fn choice(value: &Value, choices: &[Value], path: &str) -> Result<Value> {
    let names: Vec<&str> = choices.iter().filter_map(Value::as_str).collect();
    match names.iter().find(|name| value.as_str().is_some_and(|given| given.trim().eq_ignore_ascii_case(name))) {
        Some(&name) => Ok(name.into()),
        None => fail!(InvalidSetting, "{path} is {}, but must be one of: {}.", quoted(value), names.join(", ")),
    }
}

/// A list of numbers has its range on the list itself. A lone number stands for a list of one.
fn list(value: &Value, schema: &Value, path: &str) -> Result<Value> {
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    let most = if path.ends_with("ranges") { RANGES } else { PARTS };
    if items.len() > most {
        fail!(LimitExceeded, "{path} has {} entries, more than the limit of {most}.", items.len());
    }
    if schema["items"]["properties"].is_object() {
        let entry = |(index, item)| checked(item, &schema["items"], &format!("{path}.{index}"));
        return items.iter().enumerate().map(entry).collect::<Result<_>>().map(Value::Array);
    }
    let whole = schema["items"]["type"] == "integer";
    items.iter().map(|item| number(item, schema, whole, path)).collect::<Result<_>>().map(Value::Array)
}

fn number(value: &Value, schema: &Value, whole: bool, path: &str) -> Result<Value> {
    let (min, max) = (schema["minimum"].as_f64().unwrap_or(f64::MIN), schema["maximum"].as_f64().unwrap_or(f64::MAX));
    match value.as_f64().filter(|number| (min..=max).contains(number)) {
        Some(number) if !whole => Ok(number.into()),
        Some(number) if number.fract() == 0.0 => Ok((number as i64).into()),
        _ => {
            let kind = if whole { "a whole number" } else { "a number" };
            let range = format!("{min} to {max} {}", schema["unit"].as_str().unwrap_or(""));
            let given = value.as_f64().map_or_else(|| quoted(value), |number| number.to_string());
            let is_quoted = value.as_str().is_some_and(|text| text.trim().parse().is_ok_and(f64::is_finite));
            let advice = if is_quoted { " Leave out the quotes." } else { "" };
            fail!(InvalidSetting, "{path} is {given}, but must be {kind} from {}.{advice}", range.trim_end())
        }
    }
}
