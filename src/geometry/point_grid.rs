//! Finds the nearest of a growing set of points. Each point has a number, and is filed under the
//! square cell that it lies in. A search works outward from the cell that is asked about.

use super::point::Point;
use rustc_hash::FxHashMap;

pub struct PointGrid {
    cell_size: f64,
    /// By column and row, the numbers and places of the points. Empty cells take no room.
    cells: FxHashMap<(i32, i32), Vec<(usize, Point)>>,
}

impl PointGrid {
    /// The points are numbered from 0. Searches are fastest if they reach about one `cell_size`.
    pub fn new(cell_size: f64, points: impl IntoIterator<Item = Point>) -> Self {
        let mut grid = Self { cell_size, cells: FxHashMap::default() };
        for (number, point) in points.into_iter().enumerate() {
            grid.insert(number, point);
        }
        grid
    }

    fn cell(&self, point: Point) -> (i32, i32) {
        (point / self.cell_size).floor().as_ivec2().into()
    }

    pub fn insert(&mut self, number: usize, point: Point) {
        self.cells.entry(self.cell(point)).or_default().push((number, point));
    }

    /// The number of the nearest point within `reach` that is `wanted`.
    pub fn nearest(
        &self,
        point: Point,
        reach: f64,
        wanted: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let (x, y) = self.cell(point);
        let mut nearest = None;
        let mut least_distance = reach;
        // Ever larger squares of cells, until the next cannot hold a nearer point.
        for radius in 0i32.. {
            if f64::from(radius - 1) * self.cell_size > least_distance || self.cells.is_empty() {
                break;
            }
            for row in -radius..=radius {
                // Between the square's first and last row, only the two end cells are new.
                let stride = if row.abs() == radius { 1 } else { 2 * radius as usize };
                let columns = (-radius..=radius).step_by(stride);
                let cells = columns.filter_map(|column| self.cells.get(&(x + column, y + row)));
                for &(number, other) in cells.flatten() {
                    let distance = point.distance(other);
                    if distance < least_distance && wanted(number) {
                        least_distance = distance;
                        nearest = Some(number);
                    }
                }
            }
        }
        nearest
    }
}
