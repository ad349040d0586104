//! Beadwork's own `{name}` placeholders. A name is a setting's key or a fact of the print, such as
//! `layers`. An unknown name is an error, since a printer would run the line as it stands.

use super::slice::Settings;
use super::{messages, to_json};
use crate::io::template::{self, Memory, Scope, Template};
use crate::io::text;
use crate::message::Result;
use glam::{DVec2, DVec3};
use serde_json::{Value, json};
use std::cell::OnceCell;

/// What placeholders can say of a print, besides its settings.
#[derive(Default)]
pub struct Facts {
    pub layers: usize,
    pub seconds: f64,
    /// The corners of the box round the print.
    pub min: DVec2,
    pub max: DVec3,
    /// The box round all that is laid on the bed, the priming line included.
    pub probe_corner: DVec2,
    pub probe_size: DVec2,
    /// In seconds, for the command that waits.
    pub dwell: Option<f64>,
}

struct Placeholder {
    name: String,
    value: Value,
}

/// The values of all placeholders.
pub struct Placeholders<'a> {
    settings: &'a Settings,
    facts: &'a Facts,
    /// Listing every setting is slow, and most code has no placeholder.
    all: OnceCell<Vec<Placeholder>>,
}

impl<'a> Placeholders<'a> {
    pub fn new(settings: &'a Settings, facts: &'a Facts) -> Self {
        Self { settings, facts, all: OnceCell::new() }
    }

    fn all(&self) -> &[Placeholder] {
        self.all.get_or_init(|| placeholders(self.settings, self.facts))
    }

    /// Those that have a value, for use in expressions.
    pub fn as_variables(&self) -> impl Iterator<Item = (String, template::Value)> {
        self.all().iter().filter_map(|Placeholder { name, value }| {
            let value = match value {
                Value::Bool(on) => template::Value::Whole((*on).into()),
                Value::Number(number) => template::Value::Decimal(number.as_f64()?),
                other => template::Value::text(&spelled(other)?),
            };
            Some((name.clone(), value))
        })
    }
}

impl Scope for Placeholders<'_> {
    fn placeholder(&self, name: &str, key: &str) -> Result<String> {
        text_for(name, self.all(), key)
    }
}

/// Fills in the placeholders of `code`, which is the setting with this key.
pub fn expand(code: &str, key: &str, settings: &Settings, facts: &Facts) -> Result<String> {
    let placeholders = Placeholders::new(settings, facts);
    Template::of_placeholders(code, key)?.run(&placeholders, &mut Memory::new(0))
}

/// Every placeholder: the facts first, and then the settings.
fn placeholders(settings: &Settings, facts: &Facts) -> Vec<Placeholder> {
    let Facts { layers, seconds, min, max, probe_corner, probe_size, dwell } = facts;
    let to_micron = |mm: f64| (mm * 1e3).round() / 1e3;
    let facts = json!({
        "layers": layers,
        "seconds": seconds.round(),
        "minX": to_micron(min.x),
        "minY": to_micron(min.y),
        "maxX": to_micron(max.x),
        "maxY": to_micron(max.y),
        "maxZ": to_micron(max.z),
        "probeX": to_micron(probe_corner.x),
        "probeY": to_micron(probe_corner.y),
        "probeWidth": to_micron(probe_size.x),
        "probeDepth": to_micron(probe_size.y),
    });
    let mut all = Vec::new();
    flatten(facts, "", &mut all);
    if let Some(seconds) = dwell {
        flatten(json!({"dwell": seconds, "dwellMs": (seconds * 1000.0).round()}), "", &mut all);
    }
    flatten(to_json(settings), "", &mut all);
    all
}

/// Adds a placeholder for each value in nested groups, named by its dotted path.
fn flatten(value: Value, path: &str, all: &mut Vec<Placeholder>) {
    match value {
        Value::Object(group) => {
            for (key, inner) in group {
                let inner_path = if path.is_empty() { key } else { format!("{path}.{key}") };
                flatten(inner, &inner_path, all);
            }
        }
        value => all.push(Placeholder { name: path.to_owned(), value }),
    }
}

/// What is written for the placeholder `name` in the setting with this key.
fn text_for(name: &str, all: &[Placeholder], key: &str) -> Result<String> {
    let quoted = text::excerpt(name.as_bytes());
    let Some(known) = all.iter().find(|known| known.name == name) else {
        return Err(messages::unknown_placeholder(key, &quoted, nearest(&quoted, all)));
    };
    spelled(&known.value).ok_or_else(|| messages::placeholder_without_value(key, &quoted))
}

/// The name that is most like a wrong one. Case, dots and underscores do not count, so another
/// slicer's `layer_height` finds `layerHeight`.
fn nearest<'a>(wrong: &str, all: &'a [Placeholder]) -> &'a str {
    let letters = |name: &str| name.to_lowercase().replace(['.', '_'], "");
    let wanted = letters(wrong);
    let likeness = |known: &Placeholder| strsim::sorensen_dice(&wanted, &letters(&known.name));
    let best = all.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    best.map_or("", |known| &known.name)
}

/// A value as G-code takes it. A setting that is left empty has none, nor has a list of groups.
fn spelled(value: &Value) -> Option<String> {
    match value {
        Value::Null | Value::Object(_) => None,
        Value::Bool(on) => Some(u8::from(*on).to_string()),
        // Adding zero turns -0 into 0.
        Value::Number(number) => Some((number.as_f64()? + 0.0).to_string()),
        Value::String(words) => Some(text::one_line(words)),
        Value::Array(items) => {
            let items: Vec<String> = items.iter().map(spelled).collect::<Option<_>>()?;
            Some(items.join(","))
        }
    }
}
