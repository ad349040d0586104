//! Where blockers and enforcers cut a layer.

use crate::geometry::{Point, Region, Winding, convex_hull};
use crate::settings::{Mark, MarkKind, MarkShape};
use glam::{DAffine3, DVec3, Vec3Swizzles};

/// What is blocked and what is enforced at the height `z`. `transform` takes the model, and so its marks, to the bed.
pub fn marked(marks: &[Mark], transform: DAffine3, z: f64) -> (Region, Region) {
    let (mut blocked, mut enforced) = (Region::EMPTY, Region::EMPTY);
    // A stroke of the brush leaves many marks of one kind, which are united at once.
    for stroke in marks.chunk_by(|a, b| a.kind == b.kind) {
        let cuts = stroke.iter().map(|mark| match mark.shape {
            MarkShape::Box => cut_box(mark, transform, z),
            MarkShape::Ball => cut_ball(mark, transform, z),
        });
        let area = Region::enclosed_by(cuts.filter(|ring| ring.len() > 2), Winding::NonZero);
        let (same, other) = if stroke[0].kind == MarkKind::Blocker {
            (&mut blocked, &mut enforced)
        } else {
            (&mut enforced, &mut blocked)
        };
        (*same, *other) = (same.union(&area), other.difference(&area));
    }
    (blocked, enforced)
}

fn cut_box(mark: &Mark, transform: DAffine3, z: f64) -> Vec<Point> {
    let (centre, size) = (DVec3::new(mark.x, mark.y, mark.z), DVec3::new(mark.width, mark.depth, mark.height));
    let corner = |bits: usize| {
        let side = DVec3::from_array([1, 2, 4].map(|bit| if bits & bit == 0 { -0.5 } else { 0.5 }));
        transform.transform_point3(centre + size * side)
    };
    let edges = (0..8).flat_map(|from| [1, 2, 4].map(|bit| (from, from | bit))).filter(|(from, to)| from != to);
    let crossings = edges.map(|(from, to)| (corner(from), corner(to))).filter(|(a, b)| (a.z > z) != (b.z > z));
    let ring: Vec<Point> = crossings.map(|(a, b)| within_reach(a.lerp(b, (z - a.z) / (b.z - a.z)).xy())).collect();
    if ring.is_empty() { ring } else { convex_hull(ring) }
}

/// The plane cuts the ball in a circle in the model's coordinates, which a stretched model turns into an ellipse.
fn cut_ball(mark: &Mark, transform: DAffine3, z: f64) -> Vec<Point> {
    const CORNERS: u32 = 16;
    let centre = DVec3::new(mark.x, mark.y, mark.z);
    let (up, stretch) = transform.matrix3.row(2).normalize_and_length();
    let rise = (z - transform.transform_point3(centre).z) / stretch;
    let radius_squared = (mark.width / 2.0).powi(2) - rise * rise;
    if radius_squared <= 0.0 {
        return Vec::new();
    }
    let (u, v) = up.any_orthonormal_pair();
    let corner = |index: u32| {
        let out =
            Point::from_angle(std::f64::consts::TAU * f64::from(index) / f64::from(CORNERS)) * radius_squared.sqrt();
        within_reach(transform.transform_point3(centre + up * rise + u * out.x + v * out.y).xy())
    };
    convex_hull((0..CORNERS).map(corner))
}

/// Keeps a huge mark inside the range of a region's coordinates, which is far beyond any bed.
fn within_reach(point: Point) -> Point {
    point.clamp_length_max(50_000.0)
}
