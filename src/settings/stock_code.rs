//! The start and end code that a machine gets when its user has written none. Marlin's is the
//! default, and would be wrong for a MakerBot, for paste and for metal, which have their own here.

use super::gcode::{END, Flavour, Gcode, Language, PauseKind, START};
use super::machine::Process;
use super::slice::Settings;
use serde_json::{Value, json};

/// A Cupcake has no endstops, and its M109 is for the platform.
const MAKERBOT_START: &str = "M104 S150 T0
M109 S{temperature.firstLayerBed} T0 ; the platform
G92 X0 Y0 Z0 ; the nozzle was set to touch the bed at its origin";

const MAKERBOT_END: &str = "M18 ; motors off";

const PASTE_START: &str = "G28";

const PASTE_END: &str = "; The motors stay on, or a delta's head would sink into the print.";

/// A machine tool is homed, and its work offset set, by its operator.
const DEPOSITION_START: &str = "G17 ; arcs in the XY plane
G94 ; feed in millimetres a minute";

const DEPOSITION_END: &str = "M2 ; end of program";

struct StockCode {
    start: &'static str,
    end: &'static str,
}

impl Settings {
    /// The start and end code of a machine for which Marlin's would be wrong.
    fn own_code(&self) -> Option<StockCode> {
        match (self.printer.process, self.gcode.flavour) {
            (Process::Paste, _) => Some(StockCode { start: PASTE_START, end: PASTE_END }),
            (Process::Deposition, _) => {
                Some(StockCode { start: DEPOSITION_START, end: DEPOSITION_END })
            }
            (_, Flavour::MakerBot) => Some(StockCode { start: MAKERBOT_START, end: MAKERBOT_END }),
            _ => None,
        }
    }

    /// That code as a preset. `self` holds what the user gave, and nothing of the machine's yet.
    pub(super) fn code_preset(&self) -> Option<Value> {
        let mut own = self.clone();
        let machine = serde_json::from_value(self.machine.preset()["printer"]["process"].take());
        if own.printer.process == Process::Filament {
            own.printer.process = machine.unwrap_or(Process::Filament);
        }
        let StockCode { start, end } = own.own_code()?;
        Some(json!({"gcode": {"start": start, "end": end}}))
    }

    /// The start and the end code to write. Code that the user did not write follows the process
    /// and the flavour, however those were set.
    pub(crate) fn start_and_end(&self) -> (&str, &str) {
        let Gcode { start, end, .. } = &self.gcode;
        let stock = self.own_code().unwrap_or(StockCode { start: START, end: END });
        // A bare G28 may well be the user's own, so the start code for paste is not among these.
        let is_stock_start = [START, MAKERBOT_START, DEPOSITION_START].contains(&start.as_str());
        let is_stock_end = [END, MAKERBOT_END, PASTE_END, DEPOSITION_END].contains(&end.as_str());
        let start = if is_stock_start { stock.start } else { start };
        let end = if is_stock_end { stock.end } else { end };
        (start, end)
    }

    /// Whether a name stands anywhere in the code that is run. Some values are costly to work out.
    pub(crate) fn code_mentions(&self, name: &str) -> bool {
        let (start, end) = self.start_and_end();
        let gcode = &self.gcode;
        let blocks = [
            start,
            end,
            &gcode.header,
            &gcode.before_layer,
            &gcode.time_lapse,
            &gcode.after_layer,
            &gcode.between_objects,
            &gcode.pause_code,
            &gcode.colour_change,
            &gcode.filament_start,
            &gcode.filament_end,
        ];
        blocks.iter().any(|code| code.contains(name))
    }

    /// Whether the code is in another slicer's language.
    pub(crate) fn has_makers_code(&self) -> bool {
        self.gcode.language != Language::Beadwork && self.printer.process == Process::Filament
    }

    /// The key and the text of the maker's code for a pause. `None` leaves it to the flavour.
    pub(crate) fn pause_code(&self, kind: PauseKind) -> Option<(&'static str, &str)> {
        let Gcode { pause_code, colour_change, flavour, .. } = &self.gcode;
        let pause = ("gcode.pauseCode", pause_code.as_str());
        let (key, code) = match kind {
            PauseKind::Pause => pause,
            // Prusa's printers all have M600. Of another, only its pause is known to work.
            _ if colour_change.trim().is_empty() && *flavour != Flavour::Prusa => pause,
            _ => ("gcode.colourChange", colour_change.as_str()),
        };
        // A mere comment would not stop the printer.
        let is_command = |line: &str| !line.trim().is_empty() && !line.trim().starts_with(';');
        code.lines().any(is_command).then_some((key, code))
    }
}
