//! The two ways to time a toolpath with a firmware's planner: as it was read from a file, and as it
//! is about to be written to one. Both give the interpreter the same moves, and get the same time.

use super::interpreter::Interpreter;
use crate::io::text;
use crate::message::Result;
use crate::settings::MotionLimits;
use crate::toolpath::{Layer, Move, Toolpath};
use crate::work::progress::Progress;
use std::collections::BTreeSet;

const LINES_PER_CHECK: u32 = 1 << 16;

/// Sets `seconds` of every move that was read from `gcode`. Returns the names of the commands that
/// had an effect on the time.
pub fn time_file(
    toolpath: &mut Toolpath,
    gcode: &[u8],
    limits: &MotionLimits,
    progress: Progress,
) -> Result<BTreeSet<String>> {
    let mut firmware = interpreter_for(toolpath, limits);
    run_text(&mut firmware, gcode, toolpath.runs().flatten(), progress)?;
    let followed = std::mem::take(&mut firmware.followed);
    set_seconds(toolpath, firmware.finish());
    Ok(followed)
}

/// Sets `seconds` of every move of a finished toolpath. Once the texts before the first layer and
/// after the last are written, they are given as `ends`: the lead-in and the lead-out have then
/// been read from them.
pub fn time_planned(
    toolpath: &mut Toolpath,
    ends: Option<[&[u8]; 2]>,
    limits: &MotionLimits,
    progress: Progress,
) -> Result<()> {
    let mut firmware = interpreter_for(toolpath, limits);
    let run_end = |firmware: &mut Interpreter, moves: &[Move], gcode: Option<&[u8]>| match gcode {
        Some(gcode) => run_text(firmware, gcode, moves.iter(), progress),
        None => {
            run_moves(firmware, moves);
            Ok(())
        }
    };
    run_end(&mut firmware, &toolpath.lead_in, ends.map(|[start, _]| start))?;
    for layer in &toolpath.layers {
        run_layer(&mut firmware, layer);
        progress.check_stop()?;
    }
    run_end(&mut firmware, &toolpath.lead_out, ends.map(|[_, end]| end))?;
    set_seconds(toolpath, firmware.finish());
    Ok(())
}

fn interpreter_for(toolpath: &Toolpath, limits: &MotionLimits) -> Interpreter {
    Interpreter::new(limits, toolpath.mandrel, toolpath.runs().map(Vec::len).sum())
}

/// Runs each line with the moves that have its number.
fn run_text<'a>(
    firmware: &mut Interpreter,
    gcode: &[u8],
    moves: impl Iterator<Item = &'a Move>,
    progress: Progress,
) -> Result<()> {
    let mut moves = moves.peekable();
    let mut own_moves = Vec::new();
    for (number, line) in text::lines(gcode) {
        own_moves.clear();
        while let Some(step) = moves.next_if(|step| step.line <= number) {
            own_moves.push(*step);
        }
        firmware.run_line(line, &own_moves);
        if number.is_multiple_of(LINES_PER_CHECK) {
            progress.check_stop()?;
        }
    }
    Ok(())
}

/// Runs a layer as the writer will state it: with its pause, and with its arcs.
fn run_layer(firmware: &mut Interpreter, layer: &Layer) {
    let mut done = 0;
    if let Some(detour) = layer.detour {
        run_moves(firmware, &layer.moves[..detour.parked_after]);
        firmware.stop();
        done = detour.parked_after;
    }
    for arc in &layer.arcs {
        run_moves(firmware, &layer.moves[done..arc.moves.start]);
        let segments = &layer.moves[arc.moves.clone()];
        firmware.limits.set_acceleration(segments[0].acceleration.into());
        firmware.arc(segments, arc.centre, arc.clockwise);
        done = arc.moves.end;
    }
    run_moves(firmware, &layer.moves[done..]);
}

fn run_moves(firmware: &mut Interpreter, moves: &[Move]) {
    for step in moves {
        firmware.limits.set_acceleration(step.acceleration.into());
        firmware.straight(step);
    }
}

fn set_seconds(toolpath: &mut Toolpath, seconds: Vec<f32>) {
    let moves = toolpath.runs_mut().into_iter().flat_map(|(_, moves)| moves);
    for (step, seconds) in moves.zip(seconds) {
        step.seconds = seconds;
    }
}
