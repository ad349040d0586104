//! The centre lines of narrow regions, as strokes that have the local width.
//!
//! The region's chordal axis (`chordal`) is a graph that also runs into every corner and bump of
//! the boundary. Those branches are trimmed, and what is left is walked into strokes (`graph`).

mod chordal;
mod graph;

use super::region::Region;
use super::stroke::Stroke;

/// Follows the parts of `region` that are at least `min_width` wide, sampling its boundary every
/// `step`.
pub fn medial_axis(region: &Region, min_width: f64, step: f64) -> Vec<Stroke> {
    let mut axis = chordal::axis(region, step);
    axis.trim_narrow(min_width);
    axis.trim_corners();
    axis.trim_spurs();
    axis.into_strokes()
}
