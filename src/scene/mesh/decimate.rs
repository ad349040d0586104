//! Fewer triangles for the same shape, by collapsing edges. A closed manifold mesh stays one.
//!
//! Each vertex has a quadric, which measures how far a point is from the faces that the vertex
//! stands for. Rounds of collapses take every edge whose error is allowed, and the allowance grows
//! from round to round. That needs no priority queue.

use super::adjacency::Adjacency;
use super::quadric::Quadric;
use super::shells::shells;
use super::triangles::Mesh;
use crate::message::Result;
use crate::work::progress::Progress;
use glam::{DVec3, Vec3};
use rustc_hash::FxHashSet;

/// The error at which collapsing starts, at which it may stop, and at which it must, as shares of
/// the detail's size.
const FIRST_ERROR: f64 = 0.005;
const USUAL_ERROR: f64 = 0.2;
const LAST_ERROR: f64 = 1.0;
/// More triangles than this round one vertex make slivers and slow walks.
const MOST_NEIGHBOURS: usize = 20;
/// In place of the vertices of a triangle that has collapsed.
const GONE: u32 = u32::MAX;

/// A mesh as half-edges, while it is being thinned out.
struct Collapser<'a> {
    vertices: &'a mut [Vec3],
    /// The vertex at which each half-edge starts.
    starts: &'a mut [u32],
    twins: Vec<u32>,
    quadrics: Vec<Quadric>,
    /// The round in which each vertex last changed. It rests until the next, so that the mesh thins
    /// out evenly.
    changed: Vec<u32>,
    /// The last cost of each half-edge. Collapses only add planes, so it is not worked out again
    /// until it is allowed.
    costs: Vec<f32>,
    /// The half-edges that leave each end of the edge that `is_safe` last looked at.
    fans: [Vec<usize>; 2],
}

/// The half-edge that follows in the same triangle.
fn next(half_edge: usize) -> usize {
    if half_edge % 3 == 2 { half_edge - 2 } else { half_edge + 1 }
}

fn previous(half_edge: usize) -> usize {
    next(next(half_edge))
}

impl Mesh {
    /// `detail` is the size of the mesh's triangles. The error grows beyond the usual only to meet
    /// the budget, which is a count of triangles.
    ///
    /// If it is stopped, the mesh is left half collapsed and must be dropped.
    pub(crate) fn decimate(
        &mut self,
        detail: f64,
        budget: usize,
        progress: Progress,
    ) -> Result<()> {
        let mut quadrics = vec![Quadric::default(); self.vertices.len()];
        for (index, triangle) in self.triangles.iter().enumerate() {
            let [a, b, c] = self.corners(index);
            let doubled_area = (b - a).cross(c - a);
            let weight = doubled_area.length() / (6.0 * detail * detail);
            let plane = Quadric::plane(a, doubled_area.normalize_or_zero(), weight);
            for &vertex in triangle {
                quadrics[vertex as usize] += plane;
            }
        }
        let mut left = self.triangles.len();
        let twins = Adjacency::of(self).into_twins();
        let changed = vec![0; self.vertices.len()];
        let vertices = &mut self.vertices[..];
        let starts = self.triangles.as_flattened_mut();
        let mut collapser = Collapser {
            costs: vec![0.0; starts.len()],
            vertices,
            starts,
            twins,
            quadrics,
            changed,
            fans: Default::default(),
        };
        let mut error = FIRST_ERROR;
        for round in 1.. {
            progress.check_stop()?;
            let removed = 2 * collapser.round(round, (error * detail).powi(2));
            left -= removed;
            let limit = if left > budget { LAST_ERROR } else { USUAL_ERROR };
            if error >= limit && removed * 100 <= left {
                break;
            }
            // Allow more once a round finds little to do.
            if error < limit && removed * 8 <= left {
                error = (error * 1.6).min(limit);
            }
        }
        self.triangles.retain(|triangle| triangle[0] != GONE);
        self.drop_unused_vertices();
        self.part_coincident_vertices();
        Ok(())
    }

    /// Leaves out crumbs and bubbles.
    pub(crate) fn drop_shells_under(&mut self, volume: f64) {
        let adjacency = Adjacency::of(self);
        let mut is_kept = vec![true; self.triangles.len()];
        for shell in shells(self, &adjacency).iter().filter(|shell| shell.volume.abs() < volume) {
            for triangle in shell.triangles() {
                is_kept[triangle] = false;
            }
        }
        let mut is_kept = is_kept.into_iter();
        self.triangles.retain(|_| is_kept.next() == Some(true));
    }

    /// STL has no indices, so a reader would weld two vertices at one place and pinch the surface.
    fn part_coincident_vertices(&mut self) {
        let mut taken = FxHashSet::default();
        for vertex in &mut self.vertices {
            while !taken.insert((vertex.as_dvec3() * 1e5).round().as_i64vec3()) {
                vertex.x = (vertex.x + 1e-4).next_up();
            }
        }
    }
}

impl Collapser<'_> {
    /// Collapses each edge that costs no more than `most_cost`, and returns how many there were.
    fn round(&mut self, round: u32, most_cost: f64) -> usize {
        let mut count = 0;
        for edge in 0..self.starts.len() {
            if f64::from(self.costs[edge]) > most_cost
                || self.starts[edge] == GONE
                || self.twins[edge] as usize <= edge
            {
                continue;
            }
            let [a, b] = [edge, next(edge)].map(|half_edge| self.starts[half_edge] as usize);
            if self.changed[a] == round || self.changed[b] == round {
                continue;
            }
            let mut quadric = self.quadrics[a];
            quadric += self.quadrics[b];
            let target =
                quadric.least_near(self.vertices[a].midpoint(self.vertices[b]).as_dvec3(), 1e-3);
            let cost = quadric.at(target);
            self.costs[edge] = cost as f32;
            if cost <= most_cost && self.is_safe(edge, target) {
                self.collapse(edge);
                self.vertices[a] = target.as_vec3();
                self.quadrics[a] = quadric;
                self.changed[a] = round;
                count += 1;
            }
        }
        count
    }

    /// Gathers the half-edges that leave each end, and checks that no two sheets fuse and no
    /// triangle turns over.
    fn is_safe(&mut self, edge: usize, target: DVec3) -> bool {
        for (fan, first) in self.fans.iter_mut().zip([edge, self.twins[edge] as usize]) {
            fan.clear();
            let onward = |&half_edge: &usize| {
                Some(self.twins[previous(half_edge)] as usize).filter(|&onward| onward != first)
            };
            fan.extend(std::iter::successors(Some(first), onward));
        }
        let [from_a, from_b] = &self.fans;
        if !(7..=MOST_NEIGHBOURS + 4).contains(&(from_a.len() + from_b.len())) {
            return false;
        }
        // The ends may share only two neighbours: the tips of the edge's own triangles.
        let end = |half_edge: usize| self.starts[next(half_edge)];
        let shared = from_a
            .iter()
            .filter(|&&one| from_b.iter().any(|&other| end(one) == end(other)))
            .count();
        let at = |half_edge: usize| self.vertices[self.starts[half_edge] as usize].as_dvec3();
        let keeps_its_side = |&half_edge: &usize| {
            let p = at(next(half_edge));
            let q = at(previous(half_edge));
            let before = (p - at(half_edge)).cross(q - at(half_edge));
            let after = (p - target).cross(q - target);
            let agreement = before.dot(after);
            before.length_squared() < 1e-10
                || agreement > 0.0
                    && agreement * agreement
                        > 0.1 * before.length_squared() * after.length_squared()
        };
        // The first and last of each fan are the two triangles that vanish.
        shared == 2 && self.fans.iter().all(|fan| fan[1..fan.len() - 1].iter().all(keeps_its_side))
    }

    /// Merges the edge's end into its start. `is_safe` must have been called on it last.
    fn collapse(&mut self, edge: usize) {
        let kept = self.starts[edge];
        for &half_edge in &self.fans[1] {
            self.starts[half_edge] = kept;
        }
        // Each of the edge's triangles goes, and its two other neighbours become each other's.
        for side in [edge, self.twins[edge] as usize] {
            let [left, right] = [next(side), previous(side)].map(|half_edge| self.twins[half_edge]);
            self.twins[left as usize] = right;
            self.twins[right as usize] = left;
            self.starts[side - side % 3..][..3].fill(GONE);
        }
    }
}
