//! Joins strokes that were cut at the sheet's edges, so that nothing shows where the sheet was opened.

use crate::geometry::Stroke;

/// Ends that are nearer than this, in mm, are one point.
const SAME: f64 = 0.005;

/// End `2s` is the start of stroke `s`, and `2s + 1` its finish.
pub fn join(pieces: Vec<Stroke>, girth: f64) -> Vec<Stroke> {
    let at = |end: usize| pieces[end / 2].points[end % 2 * (pieces[end / 2].points.len() - 1)].at;
    let on_edge = |x: f64| {
        let mut ends: Vec<usize> = (0..2 * pieces.len()).filter(|&end| (at(end).x - x).abs() < SAME / 10.0).collect();
        ends.sort_by(|&a, &b| at(a).y.total_cmp(&at(b).y));
        ends.into_iter().peekable()
    };
    let mut partners = vec![None; 2 * pieces.len()];
    let mut rights = on_edge(girth);
    for left in on_edge(0.0) {
        while rights.next_if(|&right| at(right).y < at(left).y - SAME).is_some() {}
        if let Some(right) = rights.next_if(|&right| at(right).y <= at(left).y + SAME) {
            (partners[left], partners[right]) = (Some(right), Some(left));
        }
    }

    let mut used = vec![false; pieces.len()];
    let mut joined = Vec::new();
    // Lines first, from their loose ends. What is left goes all the way round.
    let loose = (0..partners.len()).filter(|&end| partners[end].is_none());
    for first in loose.chain((0..partners.len()).step_by(2)) {
        let mut stroke = Stroke { points: Vec::new() };
        let mut entry = Some(first);
        while let Some(end) = entry.filter(|&end| !std::mem::replace(&mut used[end / 2], true)) {
            let mut points = pieces[end / 2].points.clone();
            if end % 2 == 1 {
                points.reverse();
            }
            let turns = stroke.points.pop().map_or(0.0, |last| ((last.at.x - points[0].at.x) / girth).round());
            points.iter_mut().for_each(|point| point.at.x += turns * girth);
            stroke.points.extend(points);
            entry = partners[end ^ 1];
        }
        if stroke.length() > SAME {
            joined.push(stroke.simplified(SAME));
        }
    }
    joined
}
