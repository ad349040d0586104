//! Turns the schedule into moves: speeds, flow, travel, retraction and fan.
//!
//! The schedule has fixed where every layer begins and ends, so layers are worked out side by side.
//! Within one, the pen travels to each path and lays it. Then the layer is slowed down if it would
//! be done before the one below has set.

mod beads;
pub mod comb;
pub mod cooling_time;
pub mod ends;
mod overhang;
pub mod spiral;
mod travel;

use super::motion_settings::MotionSettings;
use super::path::{Island, Path, Start};
use super::review;
use super::schedule::{Batch, Schedule, ScheduledLayer};
use crate::geometry::{Boundary, Point, Stroke};
use crate::message::{Message, Result};
use crate::settings::Cooling;
use crate::toolpath::{Layer, Move, MoveKind, Pen, Role, Stretch, Toolpath, cool};
use crate::work::progress::Progress;
use comb::Comb;
use cooling_time::{LimitedRaster, too_cold};
use spiral::Turn;
use std::cell::LazyCell;

/// How far a travel inside an island keeps from its edge, in widths of the outer wall.
const COMB_CLEARANCE: f64 = 1.5;

/// The moves of a whole print, which starts with the `priming` line if there is one.
pub fn motion(
    priming: Option<&Stroke>,
    schedule: &Schedule,
    settings: &MotionSettings,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<Toolpath> {
    let scheduled = schedule.layers();
    let lead_in = ends::lead_in(priming, start_of(&scheduled), settings);
    let primed = lead_in.last().copied().unwrap_or_default();

    let mut layers: Vec<Layer> = Vec::new();
    let mut too_cold = Vec::new();
    for pass in scheduled.chunk_by(|_, next| !next.begins_pass) {
        let arrival = ends::arrival(&layers, start_of(pass), pass[0].batches[0], settings);
        let before = arrival.last().copied().unwrap_or(primed);
        let printed =
            progress.try_each(0..pass.len(), |index| print_layer(pass, index, before, settings))?;
        let pass_start = layers.len();
        for (mut layer, cooling_time) in printed {
            layer.pass_start = pass_start;
            layers.push(layer);
            too_cold.push(cooling_time);
        }
        layers[pass_start].moves.splice(..0, arrival);
    }
    review::report_cooling(&layers, &too_cold, warnings);
    let broken = scheduled.iter().enumerate().filter(|(_, layer)| spiral::is_broken(layer));
    review::report_vase(broken.map(|(index, layer)| (index, layer.top())).collect(), warnings);

    let last = layers.last().and_then(|layer| layer.moves.last()).copied().unwrap_or(primed);
    let lead_out = ends::lead_out(last, settings);
    Ok(Toolpath { mandrel: None, lead_in, layers, lead_out })
}

fn start_of(layers: &[ScheduledLayer]) -> Point {
    let first_path = layers.first().and_then(ScheduledLayer::first_path);
    first_path.map_or(Point::ZERO, |path| path.stroke.start())
}

/// The path that was laid last.
#[derive(Clone, Copy)]
struct Previous<'a> {
    batch: &'a Batch<'a>,
    island: &'a Island,
    path: &'a Path,
}

impl<'a> Previous<'a> {
    fn at_end_of(layer: &ScheduledLayer<'a>) -> Option<Self> {
        let (batch, island) = layer.islands().next_back()?;
        Some(Self { batch, island, path: island.paths().next_back()? })
    }

    /// Its last move, as far as the next layer depends on it.
    fn last_move(self, primed: Move) -> Move {
        Move {
            to: Pen::rounded(self.path.stroke.end(), self.batch.spec.span.top),
            kind: MoveKind::Bead,
            role: beads::last_role(self.path, self.batch, self.island),
            part: self.batch.object,
            tool: self.batch.filament,
            ..primed
        }
    }
}

/// A layer of a pass, and the longest cooling time in it that is over its limit. `primed` is the
/// last move before the pass.
fn print_layer(
    layers: &[ScheduledLayer],
    index: usize,
    primed: Move,
    settings: &MotionSettings,
) -> (Layer, Option<f64>) {
    let mut previous = index.checked_sub(1).and_then(|below| Previous::at_end_of(&layers[below]));
    let before = previous.map_or(primed, |previous| previous.last_move(primed));
    let mut pen = ends::pen(before, settings);
    if previous.is_none() {
        pen.assume_retracted();
    }

    let turn = Turn::in_layer(layers, index);
    let mut rasters: Vec<LimitedRaster> = Vec::new();
    let mut stretches = Vec::new();
    for (batch, island) in layers[index].islands() {
        let spec = &batch.spec;
        let wall_width = spec.bead(Role::OuterWall).width;
        pen.set_part(batch.object);
        pen.set_tool(batch.filament);
        let cooling = &spec.settings.cooling;
        pen.set_fan(spec.number, cooling);
        stretches.push(Stretch { first_move: pen.count(), layer: spec.number, cooling });
        if let Some(turn) = turn {
            if turn.is_first || pen.at().distance(turn.stroke.start()) > 2.0 * wall_width {
                pen.travel(turn.stroke.start(), spec.span.bottom().max(before.to.z.into()), true);
            }
            pen.set_acceleration(Some(spec.role(turn.role).acceleration));
            turn.lay(&mut pen, spec);
            continue;
        }

        // Both take an index of edges, which many islands never need.
        let comb = LazyCell::new(|| Comb::new(&island.outline, COMB_CLEARANCE * wall_width));
        let below = LazyCell::new(|| beads::hangs_over(batch, island).map(Boundary::of));
        for path in island.paths() {
            let spec = &*path.spec(spec);
            let is_same_object =
                previous.is_some_and(|previous| previous.batch.object == batch.object);
            let previous_path = previous.map(|previous| previous.path);
            travel::travel(&mut pen, previous_path, path, spec, || is_same_object.then(|| &*comb));

            let first_move = pen.count();
            beads::lay(&mut pen, path, spec, || (*below).as_ref());
            match (path.cooled_raster, rasters.last_mut()) {
                (Some(_), Some(raster)) if path.start == Start::AfterPrevious => {
                    raster.moves.end = pen.count()
                }
                (Some(lines), _) => {
                    let limit = spec.settings.infill.cooling_limit;
                    rasters.push(LimitedRaster { moves: first_move..pen.count(), lines, limit });
                }
                (None, _) => {}
            }
            previous = Some(Previous { batch, island, path });
        }
    }

    let mut moves = pen.take_moves();
    cool(before.to, &mut moves, &stretches, &cooling(layers, index));
    let too_cold = too_cold(before.to, &mut moves, &rasters);
    (layers[index].with_moves(moves), too_cold)
}

/// The strictest cooling that any batch of a layer asks for. Where objects with different layer
/// heights take turns, the nozzle rises by only a share of a layer, which takes that share of the
/// minimum time.
fn cooling(layers: &[ScheduledLayer], index: usize) -> Cooling {
    let rise = layers[index].top() - index.checked_sub(1).map_or(0.0, |below| layers[below].top());
    let neighbours = &layers[index.saturating_sub(1)..layers.len().min(index + 2)];
    let heights =
        neighbours.iter().flat_map(|layer| &layer.batches).map(|batch| batch.spec.span.height);
    let thinnest = heights.fold(f64::INFINITY, f64::min);

    let wishes = layers[index].batches.iter().map(|batch| &batch.spec.settings.cooling);
    let strictest = wishes.max_by(|a, b| a.min_layer_time.total_cmp(&b.min_layer_time));
    let mut cooling = strictest.cloned().unwrap_or_default();
    cooling.min_layer_time *= (rise / thinnest + 1e-6).min(1.0);
    cooling
}
