//! Settings of the G-code file: its dialect, its start and end, and what hosts read in it.

use super::{Facts, Process, Settings, expand};
use crate::message::{Result, fail};
use serde_json::{Value, json};

choice! {
    /// The firmware that a file is written for.
    Flavour {
        Marlin = "marlin" "Marlin",
        Prusa = "prusa" "Prusa (Marlin with M601)",
        Klipper = "klipper" "Klipper",
        RepRap = "reprap" "RepRapFirmware",
        MakerBot = "makerbot" "MakerBot Cupcake (M101 and M103)",
    }
}

/// 150 °C softens a blob before the nozzle nears the bed, and is too cool to ooze.
const START: &str = "M104 S150
M140 S{temperature.firstLayerBed}
M190 S{temperature.firstLayerBed} ; a bed changes its shape as it heats, so wait before homing
G28";

const END: &str = "M84 X Y ; Z stays powered where the firmware allows, so that nothing sinks onto the print";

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

/// Hosts read only the start of a file.
const MOST_THUMBNAILS: usize = 8;

group! {
    /// The file for the printer.
    Gcode {
        /// It decides the commands for acceleration, pauses and object labels.
        "Firmware" flavour: Flavour = Flavour::Marlin => when "printer.process" ["filament", "paste"];
        /// Writes curves as G2 and G3, for a smaller file. The firmware must have arcs turned on.
        "Arcs" arcs: bool = false;
        /// Tells the printer's display the progress and the time left, with M73.
        "Progress" progress: bool = true => when "printer.process" ["filament", "paste"];
        /// Marks each part, so that a host or the printer can cancel one and finish the rest.
        "Object labels" labels: bool = true => when "printer.process" ["filament", "paste"];
        /// Pictures of the print, for hosts and printers' displays.
        "Thumbnails" thumbnails: Vec<Thumbnail> = [32, 300].map(Thumbnail::square).to_vec()
            => when "printer.process" ["filament", "paste"];
        /// Stops before a layer, to put something in or to change the colour.
        "Pauses" pauses: Vec<Pause>;
        /// Lays a line at the bed's edge to fill the nozzle. Turn it off if the start code does that.
        "Priming line" prime: bool = true => when "printer.process" ["filament"];
        /// Homes, and heats the bed if there is one. The wait for the nozzle follows it. `{key}` stands for a setting, such as
        /// `{temperature.firstLayerNozzle}`, or for `layers`, `seconds`, `minX`, `minY`, `maxX`, `maxY` or `maxZ`.
        "Start code" start: String = START.to_owned();
        /// Follows the parking move, with the same placeholders. The heaters and the fan are turned off after it.
        "End code" end: String = END.to_owned();
    }
}

impl Settings {
    /// The start and end code of a machine for which Marlin's would be wrong.
    fn own_code(&self) -> Option<(&'static str, &'static str)> {
        match (self.printer.process, self.gcode.flavour) {
            (Process::Paste, _) => Some((PASTE_START, PASTE_END)),
            (Process::Deposition, _) => Some((DEPOSITION_START, DEPOSITION_END)),
            (_, Flavour::MakerBot) => Some((MAKERBOT_START, MAKERBOT_END)),
            _ => None,
        }
    }

    /// `self` holds what the user gave, and nothing of the machine's preset yet.
    pub(super) fn code_preset(&self) -> Option<Value> {
        let mut own = self.clone();
        let machine = serde_json::from_value(self.machine.preset()["printer"]["process"].take());
        if own.printer.process == Process::Filament {
            own.printer.process = machine.unwrap_or(Process::Filament);
        }
        own.own_code().map(|(start, end)| json!({"gcode": {"start": start, "end": end}}))
    }

    /// Code that the user did not write follows the process and the flavour, however those were set.
    pub(crate) fn start_and_end(&self) -> (&str, &str) {
        let (Gcode { start, end, .. }, own) = (&self.gcode, self.own_code().unwrap_or((START, END)));
        let is_stock_start = [START, MAKERBOT_START, DEPOSITION_START].contains(&start.as_str());
        let is_stock_end = [END, MAKERBOT_END, PASTE_END, DEPOSITION_END].contains(&end.as_str());
        (if is_stock_start { own.0 } else { start }, if is_stock_end { own.1 } else { end })
    }

    pub(super) fn check_gcode(&self) -> Result<()> {
        if self.printer.process == Process::Deposition {
            self.check_deposition()?;
        }
        let count = self.gcode.thumbnails.len();
        if count > MOST_THUMBNAILS {
            fail!(InvalidSetting, "gcode.thumbnails has {count} entries, but may have {MOST_THUMBNAILS} at most.");
        }
        let codes = [(&self.gcode.start, "gcode.start"), (&self.gcode.end, "gcode.end")];
        let mut edited = codes.into_iter().filter(|(code, _)| *code != START);
        edited.try_for_each(|(code, path)| expand(code, path, self, &Facts::default()).map(drop))
    }
}

choice! {
    /// The encoding of a thumbnail.
    ThumbnailFormat {
        Png = "png" "PNG",
        Qoi = "qoi" "QOI (Prusa's displays)",
    }
}

group! {
    /// A picture in the file's comments.
    Thumbnail {
        /// Of the picture.
        "Width" width: u32 = 300, 8..=800 "px";
        /// Of the picture.
        "Height" height: u32 = 300, 8..=800 "px";
        /// Hosts read PNG.
        "Format" format: ThumbnailFormat = ThumbnailFormat::Png;
    }
}

impl Thumbnail {
    fn square(side: u32) -> Self {
        Self { width: side, height: side, format: ThumbnailFormat::Png }
    }
}

choice! {
    /// Why the printer stops.
    PauseKind {
        Pause = "pause" "Pause",
        FilamentChange = "filamentChange" "Filament change",
    }
}

group! {
    /// A stop in the print.
    Pause {
        /// The first layer that is printed after the stop, counted from 1.
        "Before layer" layer: u32 = 2, 1..=100000 "";
        /// A filament change also unloads and loads.
        "Kind" kind: PauseKind = PauseKind::Pause;
    }
}
