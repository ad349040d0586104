//! The commands that move the nozzle or renumber its axes: G0 to G3, G28 and G92.
//!
//! A move's words give its end and its filament, and those two say what kind of move it is. An arc
//! is recorded as short straight moves.

use super::state::{Machine, REACH};
use crate::gcode::read::line::{Malformed, Words};
use crate::settings::Firmware;
use crate::toolpath::MoveKind;
use crate::toolpath::arc::Arc;
use glam::{DVec2, DVec3, Vec3Swizzles};

/// In mm. A mandrel that is never reset turns much farther than any other axis goes.
const MANDREL_REACH: f64 = 1e6;

/// What the extruder does during a move.
#[derive(Clone, Copy, Default)]
struct Extrusion {
    filament: f64,
    /// It is switched on, in a file that states no amounts.
    is_unmetered: bool,
}

impl Machine<'_> {
    /// G28. Home is taken to be at zero. With no axis named, all go there.
    pub fn home(&mut self, words: &Words) {
        let mut to = self.position;
        for (axis, letter) in (0..).zip(self.letters) {
            if words.has(letter) || !words.has_any(&self.letters) {
                to[axis] = 0.0;
                self.origin[axis] = 0.0;
                self.is_located[axis] = true;
            }
        }
        self.go(to, Extrusion::default());
    }

    /// G92.
    pub fn set_position(&mut self, words: &Words) {
        // Only Klipper takes a bare G92 to zero every axis.
        let zeroes_all = self.firmware == Firmware::Klipper && !words.has_any(b"XYZEAB");
        self.extruder.set_position(words, self.unit, zeroes_all);
        let mut to = self.position;
        for (axis, letter) in (0..).zip(self.letters) {
            let Some(stated) = words.get(letter).or(zeroes_all.then_some(0.0)) else { continue };
            let value = stated * self.unit * self.scales[axis];
            if !self.is_located[axis] && value.abs() < REACH {
                to[axis] = value;
            }
            self.is_located[axis] = true;
            self.origin[axis] = to[axis] - value;
        }
        self.go(to, Extrusion::default());
        self.unwind_mandrel();
    }

    /// On a mandrel, takes the whole turns that G92 has put into X's origin out of X again.
    fn unwind_mandrel(&mut self) {
        let Some(drive) = self.drive else { return };
        let girth = drive.mandrel.girth();
        let whole_turns = (self.origin.x / girth).round() * girth;
        if whole_turns != 0.0 {
            // The file rounds its numbers, and means whole turns exactly.
            let is_whole = (self.origin.x - whole_turns).abs() < 0.005;
            let unwound = if is_whole { self.origin.x } else { whole_turns };
            self.origin.x -= unwound;
            self.record(MoveKind::Reset, self.position - DVec3::X * unwound, 0.0);
        }
    }

    /// G0 to G3.
    #[inline(always)]
    pub fn motion(&mut self, code: u32, words: &Words) -> Result<(), Malformed> {
        let zero = if self.relative { self.position } else { self.origin };
        let along = |axis: usize| match words.get(self.letters[axis]) {
            Some(value) => value * self.unit * self.scales[axis] + zero[axis],
            None => self.position[axis],
        };
        let to = DVec3::new(along(0), along(1), along(2));
        if self.is_located != [true; 3] {
            for (is_located, letter) in self.is_located.iter_mut().zip(self.letters) {
                *is_located |= words.get(letter).is_some();
            }
        }
        if words.has_bare_letters() || !to.abs().cmple(self.reach()).all() {
            return Err(Malformed);
        }
        if code >= 2 {
            return self.arc(code, to, words);
        }
        let extrusion = self.start_move(code, words);
        self.go(to, extrusion);
        Ok(())
    }

    /// G2 and G3. Their segments share the filament equally.
    #[inline(never)]
    fn arc(&mut self, code: u32, to: DVec3, words: &Words) -> Result<(), Malformed> {
        let ends = self.arc_segment_ends(to, code == 2, words)?;
        let mut extrusion = self.start_move(code, words);
        extrusion.filament /= ends.len() as f64;
        for end in ends {
            self.go(end, extrusion);
        }
        Ok(())
    }

    /// Takes a move's speed and tool, and returns what it extrudes.
    #[inline(always)]
    fn start_move(&mut self, code: u32, words: &Words) -> Extrusion {
        self.last_motion = Some(code);
        if let Some(feed) = words.get(b'F').filter(|&feed| feed > 0.0) {
            self.state.speed = (feed * self.unit / 60.0) as f32;
        }
        let (filament, tool) = self.extruder.feed(words, self.unit, self.ahead);
        self.state.tool = tool.unwrap_or(self.state.tool);
        // A laser's rapid moves are dark.
        let is_on = self.extruder.motor_on || self.laser_on && code != 0;
        Extrusion { filament, is_unmetered: is_on && self.extruder.is_unmetered(self.ahead) }
    }

    fn arc_segment_ends(
        &self,
        to: DVec3,
        clockwise: bool,
        words: &Words,
    ) -> Result<Vec<DVec3>, Malformed> {
        // The arc is worked out in XY, with the axes of its own plane put there.
        let into_plane = |at: DVec3| DVec3::from(self.plane.map(|axis| at[axis]));
        let out_of_plane = |point: DVec3| {
            let mut at = DVec3::ZERO;
            for (axis, value) in self.plane.into_iter().zip(point.to_array()) {
                at[axis] = value;
            }
            at.clamp(-self.reach(), self.reach())
        };
        let arc = Arc { from: into_plane(self.position), to: into_plane(to), clockwise };

        // The centre is given by a radius, or by its offset from the start.
        let length = |letter: u8| words.get(letter).map(|value| value * self.unit);
        let offsets = b"IJK".map(|letter| length(letter).unwrap_or(0.0));
        let offset = into_plane(DVec3::from(offsets)).xy();
        let by_offset = (offset != DVec2::ZERO).then_some(arc.from.xy() + offset);
        let by_radius = length(b'R').and_then(|radius| arc.centre_for(radius));
        let is_in_reach = |centre: &DVec2| centre.abs().max_element() < MANDREL_REACH;
        let centre = by_radius.or(by_offset).filter(is_in_reach).ok_or(Malformed)?;

        // Only Marlin takes P for a number of whole turns.
        let full_turns = match (self.firmware, words.get(b'P')) {
            (Firmware::Auto | Firmware::Marlin, Some(turns)) => turns.floor().clamp(0.0, 100.0),
            _ => 0.0,
        };
        Ok(arc.segment_ends(centre, full_turns).map(out_of_plane).collect())
    }

    /// How far from zero each axis can go.
    fn reach(&self) -> DVec3 {
        DVec3::splat(REACH).with_x(if self.drive.is_some() { MANDREL_REACH } else { REACH })
    }

    /// Records a straight move as the kind that it is, unless it does nothing.
    #[inline(always)]
    fn go(&mut self, to: DVec3, Extrusion { filament, is_unmetered }: Extrusion) {
        // Compared as they will be stored.
        let start = self.position.as_vec3();
        let end = to.as_vec3();
        let crosses_bed = start.xy() != end.xy();
        let kind = if crosses_bed {
            if filament > 0.0 || is_unmetered { MoveKind::Bead } else { MoveKind::Travel }
        } else if filament < 0.0 {
            MoveKind::Retract
        } else if filament > 0.0 {
            MoveKind::Unretract
        } else if start.z != end.z {
            MoveKind::Travel
        } else {
            self.position = to;
            return;
        };
        self.record(kind, to, filament);
    }
}
