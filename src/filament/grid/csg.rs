//! A region as a tree of half-planes, by constructive solid geometry (CSG). A polygon is its convex
//! hull less its pockets, and each pocket is a polygon again.
//!
//! ```text
//!   +--+ . . . . +--+
//!   |  |    B    |  |
//!   |  |  +---+  |  |      P = A \ (B \ C)
//!   |  +--+ C +--+  |
//!   +-------A-------+
//! ```

use super::half_plane::{Fixed, HalfPlane, to_fixed};
use super::quickhull::quickhull;
use crate::geometry::{Region, ring_edges};
use rustc_hash::FxHashMap;

/// What is in all of the half-planes and in none of the cutouts. With neither, it is the whole
/// plane.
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
    pub fn convex(corners: &[Fixed]) -> Self {
        let half_planes = ring_edges(corners).map(|(a, b)| HalfPlane::left_of(a, b)).collect();
        Self { half_planes, cutouts: Vec::new() }
    }

    fn outside_all(cutouts: Vec<Self>) -> Self {
        Self { half_planes: Vec::new(), cutouts }
    }

    /// By De Morgan's law: all but what is outside every part.
    fn union(parts: Vec<Self>) -> Self {
        match <[Self; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => Self::outside_all(vec![Self::outside_all(parts)]),
        }
    }

    fn island(island: &Region) -> Self {
        let mut outlines = Vec::new();
        let mut holes = Vec::new();
        for mut ring in island.rings().flat_map(|ring| simple_loops(ring.into_iter().map(to_fixed)))
        {
            if is_counter_clockwise(&ring) {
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

    /// The tree of a counter-clockwise ring that does not cross itself, if it has any area.
    fn polygon(ring: &[Fixed]) -> Option<Self> {
        let hull = quickhull(ring);
        if hull.len() < 3 {
            return None;
        }
        let corners: Vec<Fixed> = hull.iter().map(|&index| ring[index]).collect();
        let mut tree = Self::convex(&corners);
        for (from, to) in ring_edges(&hull) {
            let edges_skipped = (to + ring.len() - from) % ring.len();
            if edges_skipped > 1 {
                // Walked backward, the corners that the hull skips run counter-clockwise round
                // their pocket.
                let steps = (0..=edges_skipped).rev();
                let pocket: Vec<Fixed> =
                    steps.map(|step| ring[(from + step) % ring.len()]).collect();
                tree.cutouts.extend(Self::polygon(&pocket));
            }
        }
        Some(tree)
    }

    pub fn contains(&self, point: Fixed) -> bool {
        let is_in_hull = self.half_planes.iter().all(|half| half.contains(point));
        is_in_hull && !self.cutouts.iter().any(|cutout| cutout.contains(point))
    }

    /// A bit for each of 64 points that lie `step` apart along X, from `first` on.
    pub fn row(&self, first: Fixed, step: i64) -> u64 {
        let mut bits = !0;
        for half in &self.half_planes {
            bits &= half.row(first, step);
        }
        for cutout in &self.cutouts {
            if bits == 0 {
                break;
            }
            bits &= !cutout.row(first, step);
        }
        bits
    }

    pub fn is_everything(&self) -> bool {
        self.half_planes.is_empty() && self.cutouts.is_empty()
    }

    /// A smaller tree that is the same within a rectangle, or `None` if it has nothing there.
    pub fn pruned(&self, min: Fixed, max: Fixed) -> Option<Self> {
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

fn is_counter_clockwise(ring: &[Fixed]) -> bool {
    let twice_the_area = ring_edges(ring).map(|(a, b)| (a - ring[0]).perp_dot(b - ring[0]));
    twice_the_area.sum::<i64>() > 0
}

/// Parts a ring wherever it passes through one corner twice, as where a hole touches the outline.
fn simple_loops(ring: impl Iterator<Item = Fixed>) -> Vec<Vec<Fixed>> {
    let mut loops = Vec::new();
    // The corners that are in no loop yet, and the place of each among them.
    let mut open = Vec::new();
    let mut places = FxHashMap::default();
    for corner in ring {
        if let Some(&place) = places.get(&corner) {
            let closed: Vec<Fixed> = open.split_off(place);
            for corner in &closed {
                places.remove(corner);
            }
            loops.push(closed);
        }
        places.insert(corner, open.len());
        open.push(corner);
    }
    loops.push(open);
    loops
}
