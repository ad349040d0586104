//! The keys of a profile, under PrusaSlicer's names whichever slicer wrote them. Values stay text
//! until a setting asks for one, since only the setting knows what kind of value to expect.

use super::orca_keys::prusa_name;
use glam::DVec2;
use rustc_hash::FxHashMap;

/// No bed has a corner farther from the origin, in mm, or more corners.
const FARTHEST_CORNER: f64 = 1e4;
const MOST_CORNERS: usize = 1000;

/// One key of a preset, with its value.
#[derive(Clone, Debug)]
pub struct Entry {
    /// As the file spells it.
    pub key: String,
    pub value: String,
    /// The file marks the value as a list, so a comma in it cannot be a decimal one.
    pub is_list: bool,
}

impl Entry {
    /// An entry that the file does not mark as a list.
    pub fn text(key: &str, value: String) -> Self {
        Self { key: key.to_owned(), value, is_list: false }
    }

    /// A list has an item for each extruder, or for each of a machine's modes.
    pub fn items(&self) -> impl Iterator<Item = &str> {
        self.value.split([',', ';']).map(|item| item.trim().trim_matches('"'))
    }

    /// The first extruder's value.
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

/// The chosen presets merged into one, as PrusaSlicer exports a "config".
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

    /// Whether "0,8" might be 0.8 typed with a decimal comma, and not a value for each of two
    /// extruders.
    pub fn has_doubtful_comma(&self, entry: &Entry) -> bool {
        let has_extruders = self
            .get("nozzle_diameter")
            .is_some_and(|nozzles| nozzles.items().count() > 1 && nozzles.first().contains('.'));
        let is_list = entry.is_list
            || has_extruders
            || entry.key.starts_with("machine_")
            || entry.value.contains('.');
        !is_list
            && entry.items().count() == 2
            && entry.items().any(|item| item != entry.first() || item.len() == 1)
    }

    /// The corners of a polygon, from a value such as `0x0,250x0,250x210,0x210`. Bambu Studio has a
    /// `#` between two polygons.
    pub fn corners(&self, key: &str) -> Option<Vec<DVec2>> {
        let corner = |item: &str| {
            let (x, y) = item.split_once(['x', 'X'])?;
            Some(DVec2::new(number(x)?, number(y)?)).filter(|at| at.length() < FARTHEST_CORNER)
        };
        let items = self.get(key)?.items().flat_map(|item| item.split('#'));
        let items = items.filter(|item| !item.is_empty());
        let corners: Vec<DVec2> =
            items.take(MOST_CORNERS + 1).map(corner).collect::<Option<_>>()?;
        (corners.len() <= MOST_CORNERS).then_some(corners)
    }
}
