//! What a file says of itself, in the comments at its start and its end.
//!
//! Slicers list their settings there, each in its own spelling. A few of them decide how the moves
//! are read: the firmware, the filament, and whether the print is on a mandrel. The user's own
//! settings go before the file's.

use super::line::number;
use crate::gcode::rotary::Drive;
use crate::io::limits::SNIFF_BYTES;
use crate::io::text;
use crate::settings::{DecodeSettings, Firmware, Planner};
use crate::toolpath::Mandrel;
use memchr::memmem;
use std::ops::RangeInclusive;

/// The two common filaments, in mm.
pub const USUAL_DIAMETER: f64 = 1.75;
pub const THICK_DIAMETER: f64 = 2.85;

const DIAMETER_KEYS: [&str; 4] =
    ["filament_diameter", "filamentdiameter", "filamentdiameters", "filament_diameter_(mm)"];

/// How one file is to be read.
pub struct Dialect {
    /// `Auto` if nothing tells.
    pub firmware: Firmware,
    pub slicer: Option<String>,
    /// Of the filament.
    pub diameter: Option<f64>,
    /// It is the user's, which not even M200 overrules.
    pub diameter_is_forced: bool,
    pub density: Option<f64>,
    /// E is in mm³ from the start.
    pub volumetric: bool,
    /// E is absolute without M82, and M109 heats the platform.
    pub makerbot: bool,
    /// Our comments say when the laser is on, because its commands may be any.
    pub laser_is_marked: bool,
    pub is_paste: bool,
    /// The share of its bead that a move lays, in percent, where the file states no amounts.
    pub flow: f64,
    /// For a sleeve. Its first layer's Z is not a number unless the file states it.
    pub drive: Option<Drive>,
}

impl Dialect {
    #[inline(never)]
    pub fn of(gcode: &[u8], settings: &DecodeSettings) -> Self {
        let metadata = Metadata::of(gcode);
        let firmware = match (settings.firmware, settings.motion.planner) {
            (Firmware::Auto, Planner::Klipper) => Firmware::Klipper,
            (Firmware::Auto, Planner::RepRap) => Firmware::RepRap,
            (Firmware::Auto, _) => metadata.firmware(),
            (chosen, _) => chosen,
        };
        // Ultimaker's flavours state no diameter, and its machines take the thick filament.
        let volumetric = metadata.says(";flavor", "ultigcode");
        let is_ultimaker = volumetric || metadata.says(";flavor", "griffin");
        let stated_diameter = metadata.number(&DIAMETER_KEYS, 0.3..=300.0);
        let diameter = stated_diameter.or(is_ultimaker.then_some(THICK_DIAMETER));
        Self {
            firmware,
            slicer: metadata.slicer(),
            diameter: settings.filament_diameter.or(diameter),
            diameter_is_forced: settings.filament_diameter.is_some(),
            density: metadata.number(&["filament_density", "filamentdensities"], 0.1..=25.0),
            volumetric,
            makerbot: metadata.says("gcode_flavor", "makerbot"),
            laser_is_marked: metadata.says("\n; process", "deposition"),
            is_paste: metadata.says("\n; process", "paste"),
            flow: metadata.number(&["; deposited_percent"], 0.01..=100.0).unwrap_or(100.0),
            drive: metadata.drive(settings.diameter, firmware),
        }
    }

    /// Whether the slicer takes a bead's section for a rectangle, and not one with round sides.
    pub fn has_rectangular_beads(&self) -> bool {
        let Some(name) = &self.slicer else { return false };
        ["Cura", "MatterSlice", "Kiri"].iter().any(|known| name.starts_with(known))
    }
}

/// The lines at both ends of a file, without the moves. Each starts with a line feed, so a key that
/// starts with one is found only at the start of a line.
struct Metadata {
    original: Vec<u8>,
    /// The same, for searching.
    lower_case: Vec<u8>,
}

impl Metadata {
    fn of(gcode: &[u8]) -> Self {
        let (head, rest) = gcode.split_at(gcode.len().min(SNIFF_BYTES));
        let tail = &rest[rest.len().saturating_sub(SNIFF_BYTES)..];
        let mut original = Vec::new();
        for (_, line) in text::lines(head).chain(text::lines(tail)) {
            if !line.starts_with(b"G") {
                original.push(b'\n');
                original.extend_from_slice(line);
            }
        }
        Self { lower_case: original.to_ascii_lowercase(), original }
    }

    /// Where each value of a key starts.
    fn values(&self, key: &'static str) -> impl Iterator<Item = usize> {
        memmem::find_iter(&self.lower_case, key).map(move |at| {
            let after_key = at + key.len();
            let rest = &self.lower_case[after_key..];
            after_key + rest.iter().take_while(|byte| b" =:,".contains(byte)).count()
        })
    }

    /// Whether any value of the key starts like this.
    fn says(&self, key: &'static str, value: &str) -> bool {
        self.values(key).any(|at| self.lower_case[at..].starts_with(value.as_bytes()))
    }

    /// The first value of any of the keys that is a number in the range.
    fn number(&self, keys: &[&'static str], range: RangeInclusive<f64>) -> Option<f64> {
        let starts = keys.iter().flat_map(|key| self.values(key));
        let numbers = starts.filter_map(|at| number(&self.lower_case[at..]));
        numbers.map(|(value, _)| value).find(|value| range.contains(value))
    }

    fn firmware(&self) -> Firmware {
        let klipper_macros = ["\nprint_start", "\nstart_print", "\nexclude_object"];
        let has_klipper_macro = klipper_macros.iter().any(|name| self.says(name, ""));
        let model_is = |name: &str| self.says("printer_model", name);
        if self.says("gcode_flavor", "klipper") || has_klipper_macro {
            Firmware::Klipper
        } else if self.says("gcode_flavor", "reprapfirmware") || self.says(";flavor", "reprap") {
            Firmware::RepRap
        } else if (model_is("mk3") || model_is("mk2")) && !model_is("mk3.") {
            // The MK3.5 and the MK3.9 have the newer firmware.
            Firmware::PrusaMk3
        } else {
            Firmware::Auto
        }
    }

    /// Its name and version, without the date that may follow.
    fn slicer(&self) -> Option<String> {
        let keys = ["generated by", "generated with", "; producer"];
        let at = keys.into_iter().find_map(|key| self.values(key).next())?;
        let line = text::lines(&self.original[at..]).next().map_or(&[][..], |(_, line)| line);
        let name = &line[..memmem::find(line, b" on ").unwrap_or(line.len())];
        Some(text::excerpt(name).trim_end_matches(')').to_owned())
    }

    /// The rotary axis, if the user or the file gives a mandrel's diameter.
    fn drive(&self, diameter: Option<f64>, firmware: Firmware) -> Option<Drive> {
        let diameter = diameter.or(self.number(&["; mandrel_diameter"], 2.0..=1000.0))?;
        let first_layer_z = self.number(&["; mandrel_first_layer_z"], 0.0..=50.0);
        let letters = self.values("; rotary_axis").filter_map(|at| self.lower_case.get(at));
        let letter = letters.map(u8::to_ascii_uppercase).find(|letter| b"ABCDUVW".contains(letter));
        Some(Drive {
            mandrel: Mandrel { diameter, first_layer_z: first_layer_z.unwrap_or(f64::NAN) },
            letter: letter.unwrap_or(b'X'),
            in_degrees: self.says("; rotary_unit", "degrees"),
            reprap: firmware == Firmware::RepRap,
        })
    }
}
