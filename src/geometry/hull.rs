//! Convex hulls, by Andrew's monotone chain (1979). The points are sorted from left to right. A
//! walk through them that drops every corner at which it does not turn left is the lower half of
//! the hull, and the same walk backward is the upper half.

use super::point::Point;

/// The hull runs counter-clockwise from its leftmost corner, and has no collinear corners.
pub fn convex_hull(points: impl IntoIterator<Item = Point>) -> Vec<Point> {
    let mut points: Vec<Point> = points.into_iter().collect();
    points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let mut hull = Vec::new();
    for _side in ["lower", "upper"] {
        let mut chain: Vec<Point> = Vec::new();
        for &point in &points {
            while let [.., a, b] = chain[..]
                && (b - a).perp_dot(point - b) <= 0.0
            {
                chain.pop();
            }
            chain.push(point);
        }
        // The other half starts with this corner.
        chain.pop();
        hull.append(&mut chain);
        points.reverse();
    }
    hull
}
