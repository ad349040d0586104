//! A k-d tree: points go in, and those in any box come out. The middle point parts the rest along
//! one axis, and each half is a tree on the next.

use glam::DVec3;

/// A point, and its index among those given.
struct Node {
    point: DVec3,
    index: usize,
}

/// Sorted by the first `AXES` coordinates. Two are best where the boxes are upright columns.
pub struct PointTree<const AXES: usize>(Vec<Node>);

impl<const AXES: usize> PointTree<AXES> {
    pub fn of(points: &[DVec3]) -> Self {
        let nodes = points.iter().enumerate().map(|(index, &point)| Node { point, index });
        let mut nodes: Vec<Node> = nodes.collect();
        Self::sort(&mut nodes, 0);
        Self(nodes)
    }

    fn sort(nodes: &mut [Node], axis: usize) {
        if nodes.len() > 1 {
            let along_axis = |a: &Node, b: &Node| a.point[axis].total_cmp(&b.point[axis]);
            let (before, _, after) = nodes.select_nth_unstable_by(nodes.len() / 2, along_axis);
            Self::sort(before, (axis + 1) % AXES);
            Self::sort(after, (axis + 1) % AXES);
        }
    }

    /// Visits the points in a box, each with its index.
    pub fn search(&self, bounds: (DVec3, DVec3), visit: &mut impl FnMut(usize, DVec3)) {
        Self::search_in(&self.0, 0, bounds, visit);
    }

    fn search_in(
        nodes: &[Node],
        axis: usize,
        (low, high): (DVec3, DVec3),
        visit: &mut impl FnMut(usize, DVec3),
    ) {
        let (before, [node, after @ ..]) = nodes.split_at(nodes.len() / 2) else { return };
        if low.cmple(node.point).all() && node.point.cmple(high).all() {
            visit(node.index, node.point);
        }
        if low[axis] <= node.point[axis] {
            Self::search_in(before, (axis + 1) % AXES, (low, high), visit);
        }
        if node.point[axis] <= high[axis] {
            Self::search_in(after, (axis + 1) % AXES, (low, high), visit);
        }
    }
}
