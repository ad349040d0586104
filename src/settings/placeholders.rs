//! `{key}` in the user's G-code.

use super::{Settings, to_json};
use crate::io::limits::CODE_BYTES;
use crate::io::text;
use crate::message::{Result, fail};
use glam::{DVec2, DVec3};
use serde_json::{Value, json};

/// What placeholders can say of a print, besides its settings.
#[derive(Default)]
pub struct Facts {
    pub layers: usize,
    pub seconds: f64,
    pub min: DVec2,
    pub max: DVec3,
    /// In seconds, for the command that waits.
    pub dwell: Option<f64>,
}

/// Fills in the placeholders of `code`, which is the setting at `path`.
pub fn expand(code: &str, path: &str, settings: &Settings, facts: &Facts) -> Result<String> {
    let values = std::cell::LazyCell::new(|| values(settings, facts));
    let (mut expanded, mut rest) = (String::new(), code);
    while let Some(at) = rest.find(['{', '}']) {
        let (plain, brace) = rest.split_at(at);
        expanded.push_str(plain);
        if brace.starts_with("{{") || brace.starts_with('}') {
            expanded.push_str(&brace[..1]);
            rest = &brace[if brace[1..].starts_with(&brace[..1]) { 2 } else { 1 }..];
            continue;
        }
        let Some((key, after)) = brace[1..].split_once('}').filter(|(key, _)| !key.contains(['\n', '\r'])) else {
            fail!(InvalidSetting, "{path} has a {{ that is not closed on its line. Write {{{{ for the brace itself.");
        };
        expanded.push_str(&filled(key.trim(), &values, path)?);
        if expanded.len() > CODE_BYTES {
            fail!(LimitExceeded, "{path} grows past the limit of {} kB when it is filled in.", CODE_BYTES >> 10);
        }
        rest = after;
    }
    Ok(expanded + rest)
}

/// Every placeholder's name and value.
fn values(settings: &Settings, facts: &Facts) -> Vec<(String, Value)> {
    let Facts { layers, seconds, min, max, dwell } = facts;
    let [min_x, min_y, max_x, max_y, max_z] = [min.x, min.y, max.x, max.y, max.z].map(|at| (at * 1e3).round() / 1e3);
    let facts = json!({
        "layers": layers, "seconds": seconds.round(),
        "minX": min_x, "minY": min_y, "maxX": max_x, "maxY": max_y, "maxZ": max_z,
    });
    let mut values = Vec::new();
    flatten(facts, "", &mut values);
    if let Some(seconds) = dwell {
        flatten(json!({"dwell": seconds, "dwellMs": (seconds * 1000.0).round()}), "", &mut values);
    }
    flatten(to_json(settings), "", &mut values);
    values
}

fn flatten(value: Value, path: &str, values: &mut Vec<(String, Value)>) {
    match value {
        Value::Object(group) => group.into_iter().for_each(|(key, value)| {
            flatten(value, &if path.is_empty() { key } else { format!("{path}.{key}") }, values);
        }),
        value => values.push((path.to_owned(), value)),
    }
}

fn filled(key: &str, values: &[(String, Value)], path: &str) -> Result<String> {
    let shown = text::excerpt(key.as_bytes());
    let Some((_, value)) = values.iter().find(|(name, _)| name == key) else {
        let letters = |name: &str| name.to_lowercase().replace(['.', '_'], "");
        let likeness = |name: &&String| strsim::sorensen_dice(&letters(&shown), &letters(name));
        let nearest = values.iter().map(|(name, _)| name).max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        fail!(
            InvalidSetting,
            "{path} has the unknown placeholder {{{shown}}}. Did you mean {{{}}}? Write {{{{ and }}}} for braces.",
            nearest.map_or("", String::as_str)
        );
    };
    match spelled(value) {
        Some(text) => Ok(text),
        None => fail!(InvalidSetting, "{path} has the placeholder {{{shown}}}, which has no value to write. Set it."),
    }
}

fn spelled(value: &Value) -> Option<String> {
    match value {
        Value::Null | Value::Object(_) => None,
        Value::Bool(on) => Some(u8::from(*on).to_string()),
        Value::Number(number) => Some((number.as_f64()? + 0.0).to_string()),
        Value::String(words) => Some(text::one_line(words)),
        Value::Array(items) => Some(items.iter().map(spelled).collect::<Option<Vec<_>>>()?.join(",")),
    }
}
