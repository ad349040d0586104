//! Which triangle lies across each edge.
//!
//! Half-edge `3t + i` runs from corner `i` of triangle `t` to its next corner.

use super::Mesh;

const NONE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub struct Adjacency {
    twins: Vec<u32>,
    /// Edges between exactly two faces that run along them the same way, so that one of the faces is flipped.
    pub(super) clashes: Vec<[u32; 2]>,
    /// The half-edges of each edge that more than two faces share.
    pub(super) crowded: Vec<Vec<u32>>,
}

impl Adjacency {
    /// Pairs half-edges that run opposite ways. They are bucketed by their lower vertex, so this takes linear time.
    pub fn of(mesh: &Mesh) -> Self {
        let ends = |half_edge: u32| {
            let (triangle, corner) = (mesh.triangles[half_edge as usize / 3], half_edge as usize % 3);
            (triangle[corner], triangle[(corner + 1) % 3])
        };
        let count = mesh.triangles.len() as u32 * 3;
        let mut starts = vec![0u32; mesh.vertices.len() + 1];
        (0..count).map(ends).for_each(|(from, to)| starts[from.min(to) as usize] += 1);
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        // Each entry is the higher vertex and the direction, then the half-edge.
        let mut entries = vec![(0u32, 0u32); count as usize];
        for half_edge in 0..count {
            let (from, to) = ends(half_edge);
            let start = &mut starts[from.min(to) as usize];
            *start -= 1;
            entries[*start as usize] = (from.max(to) * 2 + u32::from(from > to), half_edge);
        }

        let mut adjacency = Self { twins: vec![NONE; count as usize], clashes: Vec::new(), crowded: Vec::new() };
        for range in starts.windows(2) {
            let bucket = &mut entries[range[0] as usize..range[1] as usize];
            bucket.sort_unstable();
            bucket.chunk_by(|a, b| a.0 / 2 == b.0 / 2).for_each(|edge| adjacency.pair(edge));
        }
        adjacency
    }

    fn pair(&mut self, edge: &[(u32, u32)]) {
        match edge {
            [a, b] if a.0 == b.0 => self.clashes.push([a.1, b.1]),
            [_, _, _, ..] => self.crowded.push(edge.iter().map(|entry| entry.1).collect()),
            _ => {}
        }
        let (rising, falling) = edge.split_at(edge.partition_point(|entry| entry.0 % 2 == 0));
        for (&(_, a), &(_, b)) in rising.iter().zip(falling) {
            (self.twins[a as usize], self.twins[b as usize]) = (b, a);
        }
    }

    /// The half-edge that runs the other way along the same edge.
    pub fn twin(&self, half_edge: usize) -> Option<usize> {
        Some(self.twins[half_edge]).filter(|&twin| twin != NONE).map(|twin| twin as usize)
    }

    /// The twin of each half-edge of a closed mesh.
    pub(super) fn into_twins(self) -> Vec<u32> {
        self.twins
    }

    pub fn open_edges(&self) -> usize {
        self.twins.iter().filter(|&&twin| twin == NONE).count()
    }

    pub fn is_closed(&self) -> bool {
        !self.twins.contains(&NONE)
    }
}

/// The groups of triangles that hang together. `across` gives the triangle beyond a half-edge, and every triangle of a
/// group comes after one that it was reached from.
pub fn components(triangles: usize, across: impl Fn(usize) -> Option<usize>) -> Vec<Vec<usize>> {
    let mut seen = vec![false; triangles];
    let mut groups = Vec::new();
    for seed in 0..triangles {
        if std::mem::replace(&mut seen[seed], true) {
            continue;
        }
        let (mut group, mut next) = (vec![seed], 0);
        while let Some(&triangle) = group.get(next) {
            let neighbours = (0..3).filter_map(|corner| across(3 * triangle + corner));
            group.extend(neighbours.filter(|&neighbour| !std::mem::replace(&mut seen[neighbour], true)));
            next += 1;
        }
        groups.push(group);
    }
    groups
}
