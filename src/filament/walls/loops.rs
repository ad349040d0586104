//! Walls whose width follows the room that they have.
//!
//! An island goes in, and its walls come out, with the area that they leave. Beads tile it in
//! strips one spacing wide. Each wall takes a strip round the edge of what is left, and the
//! thickness there, in spacings, decides how:
//!
//! ```text
//!   0.0 to 1.4   one bead down the middle
//!   1.4 to 2.6   a loop, narrowed or widened until its two sides meet
//!   2.6 and up   a loop of the usual width, with room inside for more
//! ```

use crate::filament::path::Walls;
use crate::geometry::{
    Edge, EdgeGrid, Join, Point, Region, Stroke, StrokePoint, medial_axis, ring_edges,
};
use crate::section::Bead;

/// The least thickness, in spacings, that takes two beads.
const TWO_BEADS: f64 = 1.4;
/// The narrowest gap between walls, in spacings, that gets a bead of its own.
const NARROWEST_GAP: f64 = 0.6;
/// The thinnest feature that is printed, as a share of the line width.
const THINNEST_FEATURE: f64 = 0.2;
/// Thinner features are widened to this share of the line width, because a nozzle cannot lay less
/// on its own.
const THINNEST_WALL: f64 = 0.7;
/// The widest that a single bead is made, as a share of the line width.
const WIDEST_BEAD: f64 = 1.6;
/// Two edges form a strip if they run against each other to within 30°.
const FACING_COSINE: f64 = -0.866;
/// How far, in mm, the edge of a bead may move when points are dropped.
const TOLERANCE: f64 = 0.012;

/// The usual beads of the outermost wall, and of all inside it.
#[derive(Clone, Copy, PartialEq)]
pub struct WallBeads {
    pub outer: Bead,
    pub inner: Bead,
}

impl WallBeads {
    pub fn uniform(bead: Bead) -> Self {
        Self { outer: bead, inner: bead }
    }
}

/// Lays up to `count` walls in an island. If its edge is the object's surface, the round sides of
/// the first wall must stay within it.
pub fn walls(island: &Region, is_surface: bool, count: usize, beads: WallBeads) -> Walls {
    let mut walls = Walls { levels: Vec::new(), gaps: Vec::new(), inside: Region::EMPTY };
    let mut room = island.clone();
    // One more round than there are walls finds the gaps and the inside.
    for depth in 0..=count {
        let bead = if depth == 0 { beads.outer } else { beads.inner };
        let spacing = bead.spacing();
        let on_surface = is_surface && depth == 0;
        let margin = if on_surface { bead.overlap() / 2.0 } else { 0.0 };

        // Shrinking the room to a core, and growing that again, leaves what is thick enough for a
        // loop. The rest gets single beads.
        let core_depth = TWO_BEADS / 2.0 * spacing;
        let core = room.offset(-margin - core_depth, Join::Round);
        let looped = core.offset(core_depth + margin + TOLERANCE, Join::Sharp);
        let mut strokes = single_beads(&room, &looped, on_surface, bead);
        if depth == count {
            walls.gaps = strokes;
            walls.inside = core.offset(core_depth, Join::Sharp);
            break;
        }
        let centres = core.offset(core_depth - spacing / 2.0, Join::Sharp);
        strokes.extend(fitted_loops(&centres, bead));
        if on_surface && strokes.is_empty() {
            strokes.extend(dot(island, bead));
        }
        walls.levels.push(strokes);
        room = core.offset(core_depth - spacing, Join::Round).simplified(TOLERANCE);
        if room.is_empty() {
            break;
        }
    }
    walls
}

/// The one wall of a vase, which has no holes. A tip too thin for a loop gets what fits.
pub fn vase_wall(outline: &Region, bead: Bead) -> Vec<Stroke> {
    let filled = outline.without_holes();
    let centres =
        filled.offset(-bead.width / 2.0, Join::Sharp).without_holes().simplified(TOLERANCE / 4.0);
    if centres.is_empty() {
        return walls(&filled, true, 1, WallBeads::uniform(bead)).levels.concat();
    }
    centres.rings().map(|ring| Stroke::ring(&ring, bead.width)).collect()
}

/// Beads down the middle of what the loops leave of `room`. On the surface they are features of the
/// object, and are printed however fine. Inside they only fill gaps.
fn single_beads(room: &Region, looped: &Region, on_surface: bool, bead: Bead) -> Vec<Stroke> {
    let spacing = bead.spacing();
    let thinnest = if on_surface { THINNEST_FEATURE * bead.width } else { NARROWEST_GAP * spacing };
    let shortest = if on_surface { spacing / 4.0 } else { spacing };
    let mut strokes = Vec::new();
    for strip in room.difference(looped).without_specks(thinnest * spacing).islands() {
        let count_before = strokes.len();
        for axis in medial_axis(&strip, thinnest, spacing * 0.75) {
            if axis.length() >= shortest {
                strokes.push(extended(axis.simplified(TOLERANCE), &strip, looped, spacing));
            }
        }
        if strokes.len() == count_before && strip.area() > spacing * spacing {
            strokes.extend(dot(&strip, bead));
        }
    }

    // So far each point has the width of its strip. Between walls a bead also fills their grooves.
    let grooves = if on_surface { 0.0 } else { bead.overlap() };
    let narrowest =
        if on_surface { bead.height.max(THINNEST_WALL * bead.width) } else { bead.height };
    for point in strokes.iter_mut().flat_map(|stroke| &mut stroke.points) {
        point.width = (point.width + grooves).min(WIDEST_BEAD * bead.width).max(narrowest);
    }
    strokes.iter().map(|stroke| stroke.simplified(TOLERANCE)).collect()
}

/// A medial axis stops short of its strip's ends, and veers toward a corner there. This runs it
/// straight on: into a loop that it meets, or until its round end fills a free end of the strip.
///
/// ```text
///   ──────────┐      ──────────┐
///   ───────╱  │  ─►  ───────── │
///   ──────────┘      ──────────┘
/// ```
fn extended(mut axis: Stroke, strip: &Region, looped: &Region, spacing: f64) -> Stroke {
    if axis.is_closed() {
        return axis;
    }
    // Each round works on the last point, and two turns leave the direction as it was.
    for _ in 0..2 {
        axis.points.reverse();
        if let [.., _, inner, end] = axis.points[..]
            && inner.at.distance(end.at) < 0.6 * spacing
        {
            axis.points.pop();
        }
        let [.., inner, end] = &mut axis.points[..] else { break };
        let heading = (end.at - inner.at).normalize_or_zero();
        let hits = strip.edges().filter_map(|edge| ray_hit(end.at, heading, edge));
        let ahead = hits.fold(f64::INFINITY, f64::min);
        if ahead < 2.0 * spacing {
            let meets_loop = looped.contains(end.at + heading * (ahead + TOLERANCE));
            let stop_short = if meets_loop { spacing / 4.0 } else { end.width.max(spacing) / 2.0 };
            end.at += heading * (ahead - stop_short).max(0.0);
        }
    }
    axis
}

/// A short bead for a spot too small and too round for any other, such as the tip of a cone.
fn dot(spot: &Region, bead: Bead) -> Option<Stroke> {
    let size = spot.bounds().size();
    let length = size.max_element();
    let centre = spot.corners().sum::<Point>() / spot.corners().count() as f64;
    let is_printable = spot.area() >= (THINNEST_FEATURE * bead.width).powi(2);
    if !(is_printable && length < 4.0 * bead.width && spot.contains(centre)) {
        return None;
    }
    let direction = if size.x > size.y { Point::X } else { Point::Y };
    let half = direction * length / 6.0;
    let narrowest = bead.height.max(THINNEST_WALL * bead.width);
    let width = (spot.area() / length).min(WIDEST_BEAD * bead.width).max(narrowest);
    Some(Stroke::line([centre - half, centre + half], width))
}

/// Loops along the edges of `centres`. Where two sides of a loop come near, both are narrowed or
/// widened until they just meet, and their outer edges stay in place.
fn fitted_loops(centres: &Region, bead: Bead) -> Vec<Stroke> {
    let grid = EdgeGrid::new(centres.edges().collect());
    centres.rings().map(|ring| fitted_loop(&ring, &grid, bead)).collect()
}

fn fitted_loop(ring: &[Point], grid: &EdgeGrid, bead: Bead) -> Stroke {
    let spacing = bead.spacing();
    // Sides that are farther apart leave room for a bead between them.
    let reach = (1.0 + NARROWEST_GAP) * spacing;
    let edges: Vec<Edge> = ring_edges(ring).collect();
    let facing: Vec<Vec<Edge>> =
        edges.iter().map(|&edge| facing_edges(edge, grid, reach)).collect();
    if facing.iter().all(Vec::is_empty) {
        return Stroke::ring(ring, bead.width).simplified(TOLERANCE / 4.0);
    }

    let inward = |(a, b): Edge| (b - a).perp().normalize_or_zero();
    // How much wider than usual the bead must be to meet the one across from it.
    let widening = |edge: usize, at: Point| {
        let hits = facing[edge].iter().filter_map(|&other| ray_hit(at, inward(edges[edge]), other));
        let across = hits.fold(reach, f64::min);
        (across < reach).then(|| (across.max((TWO_BEADS - 1.0) * spacing) - spacing) / 2.0)
    };
    let widened = |at: Point, normal: Point, extra: f64| StrokePoint {
        at: at + normal * (extra / 2.0),
        width: (bead.width + extra).max(bead.height),
    };
    let mut points = Vec::new();
    for (index, &(start, end)) in edges.iter().enumerate() {
        let previous = (index + edges.len() - 1) % edges.len();
        let next = (index + 1) % edges.len();
        let (previous_start, _) = edges[previous];
        let normal = inward((start, end));
        let previous_normal = inward(edges[previous]);

        // A corner is measured just beside it, on either edge, and moves along its mitre.
        let beside = |toward: Point| start.move_towards(toward, TOLERANCE);
        let extra =
            widening(index, beside(end)).or_else(|| widening(previous, beside(previous_start)));
        let mitre = (normal + previous_normal) / (1.0 + normal.dot(previous_normal)).max(0.5);
        points.push(widened(start, mitre, extra.unwrap_or(0.0)));

        // Where the width may change, the edge gets a point about every spacing.
        if [previous, index, next].iter().any(|&edge| !facing[edge].is_empty()) {
            let steps = (start.distance(end) / spacing).round() as usize;
            for step in 1..steps {
                let at = start.lerp(end, step as f64 / steps as f64);
                points.push(widened(at, normal, widening(index, at).unwrap_or(0.0)));
            }
        }
    }
    points.push(points[0]);
    Stroke { points }.simplified(TOLERANCE / 2.0)
}

/// The edges that run against an edge on its inner side, within about `reach`.
fn facing_edges((a, b): Edge, grid: &EdgeGrid, reach: f64) -> Vec<Edge> {
    let (direction, length) = (b - a).normalize_and_length();
    let mut found = Vec::new();
    grid.near((a, b), reach, |(p, q)| {
        let along = direction.dot(q - p);
        let runs_against =
            along < 0.0 && along * along > FACING_COSINE * FACING_COSINE * p.distance_squared(q);
        if !runs_against {
            return;
        }
        let p_depth = direction.perp_dot(p - a);
        let q_depth = direction.perp_dot(q - a);
        let is_in_reach = p_depth.max(q_depth) > 0.0 && p_depth.min(q_depth) < reach;
        let is_beside = direction.dot(p - a) > 0.0 && direction.dot(q - a) < length;
        if is_beside && is_in_reach && !found.contains(&(p, q)) {
            found.push((p, q));
        }
    });
    found
}

/// The distance along a ray to a segment that lies ahead of it.
fn ray_hit(origin: Point, direction: Point, (p, q): Edge) -> Option<f64> {
    let turn = direction.perp_dot(q - p);
    let distance = (p - origin).perp_dot(q - p) / turn;
    let share = (p - origin).perp_dot(direction) / turn;
    (distance > 0.0 && (0.0..=1.0).contains(&share)).then_some(distance)
}
