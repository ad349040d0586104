//! Cuts rings at their crossings, and joins the stretches that bound the result.
//!
//! Between two crossings, the winding numbers beside a ring stay the same. A stretch is kept if the
//! rule holds on just one of its sides, and is turned to have that side on its left. One kept
//! stretch then leaves each crossing that another reaches, so following them gives the outlines.
//!
//! ```text
//!   +-------+                +-------+
//!   | 1 +---x---+            |       x---+
//!   |   | 2 |   |    union   |           |
//!   +---x---+ 1 |            +---x       |
//!       +-------+                +-------+
//! ```

use super::crossings::Passage;
use super::rings::{Extent, GridPoint, Polygon, Ring, RingSpan, Rings, rank, tidy, turn, winding};
use super::rule::{Rule, Windings};
use crate::geometry::ring::ring_edges;

/// The way from one crossing to the next, with the result on its left.
#[derive(Clone, Copy)]
struct Stretch<'a> {
    start: GridPoint,
    /// In the ring's own order. A stretch that passes its ring's first corner has corners before
    /// and after that.
    corners: [&'a [GridPoint]; 2],
    is_reversed: bool,
    end_crossing: usize,
    /// Where one stretch starts with the passage that another ends with, the outline runs straight
    /// through the crossing.
    start_passage: usize,
    end_passage: usize,
}

/// There is no answer if the result touches itself at a crossing.
pub fn join(rings: &Rings, passages: Vec<Passage>, rule: Rule) -> Option<Vec<Polygon>> {
    // For each crossing, the stretch that leaves it.
    let mut leaving: Vec<Option<Stretch>> = vec![None; passages.len() / 2];
    let mut outlines: Vec<Ring> = Vec::new();
    let mut done = 0;
    for (index, ring) in rings.list.iter().enumerate() {
        let count = passages[done..].partition_point(|passage| passage.edge < ring.last);
        let own = done..done + count;
        done = own.end;
        let mut left = winding_at_start(rings, index);
        if own.is_empty() {
            // A ring that nothing crosses is kept or dropped whole.
            if let Some(is_reversed) = direction(left, ring, rule) {
                let mut outline = Vec::new();
                extend(&mut outline, [&rings.points[ring.first..ring.last], &[]], is_reversed);
                outlines.push(outline);
            }
            continue;
        }
        for from in own.clone() {
            left = [0, 1].map(|side| left[side] + passages[from].change[side]);
            let Some(is_reversed) = direction(left, ring, rule) else { continue };
            let to = if from + 1 < own.end { from + 1 } else { own.start };
            let after = passages[from].edge + 1;
            let until = passages[to].edge + 1;
            let corners = if to > from {
                [&rings.points[after..until], &[]]
            } else {
                [&rings.points[after..ring.last], &rings.points[ring.first..until]]
            };
            let start_passage = if is_reversed { to } else { from };
            let end_passage = if is_reversed { from } else { to };
            let stretch = Stretch {
                start: passages[start_passage].at,
                corners,
                is_reversed,
                end_crossing: passages[end_passage].crossing,
                start_passage,
                end_passage,
            };
            if leaving[passages[start_passage].crossing].replace(stretch).is_some() {
                return None;
            }
        }
    }
    for first in 0..leaving.len() {
        if leaving[first].is_some() {
            outlines.push(follow(&mut leaving, first)?);
        }
    }
    nest(outlines)
}

/// The winding numbers on the left of a ring's first edge.
fn winding_at_start(Rings { points, list }: &Rings, index: usize) -> Windings {
    let ring = &list[index];
    let corner = points[ring.first];
    let mut sum = [0; 2];
    for (other_index, other) in list.iter().enumerate() {
        if other_index != index && other.extent.holds(corner) {
            let edges = points[other.first..=other.last].windows(2).map(|pair| (pair[0], pair[1]));
            sum[other.side as usize] += winding(edges, corner);
        }
    }
    // Nothing of the ring lies beyond its least corner, so its own inside is on the left there
    // exactly if it turns left.
    let turns_left = turn(points[ring.last - 1], corner, points[ring.first + 1]) > 0;
    sum[ring.side as usize] += i32::from(turns_left);
    sum
}

/// If a stretch with these winding numbers on its left bounds the result: whether to reverse it.
fn direction(left: Windings, ring: &RingSpan, rule: Rule) -> Option<bool> {
    let mut right = left;
    right[ring.side as usize] -= 1;
    (rule.holds(left) != rule.holds(right)).then_some(rule.holds(right))
}

fn extend(outline: &mut Ring, corners: [&[GridPoint]; 2], is_reversed: bool) {
    let start = outline.len();
    for part in corners {
        outline.extend_from_slice(part);
    }
    if is_reversed {
        outline[start..].reverse();
    }
}

/// Takes stretch after stretch from the crossing `first`, until they lead back to it.
fn follow(leaving: &mut [Option<Stretch>], first: usize) -> Option<Ring> {
    let opening = leaving[first].take()?;
    let mut stretch = opening;
    let mut outline = Vec::new();
    loop {
        extend(&mut outline, stretch.corners, stretch.is_reversed);
        let is_last = stretch.end_crossing == first;
        let next = if is_last { opening } else { leaving[stretch.end_crossing].take()? };
        if next.start_passage != stretch.end_passage {
            outline.push(next.start);
        }
        if is_last {
            return Some(outline);
        }
        stretch = next;
    }
}

#[derive(Clone, Copy)]
struct Size {
    extent: Extent,
    /// Twice the area, in square units of the grid. It is negative for a hole.
    area: i64,
}

/// Tidies a ring and measures it, unless it is a sliver: rounding its crossings to the grid may
/// have turned one that is only a few units thick inside out.
fn measured(mut ring: Ring) -> Option<(Ring, Size)> {
    let extent = tidy(&mut ring, 0)?;
    let triangles = ring.windows(2).map(|pair| turn(ring[0], pair[0], pair[1]));
    let area = triangles.fold(0, i64::wrapping_add);
    let length = i64::from((extent.max - extent.min).max_element());
    (area.abs() > 4 * length).then_some((ring, Size { extent, area }))
}

/// Gives each hole to the smallest outline round it. Polygons, holes and corners are ordered as
/// `i_overlay` orders them.
fn nest(outlines: Vec<Ring>) -> Option<Vec<Polygon>> {
    let mut rings: Vec<(Ring, Size)> = outlines.into_iter().filter_map(measured).collect();
    // From left to right, so an outline comes before its holes.
    rings.sort_unstable_by_key(|(ring, _)| rank(ring[0]));
    let mut polygons: Vec<Polygon> = Vec::new();
    let mut sizes: Vec<Size> = Vec::new();
    for (mut ring, size) in rings {
        if size.area > 0 {
            ring.rotate_right(1);
            polygons.push(vec![ring]);
            sizes.push(size);
            continue;
        }
        let surrounds = |&index: &usize| {
            let could_hold = sizes[index].area > -size.area && sizes[index].extent.holds(ring[0]);
            could_hold && winding(ring_edges(&polygons[index][0]), ring[0]) != 0
        };
        let owner = (0..polygons.len()).filter(surrounds).min_by_key(|&index| sizes[index].area)?;
        polygons[owner].push(ring);
    }
    Some(polygons)
}
