//! Draws each chain of a hatch as one stroke: its segments, and the boundary's corners between.
//! In a solid fill, a segment also swells to fill the wedge that a shallow boundary leaves.

use super::chains::Hatch;
use crate::geometry::point::Point;
use crate::geometry::stroke::{Stroke, StrokePoint};

/// The share of a wedge's width that a line swells by. All of it would take a bead of twice the
/// usual width.
const SWELLING: f64 = 0.6;

pub fn draw(hatch: &Hatch, width: f64, fills_wedges: bool) -> Vec<Stroke> {
    hatch.chains.iter().map(|chain| draw_chain(hatch, chain, width, fills_wedges)).collect()
}

fn draw_chain(hatch: &Hatch, chain: &[usize], width: f64, fills_wedges: bool) -> Stroke {
    let plain = |at: Point| StrokePoint { at, width };
    let mut points = Vec::with_capacity(2 * chain.len());
    for &start in chain {
        let end = hatch.crossings[start].partner;
        points.push(plain(hatch.crossings[start].at));
        if fills_wedges {
            if let Some([peak, foot]) = swelling(hatch, start, width) {
                points.extend([peak, foot]);
            }
            if let Some([peak, foot]) = swelling(hatch, end, width) {
                points.extend([foot, peak]);
            }
        }
        points.push(plain(hatch.crossings[end].at));
        if let Some(side) = hatch.links[end] {
            points.extend(hatch.corners_toward(end, side).map(plain));
        }
    }
    Stroke { points }
}

/// Going in from the end of a segment: its widest point, and the point where it is back to `width`.
fn swelling(hatch: &Hatch, end: usize, width: f64) -> Option<[StrokePoint; 2]> {
    let here = &hatch.crossings[end];
    let spacing = hatch.lines.spacing;
    let (inward, length) = (hatch.crossings[here.partner].at - here.at).normalize_and_length();
    let sideways = |offset: &Point| inward.perp_dot(*offset).abs();
    for side in 0..2 {
        // A link fills the wedge on its side.
        if hatch.links[end] == Some(side) {
            continue;
        }
        // The wedge is widest where the next line starts, or at the top of a cap that no further
        // line reaches.
        let neighbour = hatch.crossings[here.neighbours[side]].at;
        let offsets = hatch.corners_toward(end, side).chain([neighbour]).map(|at| at - here.at);
        let widest = offsets.max_by(|a, b| sideways(a).total_cmp(&sideways(b)))?;
        // Each end has half of the segment to swell in.
        let along = widest.dot(inward).min(length / 2.0 - spacing);
        let across = inward.perp_dot(widest) * SWELLING;
        // A shorter or thinner wedge is not worth a change of flow.
        if along > 1.5 * spacing && across.abs() > spacing / 5.0 {
            let at = here.at + inward * along + inward.perp() * (across / 2.0);
            let peak = StrokePoint { at, width: width + across.abs() };
            let foot = StrokePoint { at: here.at + inward * (along + spacing), width };
            return Some([peak, foot]);
        }
    }
    None
}
