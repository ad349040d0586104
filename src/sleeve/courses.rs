//! What each layer is made of: skin, a zone or plain infill.

use crate::message::Message;
use crate::settings::SleeveSettings;
use crate::toolpath::Role;

pub struct Course {
    pub role: Role,
    /// From 0 to 1.
    pub density: f64,
    /// In degrees from the way round. Negative for the other hand.
    pub angle: f64,
    /// The layer in the middle of its band. Sparse lines along the sleeve are counted there, so that they stack.
    pub middle_layer: usize,
}

impl Course {
    pub fn is_solid(&self) -> bool {
        self.density >= 1.0
    }
}

pub fn courses(settings: &SleeveSettings, warnings: &mut Vec<Message>) -> Vec<Course> {
    let count = settings.layers_in(settings.thickness);
    let top_start = count.saturating_sub(settings.layers_in(settings.top_thickness));
    let mut courses: Vec<Course> = Vec::with_capacity(count);
    let mut band = |end: usize, role: Role, density: f64, angles: &[f64]| {
        let (first, angles) = (courses.len(), if angles.is_empty() { &settings.infill.angles } else { angles });
        for layer in first..end {
            // A layer crosses the one below even if both are given the same angle.
            let angle = angles[layer % angles.len()];
            let crosses = angle % 90.0 != 0.0
                && courses.iter().rev().find(|below| below.angle % 90.0 != 0.0).is_some_and(|below| below.angle > 0.0);
            courses.push(Course {
                role,
                density: density / 100.0,
                angle: if crosses { -angle } else { angle },
                middle_layer: first.midpoint(end),
            });
        }
    };
    let mut height = settings.bottom_thickness;
    band(settings.layers_in(height).min(top_start), Role::SolidInfill, 100.0, &settings.skin_angles);
    for zone in &settings.zones {
        height += zone.thickness;
        band(settings.layers_in(height).min(top_start), Role::Infill, zone.density, &zone.angles);
    }
    band(top_start, Role::Infill, settings.infill.density, &settings.infill.angles);
    band(count.saturating_sub(1).max(top_start), Role::SolidInfill, 100.0, &settings.skin_angles);
    band(count, Role::TopSkin, 100.0, &settings.skin_angles);

    let falls_between = |pair: &[Course]| {
        pair[0].density < 0.5
            && pair[1].density > pair[0].density
            && (pair[0].angle == pair[1].angle || pair[0].density == 0.0)
    };
    if let Some(below) = courses.windows(2).position(falls_between) {
        let layer = below + 2;
        warnings.push(Message::unnamed(format!(
            "Layer {layer} crosses no lines of the sparse layer under it, and will sag. Give it another angle, \
             or more infill."
        )));
    }
    courses
}
