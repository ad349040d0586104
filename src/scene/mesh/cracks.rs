//! Finds the patches of an unwelded mesh that face the wrong way, such as the wall of a bore.
//!
//! Faces that agree run along their common edge in opposite directions, and so do the two sides of
//! a crack. Each open edge is matched with the nearest one of another patch, and has a say by its
//! length. Patches are then joined along the longest cracks first, and in each group those that
//! disagree with the greater part of the area are wrong.

use super::adjacency::Adjacency;
use super::patches::{Neighbours, area_vector, bounds};
use super::point_tree::PointTree;
use super::triangles::Mesh;
use glam::DVec3;
use std::collections::{BTreeMap, BinaryHeap};

/// The widest crack, in mm. Two coarse polygons for one circle differ by about this much.
const WIDEST: f64 = 0.25;
/// A crack is also narrow beside the patches on its two sides: at most this share of their size.
const WIDEST_SHARE: f64 = 0.05;
/// Directions within 25° of one another count as the same.
const SAME_DIRECTION: f64 = 0.9;
/// With more open edges, or more pairs of them to compare, each layer is left to sort them out.
const MOST_EDGES: usize = 500_000;
const MOST_COMPARISONS: usize = 50_000_000;

struct OpenEdge {
    patch: usize,
    from: DVec3,
    to: DVec3,
    direction: DVec3,
    /// Square to the edge, into its triangle.
    inward: DVec3,
    /// How far from it the other side of a crack may be.
    reach: f64,
}

/// The triangles of the patches that disagree with those round them.
pub fn against_the_rest(mesh: &Mesh, adjacency: &Adjacency) -> Vec<usize> {
    if adjacency.is_closed() || adjacency.open_edges() > MOST_EDGES {
        return Vec::new();
    }
    let neighbours = Neighbours::of(adjacency);
    let patches = neighbours.patches(mesh);
    let edges = open_edges(mesh, &neighbours, &patches);
    let agreements = agreements(&edges).unwrap_or_default();
    if agreements.values().all(|&agreement| agreement >= 0.0) {
        return Vec::new();
    }
    let area = |patch: &Vec<usize>| -> f64 {
        patch.iter().map(|&triangle| area_vector(mesh, triangle).length()).sum()
    };
    let areas: Vec<f64> = patches.iter().map(area).collect();
    let is_wrong = minorities(&agreements, &areas);

    // Chance neighbours, such as solids that overlap, settle little of the rim of what is turned.
    let wrong_edges = edges.iter().filter(|edge| is_wrong[edge.patch]);
    let mut rim: f64 = wrong_edges.map(|edge| edge.from.distance(edge.to)).sum();
    let mut gain = 0.0;
    for (&[a, b], agreement) in &agreements {
        if is_wrong[a] != is_wrong[b] {
            gain -= agreement;
        } else if is_wrong[a] {
            rim -= agreement;
        }
    }
    if gain < rim / 2.0 {
        return Vec::new();
    }
    let wrong = patches.into_iter().zip(is_wrong).filter(|&(_, is_wrong)| is_wrong);
    wrong.flat_map(|(patch, _)| patch).collect()
}

fn open_edges(mesh: &Mesh, neighbours: &Neighbours, patches: &[Vec<usize>]) -> Vec<OpenEdge> {
    let mut edges = Vec::new();
    for (patch, triangles) in patches.iter().enumerate() {
        let (low, high) = bounds(mesh, triangles);
        let reach = WIDEST.min(WIDEST_SHARE * low.distance(high));
        for half_edge in neighbours.rim(triangles) {
            let mut corners = mesh.corners(half_edge / 3);
            corners.rotate_left(half_edge % 3);
            let [from, to, apex] = corners;
            let direction = (to - from).normalize_or_zero();
            let inward = (apex - from).reject_from_normalized(direction).normalize_or_zero();
            edges.push(OpenEdge { patch, from, to, direction, inward, reach });
        }
    }
    edges
}

/// For each two patches with a crack between them, the length of open edge that says that they
/// agree, less that which says that they do not.
fn agreements(edges: &[OpenEdge]) -> Option<BTreeMap<[usize; 2], f64>> {
    let middles: Vec<DVec3> = edges.iter().map(|edge| edge.from.midpoint(edge.to)).collect();
    let tree = PointTree::<3>::of(&middles);
    let mut gaps: Vec<f64> = edges.iter().map(|edge| edge.reach).collect();
    let mut partners: Vec<Option<&OpenEdge>> = vec![None; edges.len()];
    let mut comparisons = 0;
    for edge in edges {
        let low = edge.from.min(edge.to) - edge.reach;
        let high = edge.from.max(edge.to) + edge.reach;
        let length = edge.from.distance(edge.to);
        tree.search((low, high), &mut |index, middle| {
            comparisons += 1;
            let other = &edges[index];
            let along = (middle - edge.from).dot(edge.direction).clamp(0.0, length);
            let gap = middle.distance(edge.from + along * edge.direction);
            let is_parallel = edge.direction.dot(other.direction).abs() > SAME_DIRECTION;
            // Faces that lie on one another are two copies of a surface, not two sides of a crack.
            let is_copy = edge.inward.dot(other.inward) > SAME_DIRECTION;
            if gap < gaps[index].min(edge.reach)
                && other.patch != edge.patch
                && is_parallel
                && !is_copy
            {
                gaps[index] = gap;
                partners[index] = Some(edge);
            }
        });
        if comparisons > MOST_COMPARISONS {
            return None;
        }
    }
    let mut agreements = BTreeMap::new();
    for (edge, partner) in edges.iter().zip(partners) {
        let Some(partner) = partner else { continue };
        let pair = [edge.patch.min(partner.patch), edge.patch.max(partner.patch)];
        *agreements.entry(pair).or_default() -= (edge.to - edge.from).dot(partner.direction);
    }
    Some(agreements)
}

/// A way to reach a patch. The greatest is the surest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Link {
    /// The length of its crack, in µm.
    length: u64,
    patch: usize,
    is_against_seed: bool,
}

/// For each patch, whether it disagrees with the greater part of its group.
fn minorities(agreements: &BTreeMap<[usize; 2], f64>, areas: &[f64]) -> Vec<bool> {
    let mut cracks = vec![Vec::new(); areas.len()];
    for (&[a, b], &agreement) in agreements {
        cracks[a].push((b, agreement));
        cracks[b].push((a, agreement));
    }
    let mut is_reached = vec![false; areas.len()];
    let mut is_wrong = vec![false; areas.len()];
    for seed in 0..areas.len() {
        let mut links = BinaryHeap::from([Link { length: 0, patch: seed, is_against_seed: false }]);
        // The patches that agree with the seed, and those that do not.
        let mut sides = [Vec::new(), Vec::new()];
        while let Some(link) = links.pop() {
            if std::mem::replace(&mut is_reached[link.patch], true) {
                continue;
            }
            sides[usize::from(link.is_against_seed)].push(link.patch);
            links.extend(cracks[link.patch].iter().map(|&(patch, agreement)| Link {
                length: (agreement.abs() * 1000.0) as u64,
                patch,
                is_against_seed: link.is_against_seed != (agreement < 0.0),
            }));
        }
        let area = |side: usize| sides[side].iter().map(|&patch| areas[patch]).sum::<f64>();
        for &patch in &sides[usize::from(area(1) < area(0))] {
            is_wrong[patch] = true;
        }
    }
    is_wrong
}
