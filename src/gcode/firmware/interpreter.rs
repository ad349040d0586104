//! A firmware, part of the way through a print. It is given lines of G-code with the moves that the
//! reader made of them, or moves alone, and queues those as the firmware would.
//!
//! The reader has already found where each move goes. What is left is all that bears on speed: the
//! limits, the commands that wait for the machine, and how arcs are cut.

use super::limits::Limits;
use super::queue::Queue;
use super::segment::Segment;
use super::{commands, klipper, marlin, reprap};
use crate::gcode::read::line::{self, Malformed, Statement, Words};
use crate::settings::{MotionLimits, Planner};
use crate::toolpath::arc::Arc;
use crate::toolpath::{Mandrel, Move, MoveKind, true_shift};
use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};
use std::collections::BTreeSet;
use std::f64::consts::TAU;
use std::ops::Range;

/// An arc is cut at most so many times finer than the reader has cut it, which bounds the work.
/// Finer segments would be taken at the same speed.
const FINEST_ARC_CUT: usize = 16;
/// Klipper's commands, and the usual macros, that wait until the machine stands still.
const NAMED_STOPS: [&str; 4] = ["PAUSE", "TEMPERATURE_WAIT", "PRINT_START", "START_PRINT"];

pub struct Interpreter {
    pub limits: Limits,
    /// The commands that have had an effect, by name.
    pub followed: BTreeSet<String>,
    queue: Queue,
    mandrel: Option<Mandrel>,
    position: Vec3,
    /// The index of the next move in the toolpath.
    next_move: usize,
    /// Millimetres to the file's unit.
    unit: f64,
    arcs_are_level: bool,
    /// G10 has pulled the filament back, and G11 has not yet returned it.
    is_retracted: bool,
    /// The printer's acceleration is not known, so the one that a file's comment assumes is taken.
    follows_comments: bool,
}

impl Interpreter {
    /// A printer that has just been switched on, and will be given `move_count` moves.
    pub fn new(settings: &MotionLimits, mandrel: Option<Mandrel>, move_count: usize) -> Self {
        Self {
            limits: Limits::of(settings),
            followed: BTreeSet::new(),
            queue: Queue::new(move_count),
            mandrel,
            position: Vec3::ZERO,
            next_move: 0,
            unit: 1.0,
            arcs_are_level: true,
            is_retracted: false,
            follows_comments: settings.acceleration.is_none(),
        }
    }

    /// The seconds of every move.
    pub fn finish(self) -> Vec<f32> {
        self.queue.finish()
    }

    /// Waits until the machine stands still.
    pub fn stop(&mut self) {
        self.queue.stop();
    }

    /// Runs one line, and the `moves` that the reader made of it.
    pub fn run_line(&mut self, mut line: &[u8], mut moves: &[Move]) {
        if self.follows_comments
            && let Some(assumed) = line.strip_prefix(b";ACCELERATION:")
            && let Ok(assumed @ 1..) = String::from_utf8_lossy(assumed).trim().parse::<u16>()
        {
            self.limits.set_acceleration(assumed.into());
        }
        // The reader has warned of a line that is malformed.
        while let Ok(statement) = line::statement(line) {
            match statement {
                Statement::Command(b'G', 0 | 1, _) => break,
                Statement::Command(letter, code, rest) => {
                    let Ok(further) = self.run_command(letter, code, rest, &mut moves) else {
                        break;
                    };
                    line = further;
                }
                Statement::Named(name, parameters) => {
                    self.run_named(name, parameters);
                    break;
                }
                _ => break,
            }
        }
        for step in moves {
            self.straight(step);
        }
    }

    /// Runs a G, M or T command, and returns any further command on the line. If it deals with the
    /// line's `moves`, it takes them away.
    fn run_command<'l>(
        &mut self,
        letter: u8,
        code: u32,
        rest: &'l [u8],
        moves: &mut &[Move],
    ) -> Result<&'l [u8], Malformed> {
        let mut words = Words::default();
        match (letter, code) {
            (b'G', _) => {
                let further = words.read(rest)?;
                self.run_g_code(code, &words, moves);
                return Ok(further);
            }
            (b'M', _) if commands::sets_limits(code, self.limits.planner) => {
                let further = words.read(rest)?;
                commands::run_m_code(code, &words, self.unit, &mut self.limits);
                self.followed.insert(format!("M{code}"));
                return Ok(further);
            }
            // Bambu's dwell. Other firmware has M400 without a time.
            (b'M', 400) if words.read(rest).is_ok() && words.has_any(b"PS") => {
                let seconds = words.get(b'S').unwrap_or(0.0) + words.get(b'P').unwrap_or(0.0) / 1e3;
                self.queue.dwell(seconds.max(0.0), self.next_move);
            }
            // Pauses, waits for heaters, and changes of tool. How long they take is not known.
            (b'M', 0 | 1 | 25 | 109 | 116 | 190 | 191 | 226 | 400 | 600 | 601) | (b'T', _) => {
                self.stop()
            }
            _ => {}
        }
        // The words of other commands may be any text, as in M117.
        Ok(&[])
    }

    fn run_g_code(&mut self, code: u32, words: &Words, moves: &mut &[Move]) {
        match code {
            2 | 3 => {
                if let Some(centre) = self.arc_centre(words, code == 2, moves) {
                    self.arc(std::mem::take(moves), centre, code == 2);
                }
            }
            4 => {
                // Klipper reads only P, which is in milliseconds.
                let seconds = words.get(b'S').filter(|_| self.limits.planner != Planner::Klipper);
                let seconds = seconds.or(words.get(b'P').map(|milliseconds| milliseconds / 1000.0));
                self.queue.dwell(seconds.unwrap_or(0.0).max(0.0), self.next_move);
                self.followed.insert("G4".to_owned());
            }
            17..=19 => self.arcs_are_level = code == 17,
            20 => self.unit = 25.4,
            21 => self.unit = 1.0,
            // Homing and probing.
            28..=30 | 32 | 80 => {
                self.stop();
                for step in std::mem::take(moves) {
                    self.straight(step);
                }
                self.stop();
            }
            // A lone G92 moves nothing, though it may tell the reader where the nozzle is.
            92 if words.has_any(b"XYZ") && moves.len() == 1 => {
                self.position = std::mem::take(moves)[0].to;
                self.next_move += 1;
            }
            _ => {}
        }
    }

    fn run_named(&mut self, name: &[u8], parameters: &[u8]) {
        if self.limits.planner != Planner::Klipper {
            return;
        }
        let name = String::from_utf8_lossy(name).to_uppercase();
        if commands::run_named(&name, parameters, &mut self.limits) {
            self.followed.insert(name);
        } else if NAMED_STOPS.contains(&name.as_str()) {
            self.stop();
        }
    }

    /// Measured from the arc's start. `None` leaves the arc as the reader has cut it.
    fn arc_centre(&self, words: &Words, clockwise: bool, moves: &[Move]) -> Option<DVec2> {
        let last = moves.last().filter(|_| self.arcs_are_level && self.mandrel.is_none())?;
        let length = |letter: u8| words.get(letter).map(|value| value * self.unit);
        let arc = Arc { from: self.position.as_dvec3(), to: last.to.as_dvec3(), clockwise };
        match length(b'R').and_then(|radius| arc.centre_for(radius)) {
            Some(centre) => Some(centre - arc.from.xy()),
            None => Some(DVec2::new(length(b'I').unwrap_or(0.0), length(b'J').unwrap_or(0.0))),
        }
    }

    /// Queues the next move.
    pub fn straight(&mut self, step: &Move) {
        let shift = true_shift(self.mandrel, self.position, step.to).as_dvec3();
        let segment = match step.kind {
            MoveKind::Reset => None,
            MoveKind::Retract | MoveKind::Unretract if step.filament == 0.0 => {
                self.firmware_retraction(step.kind == MoveKind::Retract)
            }
            _ => Segment::new(shift, step.filament.into(), self.feed_of(step)),
        };
        self.push(segment, self.next_move..self.next_move + 1);
        self.position = step.to;
        self.next_move += 1;
    }

    /// G10 or G11. A repeated one does nothing.
    fn firmware_retraction(&mut self, retracts: bool) -> Option<Segment> {
        if std::mem::replace(&mut self.is_retracted, retracts) == retracts {
            return None;
        }
        let Limits { retract_length, retract_speed, .. } = self.limits;
        let filament = if retracts { -retract_length } else { retract_length };
        Segment::new(DVec3::ZERO, filament, retract_speed)
    }

    /// Queues the next moves, which are the reader's segments of one arc, as the firmware's own
    /// segments. `centre` is measured from the start.
    pub fn arc(&mut self, moves: &[Move], centre: DVec2, clockwise: bool) {
        let Some(last) = moves.last() else { return };
        let start = self.position.as_dvec3();
        let end = last.to.as_dvec3() - start;
        let sweep = sweep_of(moves, start.xy(), centre, clockwise);
        let radius = centre.length();
        let length = (radius * sweep).hypot(end.z);
        let count = match self.limits.planner {
            Planner::Klipper => klipper::arc_segments(length, &self.limits),
            Planner::RepRap => reprap::arc_segments(length, radius),
            _ => marlin::arc_segments(length, radius),
        };
        let count = (count as usize).clamp(1, FINEST_ARC_CUT * moves.len());

        let filament: f64 = moves.iter().map(|step| f64::from(step.filament)).sum();
        let mut from = DVec3::ZERO;
        for index in 0..count {
            let share = (index + 1) as f64 / count as f64;
            let on_circle = centre - DVec2::from_angle(sweep * share).rotate(centre);
            let to = if index + 1 == count { end } else { on_circle.extend(end.z * share) };
            let segment = Segment::new(to - from, filament / count as f64, self.feed_of(last));
            // Its time goes to the moves that cover the same part of the arc.
            let first = self.next_move + scaled(index, moves.len(), count);
            let after = self.next_move + scaled(index + 1, moves.len(), count);
            self.push(segment, first..after.max(first + 1));
            from = to;
        }
        self.position = last.to;
        self.next_move += moves.len();
    }

    fn feed_of(&self, step: &Move) -> f64 {
        f64::from(step.speed) * self.limits.speed_factor
    }

    fn push(&mut self, segment: Option<Segment>, moves: Range<usize>) {
        let Some(segment) = segment else { return };
        let before = self.queue.last();
        let block = match self.limits.planner {
            Planner::Klipper => klipper::block(segment, before, &self.limits),
            Planner::RepRap => reprap::block(segment, before, &self.limits),
            _ => marlin::block(segment, before, &self.limits),
        };
        self.queue.push(block, moves);
    }
}

/// `index` out of `count`, as an index out of `other_count`.
fn scaled(index: usize, other_count: usize, count: usize) -> usize {
    (index as u64 * other_count as u64 / count as u64) as usize
}

/// The angle through which an arc's moves go round its centre, positive to the left.
fn sweep_of(moves: &[Move], start: DVec2, centre: DVec2, clockwise: bool) -> f64 {
    let sign = if clockwise { -1.0 } else { 1.0 };
    let mut spoke = -centre;
    let mut sweep = 0.0;
    for step in moves {
        let next_spoke = step.to.xy().as_dvec2() - start - centre;
        let angle = sign * spoke.perp_dot(next_spoke).atan2(spoke.dot(next_spoke));
        // Rounding can turn a very short move backward, which is no turn of a whole circle.
        sweep += if angle < -1.0 { angle + TAU } else { angle };
        spoke = next_spoke;
    }
    sign * sweep
}
