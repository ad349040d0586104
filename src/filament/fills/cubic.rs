//! Cubes that stand on a corner. Their faces lean by atan(1/√2), so each layer cuts them in three
//! families of lines that move sideways by 1/√2 of the height.

use super::area::Fill;
use super::triangles;
use std::f64::consts::FRAC_1_SQRT_2;

pub const FILL: Fill = Fill {
    lay: |area| triangles::lay(area, area.z() * FRAC_1_SQRT_2),
    // Lines three pitches apart lie in faces that are √(2/3) of that apart.
    pore: |area| 6f64.sqrt() * area.pitch - area.bead().width,
    follows_density: true,
    follows_height: true,
};
