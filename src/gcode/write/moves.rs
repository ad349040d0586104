//! Writes moves as G0, G1, G2 and G3.
//!
//! The writer remembers what the machine has been told, and states only what changes. A new writer
//! restates the feed, the role and the bead's size, so runs can be written side by side.

use super::target::Target;
use super::{firmware, roles};
use crate::gcode::text::Text;
use crate::geometry::Point;
use crate::toolpath::rounding::{as_written, e_decimals, nearest_whole};
use crate::toolpath::{FittedArc, Move, MoveKind, Role};
use glam::Vec3;

/// A little more than a usual line, so that a layer's text seldom has to grow.
const BYTES_PER_MOVE: usize = 36;

/// The text of one run of moves, and the state that it leaves the machine in.
pub struct MoveWriter<'a> {
    pub text: Text,
    target: &'a Target<'a>,
    last: Move,
    /// The last F, or zero if the next move must state its own.
    feed: f64,
    // What the last comments have said.
    role: Option<Role>,
    width: f32,
    height: f32,
    /// E since the start of the run, for firmware that has no relative extrusion.
    absolute_e: f64,
    /// Whether the laser, or a MakerBot's extruder, is switched on.
    is_depositing: bool,
    /// The machine may not be at `last`, because a host can have skipped the moves before.
    position_is_stale: bool,
    /// Nor may it have the fan speed and the acceleration of `last`.
    state_is_stale: bool,
}

impl<'a> MoveWriter<'a> {
    /// A writer for about `move_count` moves that follow the move `before`.
    pub fn after(before: Move, move_count: usize, target: &'a Target) -> Self {
        Self {
            text: Text { bytes: Vec::with_capacity(move_count * BYTES_PER_MOVE), lines: 0 },
            target,
            last: before,
            feed: 0.0,
            role: None,
            width: 0.0,
            height: 0.0,
            absolute_e: 0.0,
            is_depositing: false,
            position_is_stale: false,
            state_is_stale: false,
        }
    }

    /// Writes moves that have no arcs, and nothing between them.
    pub fn moves(&mut self, moves: &mut [Move]) {
        for index in 0..moves.len() {
            let bead_follows = moves.get(index + 1).is_some_and(|step| step.kind == MoveKind::Bead);
            self.command(&mut moves[index..=index], None, bead_follows);
        }
    }

    /// Writes one move, or the segments of one arc, and notes their line.
    pub fn command(&mut self, moves: &mut [Move], arc: Option<&FittedArc>, bead_follows: bool) {
        let step = moves[moves.len() - 1];
        // A laser's move that goes nowhere is the dwell between layers.
        if let Some(laser) = &self.target.laser
            && step.to == self.last.to
        {
            moves[0].line = laser.cool(&mut self.text);
            return;
        }
        self.set_state(&step);
        if step.kind == MoveKind::Bead {
            self.set_depositing(true);
        }
        self.motion(&step, arc);
        for step in moves {
            step.line = self.text.lines;
        }
        if !bead_follows {
            self.set_depositing(false);
        }
        self.last = step;
    }

    /// Has the next move restate fan, acceleration and feed, after commands of unknown effect.
    pub fn forget_state(&mut self) {
        self.state_is_stale = true;
        self.feed = 0.0;
    }

    /// Appends finished lines, which may have set another feed.
    pub fn insert(&mut self, lines: &Text) {
        self.text.bytes.extend_from_slice(&lines.bytes);
        self.text.lines += lines.lines;
        self.feed = 0.0;
    }

    /// Where the last move has ended.
    pub fn place(&self) -> Vec3 {
        self.last.to
    }

    /// Brings the nozzle back from where inserted code has left it, at the height `z`: up if it is
    /// too low, across by way of the `turns`, and then down.
    pub fn return_to_last(&mut self, z: f32, turns: &[Point]) {
        let settings = &self.target.settings;
        let to = self.last.to;
        let z_feed = settings.printer.z_speed * 60.0;
        if z < to.z {
            self.text.word("G1 Z", to.z, 3).word(" F", z_feed, 0).end();
        }
        for place in turns.iter().chain([&to.truncate().as_dvec2()]) {
            self.text.word("G1 X", place.x, 3).word(" Y", place.y, 3);
            self.text.word(" F", settings.speed.travel * 60.0, 0).end();
        }
        self.text.word("G1 Z", to.z, 3).word(" F", z_feed, 0).end();
    }

    /// Feeds the length of a retraction: forward if `sign` is 1, and back if it is -1.
    pub fn feed_retraction(&mut self, sign: f64) {
        let retraction = &self.target.settings.retraction;
        if retraction.length > 0.0 {
            self.text.word("G1 E", sign * retraction.length, 5);
            self.text.word(" F", retraction.speed * 60.0, 0).end();
        }
    }

    /// Has the next move in X or Y restate Z.
    pub fn forget_position(&mut self) {
        self.position_is_stale = true;
    }

    pub fn set_role(&mut self, role: Role) {
        if self.role != Some(role) {
            self.role = Some(role);
            self.text.put(";TYPE:").line(roles::name(role));
        }
    }

    pub fn set_height(&mut self, height: f32) {
        if self.height != height {
            self.height = height;
            self.text.word(";HEIGHT:", height, 3).end();
        }
    }

    fn set_width(&mut self, width: f32) {
        if self.width != width {
            self.width = width;
            self.text.word(";WIDTH:", width, 3).end();
        }
    }

    /// Sets the nozzle's temperature, and goes on at once.
    pub fn set_temperature(&mut self, temperature: u16) {
        if self.last.temperature != temperature {
            self.last.temperature = temperature;
            firmware::set_nozzle(&mut self.text, temperature, self.target);
        }
    }

    /// Sets the nozzle's temperature, and waits until it is reached.
    pub fn wait_for_temperature(&mut self, temperature: u16) {
        self.last.temperature = temperature;
        firmware::wait_for_nozzle(&mut self.text, temperature, self.target);
    }

    fn set_depositing(&mut self, on: bool) {
        if self.is_depositing != on {
            self.is_depositing = on;
            firmware::set_depositing(&mut self.text, on, self.target);
        }
    }

    /// The commands and comments that must come before a move.
    fn set_state(&mut self, step: &Move) {
        if step.part != self.last.part {
            self.text.word(";PART:", step.part, 0).end();
        }
        self.set_temperature(step.temperature);
        let is_stale = std::mem::take(&mut self.state_is_stale);
        if is_stale || step.fan != self.last.fan {
            firmware::set_fan(&mut self.text, step.fan, self.target);
        }
        if step.auxiliary_fan != self.last.auxiliary_fan || is_stale && step.auxiliary_fan > 0 {
            firmware::set_auxiliary_fan(&mut self.text, step.auxiliary_fan, self.target);
        }
        if is_stale || step.acceleration != self.last.acceleration {
            firmware::set_acceleration(&mut self.text, step.acceleration, self.target);
        }
        if step.kind == MoveKind::Bead {
            self.set_role(step.role);
            self.set_height(step.height);
            self.set_width(step.width);
        }
    }

    /// The move's own line.
    fn motion(&mut self, step: &Move, arc: Option<&FittedArc>) {
        let has_laser = self.target.laser.is_some();
        self.text.put(match arc {
            Some(arc) if arc.clockwise => "G2",
            Some(_) => "G3",
            None if step.kind == MoveKind::Reset => "G92",
            None if step.kind == MoveKind::Travel && has_laser => "G0",
            None => "G1",
        });
        self.axis_words(step);
        if let Some(arc) = arc {
            self.text.word(" I", arc.centre.x, 3).word(" J", arc.centre.y, 3);
        }
        let filament = arc.map_or(step.filament.into(), |arc| arc.filament);
        if filament != 0.0 && !has_laser {
            self.e_word(filament);
        }
        if step.kind != MoveKind::Reset {
            self.f_word(step);
        }
        self.text.end();
    }

    fn axis_words(&mut self, step: &Move) {
        let x_changes = step.to.x != self.last.to.x;
        let y_changes = step.to.y != self.last.to.y;
        let mut states_z = step.to.z != self.last.to.z;
        if let Some((drive, _)) = self.target.rotary {
            if x_changes {
                drive.word(&mut self.text, step.to.x);
            }
            if y_changes {
                self.text.word(" Y", step.to.y, 3);
            }
        } else if x_changes || y_changes {
            // Always both, because a machine may home to any corner.
            self.text.word(" X", step.to.x, 3).word(" Y", step.to.y, 3);
            states_z |= std::mem::take(&mut self.position_is_stale) || self.target.is_makerbot();
        }
        if states_z {
            self.text.word(" Z", step.to.z, 3);
        }
    }

    fn e_word(&mut self, filament: f64) {
        let decimals = e_decimals(self.target.settings.printer.process);
        let scale = f64::from(10u32.pow(decimals));
        // Rounded before it is added up, so that absolute E differs by just what relative E says.
        let relative_e = nearest_whole(filament * scale) / scale;
        self.absolute_e += relative_e;
        let e = if self.target.is_makerbot() { self.absolute_e } else { relative_e };
        self.text.word(" E", e, decimals);
    }

    fn f_word(&mut self, step: &Move) {
        let mut feed_per_speed = 60.0;
        let mut decimals = 0;
        if let Some((drive, _)) = self.target.rotary {
            let shift = as_written(step.to) - as_written(self.last.to);
            feed_per_speed = drive.feed_per_speed(shift, step.to.z.into());
            // Along a helix F may be a few millimetres a minute.
            decimals = 4;
        }
        let feed = nearest_whole(f64::from(step.speed) * 60.0) / 60.0 * feed_per_speed;
        if (feed - self.feed).abs() > 1e-5 * feed {
            // Firmware ignores F0.
            self.text.word(" F", feed.max(1e-4), decimals);
            self.feed = feed;
        }
    }
}
