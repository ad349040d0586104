//! The printers that Beadwork knows, as a list to show and to search, and by their makers' names.
//!
//! All of it comes from the files in `machines` and `catalogue`. A printer whose start code only
//! its maker can write has none in its file, and cannot be sliced for until a profile brings it.

use super::gcode::{Container, Language, START};
use super::machine::{BedShape, Printer, Process};
use super::presets::Machine;
use super::slice::Settings;
use super::tree::to_json;
use crate::message::{Result, messages};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

messages! { "settings":
    error(InvalidSetting) needs_makers_file(printer: &str, slicer: &str) [setting("machine")] =
        "The {printer} needs its maker's start code, which Beadwork does not have. Import any \
         file that {slicer} has sliced for this printer, or its profile.";
    error(InvalidSetting) file_of_other_printer(printer: &str, other: &str) [setting("machine")] =
        "The imported start code is for the {other}, and could damage the {printer}. Import a \
         file that was sliced for this printer.";
}

/// What a list of printers shows of one.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct PrinterInfo {
    pub machine: Machine,
    pub label: &'static str,
    pub process: Process,
    pub shape: BedShape,
    /// Width, depth and height, in mm.
    pub size: [f64; 3],
    /// The diameters that its maker offers, in mm.
    pub nozzles: Vec<f64>,
    /// What it is best given. Slicing writes text unless `gcode.container` asks for this.
    pub container: Container,
    /// The slicer from which a file must be imported, for its start code.
    pub needs_file_from: Option<String>,
}

impl Machine {
    /// What a list shows of it.
    pub fn info(self) -> PrinterInfo {
        let mut preset = self.preset();
        // A file that says nothing of the printer has the defaults.
        let printer: Printer = serde_json::from_value(preset["printer"].take()).unwrap_or_default();
        PrinterInfo {
            machine: self,
            label: self.label(),
            process: printer.process,
            shape: printer.shape,
            size: [printer.width, printer.depth, printer.height],
            nozzles: self.about("nozzles").unwrap_or(vec![printer.nozzle]),
            container: self.about("container").unwrap_or(Container::Text),
            needs_file_from: self.about("needsFileFrom"),
        }
    }

    /// The printers with every word of `query` in one of their names, by their labels. Case,
    /// spaces and hyphens do not count, so `ender3 v3` finds the Ender-3 V3.
    pub fn search(query: &str) -> Vec<PrinterInfo> {
        let words: Vec<String> = query.split_whitespace().map(plain).collect();
        let mut found = Vec::new();
        for machine in Self::ALL {
            let names = machine.plain_names().join(" ");
            if words.iter().all(|word| names.contains(word)) {
                found.push(machine.info());
            }
        }
        found.sort_by_key(|printer| printer.label.to_lowercase());
        found
    }

    /// The printer that its maker, or a slicer's profile, calls so.
    pub fn called(name: &str) -> Option<Self> {
        let name = plain(name);
        Self::ALL.iter().copied().find(|machine| machine.plain_names().contains(&name))
    }

    /// Whether a profile with this `printer_model` can give it the start code that it may need.
    pub(crate) fn takes_code_of(self, model: &str) -> bool {
        self.about::<String>("needsFileFrom").is_none()
            || model.is_empty()
            || self.plain_names().contains(&plain(model))
    }

    fn plain_names(self) -> Vec<String> {
        let mut names: Vec<String> = self.about("names").unwrap_or_default();
        names.push(self.label().to_owned());
        let own = [&to_json(&self), &self.preset()["gcode"]["printerModel"]];
        names.extend(own.iter().filter_map(|name| name.as_str()).map(str::to_owned));
        names.iter().map(|name| plain(name)).collect()
    }

    fn about<T: DeserializeOwned>(self, key: &str) -> Option<T> {
        serde_json::from_value(self.file()["about"][key].take()).ok()
    }
}

/// A name's letters and digits, in lower case.
fn plain(name: &str) -> String {
    name.to_lowercase().chars().filter(|letter| letter.is_alphanumeric()).collect()
}

/// The core has no file for a printer of the catalogue, and must not take it for the generic one.
#[cfg(core_only)]
pub(super) fn check_is_in_core(machine: &Value) -> Result<()> {
    match serde::Deserialize::deserialize(machine).map(Machine::file) {
        Ok(Value::Null) => Err(crate::message::not_in_core()),
        _ => Ok(()),
    }
}

impl Settings {
    /// Refuses a printer that still lacks its maker's start code, or has another printer's.
    pub(crate) fn check_start_code(&self) -> Result<()> {
        let Some(slicer) = self.machine.about::<String>("needsFileFrom") else { return Ok(()) };
        let gcode = &self.gcode;
        let printer = self.machine.label();
        if gcode.start.trim().is_empty() || gcode.start == START {
            return Err(needs_makers_file(printer, &slicer));
        }
        let is_imported = gcode.language != Language::Beadwork;
        if is_imported && !self.machine.takes_code_of(&gcode.printer_model) {
            return Err(file_of_other_printer(printer, &gcode.printer_model));
        }
        Ok(())
    }

    /// The machine's file. `self` holds what the user gave. If that is another firmware, what the
    /// file says of the stock one is left out.
    pub(super) fn machine_preset(&self) -> Value {
        const OF_FIRMWARE: [(&str, &str); 2] =
            [("gcode", "pauseCode"), ("printer", "pressureAdvance")];
        let mut preset = self.machine.preset();
        let flavour = self.gcode.flavour;
        let is_stated = flavour != Self::default().gcode.flavour;
        if is_stated && preset["gcode"]["flavour"] != to_json(&flavour) {
            for (group, key) in OF_FIRMWARE {
                preset.get_mut(group).and_then(|group| group.as_object_mut()?.shift_remove(key));
            }
            preset.as_object_mut().and_then(|groups| groups.shift_remove("motion"));
        }
        preset
    }
}
