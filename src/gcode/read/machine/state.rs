//! The commands and comments that change what later moves are like.

use super::{LAST_TOOL, Machine, REACH};
use crate::gcode::read::comments::Note;
use crate::gcode::read::layers::Mark;
use crate::gcode::read::line::{self, Words};
use crate::io::skipped::tally;
use crate::io::text;
use crate::settings::Firmware;
use crate::toolpath::{MoveKind, Role};

impl Machine<'_> {
    pub(super) fn named(&mut self, name: &[u8], rest: &[u8]) {
        let name = text::excerpt(name).to_uppercase();
        let value = |key: &[u8]| {
            text::words(rest)
                .find_map(|word| line::number(word.to_ascii_uppercase().strip_prefix(key)?).map(|found| found.0))
        };
        match (name.as_str(), value(b"ACCEL=")) {
            ("SET_VELOCITY_LIMIT", Some(acceleration)) if acceleration >= 1.0 => {
                self.accelerations = [acceleration as u16; 2]
            }
            _ => tally(&mut self.run.skipped, name, 1),
        }
        // Klipper's start macros heat the nozzle out of sight.
        if let Some(temperature) = [&b"EXTRUDER="[..], b"EXTRUDER_TEMP=", b"HOTEND="].into_iter().find_map(value) {
            self.temperatures[usize::from(self.state.tool)] = temperature as u16;
        }
    }

    pub(super) fn take_note(&mut self, note: Note) {
        let size = |value: f64| if (0.001..=50.0).contains(&value) { value as f32 } else { 0.0 };
        // A layer's own Z and height follow its mark, before any move.
        let fresh_mark = self.run.marks.last_mut().filter(|mark| mark.start == self.run.moves.len());
        match note {
            Note::Layer { rank } if rank <= self.mark_rank => {
                if std::mem::replace(&mut self.mark_rank, rank) != rank {
                    self.run.marks.clear();
                }
                self.run.marks.push(Mark::at(self.run.moves.len()));
            }
            Note::Layer { .. } => {}
            Note::Z(z) => fresh_mark.into_iter().for_each(|mark| mark.z = (z.abs() < REACH).then_some(z as f32)),
            Note::Height(height) => {
                self.state.height = size(height);
                fresh_mark
                    .into_iter()
                    .for_each(|mark| mark.height = mark.height.or(Some(size(height)).filter(|&height| height > 0.0)));
            }
            Note::Width(width) => self.state.width = size(width),
            Note::Size { height, width } => (self.state.height, self.state.width) = (size(height), size(width)),
            Note::Role(role) => {
                (self.role, self.run.roles_stated) = (role, self.run.roles_stated || role != Role::Custom)
            }
            Note::Part(part) => self.state.part = part,
            Note::Laser(on) => self.laser_on = on && self.laser_is_marked,
            Note::Dwell(seconds) => {
                self.push(MoveKind::Travel, self.at, 0.0);
                self.run.moves.last_mut().into_iter().for_each(|dwell| dwell.seconds = seconds);
            }
            Note::Acceleration(acceleration) => self.accelerations = [acceleration; 2],
        }
    }

    pub(super) fn g_code(&mut self, code: u32, words: &Words) {
        match code {
            // With these words, RepRapFirmware's G10 sets a tool's offsets or temperatures.
            10 if words.has_any(b"LPRXYZ") || words.get(b'S').is_some_and(|value| value > 1.0) => {
                self.set_temperature(words.get(b'P'), words.get(b'S'))
            }
            10 => self.push(MoveKind::Retract, self.at, 0.0),
            11 => self.push(MoveKind::Unretract, self.at, 0.0),
            17..=19 => self.plane = [[0, 1, 2], [2, 0, 1], [1, 2, 0]][code as usize - 17],
            20 | 21 => self.unit = if code == 20 { 25.4 } else { 1.0 },
            28 => self.home(words),
            90 | 91 => {
                self.relative = code == 91;
                self.extruder.set_axes_relative(self.relative);
            }
            _ => self.set_position(words),
        }
    }

    pub(super) fn m_code(&mut self, code: u32, words: &Words) {
        match code {
            3..=5 => self.laser_on = code != 5 && words.get(b'S') != Some(0.0),
            82 | 83 => self.extruder.set_relative(code == 83),
            101 | 103 => self.extruder.motor_on = code == 101,
            109 if self.makerbot => {}
            104 | 109 => self.set_temperature(words.get(b'T'), words.get(b'S').or(words.get(b'R'))),
            // Bambu's part fan is P1. Its others are for the chamber.
            106 | 107 if words.get(b'P').is_some_and(|fan| fan > 1.0) => {}
            106 => {
                let speed = words.get(b'S').unwrap_or(255.0);
                self.state.fan =
                    if self.firmware == Firmware::RepRap && speed <= 1.0 { speed * 255.0 } else { speed }.round() as u8;
            }
            107 => self.state.fan = 0,
            135 => self.state.tool = words.get(b'T').map_or(self.state.tool, |tool| (tool as u32).min(LAST_TOOL) as u8),
            200 => self.extruder.set_volumetric(words, self.unit),
            _ => {
                for (acceleration, letter) in self.accelerations.iter_mut().zip(*b"PT") {
                    // In the old form with S, T is the acceleration of retractions.
                    let given = words
                        .get(b'S')
                        .or(words.get(letter))
                        .map(|value| value * self.unit)
                        .filter(|&value| value >= 1.0);
                    *acceleration = given.map_or(*acceleration, |value| value as u16);
                }
            }
        }
    }

    fn set_temperature(&mut self, tool: Option<f64>, target: Option<f64>) {
        if let (Some(temperature), Some(target)) =
            (self.temperatures.get_mut(tool.map_or(self.state.tool.into(), |tool| tool as usize)), target)
        {
            *temperature = target as u16;
        }
    }
}
