//! Paste oozes long after its feed stops, and starts late. So each island is laid as one line, which climbs on into the
//! next layer, and the flow stops only where the nozzle must cross air.

mod links;

use super::messages;
use super::motion::ends;
use super::motion::spiral::Turn;
use super::motion_settings::{MotionSettings, MotionSpec};
use super::path::Path;
use super::schedule::{Schedule, ScheduledLayer};
use crate::geometry::{Point, Stroke};
use crate::io::text::rounded;
use crate::message::Message;
use crate::settings::{Filament, bead};
use crate::toolpath::{Layer, MoveKind, Pen, Role, Toolpath};
use glam::Vec3Swizzles;
use links::Links;

/// A bead that tapers is laid in steps of this share of the line width.
const WIDTH_STEP: f64 = 0.15;
/// The least share of a bead that a link lays.
const THINNEST_LINK: f64 = 0.1;
/// The climb to a layer takes at least this many line widths.
const SHORTEST_RAMP: f64 = 3.0;

pub fn motion(schedule: &Schedule, settings: &MotionSettings, warnings: &mut Vec<Message>) -> Toolpath {
    let levels = &schedule.layers();
    let start = levels.first().and_then(ScheduledLayer::first_path).map_or(Point::ZERO, |path| path.stroke.start());
    let lead_in = ends::lead_in(None, start, settings);
    let primed = lead_in.last().copied().unwrap_or_default();
    // The pen rounds E too coarsely for a piston. It draws with a filament, and `meter` sets the amounts.
    let filament = Filament { max_flow: f64::INFINITY, ..Filament::default() };
    let mut pen = Pen::new(primed, &settings.printer, &filament, &settings.retraction, settings.travel_speed);
    pen.assume_retracted();
    let layers: Vec<Layer> = (0..levels.len()).map(|level| layer(&mut pen, levels, level)).collect();
    let lead_out =
        ends::lead_out(layers.last().and_then(|layer| layer.moves.last()).copied().unwrap_or(primed), settings);

    let mut toolpath = Toolpath { mandrel: None, lead_in, layers, lead_out };
    meter(&mut toolpath, &settings.filament);
    warnings.extend(about_capacity(&toolpath, settings));
    toolpath
}

fn layer(pen: &mut Pen, levels: &[ScheduledLayer], level: usize) -> Layer {
    let mut below = level.checked_sub(1).and_then(|lower| levels[lower].islands().next_back());
    let turn = Turn::in_layer(levels, level);
    for (batch, island) in levels[level].islands() {
        let spec = &batch.spec;
        pen.set_part(batch.object);
        pen.set_travel_speed(spec.settings.travel_speed);
        let links = Links::of(batch, island);
        for (index, path) in island.paths().enumerate() {
            let way = match below.take() {
                Some(below) => links.way_up(below, pen.at(), path.stroke.start()),
                None => (index > 0).then(|| links.way(pen.at(), path.stroke.start())).flatten(),
            };
            let z = if turn.is_some() { spec.span.bottom() } else { spec.span.top };
            if way.is_none() {
                pen.retract();
                pen.travel(path.stroke.start(), z, level > 0 || pen.count() > 0);
            }
            let mut legs = way.map_or(Vec::new(), |way| link(pen.at(), way, path, spec));
            if turn.is_none() {
                legs.extend(own_legs(path, spec));
            }
            lay(pen, &legs, z, spec);
            if let Some(turn) = turn {
                turn.lay(pen, spec);
            }
        }
    }
    levels[level].with_moves(pen.take_moves())
}

/// A straight bead from where the last one ends.
#[derive(Clone, Copy)]
struct Leg {
    to: Point,
    role: Role,
    width: f64,
    height: f64,
    speed: f64,
}

fn own_legs(path: &Path, spec: &MotionSpec) -> Vec<Leg> {
    let (role, height, speed) = (path.role, spec.span.height, spec.role(path.role).speed);
    let stroke = path.stroke.with_width_steps(WIDTH_STEP * spec.bead(role).width);
    stroke
        .segments()
        .map(|(from, to)| Leg { to: to.at, role, width: from.width.midpoint(to.width), height, speed })
        .collect()
}

/// The flow stays what it is, and the nozzle hurries, so that a link lays only a thin film.
fn link(from: Point, way: Vec<Point>, next: &Path, spec: &MotionSpec) -> Vec<Leg> {
    let (width, height, speed) = (spec.bead(next.role).width, spec.span.height, spec.role(next.role).speed);
    let to = next.stroke.start();
    if way.is_empty() && from.distance(to) < width / 2.0 {
        return vec![Leg { to, role: next.role, width, height, speed }];
    }
    let film = height * (speed / spec.settings.travel_speed).clamp(THINNEST_LINK, 1.0);
    let speed = speed * bead::area(width, height) / bead::area(width, film);
    let role = if next.role.is_part() { Role::GapFill } else { next.role };
    way.into_iter().chain([to]).map(|to| Leg { to, role, width, height: film, speed }).collect()
}

/// Lays the legs, climbing to `z` along the first of them.
fn lay(pen: &mut Pen, legs: &[Leg], z: f64, spec: &MotionSpec) {
    let (base, mut at, mut done) = (f64::from(pen.position().z), pen.at(), 0.0);
    let length = Stroke::line([at].into_iter().chain(legs.iter().map(|leg| leg.to)), 0.0).length();
    let ramp = (SHORTEST_RAMP * spec.bead(Role::OuterWall).width).min(length);
    let climbs = z - base > 1e-3;
    for &Leg { to, role, width, height, speed } in legs {
        let (from, before) = (std::mem::replace(&mut at, to), done);
        done += from.distance(to);
        let is_on_ramp = climbs && before < ramp;
        let top_of_ramp = (is_on_ramp && done > ramp).then(|| (from.move_towards(to, ramp - before), ramp));
        for (to, along) in top_of_ramp.into_iter().chain([(to, done)]) {
            let rises = is_on_ramp && along <= ramp;
            let fastest = if rises { spec.settings.printer.z_speed * ramp / (z - base) } else { speed };
            let to = to.extend(if rises { base + (z - base) * along / ramp } else { z });
            if Pen::rounded(to.xy(), z).xy() != pen.position().xy() {
                pen.rising_bead(to, role, width, height, speed.min(fastest));
            }
        }
    }
}

/// Sets the E of every bead, in steps fine enough for a piston.
fn meter(toolpath: &mut Toolpath, feed: &Filament) {
    for (mut before, moves) in toolpath.runs_mut() {
        for step in moves {
            if step.kind == MoveKind::Bead {
                let length = f64::from(before.to.xy().distance(step.to.xy()));
                let volume = bead::area(step.width.into(), step.height.into()) * length * feed.flow / 100.0;
                step.filament = ((volume / feed.area() * 1e7).round().max(1.0) / 1e7) as f32;
            }
            before = *step;
        }
    }
}

fn about_capacity(toolpath: &Toolpath, settings: &MotionSettings) -> Option<Message> {
    let millilitres = |layer: &Layer| {
        let beads = layer.moves.iter().filter(|step| step.kind == MoveKind::Bead);
        beads.map(|bead| f64::from(bead.filament)).sum::<f64>() * settings.filament.area() / 1000.0
    };
    let used: Vec<f64> = toolpath
        .layers
        .iter()
        .scan(0.0, |sum, layer| {
            *sum += millilitres(layer);
            Some(*sum)
        })
        .collect();
    let (capacity, total) = (settings.paste.capacity, rounded(*used.last()?));
    let layer = used.iter().position(|&used| used > capacity)? + 1;
    Some(messages::paste_runs_out(total, capacity, layer))
}
