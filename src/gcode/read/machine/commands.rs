//! The commands and comments that change what later moves are like.
//!
//! They set modes, temperatures, the fan and acceleration, and mark layers, roles and bead sizes.
//! Where firmwares differ over a command, the dialect's firmware decides.

use super::state::{Accelerations, LAST_TOOL, Machine, REACH};
use crate::gcode::read::comments::Annotation;
use crate::gcode::read::layers::LayerStart;
use crate::gcode::read::line::{Words, parameter};
use crate::io::skipped::tally;
use crate::io::text;
use crate::settings::Firmware;
use crate::toolpath::{MoveKind, Role};

/// The parameters by which Klipper's start macros are usually given the nozzle's temperature.
const TEMPERATURE_PARAMETERS: [&[u8]; 3] = [b"EXTRUDER=", b"EXTRUDER_TEMP=", b"HOTEND="];

impl Machine<'_> {
    /// Counts a command that has no effect on the toolpath.
    pub fn skip(&mut self, name: String) {
        tally(&mut self.recording.skipped, name, 1);
    }

    /// A Klipper command or macro. `rest` has its parameters.
    pub fn named_command(&mut self, name: &[u8], rest: &[u8]) {
        let name = text::excerpt(name).to_uppercase();
        match (name.as_str(), parameter(rest, b"ACCEL=")) {
            ("SET_VELOCITY_LIMIT", Some(acceleration)) if acceleration >= 1.0 => {
                self.accelerations = Accelerations::both(acceleration as u16);
            }
            _ => self.skip(name),
        }
        // A start macro heats the nozzle out of sight.
        let temperature = TEMPERATURE_PARAMETERS.into_iter().find_map(|key| parameter(rest, key));
        self.set_temperature(None, temperature);
    }

    /// Takes in what a comment says.
    pub fn annotate(&mut self, annotation: Annotation) {
        match annotation {
            Annotation::Layer { rank } => self.start_layer(rank),
            Annotation::Z(z) => {
                if let Some(layer) = self.layer_just_started() {
                    layer.z = (z.abs() < REACH).then_some(z as f32);
                }
            }
            Annotation::Height(height) => {
                let height = bead_size(height);
                self.state.height = height;
                if let Some(layer) = self.layer_just_started()
                    && height > 0.0
                {
                    layer.height.get_or_insert(height);
                }
            }
            Annotation::Width(width) => self.state.width = bead_size(width),
            Annotation::Size { height, width } => {
                self.state.height = bead_size(height);
                self.state.width = bead_size(width);
            }
            Annotation::Role(role) => {
                self.role = role;
                self.recording.roles_stated |= role != Role::Custom;
            }
            Annotation::Part(part) => self.state.part = part,
            Annotation::Laser(on) => self.laser_on = on && self.laser_is_marked,
            Annotation::Dwell(seconds) => {
                self.record(MoveKind::Travel, self.position, 0.0);
                if let Some(dwell) = self.recording.moves.last_mut() {
                    dwell.seconds = seconds;
                }
            }
            Annotation::Acceleration(value) => self.accelerations = Accelerations::both(value),
        }
    }

    /// A mark of a better rank does away with the layers so far, and one of a worse is ignored.
    fn start_layer(&mut self, rank: u8) {
        if rank < self.layer_rank {
            self.layer_rank = rank;
            self.recording.layer_starts.clear();
        }
        if rank == self.layer_rank {
            self.recording.layer_starts.push(LayerStart::at(self.recording.moves.len()));
        }
    }

    /// The present layer, if it has no move yet. Only then is a Z or a height the layer's own.
    fn layer_just_started(&mut self) -> Option<&mut LayerStart> {
        let move_count = self.recording.moves.len();
        self.recording.layer_starts.last_mut().filter(|start| start.first_move == move_count)
    }

    /// A known G code other than a move.
    pub fn g_code(&mut self, code: u32, words: &Words) {
        match code {
            // With these words, RepRapFirmware's G10 sets a tool's offsets or temperatures.
            10 if words.has_any(b"LPRXYZ") || words.get(b'S').is_some_and(|value| value > 1.0) => {
                self.set_temperature(words.get(b'P'), words.get(b'S'))
            }
            // The firmware's own retraction, whose length the file does not know.
            10 => self.record(MoveKind::Retract, self.position, 0.0),
            11 => self.record(MoveKind::Unretract, self.position, 0.0),
            // Arcs in XY, ZX and YZ.
            17 => self.plane = [0, 1, 2],
            18 => self.plane = [2, 0, 1],
            19 => self.plane = [1, 2, 0],
            // Inches and millimetres.
            20 => self.unit = 25.4,
            21 => self.unit = 1.0,
            28 => self.home(words),
            90 | 91 => {
                self.relative = code == 91;
                self.extruder.set_axes_relative(self.relative);
            }
            // G92.
            _ => self.set_position(words),
        }
    }

    /// A known M code.
    pub fn m_code(&mut self, code: u32, words: &Words) {
        match code {
            3..=5 => self.laser_on = code != 5 && words.get(b'S') != Some(0.0),
            82 | 83 => self.extruder.set_relative(code == 83),
            101 | 103 => self.extruder.motor_on = code == 101,
            // A MakerBot's M109 heats the platform.
            109 if self.makerbot => {}
            104 | 109 => self.set_temperature(words.get(b'T'), words.get(b'S').or(words.get(b'R'))),
            // Bambu's part fan is P1. Its others are for the chamber.
            106 | 107 if words.get(b'P').is_some_and(|fan| fan > 1.0) => {}
            106 => self.set_fan(words.get(b'S').unwrap_or(255.0)),
            107 => self.state.fan = 0,
            // A MakerBot's tool change.
            135 => {
                if let Some(tool) = words.get(b'T') {
                    self.state.tool = (tool as u32).min(LAST_TOOL) as u8;
                }
            }
            200 => self.extruder.set_volumetric(words, self.unit),
            // M204.
            _ => self.set_accelerations(words),
        }
    }

    /// RepRapFirmware takes a speed up to 1 as a share of the full speed.
    fn set_fan(&mut self, speed: f64) {
        let is_share = self.firmware == Firmware::RepRap && speed <= 1.0;
        let out_of_255 = if is_share { speed * 255.0 } else { speed };
        self.state.fan = out_of_255.round() as u8;
    }

    /// P is for beads and T for travels. In the old form, S is for both and T for retractions.
    fn set_accelerations(&mut self, words: &Words) {
        let unit = self.unit;
        let given = |letter: u8| {
            let value = words.get(b'S').or(words.get(letter))? * unit;
            (value >= 1.0).then_some(value as u16)
        };
        self.accelerations.bead = given(b'P').unwrap_or(self.accelerations.bead);
        self.accelerations.travel = given(b'T').unwrap_or(self.accelerations.travel);
    }

    /// Without a `tool`, it is the present one's.
    fn set_temperature(&mut self, tool: Option<f64>, target: Option<f64>) {
        let tool = tool.map_or(self.state.tool.into(), |tool| tool as usize);
        if let Some(target) = target
            && let Some(temperature) = self.temperatures.get_mut(tool)
        {
            *temperature = target as u16;
        }
    }
}

/// A width or a height from a comment, or zero for "not stated" if no bead could have it.
fn bead_size(value: f64) -> f32 {
    if (0.001..=50.0).contains(&value) { value as f32 } else { 0.0 }
}
