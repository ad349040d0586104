//! The plastic of a toolpath as a stack of flat slices.
//!
//! Layers need not line up: supports may have heights of their own. So the stack is cut at every
//! layer's bottom and top, and a slice is the area under the beads of all the layers that span it.
//!
//! ```text
//!   part      support     slices
//!   ======    ======      ------
//!   ======                ------
//!   ======    ======      ------
//! ```

use super::beads::{self, FlatPath, HAIRLINE, Origin, TOLERANCE, is_included};
use super::unroll::unroll;
use super::voids::{self, SliceVoids};
use crate::geometry::{Join, Point, Region};
use crate::message::Result;
use crate::settings::{Include, SolidStyle};
use crate::toolpath::{Move, MoveKind, Toolpath, median};
use crate::work::progress::{Progress, Stage};
use glam::Vec3;

/// Heights that differ by less, in mm, are one. No layer is so thin.
const SAME_LEVEL: f64 = 0.01;
/// So many beads of each layer are enough to tell the usual width.
const WIDTH_SAMPLES: usize = 50;

pub struct Stack {
    /// They rise without gaps, and the first and last are empty.
    pub slices: Vec<Slice>,
    /// The median, in mm.
    pub bead_width: f64,
}

/// A region that is the same from one height to another.
pub struct Slice {
    pub bottom: f64,
    pub top: f64,
    pub region: Region,
}

impl Slice {
    pub fn middle(&self) -> f64 {
        self.bottom.midpoint(self.top)
    }
}

/// The moves of a layer, and the heights between which its plastic lies.
struct LayerMoves<'a> {
    start: Vec3,
    moves: &'a [Move],
    bottom: f64,
    top: f64,
}

impl Stack {
    pub fn of(
        toolpath: &Toolpath,
        origin: Origin,
        style: SolidStyle,
        include: &Include,
        progress: Progress,
    ) -> Result<Self> {
        let layers = layer_moves(toolpath, include);
        let mut slices = empty_slices(&layers);
        let layers_in = layers_by_slice(&layers, &slices);

        // On a mandrel, beads are united at their true size, and the slices then shrunk to that of
        // the bare mandrel.
        let stretch = |slice: usize| {
            let top = slices[slice].top;
            toolpath.mandrel.map_or(1.0, |mandrel| mandrel.stretch(top))
        };
        let shrunk = |slice: usize, region: Region| {
            let scale = Point::new(stretch(slice), 1.0);
            if scale.x == 1.0 { region } else { region.mapped(|at| at / scale) }
        };
        let paths_in = |slice: usize| -> Vec<FlatPath> {
            let layers = layers_in[slice].iter();
            let all =
                layers.flat_map(|layer| beads::paths(layer.start, layer.moves, origin, style));
            let paths = all.filter(|path| is_included(path.role, include)).collect();
            match toolpath.mandrel {
                Some(mandrel) => unroll(paths, mandrel.girth(), stretch(slice)),
                None => paths,
            }
        };
        let regions = match style {
            SolidStyle::Printed => progress.try_map(Stage::Rebuilding, slices.len(), |slice| {
                let paths = paths_in(slice);
                let plastic = Region::under(paths.iter().map(|path| (&path.stroke, Join::Round)));
                shrunk(slice, plastic.closed(HAIRLINE))
            })?,
            SolidStyle::Part => {
                let each = progress.try_map(Stage::Rebuilding, slices.len(), |slice| {
                    SliceVoids::of(&paths_in(slice), origin).mapped(|region| shrunk(slice, region))
                })?;
                voids::close_infill(each)
            }
        };
        for (slice, region) in slices.iter_mut().zip(regions) {
            progress.check_stop()?;
            slice.region = region.simplified(TOLERANCE);
        }
        Ok(Self { slices, bead_width: usual_width(&layers, include) })
    }
}

fn is_wanted(step: &Move, include: &Include) -> bool {
    step.kind == MoveKind::Bead && is_included(step.role, include)
}

/// With no beads it is that of a common nozzle. A lattice's step follows from it, so it has a
/// floor.
fn usual_width(layers: &[LayerMoves], include: &Include) -> f64 {
    let mut widths = Vec::new();
    for layer in layers {
        let beads = layer.moves.iter().filter(|step| is_wanted(step, include));
        widths.extend(beads.take(WIDTH_SAMPLES).map(|bead| bead.width));
    }
    median(widths).map_or(0.4, |width| f64::from(width).max(0.1))
}

/// The layers that have wanted beads. The start and the end code count as layers too.
fn layer_moves<'a>(toolpath: &'a Toolpath, include: &Include) -> Vec<LayerMoves<'a>> {
    let mut found = Vec::new();
    let mut at = Vec3::ZERO;
    let mut part_top = f64::MIN;
    let layers = [None].into_iter().chain(toolpath.layers.iter().map(Some)).chain([None]);
    for (moves, layer) in toolpath.runs().zip(layers) {
        let start = at;
        if let Some(last) = moves.last()
            && !last.to.is_nan()
        {
            at = last.to;
        }
        let Some(bead) = moves.iter().find(|step| is_wanted(step, include)) else { continue };
        let top = f64::from(layer.map_or(bead.to.z, |layer| layer.z));
        let stated_height = layer.map_or(bead.height, |layer| layer.height);
        let height = f64::from(stated_height).max(2.0 * SAME_LEVEL);
        let mut bottom = top - height;
        if moves.iter().any(|step| step.kind == MoveKind::Bead && step.role.is_part()) {
            // The part stands on itself, whatever support layers came between and whatever heights
            // are stated. Only a rise of about two layers or more is a real gap.
            let rise = top - part_top;
            if (2.0 * SAME_LEVEL..(1.9 * height).max(0.35)).contains(&rise) {
                bottom = top - rise;
            }
            part_top = top;
        }
        found.push(LayerMoves { start, moves, bottom, top });
    }
    found
}

/// A slice between each two heights at which a layer starts or ends, and one more at each end.
fn empty_slices(layers: &[LayerMoves]) -> Vec<Slice> {
    let heights = layers.iter().flat_map(|layer| [layer.bottom, layer.top]);
    let mut levels: Vec<f64> = heights.map(|z| (z * 1000.0).round() / 1000.0).collect();
    levels.sort_unstable_by(f64::total_cmp);
    levels.dedup_by(|next, kept| *next - *kept < SAME_LEVEL);
    if let [first, second, ..] = levels[..] {
        levels.insert(0, 2.0 * first - second);
        levels.push(levels[levels.len() - 1] + second - first);
    }
    let slice = |pair: &[f64]| Slice { bottom: pair[0], top: pair[1], region: Region::EMPTY };
    levels.windows(2).map(slice).collect()
}

/// For each slice, the layers that span its middle.
fn layers_by_slice<'a>(layers: &'a [LayerMoves], slices: &[Slice]) -> Vec<Vec<&'a LayerMoves<'a>>> {
    let first_above = |z: f64| slices.partition_point(|slice| slice.middle() < z);
    let mut lists = vec![Vec::new(); slices.len()];
    for layer in layers {
        for list in &mut lists[first_above(layer.bottom)..first_above(layer.top)] {
            list.push(layer);
        }
    }
    lists
}
