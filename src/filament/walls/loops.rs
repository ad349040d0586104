//! Walls whose width follows the room that they have.
//!
//! Beads tile a region in strips one spacing wide. Each wall takes a strip round the edge of what is left, and the
//! thickness there, in spacings, decides how:
//!
//! ```text
//!   0.0 to 1.4   one bead down the middle
//!   1.4 to 2.6   a loop, narrowed or widened until its two sides meet
//!   2.6 and up   a loop of the usual width, with room inside for more
//! ```

use crate::geometry::{Edge, EdgeGrid, Join, Point, Region, Stroke, StrokePoint, medial_axis, ring_edges};
use crate::section::Bead;

/// The least thickness, in spacings, that takes two beads.
const TWO_BEADS: f64 = 1.4;
/// The narrowest gap between walls, in spacings, that gets a bead of its own.
const NARROWEST_GAP: f64 = 0.6;
/// The thinnest feature that is printed, as a share of the line width.
const THINNEST_FEATURE: f64 = 0.2;
/// Thinner features are widened to this share of the line width, because a nozzle cannot lay less on its own.
const THINNEST_WALL: f64 = 0.7;
/// Edges that part by more than 30° do not form a strip.
const FACING_COSINE: f64 = -0.866;
/// How far, in mm, the edge of a bead may move when points are dropped.
const TOLERANCE: f64 = 0.012;

pub struct Walls {
    /// The outermost first.
    pub levels: Vec<Vec<Stroke>>,
    /// Single beads where the inside is too narrow to fill.
    pub gaps: Vec<Stroke>,
    /// What is left to fill.
    pub inside: Region,
}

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

/// Lays up to `count` walls in an island. If it is the part's `outline`, the round sides of the first must stay within.
pub fn walls(island: &Region, is_outline: bool, count: usize, beads: WallBeads) -> Walls {
    let mut walls = Walls { levels: Vec::new(), gaps: Vec::new(), inside: Region::EMPTY };
    let mut room = island.clone();
    for level in 0..=count {
        let bead = if level == 0 { beads.outer } else { beads.inner };
        let spacing = bead.spacing();
        let core_depth = TWO_BEADS / 2.0 * spacing;
        let on_surface = is_outline && level == 0;
        let margin = if on_surface { bead.overlap() / 2.0 } else { 0.0 };
        let core = room.offset(-margin - core_depth, Join::Round);
        let mut strokes =
            single_beads(&room, &core.offset(core_depth + margin + TOLERANCE, Join::Sharp), on_surface, bead);
        if level == count {
            walls.gaps = strokes;
            walls.inside = core.offset(core_depth, Join::Sharp);
            break;
        }
        strokes.extend(fitted_loops(&core.offset(core_depth - spacing / 2.0, Join::Sharp), bead));
        if on_surface && strokes.is_empty() {
            strokes.extend(dab(island, bead));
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
    let solid = outline.without_holes();
    let centres = solid.offset(-bead.width / 2.0, Join::Sharp).without_holes().simplified(TOLERANCE / 4.0);
    if centres.is_empty() {
        return walls(&solid, true, 1, WallBeads::uniform(bead)).levels.concat();
    }
    centres.rings().map(|ring| Stroke::ring(&ring, bead.width)).collect()
}

/// Beads down the middle of what the loops leave of `room`.
fn single_beads(room: &Region, looped: &Region, on_surface: bool, bead: Bead) -> Vec<Stroke> {
    let spacing = bead.spacing();
    let (least, added) =
        if on_surface { (THINNEST_FEATURE * bead.width, 0.0) } else { (NARROWEST_GAP * spacing, bead.overlap()) };
    let narrowest = if on_surface { THINNEST_WALL * bead.width } else { 0.0 }.max(bead.height);
    let shortest = if on_surface { spacing / 4.0 } else { spacing };
    let mut strokes = Vec::new();
    for strip in room.difference(looped).without_specks(least * spacing).islands() {
        let before = strokes.len();
        let axes = medial_axis(&strip, least, spacing * 0.75).into_iter().filter(|stroke| stroke.length() >= shortest);
        strokes.extend(axes.map(|axis| reach_ends(axis.simplified(TOLERANCE), &strip, looped, spacing)));
        if strokes.len() == before && strip.area() > spacing * spacing {
            strokes.extend(dab(&strip, bead));
        }
    }
    for point in strokes.iter_mut().flat_map(|stroke| &mut stroke.points) {
        point.width = (point.width + added).min(1.6 * bead.width).max(narrowest);
    }
    strokes.iter().map(|stroke| stroke.simplified(TOLERANCE)).collect()
}

/// An axis stops short of its strip's ends, and veers toward a corner there. This runs it straight on: into a loop
/// that it meets, or until its round end fills a free one.
fn reach_ends(mut axis: Stroke, strip: &Region, looped: &Region, spacing: f64) -> Stroke {
    for _end in 0..if axis.is_closed() { 0 } else { 2 } {
        axis.points.reverse();
        if matches!(axis.points[..], [.., _, inner, end] if inner.at.distance(end.at) < 0.6 * spacing) {
            axis.points.pop();
        }
        let [.., inner, end] = &mut axis.points[..] else { break };
        let heading = (end.at - inner.at).normalize_or_zero();
        let room = strip.edges().filter_map(|edge| ray_hit(end.at, heading, edge)).fold(f64::INFINITY, f64::min);
        if room < 2.0 * spacing {
            let meets_loop = looped.contains(end.at + heading * (room + TOLERANCE));
            end.at +=
                heading * if meets_loop { room - spacing / 4.0 } else { room - end.width.max(spacing) / 2.0 }.max(0.0);
        }
    }
    axis
}

/// A short bead for a spot too small and too round for any other, such as the tip of a cone.
fn dab(island: &Region, bead: Bead) -> Option<Stroke> {
    let size = island.bounds().size();
    let centre = island.corners().sum::<Point>() / island.corners().count() as f64;
    let printable = island.area() >= (THINNEST_FEATURE * bead.width).powi(2) && size.max_element() < 4.0 * bead.width;
    let half = if size.x > size.y { Point::X } else { Point::Y } * size.max_element() / 6.0;
    let width =
        (island.area() / size.max_element()).min(1.6 * bead.width).max(THINNEST_WALL * bead.width).max(bead.height);
    (printable && island.contains(centre)).then(|| Stroke::line([centre - half, centre + half], width))
}

/// Loops along the edges of `centres`, with their outer side kept in place wherever their width changes.
fn fitted_loops(centres: &Region, bead: Bead) -> Vec<Stroke> {
    let grid = EdgeGrid::new(centres.edges().collect());
    centres.rings().map(|ring| fitted_loop(&ring, &grid, bead)).collect()
}

fn fitted_loop(ring: &[Point], grid: &EdgeGrid, bead: Bead) -> Stroke {
    let spacing = bead.spacing();
    let reach = (1.0 + NARROWEST_GAP) * spacing;
    let edges: Vec<Edge> = ring_edges(ring).collect();
    let facing: Vec<Vec<Edge>> = edges.iter().map(|&edge| facing_edges(edge, grid, reach)).collect();
    if facing.iter().all(Vec::is_empty) {
        return Stroke::ring(ring, bead.width).simplified(TOLERANCE / 4.0);
    }

    let inward = |(a, b): Edge| (b - a).perp().normalize_or_zero();
    // How much wider than usual the bead must be to meet the one across from it.
    let widening = |edge: usize, at: Point| {
        let across =
            facing[edge].iter().filter_map(|&other| ray_hit(at, inward(edges[edge]), other)).fold(reach, f64::min);
        (across < reach).then(|| (across.max((TWO_BEADS - 1.0) * spacing) - spacing) / 2.0)
    };
    let point = |at: Point, normal: Point, extra: f64| StrokePoint {
        at: at + normal * (extra / 2.0),
        width: (bead.width + extra).max(bead.height),
    };
    let mut points = Vec::new();
    for (index, &(a, b)) in edges.iter().enumerate() {
        let (before, after) = ((index + edges.len() - 1) % edges.len(), (index + 1) % edges.len());
        let (normal, last_normal) = (inward((a, b)), inward(edges[before]));
        let nudge = |toward: Point| a.move_towards(toward, TOLERANCE);
        let at_corner = widening(index, nudge(b)).or_else(|| widening(before, nudge(edges[before].0))).unwrap_or(0.0);
        points.push(point(a, (normal + last_normal) / (1.0 + normal.dot(last_normal)).max(0.5), at_corner));
        if [before, index, after].iter().any(|&edge| !facing[edge].is_empty()) {
            let pieces = (a.distance(b) / spacing).round() as usize;
            let between = (1..pieces).map(|piece| a.lerp(b, piece as f64 / pieces as f64));
            points.extend(between.map(|at| point(at, normal, widening(index, at).unwrap_or(0.0))));
        }
    }
    points.push(points[0]);
    Stroke { points }.simplified(TOLERANCE / 2.0)
}

/// The edges that run against `edge` on its inner side, within about `reach`.
fn facing_edges((a, b): Edge, grid: &EdgeGrid, reach: f64) -> Vec<Edge> {
    let (direction, length) = (b - a).normalize_and_length();
    let mut found = Vec::new();
    grid.near((a, b), reach, |(p, q)| {
        let along = direction.dot(q - p);
        if along < 0.0 && along * along > FACING_COSINE * FACING_COSINE * p.distance_squared(q) {
            let (near, far) = (direction.perp_dot(p - a), direction.perp_dot(q - a));
            let beside = direction.dot(p - a) > 0.0 && direction.dot(q - a) < length;
            if beside && near.max(far) > 0.0 && near.min(far) < reach && !found.contains(&(p, q)) {
                found.push((p, q));
            }
        }
    });
    found
}

/// The distance along a ray to a segment that lies ahead of it.
fn ray_hit(origin: Point, direction: Point, (p, q): Edge) -> Option<f64> {
    let turn = direction.perp_dot(q - p);
    let (distance, share) = ((p - origin).perp_dot(q - p) / turn, (p - origin).perp_dot(direction) / turn);
    (distance > 0.0 && (0.0..=1.0).contains(&share)).then_some(distance)
}
