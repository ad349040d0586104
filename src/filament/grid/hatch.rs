//! Cross-hatching: lines are cut where they meet the boundary, and a segment between two cuts is
//! kept if the CSG tree holds its middle.

use super::csg::Csg;
use super::half_plane::to_fixed;
use crate::geometry::{Lines, Point, Region};

struct Crossing {
    line: i64,
    at: Point,
}

/// The ends of the segments that lie in the region, line by line.
pub fn segments(region: &Region, lines: Lines) -> Vec<[Point; 2]> {
    let mut crossings = Vec::new();
    for (a, b) in region.edges() {
        let from = lines.number_at(a);
        let to = lines.number_at(b);
        for line in from.min(to).ceil() as i64..from.max(to).ceil() as i64 {
            crossings.push(Crossing { line, at: a.lerp(b, (line as f64 - from) / (to - from)) });
        }
    }
    let along = |crossing: &Crossing| crossing.at.dot(lines.direction);
    crossings.sort_by(|a, b| a.line.cmp(&b.line).then(along(a).total_cmp(&along(b))));

    let tree = Csg::of(region);
    let mut segments = Vec::new();
    for (a, b) in crossings.iter().zip(crossings.iter().skip(1)) {
        let is_segment = a.line == b.line && to_fixed(a.at) != to_fixed(b.at);
        if is_segment && tree.contains(to_fixed(a.at.midpoint(b.at))) {
            segments.push([a.at, b.at]);
        }
    }
    segments
}
