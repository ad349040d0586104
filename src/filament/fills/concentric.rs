//! Loops that follow the edge of the area inward.

use super::{Field, Fill, zigzag};
use crate::filament::path::Path;
use crate::geometry::{Join, Region, Stroke};

pub const FILL: Fill = Fill { lay, pore: zigzag::pore, follows_density: true, follows_height: false };

fn lay(field: &Field) -> Vec<Path> {
    let (width, pitch) = (field.bead().width, field.pitch);
    let shrink = |region: &Region, distance: f64| {
        Some(region.offset(-distance, Join::Round).simplified(width / 20.0)).filter(|inner| !inner.is_empty())
    };
    // Each loop runs down the middle of a band one pitch wide, which lays the density that was asked for.
    let loops = std::iter::successors(shrink(field.area, pitch / 2.0), |outer| shrink(outer, pitch));
    let rings = loops.flat_map(|region| region.rings().collect::<Vec<_>>());
    field.paths(rings.map(|ring| Stroke::ring(&ring, width)).collect())
}
