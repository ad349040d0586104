//! Carries values from a config into settings, and keeps account of every key.

use super::config::{Config, Entry, number};
use super::presets::Selection;
use super::{Import, NotCarried};
use crate::io::text;
use crate::message::{Result, fail};
use crate::settings::{Resolve, Settings, merge};
use rustc_hash::FxHashMap;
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
/// A wrong value of one of these can harm the machine or spoil the print, so its loss gets a warning.
const VITAL: &[&str] = &["printer.", "temperature.", "filament.diameter"];

const NO_SUCH_SETTING: &str = "Beadwork has no such setting.";

struct Carried {
    path: &'static str,
    value: Value,
    from: &'static str,
}

pub struct Carrier {
    selection: Selection,
    carried: Vec<Carried>,
    /// For each key that has been dealt with, why it is not carried, or `None` if it is.
    verdicts: FxHashMap<&'static str, Option<String>>,
}

impl Carrier {
    pub fn new(selection: Selection) -> Self {
        Self { selection, carried: Vec::new(), verdicts: FxHashMap::default() }
    }

    pub fn config(&self) -> &Config {
        &self.selection.config
    }

    pub fn printer_names(&self) -> &[String] {
        &self.selection.printer_names
    }

    pub fn entry(&self, key: &str) -> Option<&Entry> {
        self.config().get(key).filter(|entry| !entry.is_blank() && entry.first() != "nil")
    }

    pub fn is_from_orca(&self) -> bool {
        self.selection.has_orca_presets
    }

    pub fn warn(&mut self, warning: String) {
        self.selection.warnings.push(warning);
    }

    /// Lists a key as not carried.
    pub fn leave(&mut self, key: &'static str, reason: impl Into<String>) {
        self.verdicts.insert(key, Some(reason.into()));
    }

    /// As `leave`, with one warning for each key.
    pub fn refuse(&mut self, key: &'static str, reason: &str) {
        if matches!(self.verdicts.get(key), Some(Some(_))) {
            return;
        }
        if let Some(entry) = self.entry(key) {
            self.warn(format!(
                "{} = {} was not carried over. {reason}",
                entry.key,
                text::excerpt(entry.value.as_bytes())
            ));
        }
        self.leave(key, reason);
    }

    /// The first extruder's value, in lower case. Reading a key counts it as carried, until `leave` says otherwise.
    pub fn word(&mut self, key: &'static str) -> Option<String> {
        let word = self.entry(key)?.first().to_lowercase();
        self.verdicts.entry(key).or_insert(None);
        Some(word)
    }

    pub fn flag(&mut self, key: &'static str) -> Option<bool> {
        match self.word(key)?.as_str() {
            "1" | "true" | "yes" | "on" => Some(true),
            "0" | "false" | "no" | "off" => Some(false),
            _ => self.unreadable(key, "It must be 0 or 1."),
        }
    }

    /// A number, or a percentage of `whole`.
    pub fn share(&mut self, key: &'static str, whole: Option<f64>) -> Option<f64> {
        let word = self.word(key)?;
        if self.entry(key).is_some_and(|entry| self.config().has_doubtful_comma(entry)) {
            return self.unreadable(key, "It has two values for one extruder. Write decimals with a point.");
        }
        match (word.strip_suffix('%').map(number), number(&word), whole) {
            (Some(Some(percent)), _, Some(whole)) => Some(whole * percent / 100.0),
            (Some(Some(_)), _, None) => self.unreadable(key, "The profile does not say what it is a percentage of."),
            (_, Some(number), _) => Some(number),
            _ => self.unreadable(key, "It is not a number."),
        }
    }

    pub fn number(&mut self, key: &'static str) -> Option<f64> {
        self.share(key, None)
    }

    /// As `share`, for a key whose 0 means "not set".
    pub fn unless_zero(&mut self, key: &'static str, whole: Option<f64>) -> Option<f64> {
        self.share(key, whole).filter(|&number| number != 0.0)
    }

    fn unreadable<T>(&mut self, key: &'static str, reason: &str) -> Option<T> {
        self.refuse(key, reason);
        None
    }

    /// Sets the setting at a dotted path, on behalf of the key `from`.
    pub fn set(&mut self, path: &'static str, from: &'static str, value: Option<impl Into<Value>>) {
        let Some(mut value) = value.map(Into::into) else { return };
        if let Some(number) = value.as_f64() {
            // Percentages leave digits that nobody typed.
            let rounded = (number * 1e4).round() / 1e4;
            value = if rounded.fract() == 0.0 && rounded.abs() < 1e9 { json!(rounded as i64) } else { json!(rounded) };
        }
        self.carried.retain(|earlier| earlier.path != path);
        self.carried.push(Carried { path, value, from });
    }

    /// Copies numbers, each given as its key and its path. A percent sign is dropped.
    pub fn copy(&mut self, pairs: &[(&'static str, &'static str)]) {
        for &(key, path) in pairs {
            let is_percent = ["density", "fan", "Flow"].iter().any(|ending| path.ends_with(ending));
            let number = self.share(key, is_percent.then_some(100.0));
            self.set(path, key, number);
        }
    }

    pub fn copy_flag(&mut self, key: &'static str, path: &'static str) {
        let flag = self.flag(key);
        self.set(path, key, flag);
    }

    /// Copies a choice. Each of ours is given with theirs that mean the same.
    pub fn choose(&mut self, key: &'static str, path: &'static str, choices: &[(&str, &[&str])]) {
        let Some(word) = self.word(key) else { return };
        match choices.iter().find(|(_, theirs)| theirs.contains(&word.as_str())) {
            Some(&(ours, _)) => self.set(path, key, Some(ours)),
            None => self.leave(key, format!("{path} has no such choice.")),
        }
    }

    /// Accounts for keys that one setting stands for. Those with another value than it are listed.
    pub fn covered_by(&mut self, path: &str, keys: &[&'static str]) {
        let Some(ours) = self.value(path).and_then(Value::as_f64) else { return };
        for &key in keys {
            let theirs = self.word(key).map(|word| if word == "100%" { Some(ours) } else { number(&word) });
            if theirs.is_some_and(|theirs| theirs != Some(ours) && theirs != Some(0.0)) {
                self.leave(key, format!("{path} ({ours}) holds for this too."));
            }
        }
    }

    pub fn value(&self, path: &str) -> Option<&Value> {
        self.carried.iter().find(|carried| carried.path == path).map(|carried| &carried.value)
    }

    fn settings(&self) -> Value {
        let mut settings = json!({});
        for Carried { path, value, .. } in &self.carried {
            merge(&mut settings, &path.rsplit('.').fold(value.clone(), |inner, key| json!({ key: inner })));
        }
        settings
    }

    /// Takes back each value that the settings refuse. Their messages name the setting at fault first.
    fn keep_what_resolves(&mut self) -> Result<()> {
        while let Err(error) = Settings::resolve(&self.settings()) {
            let is_named = |word: &str, path: &str| {
                word.strip_prefix(path).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
            };
            let text = error.to_string();
            let mut words = text.split(' ');
            let blamed = words.find_map(|word| self.carried.iter().position(|carried| is_named(word, carried.path)));
            let Carried { path, from, .. } = self.carried.remove(blamed.ok_or_else(|| error.clone())?);
            if VITAL.iter().any(|start| path.starts_with(start)) || path.ends_with("ayerHeight") {
                self.refuse(from, &text);
            } else {
                self.leave(from, text);
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Import> {
        if self.verdicts.is_empty() && self.carried.is_empty() && self.selection.presets.is_empty() {
            fail!(UnknownFormat, "The profile has no setting of PrusaSlicer or OrcaSlicer that Beadwork knows.");
        }
        self.keep_what_resolves()?;
        let has = |parts: &[&str], key: &str| parts.iter().any(|part| key.contains(part));
        let left_over = |(key, entry): (&str, &Entry)| {
            let reason = match self.verdicts.get(key) {
                Some(verdict) => verdict.clone()?,
                None if entry.is_blank() || has(BOOKKEEPING, key) && !key.contains("_idle") => return None,
                None => NO_SUCH_SETTING.to_owned(),
            };
            let value = if has(SECRETS, key) { "(hidden)".to_owned() } else { entry.value.clone() };
            Some(NotCarried { key: text::one_line(&entry.key), value, reason })
        };
        let mut left: Vec<NotCarried> = self.config().iter().filter_map(left_over).collect();
        // What has a reason of its own matters more, and comes first.
        left.sort_by_cached_key(|left| (left.reason == NO_SUCH_SETTING, left.reason.clone(), left.key.clone()));
        let settings = self.settings();
        let Selection { presets, mut not_carried, mut warnings, .. } = self.selection;
        not_carried.extend(left);
        warnings.dedup();
        Ok(Import { settings, not_carried, presets, warnings })
    }
}
