//! The size of a bead, and the sums that planners do with it. `settings::bead` has its shape.

use crate::geometry::Stroke;
use crate::settings::bead;

/// The usual bead of one role in one layer, in mm.
#[derive(Clone, Copy, PartialEq)]
pub struct Bead {
    pub width: f64,
    pub height: f64,
}

impl Bead {
    /// A bead has round sides, so it is never narrower than it is high.
    pub fn new(width: f64, height: f64) -> Self {
        Self { width: width.max(height), height }
    }

    /// The distance between neighbours in a solid layer.
    pub fn spacing(self) -> f64 {
        bead::spacing(self.width, self.height)
    }

    /// How far those neighbours overlap.
    pub fn overlap(self) -> f64 {
        bead::overlap(self.height)
    }

    /// Makes the beads of a stroke hold `share` times as much, by changing their width.
    pub fn scale_flow(self, stroke: &mut Stroke, share: f64) {
        for point in &mut stroke.points {
            let spacing = (point.width - self.overlap()) * share;
            point.width = (spacing + self.overlap()).max(self.height);
        }
    }

    /// The area that a stroke's plastic would cover if it were pressed flat.
    pub fn area_of(self, stroke: &Stroke) -> f64 {
        let areas = stroke.segments().map(|(from, to)| {
            from.at.distance(to.at) * (from.width.midpoint(to.width) - self.overlap())
        });
        areas.sum()
    }
}
