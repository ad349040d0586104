//! Turns ordered paths into moves: speeds, flow, travel, retraction, fan and temperature.

use super::Slab;
use super::order::Visit;
use crate::geometry::{EdgeGrid, Point, Stroke};
use crate::settings::Settings;
use crate::toolpath::{Layer, Move, MoveKind, Pen, Role, Toolpath, slow_down};
use rayon::prelude::*;

/// Height in mm at which the nozzle crosses the bed before the print, clear of clips.
const APPROACH_HEIGHT: f64 = 5.0;
/// How far, in mm, the nozzle lifts from the priming line, so as not to drag its end along.
const PRIMING_LIFT: f64 = 1.0;
/// How far, in mm, the nozzle lifts from the finished print.
const PARKING_LIFT: f64 = 10.0;
/// A bead that tapers is laid in steps of this much width, in mm.
const WIDTH_STEP: f64 = 0.06;

pub fn motion(priming: Option<&Stroke>, routes: &[Vec<Visit>], slabs: &[Slab], settings: &Settings) -> Toolpath {
    let lead_in = lead_in(priming, routes, slabs[0], settings);
    // Each layer starts where the last bead before it ends, so the layers can be worked out in parallel.
    let mut last = lead_in.last().copied().unwrap_or_default();
    let mut starts = Vec::new();
    for (layer, visits) in routes.iter().enumerate() {
        if let Some((part, end)) = visits.iter().rev().find_map(|visit| Some((visit.part, visit.paths.last()?))) {
            starts.push((layer, last));
            let at = end.stroke.points[end.stroke.points.len() - 1].at;
            last = Move { to: Pen::rounded(at, slabs[layer].top), kind: MoveKind::Bead, role: end.role, part, ..last };
        }
    }
    let layers: Vec<Layer> = starts
        .into_par_iter()
        .map(|(layer, before)| print_layer(layer, &routes[layer], slabs[layer], before, settings))
        .collect();
    let lead_out = lead_out(layers.last().and_then(|layer| layer.moves.last()).copied().unwrap_or(last), settings);
    Toolpath { mandrel: None, lead_in, layers, lead_out }
}

fn pen(layer: usize, before: Move, settings: &Settings) -> Pen<'_> {
    let Settings { temperature, cooling, .. } = settings;
    let mut pen = Pen::new(before, &settings.printer, &settings.filament, &settings.retraction, settings.speed.travel);
    pen.set_climate(layer, temperature, cooling);
    pen
}

fn lead_in(priming: Option<&Stroke>, routes: &[Vec<Visit>], first: Slab, settings: &Settings) -> Vec<Move> {
    let mut pen = pen(0, Move::default(), settings);
    let first_path = routes.iter().flatten().flat_map(|visit| &visit.paths).next();
    let start = first_path.map_or(Point::ZERO, |path| path.stroke.points[0].at);
    pen.go_to_height(APPROACH_HEIGHT);
    pen.go_to(priming.map_or(start, |line| line.points[0].at));
    if let Some(line) = priming {
        pen.go_to_height(first.top);
        lay(&mut pen, line, Role::Custom, first.height, settings.speed.first_layer);
    }
    pen.retract();
    pen.go_to_height(first.top + PRIMING_LIFT);
    pen.go_to(start);
    pen.take_moves()
}

fn lead_out(last: Move, settings: &Settings) -> Vec<Move> {
    let mut pen = Pen::new(
        Move { role: Role::Custom, ..last },
        &settings.printer,
        &settings.filament,
        &settings.retraction,
        settings.speed.travel,
    );
    pen.retract();
    pen.go_to_height(f64::from(last.to.z) + PARKING_LIFT);
    // To the back left, which brings a moving bed forward.
    pen.go_to(Point::new(0.05, 0.95) * super::bed(&settings.printer).size());
    pen.take_moves()
}

fn print_layer(layer: usize, visits: &[Visit], slab: Slab, before: Move, settings: &Settings) -> Layer {
    let mut pen = pen(layer, before, settings);
    if before.kind != MoveKind::Bead {
        // Only the lead-in ends on another move than a bead.
        pen.assume_retracted();
    }
    for visit in visits {
        pen.set_part(visit.part);
        let outline = std::cell::LazyCell::new(|| EdgeGrid::new(visit.outline.edges().collect()));
        for (index, path) in visit.paths.iter().enumerate() {
            let to = path.stroke.points[0].at;
            // What oozes between two lines of infill stays hidden inside the part.
            let hidden = index > 0
                && [visit.paths[index - 1].role, path.role] == [Role::Infill; 2]
                && !outline.crosses((pen.at(), to));
            pen.travel(to, slab.top, !hidden);
            let speed = match path.role {
                _ if layer == 0 => settings.speed.first_layer,
                Role::OuterWall => settings.speed.outer_wall,
                _ => settings.speed.print,
            };
            lay(&mut pen, &path.stroke, path.role, slab.height, speed);
        }
    }
    let mut moves = pen.take_moves();
    slow_down(before.to, &mut moves, &settings.cooling);
    Layer::new(slab.top, slab.height, moves)
}

fn lay(pen: &mut Pen, stroke: &Stroke, role: Role, height: f64, speed: f64) {
    for (from, to) in stroke.with_width_steps(WIDTH_STEP).segments() {
        pen.bead(to.at, role, f64::midpoint(from.width, to.width), height, speed);
    }
}
