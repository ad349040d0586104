//! Where the nozzle may go with the flow on.

use crate::filament::motion::comb::Comb;
use crate::filament::path::Island;
use crate::filament::schedule::Batch;
use crate::geometry::{Join, Point, Region, Stroke};
use crate::toolpath::Role;
use std::borrow::Cow;

/// How far from the edge a link turns, in line widths: behind the outer wall if there is room, and else on it.
const CLEARANCES: [f64; 2] = [1.5, 0.45];
/// A step of up to this many line widths leads to a bead that touches the last.
const STEP: f64 = 1.2;

pub struct Links<'a> {
    batch: &'a Batch<'a>,
    island: &'a Island,
    /// What a link may run over.
    ground: Cow<'a, Region>,
}

fn is_part(island: &Island) -> bool {
    island.paths().any(|path| path.role.is_part())
}

impl<'a> Links<'a> {
    pub fn of(batch: &'a Batch<'a>, island: &'a Island) -> Self {
        let (spec, settings) = (&batch.spec, &batch.spec.settings);
        // The first turn of a vase starts on its floor.
        let has_floor = spec.index < settings.skin.bottom as usize + usize::from(spec.is_vase);
        let has_infill = (settings.infill.density > 0.0 || settings.infill.gap.is_some()) && !spec.is_vase;
        let ground = if is_part(island) && (has_floor || has_infill) {
            Cow::Borrowed(&island.outline)
        } else {
            // No thread may hang across a pot.
            let beads = Region::under(island.paths().map(|path| (&path.stroke, Join::Round)));
            Cow::Owned(if is_part(island) { beads } else { beads.union(&island.outline) })
        };
        Self { batch, island, ground }
    }

    /// The corners of a link between two places in the island.
    pub fn way(&self, from: Point, to: Point) -> Option<Vec<Point>> {
        let spec = &self.batch.spec;
        let is_short_enough = |corners: &Vec<Point>| {
            let way = [from].into_iter().chain(corners.iter().copied()).chain([to]);
            Stroke::line(way, 0.0).length() < spec.settings.paste.longest_link
        };
        let way =
            |clearance: f64| Comb::new(&self.ground, clearance * spec.bead(Role::OuterWall).width).way(from, to, true);
        CLEARANCES.into_iter().filter_map(way).find(is_short_enough)
    }

    /// The same from the end of an island in the layer `below`, which may lie a little outside where a wall slopes.
    pub fn way_up(&self, (batch_below, below): (&Batch, &Island), from: Point, to: Point) -> Option<Vec<Point>> {
        let spec = &self.batch.spec;
        if batch_below.object != self.batch.object || is_part(below) != is_part(self.island) {
            return None;
        }
        let reach = (STEP * spec.bead(Role::OuterWall).width).min(spec.settings.paste.longest_link);
        self.way(from, to).or_else(|| {
            let places = self.island.paths().map(|path| path.stroke.point_at(path.stroke.nearest(from)).at);
            let edge = places.min_by(|a, b| a.distance(from).total_cmp(&b.distance(from)))?;
            let onward = self.way(edge, to).filter(|_| edge.distance(from) < reach)?;
            Some((edge != to).then_some(edge).into_iter().chain(onward).collect())
        })
    }
}
