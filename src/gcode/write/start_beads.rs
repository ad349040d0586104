//! Where the start code draws on the bed, known before there is a print. Settings go in, and the
//! lines come out, for arranging to keep clear of.
//!
//! The code is run for a print that covers the whole bed. A line that follows the print round the
//! bed is so found where it is squeezed against the edge.

use crate::gcode::read::replay;
use crate::gcode::template::Runner;
use crate::geometry::{Edge, Point};
use crate::message::{Result, whole_engine};
use crate::scene::Bed;
use crate::settings::{Facts, Process, Settings, expand};
use crate::toolpath::{Layer, Move, MoveKind, Toolpath, with_starts};
use glam::{Vec3, Vec3Swizzles};

/// What is extruded higher than this, in mm, is purged into the air.
const HIGHEST_LINE: f32 = 2.0;

/// Only the core can fail. Code that cannot be run draws nothing here: slicing reports its fault.
pub fn start_beads(settings: &Settings) -> Result<Vec<Edge>> {
    if settings.printer.process != Process::Filament {
        return Ok(Vec::new());
    }
    let bed = Bed::of(&settings.printer);
    let max = bed.bounds.max.extend(settings.printer.height);
    let facts = Facts { layers: 1, min: bed.bounds.min, max, ..Facts::default() };
    let code = if settings.has_makers_code() {
        whole_engine!(Ok(makers_start(settings, &facts)))?
    } else {
        expand(settings.start_and_end().0, "gcode.start", settings, &facts)
    };
    let moves = code.and_then(|code| replay(format!("M83\n{code}\n").as_bytes(), None, b""));

    let mut beads = Vec::new();
    for (from, step) in with_starts(Vec3::ZERO, &moves.unwrap_or_default()) {
        let edge = (from.xy().as_dvec2(), step.to.xy().as_dvec2());
        if step.kind == MoveKind::Bead && from.z.min(step.to.z) < HIGHEST_LINE {
            beads.push(edge);
        }
    }
    Ok(beads)
}

fn makers_start(settings: &Settings, facts: &Facts) -> Result<String> {
    let height = settings.first_layer_height;
    let to = |at: Point| Move { to: at.extend(height).as_vec3(), ..Move::default() };
    let diagonal = Move { kind: MoveKind::Bead, ..to(facts.max.xy()) };
    let toolpath = Toolpath {
        lead_in: vec![to(facts.min)],
        layers: vec![Layer::new(height, height, vec![diagonal])],
        ..Toolpath::default()
    };
    Ok(Runner::new(&toolpath, settings, facts, &["part"])?.run(&toolpath)?.start)
}
