//! Whether points lie inside a surface: triangles and points in, a winding number for each point
//! out. A ray goes straight up from each point, and counts the faces that it leaves by, less those
//! that it enters by. The points are in a k-d tree, so each triangle meets only those under it.

use super::point_tree::PointTree;
use super::triangles::Mesh;
use glam::{DVec3, Vec3Swizzles};

/// How often the triangles wind round each point: 1 inside a solid, and 0 outside.
pub fn winding_numbers(
    mesh: &Mesh,
    triangles: impl Iterator<Item = usize>,
    points: &[DVec3],
) -> Vec<i32> {
    let mut windings = vec![0; points.len()];
    if points.is_empty() {
        return windings;
    }
    let tree = PointTree::<2>::of(points);
    for triangle in triangles {
        let [a, b, c] = mesh.corners(triangle);
        let beneath = (a.min(b).min(c).with_z(f64::MIN), a.max(b).max(c));
        tree.search(beneath, &mut |index, point| {
            // Barycentric weights, as seen from above. Their sign tells which way the face looks.
            let weight = |p: DVec3, q: DVec3| (p - point).xy().perp_dot((q - point).xy());
            let weights = DVec3::new(weight(b, c), weight(c, a), weight(a, b));
            let is_hit = weights.min_element() > 0.0 || weights.max_element() < 0.0;
            if is_hit && weights.dot(DVec3::new(a.z, b.z, c.z)) / weights.element_sum() > point.z {
                windings[index] += weights.x.signum() as i32;
            }
        });
    }
    windings
}
