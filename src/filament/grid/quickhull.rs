//! Convex hulls by QuickHull (Barber, Dobkin and Huhdanpaa, 1996), as the grid method prescribes.
//!
//! The leftmost and the rightmost point are corners. Of the points beyond a side between two
//! corners, the farthest is a corner too, and parts that side in two.

use super::half_plane::Fixed;

/// A line between two corners, and the points that may lie to its left. All are indices.
struct Side {
    from: usize,
    to: usize,
    outside: Vec<usize>,
}

/// The indices of the hull's corners, in rising order.
pub fn quickhull(points: &[Fixed]) -> Vec<usize> {
    let all = 0..points.len();
    let by_x = |&index: &usize| points[index].to_array();
    let Some(left) = all.clone().min_by_key(by_x) else { return Vec::new() };
    let right = all.clone().max_by_key(by_x).unwrap_or(left);
    let mut hull = vec![left, right];
    let mut sides = vec![
        Side { from: left, to: right, outside: all.clone().collect() },
        Side { from: right, to: left, outside: all.collect() },
    ];
    while let Some(Side { from, to, mut outside }) = sides.pop() {
        let along = points[to] - points[from];
        let height = |index: usize| along.perp_dot(points[index] - points[from]);
        outside.retain(|&index| height(index) > 0);
        // Of several points that are as far, only the first and the last are corners.
        let rank = |&&index: &&usize| (height(index), along.dot(points[index]));
        if let Some(&farthest) = outside.iter().max_by_key(rank) {
            hull.push(farthest);
            sides.push(Side { from, to: farthest, outside: outside.clone() });
            sides.push(Side { from: farthest, to, outside });
        }
    }
    hull.sort_unstable();
    hull.dedup();
    hull
}
