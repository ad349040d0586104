//! Scan vectors: straight through a region, or in the square islands of a chessboard (Volpato et al., "RP3", 2023,
//! section 2.5).
//!
//! ```text
//!   +-----+-----+
//!   |=====|||||||
//!   +-----+-----+
//!   |||||||=====|
//!   +-----+-----+
//! ```

use super::{Edge, Point, Region};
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

/// An island's row and column.
type Square = (i64, i64);

impl Chessboard {
    /// The vectors of each island that the region reaches into, all in scan order. Neighbours run opposite ways.
    pub fn islands(&self, region: &Region) -> Vec<Vec<Edge>> {
        let lines_per_island = ((self.size / self.spacing + 1e-9) as i64).max(1);
        let (side, reach) = (lines_per_island as f64 * self.spacing, self.overlap / 2.0);
        let mut islands: BTreeMap<Square, Vec<Edge>> = BTreeMap::new();
        for turned in [false, true] {
            let frame = Frame::new(self.origin, self.angle + if turned { 90.0 } else { 0.0 }, self.spacing);
            for (line, from, to) in frame.spans(region) {
                let across = line.div_euclid(lines_per_island);
                for along in ((from - reach) / side).floor() as i64..=((to + reach) / side).floor() as i64 {
                    let (row, column) = if turned { (along, -1 - across) } else { (across, along) };
                    let start = from.max(along as f64 * side - reach);
                    let end = to.min((along + 1) as f64 * side + reach);
                    if ((row + column) & 1 == 1) == turned && end - start >= SHORTEST {
                        islands.entry((row, column)).or_default().push(frame.vector(line, start, end));
                    }
                }
            }
        }
        if self.spread { spread(islands) } else { islands.into_values().collect() }
    }
}

/// Parallel vectors from edge to edge of a region, back and forth. One line passes half a spacing from `origin`.
pub fn raster(region: &Region, origin: Point, degrees: f64, spacing: f64) -> Vec<Edge> {
    let frame = Frame::new(origin, degrees, spacing);
    let spans = frame.spans(region).into_iter().filter(|(_, from, to)| to - from >= SHORTEST);
    spans.map(|(line, from, to)| frame.vector(line, from, to)).collect()
}

/// Numbered parallel lines.
struct Frame {
    origin: Point,
    direction: Point,
    spacing: f64,
}

impl Frame {
    fn new(origin: Point, degrees: f64, spacing: f64) -> Self {
        Self { origin, direction: Point::from_angle(degrees.to_radians()), spacing }
    }

    /// Each piece of a line that is inside the region: its line, and from where to where along it.
    fn spans(&self, region: &Region) -> Vec<(i64, f64, f64)> {
        let local = |point: Point| {
            let point = point - self.origin;
            Point::new(self.direction.dot(point), self.direction.perp_dot(point) / self.spacing - 0.5)
        };
        let mut crossings = Vec::new();
        for (a, b) in region.edges().map(|(a, b)| (local(a), local(b))) {
            for line in a.y.min(b.y).ceil() as i64..a.y.max(b.y).ceil() as i64 {
                crossings.push((line, a.x + (b.x - a.x) * (line as f64 - a.y) / (b.y - a.y)));
            }
        }
        crossings.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let mut spans: Vec<_> = crossings.as_chunks().0.iter().map(|[from, to]| (from.0, from.1, to.1)).collect();
        spans.chunk_by_mut(|a, b| a.0 == b.0).filter(|pieces| pieces[0].0 & 1 == 1).for_each(<[_]>::reverse);
        spans
    }

    /// Odd lines run backward.
    fn vector(&self, line: i64, from: f64, to: f64) -> Edge {
        let at =
            |along: f64| self.origin + self.direction.rotate(Point::new(along, (line as f64 + 0.5) * self.spacing));
        if line & 1 == 1 { (at(to), at(from)) } else { (at(from), at(to)) }
    }
}

/// Shuffles the islands evenly, and then puts off any that would touch one of the last two.
fn spread(islands: BTreeMap<Square, Vec<Edge>>) -> Vec<Vec<Edge>> {
    let mut shuffled: Vec<_> = islands.into_iter().zip((0..).map(|rank| (f64::from(rank) * GOLDEN).fract())).collect();
    shuffled.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut waiting: VecDeque<_> = shuffled.into_iter().map(|(island, _)| island).collect();
    let (mut hot, mut ordered): (Vec<Square>, _) = (Vec::new(), Vec::new());
    loop {
        let apart_from_last = |count: usize| {
            let touch = |a: Square, b: Square| (a.0 - b.0).abs().max((a.1 - b.1).abs()) <= 1;
            waiting.iter().position(|(square, _)| !hot.iter().rev().take(count).any(|&last| touch(last, *square)))
        };
        let next = apart_from_last(2).or_else(|| apart_from_last(1)).unwrap_or(0);
        let Some((square, vectors)) = waiting.remove(next) else { return ordered };
        hot.push(square);
        ordered.push(vectors);
    }
}
