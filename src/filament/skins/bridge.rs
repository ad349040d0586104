//! Skin that spans air: where it is, and which way its lines must run.
//!
//! Each patch of air under an island becomes a bridge, which reaches a little onto what carries it.
//! Many directions are tried, and the one whose lines are best held at both ends wins.
//!
//! ```text
//!   ███──────███     ███││││││███
//!   ███──────███     ███││││││███      █ the layer below, seen from above
//!   held at both ends   loose
//! ```

use crate::geometry::{Boundary, Join, Lines, Point, Region, hatch_lines};
use crate::section::Bead;

/// How far a bridge reaches onto what carries it, in bead widths.
const ANCHOR: f64 = 4.0;
/// Directions are tried at this step, in degrees.
const ANGLE_STEP: u32 = 5;
/// They are also tried along and across this many of the longest edges of the air.
const EDGES_TRIED: usize = 4;
/// About this many lines sample the air in each direction.
const SAMPLES: f64 = 40.0;
/// A loose end costs as much as a span this many times the size of the air, so more than any span.
const LOOSE_END: f64 = 10.0;

pub struct Bridge {
    /// The air and its anchors.
    pub area: Region,
    /// In degrees.
    pub angle: f64,
}

/// The bridges in the `solid` area of an island.
pub fn bridges(outline: &Region, solid: &Region, below: &Region, bead: Bead) -> Vec<Bridge> {
    // Where the air is narrower, each line can rest on its neighbour.
    let narrowest = 2.0 * bead.width;
    if solid.difference(below).without_specks(narrowest * narrowest).is_empty() {
        return Vec::new();
    }
    let ground = Boundary::of(below);
    let mut unbridged = solid.clone();
    let mut bridges = Vec::new();
    for air in outline.difference(below).opened(narrowest).islands() {
        let near = unbridged.intersection(&air.offset(ANCHOR * bead.width, Join::Sharp));
        let anchored: Region =
            near.islands().filter(|patch| !patch.intersection(&air).is_empty()).collect();
        if anchored.is_empty() {
            continue;
        }
        // A scrap beside the bridge is too small for lines of its own, and joins it.
        let rest = unbridged.difference(&anchored).opened(narrowest);
        let area = unbridged.difference(&rest.offset(0.01, Join::Sharp));
        bridges.push(Bridge { area, angle: best_angle(&air, &ground, bead) });
        unbridged = rest;
    }
    bridges
}

/// The direction in which most of the lines are held at both ends. Of equals, it is the one with
/// the shortest spans.
fn best_angle(air: &Region, ground: &Boundary, bead: Bead) -> f64 {
    let mut edges: Vec<Point> = air.edges().map(|(from, to)| to - from).collect();
    edges.sort_by(|a, b| b.length_squared().total_cmp(&a.length_squared()));
    let directions = edges.iter().take(EDGES_TRIED).flat_map(|edge| [*edge, edge.perp()]);
    let of_edges = directions.map(|direction| direction.to_angle().to_degrees());
    let all_round = (0..180 / ANGLE_STEP).map(|step| f64::from(step * ANGLE_STEP));

    let costs = of_edges.chain(all_round).map(|angle| (angle, cost(air, angle, ground, bead)));
    costs.min_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(0.0, |(angle, _)| angle)
}

/// The mean span of lines in one direction, weighted by their length. Loose ends add to a span.
fn cost(air: &Region, angle: f64, ground: &Boundary, bead: Bead) -> f64 {
    let size = air.bounds().size().length();
    // A thin strip of air needs closer lines to be sampled at all.
    let spacing = (size / SAMPLES).min(air.area() / size / 4.0).max(bead.spacing());
    let lines = Lines::at_angle(angle, spacing);
    let past_end = lines.direction * bead.width / 2.0;
    let mut total_length = 0.0;
    let mut total_cost = 0.0;
    for (from, to) in hatch_lines(air, lines.fitted_to(air)) {
        let length = from.distance(to);
        let ends = [from - past_end, to + past_end];
        let loose_ends = ends.into_iter().filter(|&end| !ground.contains(end)).count();
        total_length += length;
        total_cost += length * (length + LOOSE_END * size * loose_ends as f64);
    }
    if total_length > 0.0 { total_cost / total_length } else { f64::INFINITY }
}
