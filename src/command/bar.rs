//! The progress bar: one line on stderr, drawn over itself whenever the percentage changes.

use beadwork::{Progress, Stage};
use std::cell::Cell;
use std::io::{IsTerminal, Write, stderr};

/// The characters between the brackets.
const CELLS: usize = 24;
/// Of the whole line, which fits the narrowest terminal in use.
const COLUMNS: usize = CELLS + 18;

/// Shows the work's progress if stderr is a terminal, and leaves nothing behind.
pub fn with_bar<T>(work: impl FnOnce(Progress) -> T) -> T {
    if !stderr().is_terminal() {
        return work(Progress::SILENT);
    }
    // A terminal that has gone away is no reason to lose the work.
    let draw = |line: &str| drop(stderr().write_all(format!("\r{line:COLUMNS$}\r").as_bytes()));
    let shown = Cell::new(None);
    let result = work(Progress::new(&|stage: Stage, done: f64| {
        let percent = ((done * 100.0) as usize).min(100);
        if shown.replace(Some((stage, percent))) != Some((stage, percent)) {
            let filled = "#".repeat(percent * CELLS / 100);
            draw(&format!("[{filled:-<CELLS$}] {percent:3}% {stage:?}"));
        }
    }));
    draw("");
    result
}
