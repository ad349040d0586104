//! Turns ordered paths into moves: speeds, flow, travel, retraction and fan.

pub mod comb;
pub mod ends;
mod overhang;
mod pace;
pub mod reheat;
mod settings;
pub mod spiral;
mod travel;

pub use pace::{acceleration, speed};
pub use settings::MotionSettings;

use super::motion::reheat::{Watch, too_cold};
use super::path::{LayerSpec, Path, PlacedIsland, Start};
use super::{review, skins};
use crate::geometry::{Boundary, Point, Region, Stroke, StrokePoint};
use crate::message::Message;
use crate::settings::{Cooling, Process};
use crate::toolpath::{Layer, Move, MoveKind, Pen, Role, Toolpath, slow_down};
use crate::work::parallel;
use comb::Comb;
use std::cell::LazyCell;

/// A bead that tapers is laid in steps of this much width, in mm.
const WIDTH_STEP: f64 = 0.06;

/// Every level must have a path.
pub fn motion(
    priming: Option<&Stroke>,
    levels: &[Vec<PlacedIsland>],
    settings: &MotionSettings,
    warnings: &mut Vec<Message>,
) -> Toolpath {
    let first = levels.iter().flatten().flat_map(PlacedIsland::paths).next();
    let lead_in = ends::lead_in(priming, first.map_or(Point::ZERO, |path| path.stroke.start()), settings);
    let primed = lead_in.last().copied().unwrap_or_default();
    // Each level starts where the last bead of the one before it ends, so they can be worked out in parallel.
    let (layers, too_cold): (Vec<Layer>, Vec<Option<f64>>) =
        parallel::map(levels.len(), |level| print_level(levels, level, primed, settings)).into_iter().unzip();
    review::report_cooling(&layers, &too_cold, warnings);
    let is_broken =
        |level: &&Vec<PlacedIsland>| level.iter().any(|island| island.spec.is_vase) && spiral::turn(level).is_none();
    review::report_vase(levels.iter().filter(is_broken).map(|level| level[0].spec.span.top).collect(), warnings);
    let lead_out =
        ends::lead_out(layers.last().and_then(|layer| layer.moves.last()).copied().unwrap_or(primed), settings);
    Toolpath { mandrel: None, lead_in, layers, lead_out }
}

fn pen(before: Move, settings: &MotionSettings) -> Pen<'_> {
    Pen::new(before, &settings.printer, &settings.filament, &settings.retraction, settings.speed.travel)
}

/// The layer, and the longest cooling time in it that is over its limit.
fn print_level(
    levels: &[Vec<PlacedIsland>],
    level: usize,
    primed: Move,
    settings: &MotionSettings,
) -> (Layer, Option<f64>) {
    let (islands, lower) = (&levels[level], level.checked_sub(1).map(|lower| &levels[lower]));
    let mut last = lower.and_then(|lower| lower.last()).and_then(|island| Some((island, island.paths().next_back()?)));
    let before = last.map_or(primed, |(island, path)| {
        let to = Pen::rounded(path.stroke.end(), island.spec.span.top);
        Move { to, kind: MoveKind::Bead, role: last_role(path, island), part: island.part, ..primed }
    });
    let mut pen = pen(before, settings);
    if last.is_none() {
        pen.assume_retracted();
    }

    let mut watches: Vec<Watch> = Vec::new();
    for island in islands {
        let PlacedIsland { spec, outline, .. } = island;
        let comb = LazyCell::new(|| Comb::new(outline, 1.5 * spec.bead().width));
        let below = LazyCell::new(|| hangs_over(island).map(Boundary::of));
        pen.set_part(island.part);
        pen.set_fan(spec.number, &spec.settings.cooling);
        for path in island.paths() {
            if let Some(turn) = spiral::turn(islands).filter(|_| last.is_some()) {
                let is_first = lower.is_none_or(|lower| spiral::turn(lower).is_none());
                let is_last = levels.get(level + 1).is_none_or(|upper| spiral::turn(upper).is_none());
                if is_first || pen.at().distance(turn.start()) > 2.0 * spec.bead().width {
                    pen.travel(turn.start(), spec.span.bottom().max(before.to.z.into()), true);
                }
                pen.set_acceleration(acceleration(path.role, spec));
                spiral::lay(&mut pen, turn, spec, speed(path.role, spec), is_first, is_last);
                continue;
            }
            let is_same_part = last.is_some_and(|(last, _)| last.part == island.part);
            travel::travel(&mut pen, last.map(|last| last.1), path, spec, || is_same_part.then(|| &*comb));
            let first = pen.count();
            lay(&mut pen, path, spec, || (*below).as_ref());
            match (path.watched, watches.last_mut()) {
                (Some(_), Some(watch)) if path.start == Start::AfterPrevious => watch.moves.end = pen.count(),
                (Some(lines), _) => {
                    watches.push(Watch { moves: first..pen.count(), lines, limit: spec.settings.infill.cooling_limit })
                }
                (None, _) => {}
            }
            last = Some((island, path));
        }
    }

    let mut moves = pen.take_moves();
    slow_down(before.to, &mut moves, &cooling(levels, level));
    let too_cold = too_cold(before.to, &mut moves, &watches);
    (Layer::new(islands[0].spec.span.top, islands[0].spec.span.height, moves), too_cold)
}

/// The layer below, if the island's walls may reach beyond it.
fn hangs_over<'a>(island: &PlacedIsland<'a>) -> Option<&'a Region> {
    let is_filament = island.spec.settings.printer.process == Process::Filament;
    island.below.filter(|&below| is_filament && *below != island.outline && !island.spec.is_vase)
}

fn is_wall(role: Role) -> bool {
    matches!(role, Role::OuterWall | Role::InnerWall)
}

/// The role of a path's last bead.
fn last_role(path: &Path, island: &PlacedIsland) -> Role {
    let below = hangs_over(island).filter(|_| is_wall(path.role));
    let grade = below.and_then(|below| {
        let points = path.stroke.with_width_steps(WIDTH_STEP).points;
        overhang::graded(&Stroke { points: points[points.len() - 2..].to_vec() }, &Boundary::of(below)).pop()
    });
    if grade.is_some_and(|last| last.2 == overhang::IN_AIR) { Role::OverhangWall } else { path.role }
}

fn lay<'a>(pen: &mut Pen, path: &Path, spec: &LayerSpec, below: impl FnOnce() -> Option<&'a Boundary>) {
    let (settings, stroke) = (&spec.settings, path.stroke.with_width_steps(WIDTH_STEP));
    let segments: Vec<(StrokePoint, StrokePoint, u8)> = match is_wall(path.role).then(below).flatten() {
        Some(below) => overhang::graded(&stroke, below),
        None => stroke.segments().map(|(from, to)| (from, to, 0)).collect(),
    };
    let height = if path.role == Role::Ironing {
        skins::ironing_height(spec.span.height, &settings.skin)
    } else {
        spec.span.height
    };
    let usual = speed(path.role, spec);
    let slowing = (usual - settings.speed.overhang).max(0.0) / f64::from(overhang::IN_AIR);
    for (from, to, grade) in segments {
        let role = if grade == overhang::IN_AIR { Role::OverhangWall } else { path.role };
        pen.set_fan(spec.number, &settings.cooling);
        if matches!(role, Role::Bridge | Role::OverhangWall) && spec.number >= settings.cooling.off_layers as usize {
            pen.raise_fan(settings.bridges.fan);
        }
        pen.set_acceleration(acceleration(role, spec));
        pen.bead(to.at, role, from.width.midpoint(to.width), height, usual - slowing * f64::from(grade));
    }
}

/// Where parts with different layer heights take turns, a level is only a share of a layer, and takes that share of
/// its time.
fn cooling(levels: &[Vec<PlacedIsland>], level: usize) -> Cooling {
    let top = |level: usize| levels[level][0].spec.span.top;
    let rise = top(level) - level.checked_sub(1).map_or(0.0, top);
    let near = levels[level.saturating_sub(1)..levels.len().min(level + 2)].iter().flatten();
    let thinnest = near.map(|island| island.spec.span.height).fold(f64::INFINITY, f64::min);
    let wishes = levels[level].iter().map(|island| &island.spec.settings.cooling);
    let mut cooling = wishes.max_by(|a, b| a.min_layer_time.total_cmp(&b.min_layer_time)).cloned().unwrap_or_default();
    cooling.min_layer_time *= (rise / thinnest + 1e-6).min(1.0);
    cooling
}
