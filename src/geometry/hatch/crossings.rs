//! Where the lines of a hatch cross a region's rings. Along a line, crossings lead in and out by
//! turns, so sorting them and taking them in pairs gives the segments inside.

use super::lines::Lines;
use crate::geometry::point::Point;
use crate::geometry::ring::ring_edges;

/// Where a line meets the boundary. Crossings name one another by their index in one list, which
/// is in the order of the rings.
pub struct Crossing {
    pub at: Point,
    pub line: i32,
    pub ring: usize,
    /// The corner of the ring at which the crossed edge starts.
    pub corner: usize,
    /// The crossings before and after this one on its ring. A *side* is an index into this.
    pub neighbours: [usize; 2],
    /// The crossing at the other end of its segment. `Hatch::cut` fills it in.
    pub partner: usize,
}

/// The two crossings at the ends of a segment, in the direction of the lines.
pub type Segment = [usize; 2];

pub fn find(rings: &[Vec<Point>], lines: Lines) -> Vec<Crossing> {
    let mut all: Vec<Crossing> = Vec::new();
    for (ring, corners) in rings.iter().enumerate() {
        let first = all.len();
        for (corner, (a, b)) in ring_edges(corners).enumerate() {
            // A corner that lies on a line counts as beyond it, so every ring crosses every line
            // an even number of times.
            let from = lines.number_at(a);
            let to = lines.number_at(b);
            let from_line = from.floor() as i32;
            let to_line = to.floor() as i32;
            for step in 0..(to_line - from_line).abs() {
                let is_rising = to_line > from_line;
                let line = if is_rising { from_line + 1 + step } else { from_line - step };
                let at = a.lerp(b, (f64::from(line) - from) / (to - from));
                let neighbours = [all.len().wrapping_sub(1), all.len() + 1];
                all.push(Crossing { at, line, ring, corner, neighbours, partner: 0 });
            }
        }
        // The ring's last crossing is followed by its first.
        if all.len() > first + 1 {
            let last = all.len() - 1;
            all[first].neighbours[0] = last;
            all[last].neighbours[1] = first;
        }
    }
    all
}

/// The segments, sorted by line and then along it.
pub fn segments(crossings: &[Crossing], lines: Lines) -> Vec<Segment> {
    struct SortKey {
        line: i32,
        along: f64,
        index: usize,
    }
    let key = |(index, crossing): (usize, &Crossing)| {
        let along = crossing.at.dot(lines.direction);
        SortKey { line: crossing.line, along, index }
    };
    let mut order: Vec<SortKey> = crossings.iter().enumerate().map(key).collect();
    order.sort_unstable_by(|a, b| a.line.cmp(&b.line).then(a.along.total_cmp(&b.along)));
    order.as_chunks().0.iter().map(|[a, b]| [a.index, b.index]).collect()
}
