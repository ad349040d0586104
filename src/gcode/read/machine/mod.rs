//! Runs G-code as a printer would, and records its moves.
//!
//! This file takes the text line by line and hands each command on: to `motion` if it moves the
//! nozzle, and to `commands` if it changes the `state`. An unknown command is counted and skipped,
//! and a malformed line is skipped with a warning.

mod commands;
mod motion;
mod state;

pub use state::Recording;

use super::dialect::Dialect;
use super::line::{self, Malformed, Statement, Words};
use super::messages;
use crate::io::limits::{MOVES, check_layers, check_moves};
use crate::io::text;
use crate::message::Result;
use crate::toolpath::Move;
use crate::work::progress::{Progress, Stage};
use state::{LAST_TOOL, Machine};

/// So many get a warning of their own. The rest are counted.
const NAMED_MALFORMED_LINES: usize = 10;
/// A browser swaps in faster code only between calls, so a file is run in batches of lines.
const LINES_PER_BATCH: usize = 512;
/// A multiple of `LINES_PER_BATCH`.
const LINES_PER_REPORT: u32 = 1 << 16;

/// Runs a text. `before` is the last move made, if the text is the end of one of our own files.
#[inline(never)]
pub fn run(
    gcode: &[u8],
    before: Option<Move>,
    dialect: &Dialect,
    progress: Progress,
) -> Result<Recording> {
    let line_feeds = memchr::memchr_iter(b'\n', gcode).count();
    if line_feeds > MOVES {
        // Counting is quick, and takes none of the memory that the moves would.
        let moves = text::lines(gcode).filter(|(_, line)| is_move(line));
        check_moves(moves.take(MOVES + 1).count(), MOVES)?;
    }
    let expected_moves = line_feeds.min(gcode.len() / 16).min(MOVES);
    let mut machine = Machine::new(gcode, expected_moves, dialect);
    if let Some(before) = before {
        machine.resume(before);
    }
    while !machine.ahead.is_empty() {
        machine.run_batch();
        check_moves(machine.recording.moves.len(), machine.most_moves)?;
        check_layers(machine.recording.layer_starts.len())?;
        if machine.state.line.is_multiple_of(LINES_PER_REPORT) {
            progress.report(Stage::Reading, 1.0 - machine.ahead.len() as f64 / gcode.len() as f64);
            progress.check_stop()?;
        }
    }

    let Machine { mut recording, extruder, malformed_lines, .. } = machine;
    if malformed_lines > NAMED_MALFORMED_LINES {
        let unnamed = malformed_lines - NAMED_MALFORMED_LINES;
        recording.warnings.push(messages::more_malformed_lines(unnamed));
    }
    recording.warnings.extend(extruder.warning(gcode));
    recording.diameter = extruder.diameter;
    Ok(recording)
}

fn is_move(line: &[u8]) -> bool {
    matches!(line::statement(line), Ok(Statement::Command(b'G', 0..=3, _)))
}

impl<'a> Machine<'a> {
    #[inline(never)]
    fn run_batch(&mut self) {
        let mut words = Words::default();
        for _ in 0..LINES_PER_BATCH {
            if self.ahead.is_empty() || self.recording.moves.len() > self.most_moves {
                return;
            }
            self.state.line += 1;
            let mut rest = self.ahead;
            let outcome = match words.read_plain_move(rest) {
                Some((code, after)) => {
                    rest = after;
                    self.motion(code, &words)
                }
                None => self.run_line(text::take_line(&mut rest), &mut words),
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
            let mut ahead = self.ahead;
            let excerpt = text::excerpt(text::take_line(&mut ahead));
            self.recording.warnings.push(messages::malformed_line(self.state.line, &excerpt));
        }
    }

    /// Runs a line of any form. It may hold several commands.
    #[inline(never)]
    fn run_line(&mut self, mut line: &'a [u8], words: &mut Words) -> Result<(), Malformed> {
        while !line.is_empty() && self.recording.moves.len() <= self.most_moves {
            line = match line::statement(line)? {
                Statement::Command(letter, code, rest) => {
                    self.run_command(letter, code, rest, words)?
                }
                Statement::Words(rest) => {
                    let code = self.last_motion.ok_or(Malformed)?;
                    self.run_command(b'G', code, rest, words)?
                }
                Statement::Comment(comment) => {
                    if let Some(annotation) = self.comments.annotation(comment) {
                        self.annotate(annotation);
                    }
                    break;
                }
                Statement::Named(name, rest) => {
                    self.named_command(name, rest);
                    break;
                }
                Statement::Nothing => break,
            };
        }
        Ok(())
    }

    /// Runs a G, M or T command, and returns any further command on the line.
    fn run_command<'l>(
        &mut self,
        letter: u8,
        code: u32,
        rest: &'l [u8],
        words: &mut Words,
    ) -> Result<&'l [u8], Malformed> {
        let is_known = match letter {
            b'G' => matches!(code, 0..=3 | 10 | 11 | 17..=21 | 28 | 90..=92),
            // A deposition machine's M codes mean whatever its maker chose.
            b'M' if self.laser_is_marked => false,
            b'M' => matches!(
                code,
                3..=5 | 82 | 83 | 101 | 103 | 104 | 106 | 107 | 109 | 135 | 200 | 204
            ),
            _ => code <= LAST_TOOL,
        };
        if !is_known {
            // Its words may be any text, as in M117.
            self.skip(format!("{}{code}", char::from(letter)));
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
