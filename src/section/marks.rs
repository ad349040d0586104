//! Where support, or the seam, is blocked and where it is enforced in a layer.
//!
//! Blockers and enforcers come in three forms: volumes of the object, which are cut like any mesh,
//! paint on its triangles, and the boxes and brush dabs of the settings, whose sections are worked
//! out here.

use super::volumes::{Sections, VolumeSections, union_in_layer};
use crate::geometry::{Point, Region, Winding, convex_hull};
use crate::scene::VolumeKind;
use crate::settings::{Mark, MarkKind, MarkShape};
use glam::{DAffine3, DVec3, Vec3Swizzles};
use std::f64::consts::TAU;

/// Corners of the polygon that stands for the section of a ball.
const BALL_CORNERS: u32 = 16;
/// In mm. It is far beyond any bed, and within the range of a region's coordinates.
const FARTHEST: f64 = 50_000.0;

/// The marked areas of one layer. They do not overlap.
#[derive(Default)]
pub struct Marked {
    pub blocked: Region,
    pub enforced: Region,
}

/// The areas in each layer of an object's blocker and enforcer volumes, and of its support
/// paint.
#[derive(Clone, Default, PartialEq)]
pub struct Marking {
    pub blockers: Vec<Sections>,
    pub enforcers: Vec<Sections>,
}

impl Marking {
    /// Adds the volumes that block and enforce support.
    pub fn with_volumes(mut self, volumes: &VolumeSections) -> Self {
        self.blockers.extend(volumes.of_kind(VolumeKind::SupportBlocker));
        self.enforcers.extend(volumes.of_kind(VolumeKind::SupportEnforcer));
        self
    }

    pub fn is_empty(&self) -> bool {
        self.blockers.is_empty() && self.enforcers.is_empty()
    }

    /// The marked areas of a layer that is cut at the height `z`. An enforcer wins over a blocker,
    /// and a mark over all that came before it. `transform` takes the marks to the bed.
    pub fn marked(&self, marks: &[Mark], transform: DAffine3, layer: usize, z: f64) -> Marked {
        let mut areas = Marked::default();
        if !self.is_empty() {
            areas.add(MarkKind::Blocker, &union_in_layer(&self.blockers, layer));
            areas.add(MarkKind::Enforcer, &union_in_layer(&self.enforcers, layer));
        }
        areas.with_marks(marks, transform, z)
    }
}

impl Marked {
    /// Lays marks over it, as they are cut at the height `z`.
    pub fn with_marks(mut self, marks: &[Mark], transform: DAffine3, z: f64) -> Self {
        // A stroke of the brush leaves many marks of one kind, which are united at once.
        for stroke in marks.chunk_by(|a, b| a.kind == b.kind) {
            let rings = stroke.iter().map(|mark| match mark.shape {
                MarkShape::Box => cut_box(mark, transform, z),
                MarkShape::Ball => cut_ball(mark, transform, z),
            });
            let area = Region::enclosed_by(rings.filter(|ring| ring.len() > 2), Winding::NonZero);
            self.add(stroke[0].kind, &area);
        }
        self
    }

    fn add(&mut self, kind: MarkKind, area: &Region) {
        if kind == MarkKind::Blocker {
            self.blocked = self.blocked.union(area);
            self.enforced = self.enforced.difference(area);
        } else {
            self.enforced = self.enforced.union(area);
            self.blocked = self.blocked.difference(area);
        }
    }
}

/// The hull of the points where the box's edges cross the plane.
fn cut_box(mark: &Mark, transform: DAffine3, z: f64) -> Vec<Point> {
    // A corner is numbered by three bits, one for each axis, and an edge changes one bit.
    const AXIS_BITS: [usize; 3] = [1, 2, 4];
    let centre = DVec3::new(mark.x, mark.y, mark.z);
    let size = DVec3::new(mark.width, mark.depth, mark.height);
    let corner = |number: usize| {
        let side = AXIS_BITS.map(|bit| if number & bit == 0 { -0.5 } else { 0.5 });
        transform.transform_point3(centre + size * DVec3::from_array(side))
    };
    let mut crossings = Vec::new();
    for number in 0..8 {
        for bit in AXIS_BITS.into_iter().filter(|bit| number & bit == 0) {
            let from = corner(number);
            let to = corner(number | bit);
            if (from.z > z) != (to.z > z) {
                let crossing = from.lerp(to, (z - from.z) / (to.z - from.z));
                crossings.push(crossing.xy().clamp_length_max(FARTHEST));
            }
        }
    }
    if crossings.is_empty() { crossings } else { convex_hull(crossings) }
}

/// The plane cuts the ball in a circle in the model's coordinates, which a stretched model turns
/// into an ellipse.
fn cut_ball(mark: &Mark, transform: DAffine3, z: f64) -> Vec<Point> {
    let centre = DVec3::new(mark.x, mark.y, mark.z);
    let (up, stretch) = transform.matrix3.row(2).normalize_and_length();
    let rise = (z - transform.transform_point3(centre).z) / stretch;
    let radius_squared = (mark.width / 2.0).powi(2) - rise * rise;
    if radius_squared <= 0.0 {
        return Vec::new();
    }
    let (u, v) = up.any_orthonormal_pair();
    let corner = |index: u32| {
        let angle = TAU * f64::from(index) / f64::from(BALL_CORNERS);
        let out = Point::from_angle(angle) * radius_squared.sqrt();
        let in_model = centre + up * rise + u * out.x + v * out.y;
        transform.transform_point3(in_model).xy().clamp_length_max(FARTHEST)
    };
    convex_hull((0..BALL_CORNERS).map(corner))
}
