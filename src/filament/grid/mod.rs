//! Walls and hatching by RepRap's boolean grid (Austin, "How to make a 3D print", AMS Feature
//! Column). An outline goes in, and strokes of one width come out. In place of offsetting polygons,
//! the method paints the outline into pixels, and clears those that lie too near its edge.
//!
//! ```text
//! outline ─► CSG tree ─► pixels ─► shaved by the bead's radius ─► boundary walked ─► wall
//!                                                                        └─► cross-hatched
//! ```

mod csg;
mod half_plane;
mod hatch;
mod pixels;
mod quickhull;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod walk;

use super::path::Walls;
use crate::geometry::{Boundary, Lines, Point, Region, Stroke, Winding, link};
use crate::section::Bead;
use pixels::Pixels;

/// A region as pixels, which is shaved ever further.
struct Inset {
    pixels: Pixels,
    step: f64,
    /// The rings round the pixels that are left.
    boundary: Vec<Vec<Point>>,
}

impl Inset {
    /// There is none for an empty region.
    fn of(region: &Region, step: f64) -> Option<Self> {
        // A simplified region may cross itself a little, and a CSG tree cannot.
        let region = Region::enclosed_by(region.rings(), Winding::Positive);
        if region.is_empty() {
            return None;
        }
        Some(Self { pixels: Pixels::of(&region, step), step, boundary: region.rings().collect() })
    }

    /// Takes `radius` off all round, and returns what is left.
    fn shave(&mut self, radius: f64) -> Region {
        self.pixels.shave(&self.boundary, radius);
        self.boundary = walk::boundary(&self.pixels, self.step);
        Region::enclosed_by(&self.boundary, Winding::Positive)
    }
}

/// Lays up to `count` walls in an island, on a grid of pixels `step` apart.
pub fn walls(island: &Region, count: usize, bead: Bead, step: f64) -> Walls {
    let mut walls = Walls { levels: Vec::new(), gaps: Vec::new(), inside: Region::EMPTY };
    let Some(mut inset) = Inset::of(island, step) else { return walls };
    let mut radius = bead.width / 2.0;
    for _ in 0..count {
        let centres = inset.shave(radius);
        if centres.is_empty() {
            return walls;
        }
        walls.levels.push(centres.rings().map(|ring| Stroke::ring(&ring, bead.width)).collect());
        radius = bead.spacing();
    }
    // The fill starts half a spacing short of where one more wall would run.
    walls.inside = inset.shave(radius - bead.spacing() / 2.0);
    walls
}

/// The lines within an area, joined where the way along its edge is no longer than `max_link`.
pub fn hatch(area: &Region, lines: Lines, max_link: f64, bead: Bead, step: f64) -> Vec<Stroke> {
    let mut strokes = Vec::new();
    for island in area.islands() {
        let Some(mut inset) = Inset::of(&island, step) else { continue };
        let centres = inset.shave(bead.spacing() / 2.0);
        if centres.is_empty() {
            continue;
        }
        let segments = hatch::segments(&centres, lines).into_iter();
        let pieces: Vec<Stroke> = segments.map(|ends| Stroke::line(ends, bead.width)).collect();
        strokes.extend(link(&Boundary::of(&centres), &pieces, max_link));
    }
    strokes
}
