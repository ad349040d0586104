//! The raster whose lines are longest on average, and so has the fewest turns (Volpato et al., "RP3", section 2.5).

use super::{Field, Fill, zigzag};
use crate::geometry::hatch_lines;

pub const FILL: Fill = Fill {
    lay: |field| zigzag::raster(field, best_angle(field), 0.0),
    pore: zigzag::pore,
    follows_density: true,
    follows_height: false,
};

/// In degrees. All the areas of a layer take the same one.
pub fn best_angle(field: &Field) -> f64 {
    let step = field.settings().angle_step;
    let search = || {
        let centres: Vec<_> = field.layer.areas.iter().map(|area| Field { area, ..*field }.centres()).collect();
        let mean_length = |angle: f64| {
            let lines: Vec<_> = centres.iter().flat_map(|area| hatch_lines(area, field.lines(angle, 0.0))).collect();
            lines.iter().map(|(a, b)| a.distance(*b)).sum::<f64>() / lines.len().max(1) as f64
        };
        let angles = (0..(180.0 / step).ceil() as u32).map(|index| f64::from(index) * step);
        let best = angles
            .map(|angle| (mean_length(angle), angle))
            .max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.total_cmp(&a.1)));
        best.map_or(0.0, |best| best.1)
    };
    *field.shared.get_or_init(search)
}
