//! Walls and hatching by RepRap's boolean grid (Austin, "How to make a 3D print", AMS Feature Column).
//!
//! ```text
//! outline ─► CSG tree ─► pixels ─► shaved by the bead's radius ─► boundary walked ─► wall
//!                                                                        └─► cross-hatched
//! ```

mod csg;
mod exact;
mod hatch;
mod pixels;
mod quickhull;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod walk;

use super::walls::loops::Walls;
use crate::geometry::{Boundary, Lines, Point, Region, Stroke, Winding, link};
use crate::section::Bead;
use pixels::Pixels;

/// A region that is shaved ever further.
struct Shaver {
    pixels: Pixels,
    step: f64,
    boundary: Vec<Vec<Point>>,
}

impl Shaver {
    fn of(region: &Region, step: f64) -> Option<Self> {
        // A simplified region may cross itself a little, and a CSG tree cannot.
        let region = Region::enclosed_by(region.rings(), Winding::Positive);
        (!region.is_empty()).then(|| Self {
            pixels: Pixels::of(&region, step),
            step,
            boundary: region.rings().collect(),
        })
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
    let Some(mut shaver) = Shaver::of(island, step) else { return walls };
    let mut radius = bead.width / 2.0;
    for _ in 0..count {
        let centres = shaver.shave(radius);
        if centres.is_empty() {
            return walls;
        }
        walls.levels.push(centres.rings().map(|ring| Stroke::ring(&ring, bead.width)).collect());
        radius = bead.spacing();
    }
    // The fill starts half a spacing short of where one more wall would run.
    walls.inside = shaver.shave(radius - bead.spacing() / 2.0);
    walls
}

/// The lines within an area, joined where the way along its edge is no longer than `max_link`.
pub fn hatch(area: &Region, lines: Lines, max_link: f64, bead: Bead, step: f64) -> Vec<Stroke> {
    let insets = area.islands().filter_map(|patch| Some(Shaver::of(&patch, step)?.shave(bead.spacing() / 2.0)));
    let joined = |inset: Region| {
        let pieces = hatch::pieces(&inset, lines).into_iter().map(|piece| Stroke::line(piece, bead.width));
        link(&Boundary::of(&inset), &pieces.collect::<Vec<_>>(), max_link)
    };
    insets.filter(|inset| !inset.is_empty()).flat_map(joined).collect()
}
