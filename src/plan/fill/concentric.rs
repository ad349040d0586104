//! Loops that follow the edge of the area inward.

use super::Cover;
use crate::geometry::{Join, Region, Stroke};
use crate::plan::walls::walls;

pub fn cover(area: &Region, Cover { bead, pitch, .. }: Cover) -> Vec<Stroke> {
    let Some(pitch) = pitch else {
        // Walls all the way in leave no gap in the middle.
        return walls(area, false, usize::MAX, bead).levels.into_iter().flatten().collect();
    };
    let shrink = |region: &Region, distance: f64| {
        Some(region.offset(-distance, Join::Round).simplified(bead.width / 20.0)).filter(|inner| !inner.is_empty())
    };
    // Each loop runs down the middle of a band one pitch wide, which lays the density that was asked for.
    let loops = std::iter::successors(shrink(area, pitch / 2.0), |outer| shrink(outer, pitch));
    loops.flat_map(|region| region.rings().map(|ring| Stroke::ring(&ring, bead.width)).collect::<Vec<_>>()).collect()
}
