//! The table of patterns: which file lays each, and what becomes of it at 100%.
//!
//! A new pattern is named in `fill_of`. Lightning has no `Fill`, since each of its layers grows
//! from the one above.

use super::area::{Fill, FillArea};
use super::{
    best_angle, concentric, cooling_limited, cubic, grid, gyroid, honeycomb, joined, lines, solid,
    triangles, variable_gap, variable_width, zigzag,
};
use crate::filament::path::Path;
use crate::settings::{Infill, Pattern};
use crate::toolpath::Role;

pub fn fill_of(pattern: Pattern) -> Option<Fill> {
    Some(match pattern {
        Pattern::Zigzag => zigzag::FILL,
        Pattern::Lines => lines::FILL,
        Pattern::Grid => grid::FILL,
        Pattern::Triangles => triangles::FILL,
        Pattern::Honeycomb => honeycomb::FILL,
        Pattern::Cubic => cubic::FILL,
        Pattern::Gyroid => gyroid::FILL,
        Pattern::Concentric => concentric::FILL,
        Pattern::BestAngle => best_angle::FILL,
        Pattern::CoolingLimited => cooling_limited::FILL,
        Pattern::Joined => joined::FILL,
        Pattern::VariableGap => variable_gap::FILL,
        Pattern::VariableWidth => variable_width::FILL,
        Pattern::Lightning => return None,
    })
}

/// Infill of 100%. Patterns whose lines cross would pile up there, so they become a raster.
pub fn solid_infill(area: &FillArea) -> Vec<Path> {
    let bead = area.bead();
    let raster = |angle: f64| Path::all(Role::Infill, solid::lines(area.region, angle, None, bead));
    match area.settings().pattern {
        Pattern::Concentric => Path::all(Role::Infill, solid::loops(area.region, bead)),
        Pattern::BestAngle => {
            raster(best_angle::best_angle(&FillArea { pitch: bead.spacing(), ..*area }))
        }
        Pattern::CoolingLimited => {
            let timing = cooling_limited::infill_timing(area);
            cooling_limited::skin(area.region, area.angle(), &timing)
        }
        _ => raster(area.angle()),
    }
}

/// The direction, in degrees, of a layer's infill if it leaves long gaps that all run one way.
pub fn ribs(infill: &Infill, layer: usize) -> Option<f64> {
    let has_ribs = match infill.pattern {
        Pattern::Joined | Pattern::VariableGap => true,
        Pattern::Zigzag | Pattern::Lines | Pattern::CoolingLimited => !infill.is_solid(),
        _ => false,
    };
    has_ribs.then(|| infill.angle_of_layer(layer))
}
