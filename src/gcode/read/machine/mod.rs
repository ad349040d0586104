//! Runs G-code as a printer would, and notes its moves.

mod motion;
mod state;

use super::comments::Notes;
use super::dialect::Dialect;
use super::extruder::Extruder;
use super::layers::Mark;
use super::line::{self, Malformed, Statement, Words};
use crate::gcode::Drive;
use crate::gcode::words::as_written;
use crate::io::limits::{MOVES, check_layers, check_moves, moves_allowed};
use crate::io::skipped::tally;
use crate::io::text;
use crate::message::Message;
use crate::message::Result;
use crate::settings::Firmware;
use crate::toolpath::{Move, Role};
use crate::work::progress::{Progress, Stage};
use glam::DVec3;
use std::collections::BTreeMap;

/// No machine goes farther, in mm, from its origin.
const REACH: f64 = 20_000.0;
/// Higher tool numbers are signals to the firmware, such as Bambu's T255 and T1000.
const LAST_TOOL: u32 = 63;
const NAMED_MALFORMED_LINES: usize = 10;
/// A browser swaps in faster code only between calls, so a file is run in stretches of this many lines.
const STRETCH: usize = 512;

/// The moves of a file. A bead's width and height are zero where the file does not state them, and so is its filament.
pub struct Run {
    pub moves: Vec<Move>,
    pub marks: Vec<Mark>,
    pub roles_stated: bool,
    pub diameter: Option<f64>,
    pub skipped: BTreeMap<String, u32>,
    pub warnings: Vec<Message>,
}

struct Machine<'a> {
    run: Run,
    firmware: Firmware,
    makerbot: bool,
    laser_is_marked: bool,
    laser_on: bool,
    extruder: Extruder,
    notes: Notes<'a>,
    /// The file from the start of the present line.
    ahead: &'a [u8],
    /// What the next move inherits.
    state: Move,
    at: DVec3,
    /// Where G92 has put the file's zero.
    origin: DVec3,
    /// Whether each axis has been homed or moved. Until then, G92 says where it is.
    known: [bool; 3],
    relative: bool,
    /// Millimetres to the file's unit.
    unit: f64,
    drive: Option<Drive>,
    /// The letters of the three axes, and the millimetres in a unit of each.
    letters: [u8; 3],
    scales: DVec3,
    /// The two axes of arcs, then the third.
    plane: [usize; 3],
    last_motion: Option<u32>,
    role: Role,
    temperatures: [u16; LAST_TOOL as usize + 1],
    /// For beads, then for travels.
    accelerations: [u16; 2],
    mark_rank: u8,
    malformed_lines: usize,
    most_moves: usize,
}

/// `before` is the last move made, if the text is the end of one of our own files.
#[inline(never)]
pub fn run(gcode: &[u8], before: Option<Move>, dialect: &Dialect, progress: Progress) -> Result<Run> {
    let line_feeds = memchr::memchr_iter(b'\n', gcode).count();
    if line_feeds > MOVES {
        // Counting is quick, and takes none of the memory that the moves would.
        let is_move = |line: &[u8]| matches!(line::statement(line), Ok(Statement::Command(b'G', 0..=3, _)));
        check_moves(text::lines(gcode).filter(|(_, line)| is_move(line)).take(MOVES + 1).count(), MOVES)?;
    }
    let mut machine = Machine::new(gcode, Vec::with_capacity(line_feeds.min(gcode.len() / 16).min(MOVES)), dialect);
    before.into_iter().for_each(|before| machine.resume(before));
    while !machine.ahead.is_empty() {
        machine.stretch();
        check_moves(machine.run.moves.len(), machine.most_moves)?;
        check_layers(machine.run.marks.len())?;
        if machine.state.line.is_multiple_of(1 << 16) {
            progress.report(Stage::Reading, 1.0 - machine.ahead.len() as f64 / gcode.len() as f64);
        }
    }

    let Machine { mut run, extruder, malformed_lines: malformed, .. } = machine;
    if malformed > NAMED_MALFORMED_LINES {
        run.warnings.push(Message::unnamed(format!(
            "has {} more.",
            text::counted(malformed - NAMED_MALFORMED_LINES, "malformed line")
        )));
    }
    run.warnings.extend(extruder.warning.map(Message::unnamed));
    Ok(Run { diameter: extruder.diameter, ..run })
}

impl<'a> Machine<'a> {
    fn new(gcode: &'a [u8], moves: Vec<Move>, dialect: &Dialect) -> Self {
        Self {
            run: Run {
                moves,
                marks: Vec::new(),
                roles_stated: false,
                diameter: None,
                skipped: BTreeMap::new(),
                warnings: Vec::new(),
            },
            firmware: dialect.firmware,
            makerbot: dialect.makerbot,
            laser_is_marked: dialect.laser_is_marked,
            laser_on: false,
            extruder: Extruder::new(dialect),
            notes: Notes::default(),
            ahead: gcode,
            // Marlin starts at 1,500 mm/min.
            state: Move { speed: 25.0, ..Move::default() },
            at: DVec3::ZERO,
            origin: DVec3::ZERO,
            known: [false; 3],
            relative: false,
            unit: 1.0,
            drive: dialect.drive,
            letters: [dialect.drive.map_or(b'X', |drive| drive.letter), b'Y', b'Z'],
            scales: DVec3::ONE.with_x(dialect.drive.map_or(1.0, |drive| 1.0 / drive.units_per_mm())),
            plane: [0, 1, 2],
            last_motion: None,
            role: Role::Custom,
            temperatures: [0; LAST_TOOL as usize + 1],
            accelerations: [1000; 2],
            mark_rank: u8::MAX,
            malformed_lines: 0,
            most_moves: moves_allowed(gcode.len()),
        }
    }

    fn resume(&mut self, before: Move) {
        self.state = Move { seconds: 0.0, line: 0, ..before };
        (self.at, self.known) = (as_written(before.to), [true; 3]);
        (self.temperatures[0], self.accelerations) = (before.temperature, [before.acceleration; 2]);
        self.extruder.set_relative(!self.makerbot);
    }

    #[inline(never)]
    fn stretch(&mut self) {
        let mut words = Words::default();
        for _ in 0..STRETCH {
            if self.ahead.is_empty() || self.run.moves.len() > self.most_moves {
                return;
            }
            self.state.line += 1;
            let mut rest = self.ahead;
            let outcome = match words.read_plain_move(rest) {
                Some((code, after)) => {
                    rest = after;
                    self.motion(code, &words)
                }
                None => self.line(text::take_line(&mut rest), &mut words),
            };
            if outcome.is_err() {
                self.note_malformed_line();
            }
            self.ahead = rest;
        }
    }

    #[cold]
    #[inline(never)]
    fn note_malformed_line(&mut self) {
        self.malformed_lines += 1;
        if self.malformed_lines <= NAMED_MALFORMED_LINES {
            let (number, line) = (self.state.line, text::excerpt(text::take_line(&mut { self.ahead })));
            self.run
                .warnings
                .push(Message::unnamed(format!("has a malformed line {number}, which was skipped: \"{line}\".")));
        }
    }

    #[inline(never)]
    fn line(&mut self, mut line: &'a [u8], words: &mut Words) -> Result<(), Malformed> {
        while !line.is_empty() && self.run.moves.len() <= self.most_moves {
            line = match line::statement(line)? {
                Statement::Command(letter, code, rest) => self.command(letter, code, rest, words)?,
                Statement::Words(rest) => self.command(b'G', self.last_motion.ok_or(Malformed)?, rest, words)?,
                Statement::Comment(comment) => {
                    self.notes.of(comment).into_iter().for_each(|note| self.take_note(note));
                    break;
                }
                Statement::Named(name, rest) => {
                    self.named(name, rest);
                    break;
                }
                Statement::Nothing => break,
            };
        }
        Ok(())
    }

    /// Returns any further command on the line.
    fn command<'l>(&mut self, letter: u8, code: u32, rest: &'l [u8], words: &mut Words) -> Result<&'l [u8], Malformed> {
        let is_known = match letter {
            b'G' => matches!(code, 0..=3 | 10 | 11 | 17..=21 | 28 | 90..=92),
            b'M' if self.laser_is_marked => false,
            b'M' => matches!(code, 3..=5 | 82 | 83 | 101 | 103 | 104 | 106 | 107 | 109 | 135 | 200 | 204),
            _ => code <= LAST_TOOL,
        };
        if !is_known {
            // Its words may be any text, as in M117.
            tally(&mut self.run.skipped, format!("{}{code}", char::from(letter)), 1);
            return Ok(&[]);
        }
        let further = words.read(rest)?;
        match (letter, code) {
            (b'G', 0..=3) => self.motion(code, words)?,
            (b'G', _) => self.g_code(code, words),
            (b'M', _) => self.m_code(code, words),
            _ => self.state.tool = code as u8,
        }
        Ok(further)
    }
}
