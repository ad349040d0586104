//! Skin that spans air: where it is, and which way its lines must run.

use crate::geometry::{Boundary, Edge, Join, Lines, Point, Region, hatch_lines};
use crate::section::Bead;

/// How far a bridge reaches onto what carries it, in bead widths.
const ANCHOR: f64 = 4.0;
/// Directions are tried at this step, in degrees, and along the longest edges of the gap.
const ANGLE_STEP: u32 = 5;
const EDGES_TRIED: usize = 4;
/// Lines that sample a gap in each direction.
const SAMPLES: f64 = 40.0;

pub struct Bridge {
    /// The gap and its anchors.
    pub area: Region,
    /// In degrees.
    pub angle: f64,
}

/// The bridges in the `solid` part of an island.
pub fn bridges(outline: &Region, solid: &Region, below: &Region, bead: Bead) -> Vec<Bridge> {
    // Where the air is narrower, each line can rest on its neighbour.
    let narrowest = 2.0 * bead.width;
    if solid.difference(below).without_specks(narrowest * narrowest).is_empty() {
        return Vec::new();
    }
    let (ground, mut left) = (Boundary::of(below), solid.clone());
    let mut bridges = Vec::new();
    for air in outline.difference(below).opened(narrowest).islands() {
        let area = left.intersection(&air.offset(ANCHOR * bead.width, Join::Sharp));
        let area: Region = area.islands().filter(|patch| !patch.intersection(&air).is_empty()).collect();
        if !area.is_empty() {
            // A scrap beside the bridge is too small for lines of its own.
            let rest = left.difference(&area).opened(narrowest);
            let area = left.difference(&rest.offset(0.01, Join::Sharp));
            bridges.push(Bridge { area, angle: best_angle(&air, &ground, bead) });
            left = rest;
        }
    }
    bridges
}

/// The direction in which most of the lines are held at both ends. Of equals, it is the one with the shortest spans.
fn best_angle(air: &Region, ground: &Boundary, bead: Bead) -> f64 {
    let mut edges: Vec<Point> = air.edges().map(|(a, b)| b - a).collect();
    edges.sort_by(|a, b| b.length_squared().total_cmp(&a.length_squared()));
    let along_edges = edges.iter().take(EDGES_TRIED).flat_map(|edge| [*edge, edge.perp()]);
    let angles = along_edges
        .map(|way| way.to_angle().to_degrees())
        .chain((0..180 / ANGLE_STEP).map(|n| f64::from(n * ANGLE_STEP)));

    let size = air.bounds().size().length();
    let cost = |angle: f64| {
        let lines = Lines::at_angle(angle, (size / SAMPLES).min(air.area() / size / 4.0).max(bead.spacing()));
        let reach = lines.direction * bead.width / 2.0;
        let span_cost = |(a, b): Edge| {
            let (length, held) = (a.distance(b), [a - reach, b + reach].map(|end| ground.contains(end)));
            // A loose end is worse than any span.
            let loose = held.iter().filter(|&&held| !held).count() as f64;
            (length, length * (length + 10.0 * size * loose))
        };
        let spans = hatch_lines(air, lines.fitted_to(air)).into_iter().map(span_cost);
        let (length, cost) = spans.fold((0.0, 0.0), |sum, span| (sum.0 + span.0, sum.1 + span.1));
        if length > 0.0 { cost / length } else { f64::INFINITY }
    };
    angles.map(|angle| (cost(angle), angle)).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |best| best.1)
}
