//! Loops that follow the edge of the area inward.
//!
//! Each runs down the middle of a band one pitch wide, which lays the density that was asked for.

use super::area::{Fill, FillArea};
use super::zigzag;
use crate::filament::path::Path;
use crate::geometry::{Join, Region, Stroke};

pub const FILL: Fill =
    Fill { lay, pore: zigzag::pore, follows_density: true, follows_height: false };

fn lay(area: &FillArea) -> Vec<Path> {
    let width = area.bead().width;
    let shrunk =
        |region: &Region, by: f64| region.offset(-by, Join::Round).simplified(width / 20.0);
    let mut loops = Vec::new();
    let mut inside = shrunk(area.region, area.pitch / 2.0);
    while !inside.is_empty() {
        loops.extend(inside.rings().map(|ring| Stroke::ring(&ring, width)));
        inside = shrunk(&inside, area.pitch);
    }
    area.paths(loops)
}
