//! The built-in unit cells, as implicit functions on the unit cube.
//!
//! Each function rises with the distance from the cell's struts or sheet. The cell is solid where
//! it stays below a threshold, which is chosen to give the density that the user asks for.

use glam::{DVec3, Vec3Swizzles};
use std::f64::consts::TAU;

pub type Lattice = fn(DVec3) -> f64;

/// Places in the folded cube of `distance_to_struts`.
const CORNER: DVec3 = DVec3::ZERO;
const EDGE_MIDDLE: DVec3 = DVec3::Z;
const FACE_CENTRE: DVec3 = DVec3::new(0.0, 1.0, 1.0);
const NEXT_FACE_CENTRE: DVec3 = DVec3::new(1.0, 0.0, 1.0);
const CENTRE: DVec3 = DVec3::ONE;

/// Struts along the cube's edges.
pub fn cubic(at: DVec3) -> f64 {
    distance_to_struts(at, &[[CORNER, EDGE_MIDDLE]])
}

/// Struts from each corner to the centre: body-centred cubic.
pub fn diagonal(at: DVec3) -> f64 {
    distance_to_struts(at, &[[CORNER, CENTRE]])
}

/// The octet truss: struts across each face, and between the centres of neighbouring faces.
pub fn octet(at: DVec3) -> f64 {
    distance_to_struts(at, &[[CORNER, FACE_CENTRE], [FACE_CENTRE, NEXT_FACE_CENTRE]])
}

/// A sheet round the surface sin x cos y + sin y cos z + sin z cos x = 0.
pub fn gyroid(at: DVec3) -> f64 {
    let sines = (at * TAU).map(f64::sin);
    let cosines = (at.yzx() * TAU).map(f64::cos);
    sines.dot(cosines).abs()
}

/// The value below which the function stays in this share of the cube.
pub fn threshold(lattice: Lattice, share: f64) -> f64 {
    const SAMPLES: u32 = 50_000;
    // Irrational steps spread the samples evenly, and in no plane of the cell's.
    let step = DVec3::new(2.0, 3.0, 5.0).map(f64::sqrt);
    let points = (0..SAMPLES).map(|index| (step * f64::from(index)).fract());
    let mut values: Vec<f64> = points.map(lattice).collect();
    let rank = (share * f64::from(SAMPLES)) as usize;
    let (_, value, _) = values.select_nth_unstable_by(rank, f64::total_cmp);
    *value
}

/// The distance to struts that have all the symmetries of a cube, so that one stands for many.
///
/// The point is folded into the eighth of the cube that reaches from a corner (0) to the centre
/// (1), and its coordinates are sorted. The struts are given by their ends in that space.
fn distance_to_struts(at: DVec3, struts: &[[DVec3; 2]]) -> f64 {
    let mut folded = (2.0 * (at - at.round()).abs()).to_array();
    folded.sort_by(f64::total_cmp);
    let at = DVec3::from(folded);
    let distance = |&[a, b]: &[DVec3; 2]| {
        let along = (at - a).dot(b - a) / a.distance_squared(b);
        at.distance(a.lerp(b, along.clamp(0.0, 1.0)))
    };
    struts.iter().map(distance).fold(f64::MAX, f64::min)
}
