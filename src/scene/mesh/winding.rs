//! Whether points lie inside a surface: triangles and points in, a winding number for each point
//! out. A ray goes straight up from each point, and counts the faces that it leaves by, less those
//! that it enters by. The points are in a k-d tree, so each triangle meets only those under it.

use super::triangles::Mesh;
use glam::{DVec3, Vec3Swizzles};

/// A point, and its index among those asked about.
struct Node {
    point: DVec3,
    index: usize,
}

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
    let nodes = points.iter().enumerate().map(|(index, &point)| Node { point, index });
    let mut tree: Vec<Node> = nodes.collect();
    sort_into_tree(&mut tree, 0);
    for triangle in triangles {
        let [a, b, c] = mesh.corners(triangle);
        let beneath = (a.min(b).min(c).with_z(f64::MIN), a.max(b).max(c));
        search(&tree, 0, beneath, &mut |&Node { point, index }| {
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

/// A k-d tree of the plane: the middle point parts the rest along `axis`, and each half is a tree
/// on the other axis.
fn sort_into_tree(nodes: &mut [Node], axis: usize) {
    if nodes.len() > 1 {
        let along_axis = |a: &Node, b: &Node| a.point[axis].total_cmp(&b.point[axis]);
        let (before, _, after) = nodes.select_nth_unstable_by(nodes.len() / 2, along_axis);
        sort_into_tree(before, 1 - axis);
        sort_into_tree(after, 1 - axis);
    }
}

/// Visits the points in a box.
fn search(tree: &[Node], axis: usize, (low, high): (DVec3, DVec3), visit: &mut impl FnMut(&Node)) {
    let (before, [node, after @ ..]) = tree.split_at(tree.len() / 2) else { return };
    if low.cmple(node.point).all() && node.point.cmple(high).all() {
        visit(node);
    }
    if low[axis] <= node.point[axis] {
        search(before, 1 - axis, (low, high), visit);
    }
    if node.point[axis] <= high[axis] {
        search(after, 1 - axis, (low, high), visit);
    }
}
