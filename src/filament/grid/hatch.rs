//! Cross-hatching: lines are cut where they meet the boundary, and a piece is kept if the CSG tree holds its middle.

use super::csg::Csg;
use super::exact::spot;
use crate::geometry::{Lines, Point, Region};

pub fn pieces(region: &Region, Lines { direction, spacing, phase }: Lines) -> Vec<[Point; 2]> {
    let level = |point: Point| (direction.perp_dot(point) - phase) / spacing;
    let mut crossings: Vec<(i64, Point)> = Vec::new();
    for (a, b) in region.edges() {
        let (from, to) = (level(a), level(b));
        let lines = from.min(to).ceil() as i64..from.max(to).ceil() as i64;
        crossings.extend(lines.map(|line| (line, a.lerp(b, (line as f64 - from) / (to - from)))));
    }
    crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.dot(direction).total_cmp(&b.1.dot(direction))));
    let tree = Csg::of(region);
    let pieces = crossings.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| [pair[0].1, pair[1].1]);
    pieces.filter(|[a, b]| spot(*a) != spot(*b) && tree.contains(spot(a.midpoint(*b)))).collect()
}
