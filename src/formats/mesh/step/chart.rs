//! Lays a face out flat: its segments in space go in, and the same in the plane of u and v come
//! out, within a rectangle.
//!
//! A closed parameter is cut open at a value of our own choice, whatever seams the file has. The
//! two sides of the rectangle there are the same line on the surface, and a segment that leaves by
//! one comes back by the other.
//!
//! ```text
//!   ┌───────────────┐ a pole: all one point
//!   │               │
//!   ├──╮         ╭──┤ a hole across the cut
//!   ├──╯         ╰──┤
//!   ├───────────────┤ a rim that goes all round
//!   └───────────────┘ a free side: beyond the face
//! ```

use super::boundary::Face;
use super::effort::Effort;
use super::surface::{MEETING, Surface, place};
use crate::geometry::Bounds;
use crate::message::Result;
use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// A place in the chart. A vertex has several if it lies at a pole or beside a cut.
#[derive(Clone, Copy)]
pub struct Node {
    pub place: DVec2,
    pub vertex: u32,
}

/// What lies along a side of the rectangle.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Free,
    Cut,
    /// With the face's vertex there, if it has one.
    Pole(Option<u32>),
}

pub struct Chart {
    pub segments: Vec<[Node; 2]>,
    pub bounds: Bounds,
    /// For each parameter, at its least and its greatest value.
    pub sides: [[Side; 2]; 2],
    /// A place that is known to lie in the face.
    pub inner: Option<DVec2>,
    /// How far the face's vertices lie from its surface, at most, in mm.
    pub misfit: f64,
}

impl Chart {
    pub fn of(surface: &Surface, face: &Face, vertices: &[DVec3], effort: &Effort) -> Result<Self> {
        let sides = [0, 1].map(|axis| {
            surface.poles[axis].map(|pole| match pole {
                _ if surface.parameters[axis].is_closed => Side::Cut,
                Some(_) => Side::Pole(None),
                None => Side::Free,
            })
        });
        let mut chart =
            Self { segments: Vec::new(), bounds: Bounds::of([]), sides, inner: None, misfit: 0.0 };
        let mut places = FxHashMap::default();
        let mut latest = None;
        for &vertex in face.segments.as_flattened() {
            if let Entry::Vacant(entry) = places.entry(vertex) {
                let point = vertices[vertex as usize];
                let place = *entry.insert(surface.place_of(point, latest, effort)?);
                chart.misfit = chart.misfit.max(surface.at(place).distance(point));
                latest = Some(place);
            }
        }
        let on_seam: Vec<&u32> = face.seam.iter().filter(|at| !places.contains_key(at)).collect();
        if let Some(&&vertex) = on_seam.get(on_seam.len() / 4) {
            chart.inner = Some(surface.place_of(vertices[vertex as usize], None, effort)?);
        }
        for segment in &face.segments {
            let nodes = segment.map(|vertex| Node { place: places[&vertex], vertex });
            chart.add(nodes, surface, vertices, effort)?;
        }
        for axis in 0..2 {
            if surface.parameters[axis].is_closed {
                chart.cut_open(axis, surface);
            } else {
                chart.enclose(axis, surface);
            }
        }
        Ok(chart)
    }

    /// Adds a segment. One that ends at a pole runs straight to that side.
    fn add(
        &mut self,
        mut nodes: [Node; 2],
        surface: &Surface,
        vertices: &[DVec3],
        effort: &Effort,
    ) -> Result<()> {
        let points = nodes.map(|node| vertices[node.vertex as usize]);
        for (axis, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let Some(pole) = surface.poles[axis][end] else { continue };
            let Some(index) = points.iter().position(|point| point.distance(pole) < MEETING) else {
                continue;
            };
            self.sides[axis][end] = Side::Pole(Some(nodes[index].vertex));
            let other = &mut nodes[1 - index];
            let along = surface.parameters[axis].along(end as f64);
            let mut poles = surface.poles.as_flattened().iter().flatten();
            if poles.any(|pole| points[1 - index].distance(*pole) < MEETING) {
                if points[0].distance(points[1]) < 2.0 * MEETING {
                    return Ok(());
                }
                let middle = surface.place_of(points[0].midpoint(points[1]), None, effort)?;
                other.place[1 - axis] = middle[1 - axis];
            }
            nodes[index].place = place(axis, along, other.place[1 - axis]);
        }
        self.segments.push(nodes);
        Ok(())
    }

    /// Sets the sides of an open parameter: at its poles, or else clear of the segments.
    fn enclose(&mut self, axis: usize, surface: &Surface) {
        let parameter = &surface.parameters[axis];
        let mut bounds = Bounds::of(self.segments.as_flattened().iter().map(|node| node.place));
        if self.segments.is_empty() {
            bounds =
                Bounds { min: DVec2::splat(parameter.low()), max: DVec2::splat(parameter.high()) };
        }
        let margin = bounds.size()[axis].max(parameter.span().min(1.0) / 10.0);
        let is_free = self.sides[axis].map(|side| side == Side::Free);
        self.bounds.min[axis] =
            if is_free[0] { bounds.min[axis] - margin } else { parameter.low() };
        self.bounds.max[axis] =
            if is_free[1] { bounds.max[axis] + margin } else { parameter.high() };
    }

    /// Cuts a closed parameter in the widest gap between nodes.
    fn cut_open(&mut self, axis: usize, surface: &Surface) {
        let parameter = &surface.parameters[axis];
        let period = parameter.span();
        let nodes = self.segments.as_flattened().iter();
        let mut values: Vec<f64> = nodes.map(|node| node.place[axis]).collect();
        values.sort_by(f64::total_cmp);
        values.extend(values.first().map(|first| first + period));
        let widest = values.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
        let low = widest.map_or(parameter.low(), |gap| gap[0].midpoint(gap[1]));
        let high = low + period;
        self.bounds.min[axis] = low;
        self.bounds.max[axis] = high;
        let wrap = |place: &mut DVec2| place[axis] = low + (place[axis] - low).rem_euclid(period);
        if let Some(inner) = &mut self.inner {
            wrap(inner);
        }

        for mut nodes in std::mem::take(&mut self.segments) {
            for node in &mut nodes {
                wrap(&mut node.place);
            }
            if !goes_round(nodes, axis, surface) {
                self.segments.push(nodes);
                continue;
            }
            let is_rising = nodes[0].place[axis] > nodes[1].place[axis];
            let [before, after] = if is_rising { nodes } else { [nodes[1], nodes[0]] };
            let beyond = after.place + DVec2::AXES[axis] * period;
            let share = (high - before.place[axis]) / (beyond - before.place)[axis];
            let across = before.place.lerp(beyond, share)[1 - axis];
            // The neighbouring face has no vertex at the cut, so an end of the segment stands in.
            let vertex = if share < 0.6 { before.vertex } else { after.vertex };
            let at_cut = |value: f64| Node { place: place(axis, value, across), vertex };
            for [from, to] in [[before, at_cut(high)], [at_cut(low), after]] {
                self.segments.push(if is_rising { [from, to] } else { [to, from] });
            }
        }
    }
}

/// Whether a segment goes by way of the cut, rather than across the rectangle.
fn goes_round([from, to]: [Node; 2], axis: usize, surface: &Surface) -> bool {
    let period = surface.parameters[axis].span();
    let share = (to.place - from.place)[axis].abs() / period;
    if !(0.25..0.75).contains(&share) {
        return share > 0.5;
    }
    // A spline's parameter may run unevenly, so that the shorter way in it is the longer in space.
    let middle = surface.at(from.place).midpoint(surface.at(to.place));
    let across = from.place.midpoint(to.place);
    let round = across + DVec2::AXES[axis] * period / 2.0;
    surface.at(round).distance(middle) < surface.at(across).distance(middle)
}
