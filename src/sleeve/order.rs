//! Puts the strokes of a group in the order and direction in which they are printed.
//!
//! The nozzle always goes to the nearest free end, the shorter way round the sleeve. Ends are
//! numbered: `2s` is the start of stroke `s`, and `2s + 1` its finish.

use super::unrolled::{StrokeGroup, UnrolledLayer};
use crate::geometry::{Point, Stroke};
use glam::IVec2;
use rustc_hash::FxHashMap;

/// The least side of a cell of the grid, in mm.
const SMALLEST_CELL: f64 = 2.0;

pub struct OrderedStroke {
    pub stroke: Stroke,
    /// Whether a bead, and not a travel, leads to it from the stroke before.
    pub is_linked: bool,
}

/// `nozzle` is where the print stands before the group.
pub fn order_strokes(
    group: StrokeGroup,
    unrolled: UnrolledLayer,
    mut nozzle: Point,
) -> Vec<OrderedStroke> {
    let ends: Vec<Point> = group.strokes.iter().flat_map(both_ends).collect();
    let grid = EndGrid::of(&ends, unrolled.circumference, group.longest_link);
    let mut waiting: Vec<Option<Stroke>> = group.strokes.into_iter().map(Some).collect();
    let mut ordered = Vec::with_capacity(waiting.len());
    loop {
        let nearest = |candidates: &mut dyn Iterator<Item = usize>| {
            candidates
                .filter(|end| waiting[end / 2].is_some())
                .map(|end| (end, unrolled.shortest_step(nozzle, ends[end])))
                .min_by(|(_, a), (_, b)| a.length_squared().total_cmp(&b.length_squared()))
        };
        // All ends are searched only if none is left in the cells round the nozzle.
        let found = nearest(&mut grid.around(nozzle)).or_else(|| nearest(&mut (0..ends.len())));
        let Some((end, step)) = found else { return ordered };
        let Some(mut stroke) = waiting[end / 2].take() else { return ordered };
        if end % 2 == 1 {
            stroke.points.reverse();
        }
        let width = stroke.points[0].width;
        let is_linked = !ordered.is_empty() && can_link(step, width, group.longest_link);
        nozzle = ends[end ^ 1];
        ordered.push(OrderedStroke { stroke, is_linked });
    }
}

fn both_ends(stroke: &Stroke) -> [Point; 2] {
    [stroke.points[0].at, stroke.points[stroke.points.len() - 1].at]
}

/// End faces and straight duct walls run along the axes, so a link that does so too stays in the
/// plastic. Any other link must be too short to cut a corner.
fn can_link(step: Point, width: f64, longest_link: f64) -> bool {
    let follows_an_edge = step.abs().min_element() < 1e-3 && step.length() <= longest_link;
    longest_link > 0.0 && (follows_an_edge || step.length() <= 1.5 * width)
}

/// The ends in square cells, whose columns go round the sleeve.
struct EndGrid {
    columns: i32,
    cell_size: f64,
    cells: FxHashMap<IVec2, Vec<usize>>,
}

impl EndGrid {
    /// Cells are at least `reach` wide, so ends that near each other are in neighbouring cells.
    fn of(ends: &[Point], circumference: f64, reach: f64) -> Self {
        let columns = (circumference / reach.max(SMALLEST_CELL)).floor().max(1.0);
        let cell_size = circumference / columns;
        let mut grid = Self { columns: columns as i32, cell_size, cells: FxHashMap::default() };
        for (end, &point) in ends.iter().enumerate() {
            grid.cells.entry(grid.cell(point, IVec2::ZERO)).or_default().push(end);
        }
        grid
    }

    /// The cell that lies `shift` away from the point's own.
    fn cell(&self, point: Point, shift: IVec2) -> IVec2 {
        let cell = (point / self.cell_size).floor().as_ivec2() + shift;
        cell.with_x(cell.x.rem_euclid(self.columns))
    }

    /// The ends in the nine cells round a point.
    fn around(&self, point: Point) -> impl Iterator<Item = usize> {
        let shifts = (0..9).map(|index| IVec2::new(index % 3 - 1, index / 3 - 1));
        shifts.filter_map(move |shift| self.cells.get(&self.cell(point, shift))).flatten().copied()
    }
}
