//! The raster whose lines are longest on average, and so has the fewest turns (Volpato et al.,
//! "RP3", section 2.5). Every angle is tried, in steps of `infill.angleStep`.

use super::area::{Fill, FillArea, centres};
use super::zigzag;
use crate::geometry::{Lines, Region, hatch_lines};

pub const FILL: Fill = Fill {
    lay: |area| zigzag::raster(area, best_angle(area), 0.0),
    pore: zigzag::pore,
    follows_density: true,
    follows_height: false,
};

/// In degrees. All the areas of a layer take the same one.
pub fn best_angle(area: &FillArea) -> f64 {
    *area.once_per_layer.get_or_init(|| search(area))
}

/// Of angles that are equally good, the least wins.
fn search(area: &FillArea) -> f64 {
    let layer = area.layer;
    let regions: Vec<Region> = layer.areas.iter().map(|region| centres(region, layer)).collect();
    let step = area.settings().angle_step;
    let mut best_angle = 0.0;
    let mut best_length = f64::NEG_INFINITY;
    for index in 0..(180.0 / step).ceil() as u32 {
        let angle = f64::from(index) * step;
        let length = mean_length(&regions, area.lines(angle, 0.0));
        if length.total_cmp(&best_length).is_gt() {
            best_angle = angle;
            best_length = length;
        }
    }
    best_angle
}

fn mean_length(regions: &[Region], lines: Lines) -> f64 {
    let segments: Vec<_> = regions.iter().flat_map(|region| hatch_lines(region, lines)).collect();
    let total: f64 = segments.iter().map(|(from, to)| from.distance(*to)).sum();
    total / segments.len().max(1) as f64
}
