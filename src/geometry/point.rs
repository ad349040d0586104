//! Points and straight edges.

/// A place or a direction in the plane. `a.perp_dot(b)` is the cross product, which is positive
/// if `b` points to the left of `a`, and `a.perp()` is `a` turned a quarter to the left.
pub type Point = glam::DVec2;

/// A straight segment, from its first point to its second.
pub type Edge = (Point, Point);

/// The point of the segment from `a` to `b` that is nearest to `point`, as a share of the way.
pub fn nearest_on_segment(point: Point, a: Point, b: Point) -> f64 {
    let along = b - a;
    let length_squared = along.length_squared();
    if length_squared > 0.0 {
        ((point - a).dot(along) / length_squared).clamp(0.0, 1.0)
    } else {
        0.0
    }
}
