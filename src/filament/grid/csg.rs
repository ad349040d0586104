//! A region as a tree of half-planes: a polygon is its convex hull less its pockets, and each pocket is a polygon.
//!
//! ```text
//!   +--+ . . . . +--+
//!   |  |    B    |  |
//!   |  |  +---+  |  |      P = A \ (B \ C)
//!   |  +--+ C +--+  |
//!   +-------A-------+
//! ```

use super::exact::{HalfPlane, Spot, spot};
use super::quickhull::quickhull;
use crate::geometry::{Region, ring_edges};
use rustc_hash::FxHashMap;

/// What is in all of the half-planes and in none of the cutouts. With neither, it is the whole plane.
#[derive(Debug, Default)]
pub struct Csg {
    half_planes: Vec<HalfPlane>,
    cutouts: Vec<Csg>,
}

impl Csg {
    pub fn of(region: &Region) -> Self {
        Self::union(region.islands().map(|island| Self::island(&island)).collect())
    }

    /// The corners run counter-clockwise.
    pub fn convex(corners: &[Spot]) -> Self {
        Self { half_planes: ring_edges(corners).map(|(a, b)| HalfPlane::left_of(a, b)).collect(), cutouts: Vec::new() }
    }

    fn outside_all(cutouts: Vec<Self>) -> Self {
        Self { half_planes: Vec::new(), cutouts }
    }

    fn union(parts: Vec<Self>) -> Self {
        match <[Self; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => Self::outside_all(vec![Self::outside_all(parts)]),
        }
    }

    fn island(island: &Region) -> Self {
        let (mut outlines, mut holes) = (Vec::new(), Vec::new());
        for mut ring in island.rings().flat_map(|ring| simple_loops(ring.into_iter().map(spot))) {
            if ring_edges(&ring).map(|(a, b)| (a - ring[0]).perp_dot(b - ring[0])).sum::<i64>() > 0 {
                outlines.extend(Self::polygon(&ring));
            } else {
                ring.reverse();
                holes.extend(Self::polygon(&ring));
            }
        }
        let mut island = Self::union(outlines);
        island.cutouts.extend(holes);
        island
    }

    /// A counter-clockwise polygon that does not cross itself, unless it has no area.
    fn polygon(ring: &[Spot]) -> Option<Self> {
        let hull = Some(quickhull(ring)).filter(|hull| hull.len() > 2)?;
        let pocket = |(from, to): (usize, usize)| {
            let skipped = (to + ring.len() - from) % ring.len();
            // Walked backward, the corners that the hull skips run counter-clockwise round their pocket.
            let corners = (0..=skipped).rev().map(|step| ring[(from + step) % ring.len()]);
            (skipped > 1).then(|| Self::polygon(&corners.collect::<Vec<_>>())).flatten()
        };
        let corners: Vec<Spot> = hull.iter().map(|&index| ring[index]).collect();
        Some(Self { cutouts: ring_edges(&hull).filter_map(pocket).collect(), ..Self::convex(&corners) })
    }

    pub fn contains(&self, spot: Spot) -> bool {
        self.half_planes.iter().all(|half| half.contains(spot)) && !self.cutouts.iter().any(|cut| cut.contains(spot))
    }

    /// As `HalfPlane::row`.
    pub fn row(&self, first: Spot, step: i64) -> u64 {
        let hull = self.half_planes.iter().fold(!0, |bits, half| bits & half.row(first, step));
        self.cutouts.iter().fold(hull, |bits, cutout| if bits == 0 { 0 } else { bits & !cutout.row(first, step) })
    }

    pub fn is_everything(&self) -> bool {
        self.half_planes.is_empty() && self.cutouts.is_empty()
    }

    /// A smaller tree that is the same within a rectangle, or `None` if it has nothing there.
    pub fn pruned(&self, min: Spot, max: Spot) -> Option<Self> {
        let mut pruned = Self::default();
        for &half in &self.half_planes {
            match half.covers(min, max) {
                Some(true) => {}
                Some(false) => return None,
                None => pruned.half_planes.push(half),
            }
        }
        for cutout in self.cutouts.iter().filter_map(|cutout| cutout.pruned(min, max)) {
            if cutout.is_everything() {
                return None;
            }
            pruned.cutouts.push(cutout);
        }
        Some(pruned)
    }
}

/// Parts a ring wherever it passes through one corner twice, as where a hole touches the outline.
fn simple_loops(ring: impl Iterator<Item = Spot>) -> Vec<Vec<Spot>> {
    let (mut loops, mut open, mut places) = (Vec::new(), Vec::new(), FxHashMap::default());
    for corner in ring {
        if let Some(&place) = places.get(&corner) {
            let closed: Vec<Spot> = open.split_off(place);
            closed.iter().for_each(|corner| _ = places.remove(corner));
            loops.push(closed);
        }
        places.insert(corner, open.len());
        open.push(corner);
    }
    loops.push(open);
    loops
}
