//! Copies values from a config into settings, and keeps account of every key.
//!
//! A key is the other slicer's name for a value, and a path is ours, such as `walls.count`. Reading
//! a key counts it as carried over, unless a reason to leave it out is given. `finish` takes back
//! what the settings refuse, and reports every key that was left out or never read.

use super::config::{Config, Entry, number};
use super::messages;
use super::presets::Selection;
use super::report::{Import, NotCarried};
use crate::io::text;
use crate::message::{Argument, Failure, Message, Result, in_english};
use crate::settings::{Settings, merge, resolve};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

/// Keys that describe the preset and not the print, by a part of their names.
const BOOKKEEPING: &[&str] = &[
    "compatible_",
    "_id",
    "_profile",
    "notes",
    "inherits",
    "renamed_from",
    "alias",
    "printer_model",
    "printer_variant",
    "printer_vendor",
    "is_custom_defined",
];
/// Keys whose values must not be shown.
const SECRETS: &[&str] = &["apikey", "password", "access_code", "printhost_user", "print_host"];
/// A wrong value of one of these can harm the machine, spoil the print or blank the display, so its
/// loss gets a warning. They are the starts of paths.
const VITAL: &[&str] = &["printer.", "temperature.", "filament.diameter", "gcode.thumbnails"];

/// Whether a key's value must be neither shown nor stored.
pub fn is_secret(key: &str) -> bool {
    SECRETS.iter().any(|part| key.contains(part))
}

/// A value for one of our settings.
struct Assignment {
    path: &'static str,
    value: Value,
    /// The key that it came from.
    key: &'static str,
}

/// What became of a key that has been dealt with.
enum Outcome {
    Carried,
    /// Wholly or in part, for this reason.
    LeftOut(Box<Message>),
}

/// An import under way.
pub struct Importer {
    selection: Selection,
    assignments: Vec<Assignment>,
    outcomes: FxHashMap<&'static str, Outcome>,
    /// The keys whose values are stored for the profile's own code.
    read_by_code: FxHashSet<String>,
}

impl Importer {
    pub fn new(selection: Selection) -> Self {
        Self {
            selection,
            assignments: Vec::new(),
            outcomes: FxHashMap::default(),
            read_by_code: FxHashSet::default(),
        }
    }

    pub fn config(&self) -> &Config {
        &self.selection.config
    }

    /// See `Selection::printer_names`.
    pub fn printer_names(&self) -> &[String] {
        &self.selection.printer_names
    }

    /// A key's entry, if it has a value. This does not count as reading it.
    pub fn entry(&self, key: &str) -> Option<&Entry> {
        self.config().get(key).filter(|entry| !entry.is_blank() && entry.first() != "nil")
    }

    /// See `Selection::filament_names`.
    pub fn filament_names(&self) -> &[String] {
        &self.selection.filament_names
    }

    pub fn is_from_orca(&self) -> bool {
        self.selection.has_orca_presets
    }

    /// Whether the printer's model or preset is named after a maker, given in lower case.
    pub fn is_made_by(&self, maker: &str) -> bool {
        let model = self.entry("printer_model").map(|model| &model.value);
        model
            .into_iter()
            .chain(self.printer_names())
            .any(|name| name.to_lowercase().starts_with(maker))
    }

    pub fn warn(&mut self, warning: Message) {
        self.selection.warnings.push(warning);
    }

    pub fn is_carried(&self, key: &str) -> bool {
        matches!(self.outcomes.get(key), Some(Outcome::Carried))
    }

    /// Lists a key as not carried over.
    pub fn leave_out(&mut self, key: &'static str, reason: Message) {
        self.outcomes.insert(key, Outcome::LeftOut(reason.into()));
    }

    /// Notes that the profile's code reads a key, so that it is not reported as lost.
    pub fn keep_for_code(&mut self, key: &str) {
        self.read_by_code.insert(key.to_owned());
    }

    /// As `leave_out`, with a warning. A key that is already left out keeps its first reason.
    pub fn reject(&mut self, key: &'static str, reason: Message) {
        if matches!(self.outcomes.get(key), Some(Outcome::LeftOut(_))) {
            return;
        }
        if let Some(entry) = self.entry(key) {
            let value = text::excerpt(entry.value.as_bytes());
            let mut warning = messages::not_carried(&entry.key, &value, reason.clone());
            warning.subject = reason.subject.clone();
            self.warn(warning);
        }
        self.leave_out(key, reason);
    }

    /// Reads the first extruder's value, in lower case.
    pub fn word(&mut self, key: &'static str) -> Option<String> {
        let word = self.entry(key)?.first().to_lowercase();
        self.outcomes.entry(key).or_insert(Outcome::Carried);
        Some(word)
    }

    /// Reads a switch.
    pub fn flag(&mut self, key: &'static str) -> Option<bool> {
        match self.word(key)?.as_str() {
            "1" | "true" | "yes" | "on" => Some(true),
            "0" | "false" | "no" | "off" => Some(false),
            _ => self.unreadable(key, messages::not_a_flag()),
        }
    }

    /// Reads a number, or a percentage of `whole`.
    pub fn number_or_percent(&mut self, key: &'static str, whole: Option<f64>) -> Option<f64> {
        let word = self.word(key)?;
        if self.entry(key).is_some_and(|entry| self.config().has_doubtful_comma(entry)) {
            return self.unreadable(key, messages::decimal_comma());
        }
        let percent = word.strip_suffix('%').and_then(number);
        match (percent, whole) {
            (Some(percent), Some(whole)) => Some(whole * percent / 100.0),
            (Some(_), None) => self.unreadable(key, messages::percentage_of_nothing()),
            (None, _) => number(&word).or_else(|| self.unreadable(key, messages::not_a_number())),
        }
    }

    /// Reads a number that cannot be a percentage.
    pub fn number(&mut self, key: &'static str) -> Option<f64> {
        self.number_or_percent(key, None)
    }

    /// As `number_or_percent`, for a key whose 0 means "not set".
    pub fn unless_zero(&mut self, key: &'static str, whole: Option<f64>) -> Option<f64> {
        self.number_or_percent(key, whole).filter(|&number| number != 0.0)
    }

    /// Reads each key as `unless_zero` does, and gives the one with the least value.
    pub fn least_of(&mut self, keys: [&'static str; 2]) -> Option<(&'static str, f64)> {
        let given = keys.into_iter().filter_map(|key| Some((key, self.unless_zero(key, None)?)));
        given.min_by(|(_, a), (_, b)| a.total_cmp(b))
    }

    fn unreadable<T>(&mut self, key: &'static str, reason: Message) -> Option<T> {
        self.reject(key, reason);
        None
    }

    /// Sets the setting at a dotted path on behalf of a key, in place of any earlier value. `None`
    /// changes nothing.
    pub fn set(&mut self, path: &'static str, key: &'static str, value: Option<impl Into<Value>>) {
        let Some(mut value) = value.map(Into::into) else { return };
        if let Some(number) = value.as_f64() {
            // Percentages leave digits that nobody typed.
            let rounded = (number * 1e4).round() / 1e4;
            let is_whole = rounded.fract() == 0.0 && rounded.abs() < 1e9;
            value = if is_whole { json!(rounded as i64) } else { json!(rounded) };
        }
        self.assignments.retain(|earlier| earlier.path != path);
        self.assignments.push(Assignment { path, value, key });
    }

    /// Copies numbers, each given as its key and its path. A percent sign is dropped.
    pub fn copy(&mut self, pairs: &[(&'static str, &'static str)]) {
        for &(key, path) in pairs {
            let is_percent =
                ["density", "fan", "Fan", "Flow"].iter().any(|ending| path.ends_with(ending));
            let number = self.number_or_percent(key, is_percent.then_some(100.0));
            self.set(path, key, number);
        }
    }

    /// Copies a switch.
    pub fn copy_flag(&mut self, key: &'static str, path: &'static str) {
        let flag = self.flag(key);
        self.set(path, key, flag);
    }

    /// Copies a choice. Each of ours is given with theirs that mean the same.
    pub fn choose(&mut self, key: &'static str, path: &'static str, choices: &[(&str, &[&str])]) {
        let Some(word) = self.word(key) else { return };
        match choices.iter().find(|(_, theirs)| theirs.contains(&word.as_str())) {
            Some(&(ours, _)) => self.set(path, key, Some(ours)),
            None => self.leave_out(key, messages::no_such_choice(path)),
        }
    }

    /// Accounts for keys that one setting stands for. Those with another value than it are listed,
    /// except for 0 and 100%, which mean "as the others".
    pub fn covered_by(&mut self, path: &str, keys: &[&'static str]) {
        let Some(ours) = self.number_at(path) else { return };
        for &key in keys {
            let Some(word) = self.word(key) else { continue };
            let theirs = number(&word);
            if word != "100%" && theirs != Some(ours) && theirs != Some(0.0) {
                self.leave_out(key, messages::covered_by(path, ours));
            }
        }
    }

    /// What the import has given a setting so far.
    pub fn value(&self, path: &str) -> Option<&Value> {
        let assignment = self.assignments.iter().find(|assignment| assignment.path == path)?;
        Some(&assignment.value)
    }

    /// As `value`, and takes it back.
    pub fn take(&mut self, path: &str) -> Option<Value> {
        let index = self.assignments.iter().position(|assignment| assignment.path == path)?;
        Some(self.assignments.remove(index).value)
    }

    /// As `value`, for a setting that is a number.
    pub fn number_at(&self, path: &str) -> Option<f64> {
        self.value(path)?.as_f64()
    }

    /// Takes back the values that the settings refuse, one at a time, until they resolve.
    fn keep_what_resolves(&mut self) -> Result<()> {
        while let Err(failure) = resolve::<Settings>(&nested(&self.assignments)) {
            let Some(index) = self.assignment_at_fault(&failure) else { return Err(failure) };
            let Assignment { path, key, .. } = self.assignments.remove(index);
            let is_layer_height = matches!(path, "layerHeight" | "firstLayerHeight");
            if is_layer_height || VITAL.iter().any(|start| path.starts_with(start)) {
                self.reject(key, *failure.message);
            } else {
                self.leave_out(key, *failure.message);
            }
        }
        Ok(())
    }

    /// The index of the assignment that causes a failure of the settings.
    fn assignment_at_fault(&self, failure: &Failure) -> Option<usize> {
        // The subject may lie within a setting, as one thumbnail's width does.
        let subject = failure.message.subject.setting.as_deref().unwrap_or("");
        let is_subject = |assignment: &Assignment| {
            let rest = subject.strip_prefix(assignment.path);
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        if let Some(index) = self.assignments.iter().position(is_subject) {
            return Some(index);
        }
        // A default is in conflict with an imported value, whose path may be an argument.
        let is_argument = |assignment: &Assignment| {
            let path = Argument::from(assignment.path);
            failure.message.arguments.iter().any(|(_, argument)| *argument == path)
        };
        if let Some(index) = self.assignments.iter().position(is_argument) {
            return Some(index);
        }
        // Otherwise it is the value without which the fault goes.
        (0..self.assignments.len()).find(|&index| {
            let others = self.assignments[..index].iter().chain(&self.assignments[index + 1..]);
            let Err(other) = resolve::<Settings>(&nested(others)) else { return true };
            other.message.id != failure.message.id
                || other.message.subject != failure.message.subject
        })
    }

    /// The config's keys that were left out or never read, sorted by reason and then by key.
    fn not_carried(&self) -> Vec<NotCarried> {
        let has_any = |parts: &[&str], key: &str| parts.iter().any(|part| key.contains(part));
        let no_such_setting = messages::no_such_setting().to_string();
        let mut list = Vec::new();
        for (key, entry) in self.config().iter() {
            // "_idle" has "_id" in it, but is no bookkeeping.
            let is_bookkeeping = has_any(BOOKKEEPING, key) && !key.contains("_idle");
            let reason = match self.outcomes.get(key) {
                Some(Outcome::Carried) => continue,
                Some(Outcome::LeftOut(reason)) => reason.to_string(),
                None if entry.is_blank() || is_bookkeeping => continue,
                None if self.read_by_code.contains(key) => messages::only_for_code().to_string(),
                None => no_such_setting.clone(),
            };
            let value = if is_secret(key) {
                messages::hidden_value().to_string()
            } else {
                entry.value.clone()
            };
            list.push(NotCarried { key: text::one_line(&entry.key), value, reason });
        }
        // What has a reason of its own matters more, and comes first.
        list.sort_by_cached_key(|NotCarried { key, reason, .. }| {
            (*reason == no_such_setting, reason.clone(), key.clone())
        });
        list
    }

    /// The settings, which are sure to resolve, and the report.
    pub fn finish(mut self) -> Result<Import> {
        let has_found_nothing = self.outcomes.is_empty() && self.assignments.is_empty();
        if has_found_nothing && self.selection.presets.is_empty() {
            return Err(messages::no_known_keys());
        }
        self.keep_what_resolves()?;
        let keys_left_out = self.not_carried();
        let container = self.value("gcode.container").cloned();
        let container = container.and_then(|name| serde_json::from_value(name).ok());
        self.assignments.retain(|assignment| assignment.path != "gcode.container");
        let settings = nested(&self.assignments);
        let Selection { presets, mut not_carried, warnings: mut messages, .. } = self.selection;
        not_carried.extend(keys_left_out);
        messages.dedup();
        Ok(Import {
            settings,
            container,
            not_carried,
            presets,
            warnings: in_english(&messages),
            messages,
        })
    }
}

/// Assignments as the JSON of settings: `walls.count` becomes `{ "walls": { "count": … } }`.
fn nested<'a>(assignments: impl IntoIterator<Item = &'a Assignment>) -> Value {
    let mut settings = json!({});
    for Assignment { path, value, .. } in assignments {
        let tree = path.rsplit('.').fold(value.clone(), |inner, key| json!({ key: inner }));
        merge(&mut settings, &tree);
    }
    settings
}
