//! Finds the edges near a place without looking at the rest.
//!
//! A grid of square cells is laid over the edges, and each cell lists those that pass through it.
//! The lists lie end to end, row by row, so the edges of neighbouring cells in a row are one slice.

use super::bounds::Bounds;
use super::point::{Edge, Point, nearest_on_segment};
use super::ring::encloses;
use std::ops::Range;

/// Cells are no smaller than half a millimetre. Few questions have a shorter reach.
const MOST_CELLS_PER_MM: f64 = 2.0;
/// The cells' lists hold about this many entries at most, and four more for each edge.
const MOST_ENTRIES: f64 = 4e6;

/// The nearest point of any edge.
pub struct Nearest {
    /// The edge's place in the list that the grid was made from.
    pub index: usize,
    pub edge: Edge,
    pub point: Point,
    pub distance: f64,
}

/// Where a segment crosses an edge.
pub struct EdgeCrossing {
    /// Of the way along the segment.
    pub share: f64,
    /// Whether the segment passes to the edge's left, which for a region's edge is inward.
    pub enters: bool,
}

#[derive(Clone, Copy, PartialEq)]
struct Cell {
    column: usize,
    row: usize,
}

pub struct EdgeGrid {
    edges: Vec<Edge>,
    origin: Point,
    cells_per_mm: f64,
    columns: usize,
    rows: usize,
    /// `members[starts[cell]..starts[cell + 1]]` are the edges that pass through a cell.
    starts: Vec<u32>,
    members: Vec<u32>,
}

impl EdgeGrid {
    pub fn new(edges: Vec<Edge>) -> Self {
        let bounds = Bounds::of(edges.iter().flat_map(|&(a, b)| [a, b]));
        let size = bounds.size().max(Point::splat(1.0));
        // About as many cells as edges, unless the edges are so long that listing their cells
        // would fill the memory.
        let one_for_each = (edges.len().max(1) as f64 / (size.x * size.y)).sqrt();
        let length: f64 = edges.iter().map(|&(a, b)| (b - a).abs().element_sum()).sum();
        let affordable = (MOST_ENTRIES + 4.0 * edges.len() as f64) / length;
        let cells_per_mm = one_for_each.min(MOST_CELLS_PER_MM).min(affordable);
        let columns = (size.x * cells_per_mm) as usize + 1;
        let rows = (size.y * cells_per_mm) as usize + 1;
        let mut grid = Self {
            edges,
            origin: bounds.min,
            cells_per_mm,
            columns,
            rows,
            starts: vec![0; columns * rows + 1],
            members: Vec::new(),
        };
        grid.file_entries(&grid.entries());
        grid
    }

    /// A pair of a cell's index and an edge's for each cell that each edge passes through.
    fn entries(&self) -> Vec<(u32, u32)> {
        let index_of = |cell: Cell| (cell.row * self.columns + cell.column) as u32;
        let mut entries = Vec::with_capacity(self.edges.len() * 2);
        for (edge, &(a, b)) in self.edges.iter().enumerate() {
            let edge = edge as u32;
            let from = self.cell(a);
            let to = self.cell(b);
            if from.column.abs_diff(to.column) + from.row.abs_diff(to.row) > 1 {
                self.rows_along((a, b), 0.0, |cells| {
                    entries.extend(cells.map(|cell| (cell as u32, edge)));
                });
                continue;
            }
            // Most edges stay in one cell, or end in the next.
            entries.push((index_of(from), edge));
            if to != from {
                entries.push((index_of(to), edge));
            }
        }
        entries
    }

    /// A counting sort by cell: running totals give each list's end, and it is filled backward.
    fn file_entries(&mut self, entries: &[(u32, u32)]) {
        for &(cell, _) in entries {
            self.starts[cell as usize] += 1;
        }
        let mut total = 0;
        for start in &mut self.starts {
            total += *start;
            *start = total;
        }
        self.members = vec![0; entries.len()];
        for &(cell, edge) in entries.iter().rev() {
            self.starts[cell as usize] -= 1;
            self.members[self.starts[cell as usize] as usize] = edge;
        }
    }

    /// Visits every edge within `reach` of the segment. It may visit farther ones, and one edge
    /// several times.
    pub fn near(&self, (a, b): Edge, reach: f64, mut visit: impl FnMut(Edge)) {
        let mut visit_all = |members: &[u32]| {
            for &edge in members {
                visit(self.edges[edge as usize]);
            }
        };
        let low = self.cell(a.min(b) - reach);
        let high = self.cell(a.max(b) + reach);
        if high.column - low.column <= 1 || high.row - low.row <= 1 {
            // So narrow a box holds hardly more cells than the segment passes through.
            for members in self.rows_between(low, high) {
                visit_all(members);
            }
        } else {
            self.rows_along((a, b), reach, |cells| visit_all(self.members_of(cells)));
        }
    }

    /// The nearest point of any edge, if that is within `reach`.
    pub fn nearest(&self, point: Point, reach: f64) -> Option<Nearest> {
        if self.edges.is_empty() {
            return None;
        }
        // Most points that are asked about lie near an edge, so the search starts small.
        let mut radius = reach.min(0.25 / self.cells_per_mm);
        loop {
            if let Some(index) = self.nearest_edge(point, radius) {
                let edge = self.edges[index];
                let foot = foot(point, edge);
                return Some(Nearest { index, edge, point: foot, distance: point.distance(foot) });
            } else if radius >= reach {
                return None;
            }
            radius = reach.min(4.0 * radius);
        }
    }

    /// The index of the nearest edge within `radius`. Of two that meet at the nearest point, it is
    /// the one that faces the point more squarely, because only that one tells its side truly.
    #[inline]
    fn nearest_edge(&self, point: Point, radius: f64) -> Option<usize> {
        let mut nearest = None;
        let mut best_rank = radius * radius;
        for members in self.rows_round(point, radius + 1e-9) {
            for &index in members {
                let (a, b) = self.edges[index as usize];
                let away = point - foot(point, (a, b));
                if away.length_squared() <= best_rank + 1e-6 {
                    // A tiny part of the squared distance from the edge's line breaks the tie.
                    let length_squared = (b - a).length_squared().max(1e-12);
                    let bonus = 1e-9 * (b - a).perp_dot(away).powi(2) / length_squared;
                    let rank = away.length_squared() - bonus;
                    if rank <= best_rank {
                        best_rank = rank;
                        nearest = Some(index as usize);
                    }
                }
            }
        }
        nearest
    }

    /// Whether any edge is within `reach`.
    pub fn is_near(&self, point: Point, reach: f64) -> bool {
        let is_within = |&index: &u32| {
            let foot = foot(point, self.edges[index as usize]);
            point.distance_squared(foot) <= reach * reach
        };
        self.rows_round(point, reach).any(|members| members.iter().any(is_within))
    }

    /// Whether the segment crosses any edge.
    pub fn crosses(&self, segment: Edge) -> bool {
        let mut found = false;
        self.near(segment, 0.0, |edge| found = found || cross(segment, edge));
        found
    }

    /// Where the segment crosses edges, in order along it.
    pub fn crossings(&self, segment: Edge) -> Vec<EdgeCrossing> {
        let (from, to) = segment;
        let crossing = |(a, b): Edge| {
            let turn = (b - a).perp_dot(to - from);
            EdgeCrossing { share: (b - a).perp_dot(a - from) / turn, enters: turn > 0.0 }
        };
        let crossed = self.along(segment).filter(|&edge| cross(segment, edge));
        let mut crossings: Vec<_> = crossed.map(crossing).collect();
        crossings.sort_by(|a, b| a.share.total_cmp(&b.share));
        crossings
    }

    /// Whether a point is inside the closed rings that the edges form.
    pub fn encloses(&self, point: Point) -> bool {
        let right = self.origin.x + self.columns as f64 / self.cells_per_mm;
        let ray = (point, point.with_x(right));
        !self.edges.is_empty() && encloses(self.along(ray), point)
    }

    /// The edges in the cells that a segment passes through, each once.
    fn along(&self, segment: Edge) -> impl Iterator<Item = Edge> {
        let mut found = Vec::new();
        self.rows_along(segment, 0.0, |cells| found.extend_from_slice(self.members_of(cells)));
        found.sort_unstable();
        found.dedup();
        found.into_iter().map(|edge| self.edges[edge as usize])
    }

    /// The edges in a run of cells.
    fn members_of(&self, cells: Range<usize>) -> &[u32] {
        &self.members[self.starts[cells.start] as usize..self.starts[cells.end] as usize]
    }

    /// The edges in the cells within `reach` of a point, row by row.
    fn rows_round(&self, point: Point, reach: f64) -> impl Iterator<Item = &[u32]> {
        self.rows_between(self.cell(point - reach), self.cell(point + reach))
    }

    /// The edges in a box of cells that includes both its corners, row by row.
    fn rows_between(&self, low: Cell, high: Cell) -> impl Iterator<Item = &[u32]> {
        (low.row..high.row + 1).map(move |row| {
            let first = row * self.columns;
            self.members_of(first + low.column..first + high.column + 1)
        })
    }

    /// The cell that is nearest to a point.
    fn cell(&self, point: Point) -> Cell {
        let at = (point - self.origin) * self.cells_per_mm;
        Cell { column: clamped(at.x, self.columns), row: clamped(at.y, self.rows) }
    }

    /// Visits the indices of the cells within `reach` of a segment, as a range for each row.
    fn rows_along(&self, (a, b): Edge, reach: f64, mut visit: impl FnMut(Range<usize>)) {
        // From here on, the unit is a cell.
        let mut low = (a - self.origin) * self.cells_per_mm;
        let mut high = (b - self.origin) * self.cells_per_mm;
        let is_rising = low.y <= high.y;
        if !is_rising {
            std::mem::swap(&mut low, &mut high);
        }
        let reach = reach * self.cells_per_mm + 1e-9;
        let slope = (high.x - low.x) / (high.y - low.y);
        let x_at = |y: f64| low.x + slope * (y.clamp(low.y, high.y) - low.y);
        for row in clamped(low.y - reach, self.rows)..=clamped(high.y + reach, self.rows) {
            // A level segment has no finite slope, and lies in its row from end to end.
            let enter = if slope.is_finite() { x_at(row as f64 - reach) } else { low.x };
            let leave = if slope.is_finite() { x_at(row as f64 + 1.0 + reach) } else { high.x };
            let left = clamped(enter.min(leave) - reach, self.columns);
            let right = clamped(enter.max(leave) + reach, self.columns);
            let first = row * self.columns;
            visit(first + left..first + right + 1);
        }
    }
}

/// The column or row, of `count`, that is nearest to a coordinate. The cast makes negatives zero.
fn clamped(coordinate: f64, count: usize) -> usize {
    (coordinate as usize).min(count - 1)
}

/// The point of an edge that is nearest to `point`.
#[inline]
fn foot(point: Point, (a, b): Edge) -> Point {
    a.lerp(b, nearest_on_segment(point, a, b))
}

/// Two segments cross if the ends of each lie on both sides of the other.
fn cross(one: Edge, other: Edge) -> bool {
    let is_left = |(a, b): Edge, point: Point| (b - a).perp_dot(point - a) > 0.0;
    let parts = |line: Edge, (p, q): Edge| is_left(line, p) != is_left(line, q);
    parts(one, other) && parts(other, one)
}
