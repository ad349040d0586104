//! The faces of OBJ and PLY files: a polygon's corners in, its triangles out.
//! Most faces are quads or convex, and need no search for ears.

use super::messages;
use crate::io::limits::{POLYGON_CORNERS, check_triangles};
use crate::message::Result;
use crate::scene::mesh::weld::Welder;
use glam::Vec3;

/// Triangulates a face: a quad by its better diagonal, a convex polygon as a fan, and any other by
/// clipping ears. It must have three corners or more.
pub fn add_polygon(welder: &mut Welder, corners: &[Vec3]) -> Result<()> {
    check_triangles(welder.triangle_count() + corners.len() - 2)?;
    let fan = || corners[1..].windows(2).map(|pair| [corners[0], pair[0], pair[1]]);
    let area = |[a, b, c]: [Vec3; 3]| (b - a).cross(c - a);
    if let [a, b, c, d] = *corners {
        // The diagonal that gives less area stays inside a concave quad, and folds a twisted one
        // the least.
        let size = |[first, second]: [[Vec3; 3]; 2]| area(first).length() + area(second).length();
        let usual = [[a, b, c], [a, c, d]];
        let other = [[a, b, d], [b, c, d]];
        let halves = if size(other) < size(usual) { other } else { usual };
        for half in halves {
            welder.add(half);
        }
        return Ok(());
    }
    let normal = fan().map(area).sum::<Vec3>().normalize_or_zero();
    if normal == Vec3::ZERO || fan().all(|triangle| area(triangle).dot(normal) >= 0.0) {
        for triangle in fan() {
            welder.add(triangle);
        }
        return Ok(());
    }
    if corners.len() > POLYGON_CORNERS {
        return Err(messages::too_many_corners(POLYGON_CORNERS));
    }
    // Ears are clipped in the polygon's own plane, and then turned to face as it does.
    let (u, v) = normal.any_orthonormal_pair();
    let flat: Vec<f64> =
        corners.iter().flat_map(|corner| [corner.dot(u), corner.dot(v)]).map(f64::from).collect();
    for &ear in earcutr::earcut(&flat, &[], 2).unwrap_or_default().as_chunks::<3>().0 {
        let [a, b, c] = ear.map(|index| corners[index]);
        welder.add(if area([a, b, c]).dot(normal) < 0.0 { [a, c, b] } else { [a, b, c] });
    }
    Ok(())
}
