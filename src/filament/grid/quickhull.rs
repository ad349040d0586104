//! Convex hulls by QuickHull (Barber, Dobkin and Huhdanpaa, 1996).

use super::exact::Spot;

/// The indices of the hull's corners, in rising order.
pub fn quickhull(points: &[Spot]) -> Vec<usize> {
    let by_x = |&index: &usize| points[index].to_array();
    let (Some(left), Some(right)) = ((0..points.len()).min_by_key(by_x), (0..points.len()).max_by_key(by_x)) else {
        return Vec::new();
    };
    let mut hull = vec![left, right];
    let mut sides =
        vec![(left, right, Vec::from_iter(0..points.len())), (right, left, Vec::from_iter(0..points.len()))];
    while let Some((from, to, mut outside)) = sides.pop() {
        let along = points[to] - points[from];
        let height = |index: usize| along.perp_dot(points[index] - points[from]);
        outside.retain(|&index| height(index) > 0);
        // Of several points that are as far, only the first and the last are corners.
        if let Some(&farthest) = outside.iter().max_by_key(|&&index| (height(index), along.dot(points[index]))) {
            hull.push(farthest);
            sides.extend([(from, farthest, outside.clone()), (farthest, to, outside)]);
        }
    }
    hull.sort_unstable();
    hull.dedup();
    hull
}
