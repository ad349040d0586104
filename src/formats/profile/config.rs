//! The keys of a profile, in PrusaSlicer's words whichever slicer wrote them.

use super::vocabulary::prusa_name;
use rustc_hash::FxHashMap;

#[derive(Clone, Debug)]
pub struct Entry {
    /// As the file spells it.
    pub key: String,
    pub value: String,
    /// The file marks the value as a list, so a comma in it cannot be a decimal one.
    pub is_list: bool,
}

impl Entry {
    pub fn text(key: &str, value: String) -> Self {
        Self { key: key.to_owned(), value, is_list: false }
    }

    /// A list has an item for each extruder, or for each of a machine's modes.
    pub fn items(&self) -> impl Iterator<Item = &str> {
        self.value.split([',', ';']).map(|item| item.trim().trim_matches('"'))
    }

    pub fn first(&self) -> &str {
        self.items().next().unwrap_or("")
    }

    /// A filament's "nil" leaves the matter to the printer.
    pub fn is_blank(&self) -> bool {
        self.items().all(|item| item.is_empty() || item == "nil")
    }

    /// Whether the key is one that only Orca uses.
    pub fn is_orcas(&self) -> bool {
        prusa_name(&self.key) != self.key
    }
}

/// A number that is finite.
pub fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

#[derive(Default)]
pub struct Config {
    entries: FxHashMap<String, Entry>,
}

impl Config {
    /// Takes the place of an earlier entry with the same meaning.
    pub fn insert(&mut self, entry: &Entry) {
        self.entries.insert(prusa_name(&entry.key).to_owned(), entry.clone());
    }

    pub fn get(&self, key: &str) -> Option<&Entry> {
        self.entries.get(key)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &Entry)> {
        self.entries.iter().map(|(key, entry)| (key.as_str(), entry))
    }

    /// Whether "0,8" might be 0.8 typed with a decimal comma, and not a value for each of two extruders.
    pub fn has_doubtful_comma(&self, entry: &Entry) -> bool {
        let has_extruders = self
            .get("nozzle_diameter")
            .is_some_and(|nozzles| nozzles.items().count() > 1 && nozzles.first().contains('.'));
        let is_list = entry.is_list || has_extruders || entry.key.starts_with("machine_") || entry.value.contains('.');
        !is_list && entry.items().count() == 2 && entry.items().any(|item| item != entry.first() || item.len() == 1)
    }

    /// The corners of the bed.
    pub fn bed(&self) -> Option<Vec<glam::DVec2>> {
        let corner =
            |item: &str| item.split_once(['x', 'X']).and_then(|(x, y)| Some(glam::dvec2(number(x)?, number(y)?)));
        self.get("bed_shape")?.items().map(corner).collect()
    }
}
