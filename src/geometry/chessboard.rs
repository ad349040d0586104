//! A laser's scan vectors for a region: straight through it, or in the squares of a chessboard
//! (Volpato et al., "RP3", 2023, section 2.5), which powder machines call islands. Short vectors
//! that turn from square to square leave less stress in the part than long ones.
//!
//! ```text
//!   +-----+-----+
//!   |=====|||||||
//!   +-----+-----+
//!   |||||||=====|
//!   +-----+-----+
//! ```

use super::point::{Edge, Point};
use super::region::Region;
use std::collections::{BTreeMap, VecDeque};

/// The fraction of the golden ratio. Its multiples stay as far from one another as multiples can.
const GOLDEN: f64 = 0.618_033_988_749_895;
/// Vectors shorter than this, in mm, are dots that only heat the spot.
const SHORTEST: f64 = 0.01;

/// The board of one layer.
#[derive(Clone, Copy, Debug)]
pub struct Chessboard {
    /// Side of an island. It is rounded down to a whole number of lines, and at least one.
    pub size: f64,
    /// Distance between lines.
    pub spacing: f64,
    /// Vectors are this much longer than their island, half at each end.
    pub overlap: f64,
    /// Direction of the vectors in every other island, in degrees.
    pub angle: f64,
    /// A corner of an island.
    pub origin: Point,
    /// Whether islands are ordered to spread the heat, or row by row.
    pub spread: bool,
}

/// Where an island lies on the board. Squares sort row by row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Square {
    row: i64,
    column: i64,
}

impl Square {
    /// Whether its vectors are at right angles to the board's `angle`.
    fn is_turned(self) -> bool {
        (self.row + self.column) & 1 == 1
    }

    /// At a side or at a corner.
    fn touches(self, other: Self) -> bool {
        (self.row - other.row).abs().max((self.column - other.column).abs()) <= 1
    }
}

impl Chessboard {
    /// The vectors of each island that the region reaches into, all in scan order. Neighbours run
    /// opposite ways.
    pub fn islands(&self, region: &Region) -> Vec<Vec<Edge>> {
        let lines_per_island = ((self.size / self.spacing + 1e-9) as i64).max(1);
        let side = lines_per_island as f64 * self.spacing;
        let reach = self.overlap / 2.0;
        let mut islands: BTreeMap<Square, Vec<Edge>> = BTreeMap::new();
        // The whole region is hatched both ways, and each square keeps its part of one hatch.
        for is_turned in [false, true] {
            let degrees = self.angle + if is_turned { 90.0 } else { 0.0 };
            let lines = ScanLines::new(self.origin, degrees, self.spacing);
            for span in lines.spans(region) {
                let across = span.line.div_euclid(lines_per_island);
                let first = ((span.from - reach) / side).floor() as i64;
                let last = ((span.to + reach) / side).floor() as i64;
                for along in first..=last {
                    let square = if is_turned {
                        Square { row: along, column: -1 - across }
                    } else {
                        Square { row: across, column: along }
                    };
                    let from = span.from.max(along as f64 * side - reach);
                    let to = span.to.min((along + 1) as f64 * side + reach);
                    if square.is_turned() == is_turned && to - from >= SHORTEST {
                        let vector = lines.vector(Span { from, to, ..span });
                        islands.entry(square).or_default().push(vector);
                    }
                }
            }
        }
        if self.spread { spread(islands) } else { islands.into_values().collect() }
    }
}

/// Parallel vectors from edge to edge of a region, back and forth. One line passes half a spacing
/// from `origin`.
pub fn raster(region: &Region, origin: Point, degrees: f64, spacing: f64) -> Vec<Edge> {
    let lines = ScanLines::new(origin, degrees, spacing);
    let spans = lines.spans(region).into_iter().filter(|span| span.to - span.from >= SHORTEST);
    spans.map(|span| lines.vector(span)).collect()
}

/// Numbered parallel lines. Line 0 passes half a spacing to the left of the origin.
struct ScanLines {
    origin: Point,
    direction: Point,
    spacing: f64,
}

/// A part of a line, in mm along it.
#[derive(Clone, Copy)]
struct Span {
    line: i64,
    from: f64,
    to: f64,
}

impl ScanLines {
    fn new(origin: Point, degrees: f64, spacing: f64) -> Self {
        Self { origin, direction: Point::from_angle(degrees.to_radians()), spacing }
    }

    /// A point with X along the lines, and the lines' numbers as Y.
    fn local(&self, point: Point) -> Point {
        let point = point - self.origin;
        Point::new(self.direction.dot(point), self.direction.perp_dot(point) / self.spacing - 0.5)
    }

    /// The parts of the lines that are inside the region, in scan order.
    fn spans(&self, region: &Region) -> Vec<Span> {
        let mut crossings = Vec::new();
        for (a, b) in region.edges() {
            let a = self.local(a);
            let b = self.local(b);
            for line in a.y.min(b.y).ceil() as i64..a.y.max(b.y).ceil() as i64 {
                let along = a.x + (b.x - a.x) * (line as f64 - a.y) / (b.y - a.y);
                crossings.push((line, along));
            }
        }
        // Along a line, crossings lead in and out by turns.
        crossings
            .sort_unstable_by(|(a_line, a), (b_line, b)| a_line.cmp(b_line).then(a.total_cmp(b)));
        let (pairs, _) = crossings.as_chunks();
        let span = |&[(line, from), (_, to)]: &[(i64, f64); 2]| Span { line, from, to };
        let mut spans: Vec<Span> = pairs.iter().map(span).collect();
        for on_line in spans.chunk_by_mut(|a, b| a.line == b.line) {
            if runs_backward(on_line[0].line) {
                on_line.reverse();
            }
        }
        spans
    }

    fn vector(&self, Span { line, from, to }: Span) -> Edge {
        let across = (line as f64 + 0.5) * self.spacing;
        let at = |along: f64| self.origin + self.direction.rotate(Point::new(along, across));
        if runs_backward(line) { (at(to), at(from)) } else { (at(from), at(to)) }
    }
}

fn runs_backward(line: i64) -> bool {
    line & 1 == 1
}

/// Shuffles the islands evenly, and then puts off any that would touch one of the last two.
fn spread(islands: BTreeMap<Square, Vec<Edge>>) -> Vec<Vec<Edge>> {
    let keys = (0..).map(|rank| (f64::from(rank) * GOLDEN).fract());
    let mut shuffled: Vec<_> = islands.into_iter().zip(keys).collect();
    shuffled.sort_by(|(_, a), (_, b)| a.total_cmp(b));
    let mut waiting: VecDeque<_> = shuffled.into_iter().map(|(island, _)| island).collect();
    let mut scanned: Vec<Square> = Vec::new();
    let mut ordered = Vec::new();
    loop {
        let first_apart_from_last = |count: usize| {
            let hot = &scanned[scanned.len().saturating_sub(count)..];
            waiting.iter().position(|&(square, _)| !hot.iter().any(|last| last.touches(square)))
        };
        let next = first_apart_from_last(2).or_else(|| first_apart_from_last(1)).unwrap_or(0);
        let Some((square, vectors)) = waiting.remove(next) else { return ordered };
        scanned.push(square);
        ordered.push(vectors);
    }
}
