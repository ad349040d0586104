//! Where the nozzle may go with the flow on.
//!
//! A link joins the end of one path to the start of the next. It is combed over what the island has
//! or will have under it. Where there is no such way, or it is too long, the flow must stop.

use crate::filament::motion::comb::Comb;
use crate::filament::path::Island;
use crate::filament::schedule::Batch;
use crate::geometry::{Join, Point, Region, Stroke};
use crate::toolpath::Role;
use std::borrow::Cow;

/// How far from the edge a link turns, in line widths: behind the outer wall if there is room, and
/// else on it.
const CLEARANCES: [f64; 2] = [1.5, 0.45];
/// A step of up to this many line widths leads to a bead that touches the last.
const LONGEST_STEP: f64 = 1.2;

/// The links within one island.
pub struct Links<'a> {
    batch: &'a Batch<'a>,
    island: &'a Island,
    /// What a link may run over.
    ground: Cow<'a, Region>,
}

/// As against an island of support or adhesion.
fn is_of_object(island: &Island) -> bool {
    island.paths().any(|path| path.role.is_part())
}

impl<'a> Links<'a> {
    pub fn of(batch: &'a Batch<'a>, island: &'a Island) -> Self {
        let spec = &batch.spec;
        let infill = &spec.settings.infill;
        // The first turn of a vase starts on its floor.
        let has_floor = spec.index < spec.settings.skin.bottom as usize + usize::from(spec.is_vase);
        let has_infill = (infill.density > 0.0 || infill.gap.is_some()) && !spec.is_vase;
        let under_beads = || Region::under(island.paths().map(|path| (&path.stroke, Join::Round)));
        let ground = if !is_of_object(island) {
            Cow::Owned(under_beads().union(&island.outline))
        } else if has_floor || has_infill {
            Cow::Borrowed(&island.outline)
        } else {
            // No thread may hang across a pot.
            Cow::Owned(under_beads())
        };
        Self { batch, island, ground }
    }

    /// The corners of a link between two places in the island.
    pub fn way(&self, from: Point, to: Point) -> Option<Vec<Point>> {
        let spec = &self.batch.spec;
        let width = spec.bead(Role::OuterWall).width;
        for clearance in CLEARANCES {
            if let Some(corners) = Comb::new(&self.ground, clearance * width).way(from, to, true) {
                let way = [from].into_iter().chain(corners.iter().copied()).chain([to]);
                if Stroke::line(way, 0.0).length() < spec.settings.paste.longest_link {
                    return Some(corners);
                }
            }
        }
        None
    }

    /// The same from the end of an island in the layer below.
    pub fn way_up(
        &self,
        (batch_below, below): (&Batch, &Island),
        from: Point,
        to: Point,
    ) -> Option<Vec<Point>> {
        if batch_below.object != self.batch.object
            || is_of_object(below) != is_of_object(self.island)
        {
            return None;
        }
        if let Some(corners) = self.way(from, to) {
            return Some(corners);
        }

        // Where a wall slopes, that end lies a little outside. It steps onto the nearest path
        // first.
        let spec = &self.batch.spec;
        let width = spec.bead(Role::OuterWall).width;
        let reach = (LONGEST_STEP * width).min(spec.settings.paste.longest_link);
        let places =
            self.island.paths().map(|path| path.stroke.point_at(path.stroke.nearest(from)).at);
        let nearest = places.min_by(|a, b| a.distance(from).total_cmp(&b.distance(from)));
        let on_path = nearest.filter(|place| place.distance(from) < reach)?;
        let mut corners = self.way(on_path, to)?;
        if on_path != to {
            corners.insert(0, on_path);
        }
        Some(corners)
    }
}
