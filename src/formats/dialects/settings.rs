//! From an author's keys to our settings, for the job or for an object, a volume or a range.
//!
//! The importer of profiles does the mapping. Of its result only what belongs to a job is kept, and
//! each value is brought into our range, so that no file is refused for its settings.

use super::author::Author;
use super::losses::Losses;
use super::messages;
use super::setting_keys::{CONTEXT, LACKING, NEAREST_PATTERNS, NO_SETTINGS, SPEEDS, TAKEN};
use super::thickness::USUAL_NOZZLE;
use crate::formats::mesh::model_file::Pair;
use crate::formats::profile::config::{Config, Entry, number};
use crate::formats::profile::importer::Importer;
use crate::formats::profile::orca_keys::prusa_name;
use crate::formats::profile::presets::Selection;
use crate::formats::profile::print;
use crate::io::text;
use crate::message::Message;
use crate::scene::Keys;
use crate::settings::{Settings, cached_schema, merge};
use serde_json::{Value, json};

/// What a set of keys is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    Job,
    Object,
    Volume,
    Range,
}

impl Level {
    /// The schema of a setting, if it can be given at this level.
    fn schema_of(self, path: &str) -> Option<&'static Value> {
        let lists: &[&str] = match self {
            Self::Job => &[],
            Self::Object => &["parts"],
            Self::Volume => &["parts", "volumes"],
            Self::Range => &["ranges"],
        };
        let mut schema = cached_schema::<Settings>();
        for list in lists {
            schema = &schema["properties"][list]["items"];
        }
        path.split('.').try_fold(schema, |group, key| group["properties"].get(key))
    }
}

/// The job's settings.
pub fn of_job(author: &Author, losses: &mut Losses) -> Keys {
    // A resin project's layers and supports are those of another process.
    if author.value("printer_technology").is_some_and(|word| word.eq_ignore_ascii_case("sla")) {
        return Keys::new();
    }
    let importer = imported(author.config.iter().map(|(_, entry)| entry), author);
    let mut writer = Writer::new(author, Level::Job, "");
    let mut unheard = Losses::default();
    for &(path, keys) in TAKEN {
        let Some(entry) = keys.iter().find_map(|key| importer.entry(key)) else { continue };
        let losses = if is_in_use(path, &importer) { &mut *losses } else { &mut unheard };
        match importer.value(path) {
            Some(value) => writer.set(path, value, entry, losses),
            // They write 0 for "none" and for "automatic".
            None if entry.first() == "0" || path == "skin.ironing" => {}
            None => writer.set_nearest(path, entry, losses),
        }
    }
    for (key, off) in LACKING {
        if let Some(entry) = importer.entry(key)
            && number(entry.first()) != Some(0.0)
            && !off.contains(&entry.first().to_lowercase().as_str())
        {
            losses.not_honoured.add(quoted(entry, author), "");
        }
    }
    writer.into_keys()
}

/// Whether a setting has any effect on the job, so that a change to it is worth a word.
fn is_in_use(path: &str, importer: &Importer) -> bool {
    let is = |path: &str, word: &str| importer.value(path).is_some_and(|value| value == word);
    match path {
        "support.branchAngle" | "support.diameter" => is("support.style", "tree"),
        "support.density" => is("support.style", "block"),
        "infill.pattern" => !matches!(importer.number_at("infill.density"), Some(0.0 | 100.0)),
        _ if path.starts_with("support.") => !is("support.style", "none"),
        _ if path.starts_with("skin.ironing") => {
            importer.value("skin.ironing") == Some(&json!(true))
        }
        _ if path.starts_with("adhesion.skirt") => is("adhesion.style", "skirt"),
        _ if path.starts_with("adhesion.brim") => is("adhesion.style", "brim"),
        _ if path.starts_with("adhesion.raft") => is("adhesion.style", "raft"),
        _ => true,
    }
}

/// The keys under those of an object, a volume or a range, as far as they decide what those mean.
pub struct Context<'a> {
    author: &'a Author,
    entries: Vec<Entry>,
}

impl<'a> Context<'a> {
    /// The job's keys, with those of an object over them.
    pub fn new(author: &'a Author, object_keys: &[Pair]) -> Self {
        let own = author.own_entries(&settings_among(object_keys)).entries;
        let mut entries = Vec::new();
        for key in CONTEXT {
            let of_object = own.iter().rfind(|entry| prusa_name(&entry.key) == *key);
            if let Some(entry) = of_object.or(author.config.get(key)) {
                entries.push(Entry::text(&entry.key, text::excerpt(entry.value.as_bytes())));
            }
        }
        Self { author, entries }
    }

    /// The settings that some keys change. `owner` names what they belong to.
    pub fn overrides(&self, keys: &[Pair], level: Level, owner: &str, losses: &mut Losses) -> Keys {
        let keys = settings_among(keys);
        if keys.is_empty() {
            return Keys::new();
        }
        let own = self.author.own_entries(&keys);
        let own_entry = |key: &str| own.entries.iter().rfind(|entry| prusa_name(&entry.key) == key);
        let under = imported(&self.entries, self.author);
        let over = imported(self.entries.iter().chain(&own.entries), self.author);

        let mut writer = Writer::new(self.author, level, owner);
        let mut honoured: Vec<&str> = Vec::new();
        for &(path, keys) in TAKEN.iter().filter(|(path, _)| level.schema_of(path).is_some()) {
            let stated = keys.iter().find_map(|key| own_entry(key));
            // A layer height changes how many layers a skin of some thickness takes.
            let cause = own_entry("layer_height").filter(|_| over.value(path) != under.value(path));
            match (stated.or(cause), over.value(path)) {
                (Some(entry), Some(value)) => writer.set(path, value, entry, losses),
                (Some(entry), None) if entry.first() != "0" => {
                    writer.set_nearest(path, entry, losses)
                }
                _ => {}
            }
            honoured.extend(keys);
        }
        for (key, path, value) in self.speeds_and_widths(&over) {
            if let Some(entry) = own_entry(key).filter(|_| level.schema_of(path).is_some()) {
                writer.set(path, &json!(value), entry, losses);
                honoured.push(key);
            }
        }

        for entry in &own.entries {
            let key = prusa_name(&entry.key);
            // Neither of these gives a brim here.
            let is_no_brim = |word| matches!(word, Some("no_brim" | "auto_brim"));
            let values = [self.author.value(key), Some(entry.first())];
            let is_as_job = values[0] == values[1] || values.into_iter().all(is_no_brim);
            if !honoured.contains(&key) && !is_as_job && !entry.is_blank() {
                losses.not_honoured.add(quoted(entry, self.author), owner);
            }
        }
        for (key, value) in &own.unknown {
            losses.not_honoured.add(messages::setting(key, value), owner);
        }
        writer.into_keys()
    }

    /// Each as its key, its setting and its value.
    fn speeds_and_widths(&self, own: &Importer) -> Vec<(&'static str, &'static str, f64)> {
        let mut found = Vec::new();
        for &(key, path, _) in SPEEDS {
            found.extend(self.speed(key, own).map(|speed| (key, path, speed)));
        }
        // Widths for another nozzle are of no use, and a narrow one may be less than the layer.
        let nozzle = self.author.value("nozzle_diameter").and_then(number);
        if nozzle.is_none_or(|nozzle| nozzle == USUAL_NOZZLE) {
            let layer_height = own.number_at("layerHeight").unwrap_or(USUAL_NOZZLE / 2.0);
            let narrowest = layer_height.max(0.75 * USUAL_NOZZLE);
            for (key, path) in [("extrusion_width", "lineWidth")].into_iter().chain(print::WIDTHS) {
                let width = own.entry(key).and_then(|entry| number(entry.first()));
                found.extend(width.filter(|&mm| mm >= narrowest).map(|mm| (key, path, mm)));
            }
        }
        found
    }

    /// In mm/s. `None` for 0, which leaves the speed to the slicer.
    fn speed(&self, key: &str, own: &Importer) -> Option<f64> {
        let word = own.entry(key).or(self.author.config.get(key))?.first();
        let Some(percent) = word.strip_suffix('%') else {
            return number(word).filter(|&speed| speed > 0.0);
        };
        let &(_, _, whole) = SPEEDS.iter().find(|(name, ..)| *name == key)?;
        Some(self.speed(whole, own)? * number(percent)? / 100.0)
    }
}

fn settings_among(keys: &[Pair]) -> Vec<Pair> {
    let is_setting = |(key, _): &&Pair| !NO_SETTINGS.iter().any(|part| key.contains(part));
    keys.iter().filter(is_setting).cloned().collect()
}

/// What the importer makes of the print's keys among some entries. A later entry counts.
fn imported<'a>(entries: impl IntoIterator<Item = &'a Entry>, author: &Author) -> Importer {
    let mut config = Config::default();
    for entry in entries {
        config.insert(entry);
    }
    let has_orca_presets = author.dialect.is_orcas();
    let mut importer =
        Importer::new(Selection { config, has_orca_presets, ..Selection::default() });
    print::import(&mut importer);
    importer.copy_flag("adaptive_layer_height_enabled", "slicing.adaptive");
    importer
}

/// A key and its value, as the author knows them.
fn quoted(entry: &Entry, author: &Author) -> Message {
    messages::setting(author.spelling(&entry.key), &text::excerpt(entry.value.as_bytes()))
}

/// Collects settings, each within its range.
struct Writer<'a> {
    tree: Value,
    author: &'a Author,
    level: Level,
    owner: &'a str,
}

impl<'a> Writer<'a> {
    fn new(author: &'a Author, level: Level, owner: &'a str) -> Self {
        Self { tree: json!({}), author, level, owner }
    }

    /// `entry` is where the value comes from.
    fn set(&mut self, path: &str, value: &Value, entry: &Entry, losses: &mut Losses) {
        let Some(schema) = self.level.schema_of(path) else { return };
        let Some(stated) = value.as_f64() else {
            // Arithmetic on absurd numbers gives null.
            if !value.is_null() {
                self.put(path, value.clone());
            }
            return;
        };
        let least = schema["minimum"].as_f64().unwrap_or(f64::MIN);
        let most = schema["maximum"].as_f64().unwrap_or(f64::MAX);
        let is_layer_height = matches!(path, "layerHeight" | "firstLayerHeight");
        // No gap is for supports that dissolve. Ours would be welded to the part.
        let is_gap = matches!(path, "support.zGap" | "adhesion.raftGap");
        if is_layer_height && stated < least || is_gap && stated <= 0.0 {
            return losses.not_honoured.add(quoted(entry, self.author), self.owner);
        }
        let taken = stated.clamp(least, most);
        let taken = if schema["type"] == "integer" { taken.round() } else { taken };
        if taken != stated {
            self.note_change(entry, &taken.to_string(), losses);
        }
        self.put(path, if taken.fract() == 0.0 { json!(taken as i64) } else { json!(taken) });
    }

    /// For a value that the importer has no use for.
    fn set_nearest(&mut self, path: &str, entry: &Entry, losses: &mut Losses) {
        let word = entry.first().to_lowercase();
        let nearest = NEAREST_PATTERNS.iter().find(|(_, theirs)| theirs.contains(&word.as_str()));
        match nearest.filter(|_| path == "infill.pattern") {
            Some(&(ours, _)) => {
                self.note_change(entry, ours, losses);
                self.put(path, json!(ours));
            }
            None => losses.not_honoured.add(quoted(entry, self.author), self.owner),
        }
    }

    fn note_change(&self, entry: &Entry, ours: &str, losses: &mut Losses) {
        losses.changed.add(messages::replaced(quoted(entry, self.author), ours), self.owner);
    }

    fn put(&mut self, path: &str, value: Value) {
        merge(&mut self.tree, &path.rsplit('.').fold(value, |inner, key| json!({ key: inner })));
    }

    fn into_keys(self) -> Keys {
        let Value::Object(keys) = self.tree else { return Keys::new() };
        keys
    }
}
