//! Orders the strokes of a group, always going to the nearest end, the shorter way round.

use super::sheet::{Group, Sheet};
use crate::geometry::{Point, Stroke};
use glam::IVec2;
use rustc_hash::FxHashMap;

/// Each stroke, and whether a bead leads to it from the last.
pub fn route(group: Group, sheet: Sheet, mut at: Point) -> Vec<(Stroke, bool)> {
    let ends: Vec<Point> = group
        .strokes
        .iter()
        .flat_map(|stroke| [stroke.points[0].at, stroke.points[stroke.points.len() - 1].at])
        .collect();
    let columns = (sheet.girth / group.link.max(2.0)).floor().max(1.0);
    let cell_size = sheet.girth / columns;
    let cell = |point: Point, shift: IVec2| {
        let cell = (point / cell_size).floor().as_ivec2() + shift;
        cell.with_x(cell.x.rem_euclid(columns as i32))
    };
    let mut cells: FxHashMap<IVec2, Vec<usize>> = FxHashMap::default();
    (0..ends.len()).for_each(|end| cells.entry(cell(ends[end], IVec2::ZERO)).or_default().push(end));

    let mut waiting: Vec<Option<Stroke>> = group.strokes.into_iter().map(Some).collect();
    let mut route = Vec::with_capacity(waiting.len());
    loop {
        let nearest = |candidates: &mut dyn Iterator<Item = usize>| {
            let measured =
                candidates.filter(|end| waiting[end / 2].is_some()).map(|end| (sheet.way(at, ends[end]), end));
            measured.min_by(|a, b| a.0.length_squared().total_cmp(&b.0.length_squared()))
        };
        let mut around = (0..9)
            .filter_map(|index| cells.get(&cell(at, IVec2::new(index % 3 - 1, index / 3 - 1))))
            .flatten()
            .copied();
        let Some((way, end)) = nearest(&mut around).or_else(|| nearest(&mut (0..ends.len()))) else { return route };
        let Some(mut stroke) = waiting[end / 2].take() else { return route };
        if end % 2 == 1 {
            stroke.points.reverse();
        }
        // End faces and straight duct walls run along the axes. Any other link must be too short to cut a corner.
        let is_level = way.abs().min_element() < 1e-3 && way.length() <= group.link;
        let is_linked =
            !route.is_empty() && group.link > 0.0 && (is_level || way.length() <= 1.5 * stroke.points[0].width);
        at = ends[end ^ 1];
        route.push((stroke, is_linked));
    }
}
