//! Reads the `Cura` folder of a project: for each setting, the text in the topmost container that
//! has it. The first extruder's containers lie over the printer's.

use crate::formats::mesh::messages::zip_entry;
use crate::formats::mesh::xml::{self, Step};
use crate::io::archive::Archive;
use crate::io::json::{self, Repeats};
use crate::io::text;
use crate::message::Result;
use crate::work::progress::Progress;
use rustc_hash::FxHashMap;
use serde_json::Value;
use std::cell::Cell;

/// Cura's stacks have eight containers, and its printers up to sixteen extruders.
const MOST_MEMBERS: usize = 16;

/// A material file's names for settings, and Cura's own.
const MATERIAL_KEYS: [(&str, &str); 5] = [
    ("print temperature", "default_material_print_temperature"),
    ("heated bed temperature", "default_material_bed_temperature"),
    ("print cooling", "cool_fan_speed"),
    ("retraction amount", "retraction_amount"),
    ("retraction speed", "retraction_speed"),
];

/// Keys and values. A value that starts with `=` is a formula.
type Values = FxHashMap<String, String>;

#[derive(Default)]
pub struct Stack {
    pub(super) values: Values,
    /// The name of the printer's model.
    pub(super) printer: String,
    /// Of each extruder's material.
    pub(super) colours: Vec<String>,
    scripts: Vec<Script>,
    /// How many bytes of formulas have been worked out.
    pub(super) work: Cell<usize>,
}

/// One of the post-processing scripts, with which Cura's users put in pauses.
pub struct Script {
    pub name: String,
    values: Values,
}

impl Script {
    pub fn value(&self, key: &str) -> Option<&str> {
        self.values.get(key).map(String::as_str)
    }
}

impl Stack {
    /// `None` if the zip has no printer's stack.
    pub fn read(archive: &mut Archive) -> Result<Option<Self>> {
        let Some(path) = paths_ending(".global.cfg", archive).pop() else { return Ok(None) };
        let printer = Sections::read(archive, &path)?;
        let mut extruders = Vec::new();
        for path in paths_ending(".extruder.cfg", archive).iter().take(MOST_MEMBERS) {
            extruders.push(Sections::read(archive, path)?);
        }
        extruders.sort_by_key(|extruder| extruder.get("metadata", "position").parse::<u32>().ok());
        let is_enabled = |extruder: &Sections| extruder.get("metadata", "enabled") != "False";
        let first = extruders.iter().position(is_enabled);

        let scripts = scripts(printer.get("metadata", "post_processing_scripts"));
        let mut stack = Self { scripts, ..Self::default() };
        for (index, extruder) in extruders.iter().enumerate() {
            let mut own = Self::default();
            own.add_containers(extruder, archive)?;
            stack.colours.push(own.values.remove("color_code").unwrap_or_default());
            if Some(index) == first {
                stack.values = own.values;
            }
        }
        stack.add_containers(&printer, archive)?;
        Ok(Some(stack))
    }

    pub fn scripts(&self) -> &[Script] {
        &self.scripts
    }

    /// Adds the containers of a printer or an extruder under those that are there already.
    fn add_containers(&mut self, owner: &Sections, archive: &mut Archive) -> Result<()> {
        let materials = paths_ending(".xml.fdm_material", archive);
        for index in 0..MOST_MEMBERS {
            let id = owner.get("containers", &index.to_string());
            // A material's id is its file's name, with a printer's and a nozzle's after it.
            let is_its_file = |path: &&String| {
                let stem = path.strip_prefix("Cura/").and_then(|name| name.split(".xml.").next());
                stem.is_some_and(|stem| id.starts_with(stem))
            };
            let mut instance = Sections::read(archive, &format!("Cura/{id}.inst.cfg"))?;
            let mut values = instance.0.remove("values").unwrap_or_default();
            if let Some(bytes) = archive.read(&format!("Cura/{id}.def.json"))? {
                let definition = json::parse(&bytes, Repeats::LastCounts)?;
                self.printer = text::one_line(definition["name"].as_str().unwrap_or(id));
                add_definitions(&definition["settings"], &mut values);
                add_definitions(&definition["overrides"], &mut values);
            } else if instance.0.is_empty()
                && let Some(path) =
                    materials.iter().filter(is_its_file).max_by_key(|path| path.len())
            {
                values.extend(material(archive, path)?);
            }
            for (key, value) in values {
                self.values.entry(key).or_insert(value);
            }
        }
        Ok(())
    }
}

fn paths_ending(ending: &str, archive: &Archive) -> Vec<String> {
    let is_wanted = |path: &&String| path.starts_with("Cura/") && path.ends_with(ending);
    archive.names().iter().filter(is_wanted).cloned().collect()
}

/// The values of each section of a `.cfg` file.
#[derive(Default)]
struct Sections(FxHashMap<String, Values>);

impl Sections {
    /// Empty if the zip has no such file.
    fn read(archive: &mut Archive, path: &str) -> Result<Self> {
        Ok(Self::parse(&text::string(&archive.read(path)?.unwrap_or_default())))
    }

    /// A line that starts with a tab goes on with the value before it.
    fn parse(file: &str) -> Self {
        let mut sections = Self::default();
        let mut title = "";
        let mut last_key = "";
        for (_, line) in text::lines(file.as_bytes()) {
            let line = str::from_utf8(line).unwrap_or("");
            if let Some(rest) = line.strip_prefix('[') {
                title = rest.trim_end().trim_end_matches(']');
                // Titles and keys are hashed for every line.
                title = if title.len() > 100 { "" } else { title };
                continue;
            }
            let values = sections.0.entry(title.to_owned()).or_default();
            if line.starts_with(['\t', ' '])
                && let Some(value) = values.get_mut(last_key)
            {
                value.push('\n');
                value.push_str(line.trim());
            } else if let Some((key, value)) =
                line.split_once('=').filter(|(key, _)| key.len() <= 100)
            {
                last_key = key.trim();
                values.insert(last_key.to_owned(), value.trim().to_owned());
            }
        }
        sections
    }

    /// Empty if it is not there.
    fn get(&self, section: &str, key: &str) -> &str {
        self.0.get(section).and_then(|values| values.get(key)).map_or("", String::as_str)
    }
}

/// Scripts are stored as one `.cfg` each, with backslashes and an `n` for its line breaks.
fn scripts(stored: &str) -> Vec<Script> {
    let mut scripts = Vec::new();
    for line in stored.lines() {
        let lines: Vec<&str> = line.split("\\n").map(|line| line.trim_end_matches('\\')).collect();
        for (name, values) in Sections::parse(&lines.join("\n")).0 {
            if !name.is_empty() {
                scripts.push(Script { name, values });
            }
        }
    }
    scripts
}

/// A definition has a formula or a default for each setting, and settings within settings.
fn add_definitions(settings: &Value, values: &mut Values) {
    let as_text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    for (key, setting) in settings.as_object().into_iter().flatten() {
        if let Some(formula) = setting.get("value").map(as_text) {
            values.insert(key.clone(), format!("={}", formula.trim_start_matches('=')));
        } else if let Some(default) = setting.get("default_value") {
            values.insert(key.clone(), as_text(default));
        }
        add_definitions(&setting["children"], values);
    }
}

/// What a material file states for all printers, which comes before what it states for some.
fn material(archive: &mut Archive, path: &str) -> Result<Values> {
    let mut values = Values::default();
    let mut setting = None;
    let bytes = archive.read(path)?.unwrap_or_default();
    let mut is_general = true;
    xml::walk(&bytes, zip_entry(path), Progress::SILENT, |step| {
        let (key, value) = match step {
            Step::Open(element) => {
                is_general &= element.name() != "machine";
                let name = element.get("key").unwrap_or_default();
                setting = MATERIAL_KEYS.iter().find(|(own, _)| *own == name).map(|&(_, key)| key);
                return Ok(());
            }
            Step::Close("setting", value) => (setting, value),
            Step::Close("material", value) => (Some("material_type"), value),
            Step::Close("diameter", value) => (Some("material_diameter"), value),
            Step::Close("color_code", value) => (Some("color_code"), value),
            Step::Close(..) => return Ok(()),
        };
        if let Some(key) = key.filter(|_| is_general) {
            values.insert(key.to_owned(), value.to_owned());
        }
        Ok(())
    })?;
    Ok(values)
}
