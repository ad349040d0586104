//! The usual bead of a layer, and sums that follow from its size.

use crate::geometry::Stroke;
use crate::settings::bead;

/// The usual bead of a layer.
#[derive(Clone, Copy, PartialEq)]
pub struct Bead {
    pub width: f64,
    pub height: f64,
}

impl Bead {
    pub fn spacing(self) -> f64 {
        bead::spacing(self.width, self.height)
    }

    pub fn overlap(self) -> f64 {
        bead::overlap(self.height)
    }

    /// Makes the beads of a stroke hold `share` times as much.
    pub fn scale_flow(self, stroke: &mut Stroke, share: f64) {
        for point in &mut stroke.points {
            point.width = ((point.width - self.overlap()) * share + self.overlap()).max(self.height);
        }
    }

    /// The area that a stroke's plastic would cover if it were pressed flat.
    pub fn area_of(self, stroke: &Stroke) -> f64 {
        stroke.segments().map(|(a, b)| a.at.distance(b.at) * (a.width.midpoint(b.width) - self.overlap())).sum()
    }
}
