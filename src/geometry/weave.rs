//! Cuts an infill pattern's curves at a region's boundary, and joins the pieces along that
//! boundary, so that they can be drawn as a few long strokes.
//!
//! ```text
//!     ( ( ( (
//!   +-)-)-)-)-+      +---------+      +---._.---+
//!   | ( ( ( ( | clip | ( ( ( ( | link | ( ( ( ( |
//!   +-)-)-)-)-+      +---------+      +-'-'-'-'-+
//!     ( ( ( (
//! ```
//!
//! End `2n` is the start of piece `n`, and end `2n + 1` its finish, so `end ^ 1` is the other end.

use super::boundary::{Boundary, RingCorner};
use super::point::Point;
use super::stroke::{Stroke, StrokePoint};
use std::iter::once;

/// An end this near to the boundary, in mm, lies on it. It allows for rounding only.
const ON_BOUNDARY: f64 = 0.002;

/// The pieces of a curve that lie inside. The curve must start and end outside.
pub fn clip(boundary: &Boundary, curve: &Stroke) -> Vec<Stroke> {
    let mut pieces = Vec::new();
    // The piece so far, while the curve is inside.
    let mut open: Option<Vec<StrokePoint>> = None;
    for (a, b) in curve.segments() {
        for crossing in boundary.grid.crossings((a.at, b.at)) {
            let at = a.lerp(b, crossing.share);
            if crossing.enters {
                open = Some(vec![at]);
            } else if let Some(mut points) = open.take() {
                points.push(at);
                pieces.push(Stroke { points });
            }
        }
        if let Some(points) = &mut open {
            points.push(b);
        }
    }
    pieces
}

/// Where an end of a piece meets the boundary.
#[derive(Clone, Copy)]
struct Contact {
    end: usize,
    /// The start of the edge that it lies on.
    edge: RingCorner,
    /// From that start.
    distance: f64,
    at: Point,
}

/// The way along the boundary from one end to a neighbouring one.
#[derive(Clone)]
struct Link {
    /// The end that it leads to.
    to: usize,
    /// The boundary's corners on the way.
    corners: Vec<Point>,
    length: f64,
}

/// Goes on from the end of each piece to the nearer free end beside it, if that is within
/// `max_link` along the boundary.
pub fn link(boundary: &Boundary, pieces: &[Stroke], max_link: f64) -> Vec<Stroke> {
    let links = links(boundary, pieces, max_link);
    let mut used = vec![false; pieces.len()];
    let mut strokes = Vec::new();
    for first in 0..pieces.len() {
        if used[first] {
            continue;
        }
        used[first] = true;
        let mut points = pieces[first].points.clone();
        // The stroke grows from the piece's finish, is turned round, and grows from its start.
        for mut end in [2 * first + 1, 2 * first] {
            while let Some(link) = links[end].iter().find(|link| !used[link.to / 2]) {
                used[link.to / 2] = true;
                append(&mut points, link, &pieces[link.to / 2]);
                end = link.to ^ 1;
            }
            points.reverse();
        }
        points.dedup();
        strokes.push(Stroke { points });
    }
    strokes
}

/// Adds a link and the piece that it leads to. The link is as wide as the narrower of its ends.
fn append(points: &mut Vec<StrokePoint>, link: &Link, piece: &Stroke) {
    let mut next = piece.points.clone();
    if link.to % 2 == 1 {
        next.reverse();
    }
    let last = points[points.len() - 1];
    let width = last.width.min(next[0].width);
    let way = once(last.at).chain(link.corners.iter().copied()).chain([next[0].at]);
    points.extend(way.map(|at| StrokePoint { at, width }).chain(next));
}

/// For each end, the ways to its two neighbours, the shorter first.
fn links(boundary: &Boundary, pieces: &[Stroke], max_link: f64) -> Vec<Vec<Link>> {
    let mut links: Vec<Vec<Link>> = vec![Vec::new(); 2 * pieces.len()];
    for on_ring in contacts(boundary, pieces).chunk_by(|a, b| a.edge.ring == b.edge.ring) {
        let ring = &boundary.rings[on_ring[0].edge.ring];
        for (index, from) in on_ring.iter().enumerate() {
            let to = on_ring[(index + 1) % on_ring.len()];
            // The way from the last contact to the first passes the ring's start.
            let last = to.edge.corner + if index + 1 == on_ring.len() { ring.len() } else { 0 };
            let passed = from.edge.corner + 1..=last;
            let corners: Vec<Point> = passed.map(|corner| ring[corner % ring.len()]).collect();
            let way = once(from.at).chain(corners.iter().copied()).chain([to.at]);
            let length = Stroke::line(way, 0.0).length();
            if length <= max_link {
                let backward = corners.iter().rev().copied().collect();
                links[to.end].push(Link { to: from.end, corners: backward, length });
                links[from.end].push(Link { to: to.end, corners, length });
            }
        }
    }
    for ways in &mut links {
        ways.sort_by(|a, b| a.length.total_cmp(&b.length));
    }
    links
}

/// The ends that lie on the boundary, in order round each of its rings.
fn contacts(boundary: &Boundary, pieces: &[Stroke]) -> Vec<Contact> {
    let ends = pieces.iter().flat_map(|piece| [piece.start(), piece.end()]);
    let mut contacts = Vec::new();
    for (end, at) in ends.enumerate() {
        if let Some(nearest) = boundary.grid.nearest(at, ON_BOUNDARY) {
            let (corner, _) = nearest.edge;
            let edge = boundary.edge_starts[nearest.index];
            contacts.push(Contact { end, edge, distance: corner.distance(at), at });
        }
    }
    contacts.sort_by(|a, b| a.edge.cmp(&b.edge).then(a.distance.total_cmp(&b.distance)));
    contacts
}
