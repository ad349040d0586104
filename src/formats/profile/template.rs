//! Translates the placeholders of custom G-code into ours.
//!
//! A temperature, or a fact of the print, becomes a placeholder. What depends only on the profile's
//! other values is worked out at import. Arithmetic on the first kind cannot be said in our
//! placeholders, and fails the translation.

use super::config::{Config, number};
use super::expression::{Fault, Lookup, Term, evaluate};
use super::messages;
use super::orca_keys::prusa_name;
use crate::geometry::Bounds;
use crate::io::limits::CODE_BYTES;
use crate::io::text;
use std::cell::RefCell;
use std::collections::BTreeSet;

/// Variables that always become placeholders: their name and index, and our placeholder.
const PLACEHOLDERS: &[(&str, usize, &str)] = &[
    ("temperature", 0, "temperature.nozzle"),
    ("first_layer_temperature", 0, "temperature.firstLayerNozzle"),
    ("bed_temperature", 0, "temperature.bed"),
    ("first_layer_bed_temperature", 0, "temperature.firstLayerBed"),
    ("total_layer_count", 0, "layers"),
    ("max_layer_z", 0, "maxZ"),
    ("first_layer_print_min", 0, "minX"),
    ("first_layer_print_min", 1, "minY"),
    ("first_layer_print_max", 0, "maxX"),
    ("first_layer_print_max", 1, "maxY"),
];
/// These become placeholders where they stand alone, and are worked out where they do not.
const SETTINGS: &[(&str, &str)] = &[
    ("layer_height", "layerHeight"),
    ("first_layer_height", "firstLayerHeight"),
    ("nozzle_diameter", "printer.nozzle"),
    ("retract_length", "retraction.length"),
    ("max_print_height", "printer.height"),
];
/// Beadwork prints with the first extruder, and has no Z offset.
const ZEROS: &[&str] = &[
    "initial_tool",
    "initial_extruder",
    "initial_no_support_extruder",
    "current_extruder",
    "has_wipe_tower",
    "z_offset",
];

/// Code with our placeholders.
pub struct Translation {
    pub code: String,
    /// The keys that a user may well change, and whose present values are now fixed in the code.
    pub fixed: BTreeSet<String>,
}

/// An `{if}` that is open.
struct Branch {
    /// The text that follows is kept.
    is_active: bool,
    /// No later branch of it is to be taken.
    is_settled: bool,
}

/// Copies the text of the branches that are taken, and replaces each `{tag}` or `[tag]` in it.
pub fn translate(source: &str, config: &Config) -> Result<Translation, Fault> {
    let too_long = || Err(messages::too_long(CODE_BYTES >> 10).into());
    if source.len() > CODE_BYTES {
        return too_long();
    }
    let fixed = RefCell::new(BTreeSet::new());
    let lookup = |name: &str, index: usize| {
        let key = prusa_name(name);
        let term = variable(name, index, config);
        let is_often_changed = key.starts_with("filament_") || key.ends_with("layer_height");
        if is_often_changed && !matches!(term, Term::Placeholder(..)) {
            fixed.borrow_mut().insert(name.to_owned());
        }
        term
    };
    let mut code = String::new();
    let mut branches: Vec<Branch> = Vec::new();
    let mut rest = source;
    let mut is_in_comment = false;
    while !rest.is_empty() {
        let is_active = branches.last().is_none_or(|branch| branch.is_active);
        let (plain, tail) = rest.split_at(rest.find(['{', '[']).unwrap_or(rest.len()));
        if is_active {
            code += &escaped(plain);
            if let Some(at) = plain.rfind([';', '\n']) {
                is_in_comment = plain[at..].starts_with(';');
            }
        }
        if tail.is_empty() {
            break;
        }
        let (tag, after) = tag_at(tail).ok_or_else(messages::unclosed_bracket)?;
        rest = after;
        let is_conditional =
            tail.starts_with('{') && follow_conditional(tag, &mut branches, &lookup)?;
        if is_conditional || !is_active {
            continue;
        }
        let replacement = match setting_placeholder(tag) {
            Some(setting) => Ok(format!("{{{setting}}}")),
            None => to_code(evaluate(tag, &lookup)),
        };
        match replacement {
            Ok(text) => code += &text,
            // In a comment, what cannot be worked out does no harm.
            Err(_) if is_in_comment => code += &escaped(&text::one_line(tag)),
            Err(fault) => return Err(fault),
        }
        if code.len() > CODE_BYTES {
            return too_long();
        }
    }
    if !branches.is_empty() {
        return Err(messages::unclosed_if().into());
    }
    Ok(Translation { code, fixed: fixed.into_inner() })
}

/// Text whose braces our writer will not take for placeholders.
fn escaped(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

/// What is between the bracket at the start and its partner, and what follows.
fn tag_at(text: &str) -> Option<(&str, &str)> {
    let (open, close) = if text.starts_with('{') { (b'{', b'}') } else { (b'[', b']') };
    let mut depth = 0;
    let end = text.bytes().position(|byte| {
        depth += i32::from(byte == open) - i32::from(byte == close);
        depth == 0
    })?;
    Some((text[1..end].trim(), &text[end + 1..]))
}

/// Follows a tag if it is a part of an `{if}`, and returns whether it was.
fn follow_conditional(
    tag: &str,
    branches: &mut Vec<Branch>,
    lookup: Lookup,
) -> Result<bool, Fault> {
    let keyword_end = tag.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let (keyword, condition) = tag.split_at(keyword_end.unwrap_or(tag.len()));
    let is_settled = match keyword {
        "if" => branches.last().is_some_and(|outer| !outer.is_active),
        "elsif" | "else" | "endif" => {
            branches.pop().ok_or_else(|| messages::without_if(keyword))?.is_settled
        }
        _ => return Ok(false),
    };
    if matches!(keyword, "if" | "elsif") {
        let term = if is_settled { Term::Bool(false) } else { evaluate(condition, lookup) };
        let is_active = term.truth().ok_or_else(|| term.fault())?;
        branches.push(Branch { is_active, is_settled: is_settled || is_active });
    } else if !condition.is_empty() {
        return Err(messages::text_after_keyword(keyword).into());
    } else if keyword == "else" {
        branches.push(Branch { is_active: !is_settled, is_settled: true });
    }
    Ok(true)
}

/// Our placeholder for a tag that is just one of the `SETTINGS`.
fn setting_placeholder(tag: &str) -> Option<&'static str> {
    let key = prusa_name(tag.strip_suffix("[0]").unwrap_or(tag));
    SETTINGS.iter().find(|(theirs, _)| *theirs == key).map(|&(_, ours)| ours)
}

/// A value as it is written into the code.
fn to_code(term: Term) -> Result<String, Fault> {
    match term {
        Term::Placeholder(_, placeholder) => Ok(format!("{{{placeholder}}}")),
        Term::Number(number) if number.abs() < 1e9 => {
            Ok(((number * 1e4).round() / 1e4 + 0.0).to_string())
        }
        Term::Text(text) if text != "nil" && !text.ends_with('%') => {
            Ok(escaped(&text::one_line(&text)))
        }
        Term::Bool(truth) => Ok(truth.to_string()),
        other => Err(other.fault()),
    }
}

/// The value of `name[index]`.
fn variable(name: &str, index: usize, config: &Config) -> Term {
    // The old way to write `temperature[0]` is `temperature_0`.
    let key =
        prusa_name(name.strip_suffix("_0").filter(|_| config.get(name).is_none()).unwrap_or(name));
    let bed = || config.bed().map(Bounds::of).filter(|_| index < 2);
    let known = if let Some(&(.., ours)) =
        PLACEHOLDERS.iter().find(|&&(theirs, at, _)| (theirs, at) == (key, index))
    {
        Some(Term::Placeholder(name.to_owned(), ours))
    } else if ZEROS.contains(&key) {
        Some(Term::Number(0.0))
    } else {
        match key {
            "is_extruder_used" => Some(Term::Bool(index == 0)),
            "print_bed_min" => bed().map(|bed| Term::Number(bed.min[index])),
            "print_bed_max" => bed().map(|bed| Term::Number(bed.max[index])),
            "print_bed_size" => bed().map(|bed| Term::Number(bed.size()[index])),
            // Left out of a profile, it is not set.
            "idle_temperature" if config.get(key).is_none() => Some(Term::Text("nil".to_owned())),
            _ => stated_value(key, index, config),
        }
    };
    known.unwrap_or_else(|| Term::Unknown(messages::unknown_variable(name).into()))
}

/// An item of one of the profile's own keys. A print host's keys may be secret, and have none.
fn stated_value(key: &str, index: usize, config: &Config) -> Option<Term> {
    let entry = config.get(key)?;
    if key.contains("host") || entry.value.len() > CODE_BYTES / 16 {
        return None;
    }
    let item = if key.ends_with("notes") {
        entry.value.as_str()
    } else if config.has_doubtful_comma(entry) {
        return None;
    } else {
        entry.items().nth(index)?
    };
    Some(number(item).map_or_else(|| Term::Text(item.to_owned()), Term::Number))
}
