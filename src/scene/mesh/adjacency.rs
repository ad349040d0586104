//! Which triangle lies across each edge: a mesh in, the twin of each half-edge out, with the edges
//! that are open, flipped or non-manifold.
//!
//! Half-edge `3t + i` runs from corner `i` of triangle `t` to its next corner. The half-edges of
//! one edge have the same lower vertex. So they are first sorted into blocks by that vertex, and
//! each block then pairs its own, in a hash table that fits the cache.

use super::triangles::{BATCH, Mesh};
use crate::work::parallel;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// In place of a half-edge.
const NONE: u32 = u32::MAX;
/// Vertices in a block.
const BLOCK: usize = 512;
/// Blocks that a thread pairs with one table.
const BLOCKS_AT_ONCE: usize = 8;
/// Every run has an entry for every block, so the runs must not multiply with the mesh.
const MOST_RUNS: usize = 32;

/// The twins of a mesh's half-edges, and its faulty edges.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Adjacency {
    twins: Vec<u32>,
    open_edges: usize,
    /// Edges between exactly two faces that run along them the same way, so that one of the faces
    /// is flipped.
    pub(super) clashes: Vec<[u32; 2]>,
    /// The half-edges of each edge that more than two faces share.
    pub(super) non_manifold: Vec<Vec<u32>>,
}

impl Adjacency {
    /// Pairs half-edges that run opposite ways, in linear time.
    pub fn of(mesh: &Mesh) -> Self {
        let blocks = mesh.vertices.len().div_ceil(BLOCK);
        let length = mesh.triangles.len().div_ceil(MOST_RUNS).max(BATCH);
        let runs = mesh.triangles.chunks(length).enumerate();
        let runs = parallel::each(runs, |(run, triangles)| {
            SortedHalfEdges::of(triangles, run * length, blocks)
        });

        let twins: Vec<AtomicU32> =
            vec![0; 3 * mesh.triangles.len()].into_iter().map(AtomicU32::new).collect();
        let pair = |table: &mut Table, block: usize| {
            table.pair(mesh, runs.iter().map(|run| run.block(block)), &twins)
        };
        let faults = parallel::each((0..blocks).step_by(BLOCKS_AT_ONCE), |first| {
            let mut table = Table::default();
            (first..blocks.min(first + BLOCKS_AT_ONCE))
                .map(|block| pair(&mut table, block))
                .collect::<Vec<_>>()
        });

        let mut whole = Self {
            twins: twins.into_iter().map(AtomicU32::into_inner).collect(),
            ..Self::default()
        };
        for block in faults.into_iter().flatten() {
            whole.open_edges += block.open_edges;
            whole.clashes.extend(block.clashes);
            whole.non_manifold.extend(block.non_manifold);
        }
        whole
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
        self.open_edges
    }

    pub fn is_closed(&self) -> bool {
        self.open_edges == 0
    }
}

/// The half-edges of some consecutive triangles, sorted by block.
struct SortedHalfEdges {
    /// Each is `4t + i`, which is quicker to take apart than `3t + i`.
    corners: Vec<u32>,
    /// Where each block starts in `corners`.
    starts: Vec<u32>,
}

impl SortedHalfEdges {
    /// A counting sort. `first` is the index of the first of these triangles in the mesh.
    fn of(triangles: &[[u32; 3]], first: usize, blocks: usize) -> Self {
        let blocks_of = |&[a, b, c]: &[u32; 3]| {
            [a.min(b), b.min(c), c.min(a)].map(|lower| lower as usize / BLOCK)
        };
        let mut starts = vec![0; blocks + 2];
        for triangle in triangles {
            for block in blocks_of(triangle) {
                starts[block + 2] += 1;
            }
        }
        for block in 1..starts.len() {
            starts[block] += starts[block - 1];
        }
        // Each block's start is one entry late, and moves into place as the block before it fills.
        let mut corners = vec![0; 3 * triangles.len()];
        for (index, triangle) in (first as u32..).zip(triangles) {
            for (corner, block) in (0..).zip(blocks_of(triangle)) {
                let next = &mut starts[block + 1];
                corners[*next as usize] = 4 * index + corner;
                *next += 1;
            }
        }
        Self { corners, starts }
    }

    fn block(&self, block: usize) -> &[u32] {
        &self.corners[self.starts[block] as usize..self.starts[block + 1] as usize]
    }
}

/// The edges of one block. Its buffers serve the next block too.
#[derive(Default)]
struct Table {
    /// An edge's two vertices, or zero in a free slot.
    edges: Vec<u64>,
    /// Two for each slot: the half-edge that rises from the lower vertex, and the one that falls to
    /// it.
    sides: Vec<u32>,
    entries: Vec<Entry>,
}

/// A half-edge, and its index in `Table::sides`. Entries sort by edge, and then by direction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    side: u32,
    half_edge: u32,
}

impl Table {
    /// Writes the twins of a block's half-edges, and returns its faults.
    fn pair<'a>(
        &mut self,
        mesh: &Mesh,
        runs: impl Iterator<Item = &'a [u32]> + Clone,
        twins: &[AtomicU32],
    ) -> Adjacency {
        let slots = (runs.clone().map(<[u32]>::len).sum::<usize>() * 2 + 2).next_power_of_two();
        self.edges.clear();
        self.edges.resize(slots, 0);
        self.sides.clear();
        self.sides.resize(2 * slots, NONE);
        self.entries.clear();
        let edges = &mut self.edges[..];
        let sides = &mut self.sides[..];
        let shift = 64 - slots.trailing_zeros();

        // Enter each half-edge at its edge's slot. A slot is contested if a side is taken twice.
        let mut contested = Vec::new();
        for run in runs {
            self.entries.extend(run.iter().map(|&entry| {
                let triangle = &mesh.triangles[entry as usize / 4];
                let corner = entry as usize % 4;
                let from = triangle[corner];
                let to = triangle[[1, 2, 0, 0][corner]];
                let edge = !(u64::from(from.min(to)) << 32 | u64::from(from.max(to)));
                let mut slot = (edge.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> shift) as usize;
                // Free and found are equally likely, so one branch tests for both.
                while edges[slot].min(edges[slot] ^ edge) != 0 {
                    slot = (slot + 1) & (slots - 1);
                }
                edges[slot] = edge;
                let side = 2 * slot + usize::from(from > to);
                let half_edge = entry - entry / 4;
                if std::mem::replace(&mut sides[side], half_edge) != NONE {
                    contested.push(slot);
                }
                Entry { side: side as u32, half_edge }
            }));
        }

        // A half-edge's twin is on the other side of its slot.
        let mut faults = Adjacency::default();
        for &Entry { side, half_edge } in &self.entries {
            let twin = sides[side as usize ^ 1];
            twins[half_edge as usize].store(twin, Relaxed);
            faults.open_edges += usize::from(twin == NONE);
        }
        if !contested.is_empty() {
            for slot in contested {
                edges[slot] = 0;
            }
            self.entries.retain(|entry| edges[entry.side as usize / 2] == 0);
            self.entries.sort_unstable();
            for edge in self.entries.chunk_by(|a, b| a.side / 2 == b.side / 2) {
                pair_contested(edge, twins, &mut faults);
            }
        }
        faults
    }
}

/// Pairs an edge again along which two half-edges run the same way.
fn pair_contested(edge: &[Entry], twins: &[AtomicU32], faults: &mut Adjacency) {
    match edge {
        [a, b] => faults.clashes.push([a.half_edge, b.half_edge]),
        _ => faults.non_manifold.push(edge.iter().map(|entry| entry.half_edge).collect()),
    }
    let (rising, falling) = edge.split_at(edge.partition_point(|entry| entry.side % 2 == 0));
    for (own, others) in [(rising, falling), (falling, rising)] {
        for (index, &Entry { half_edge, .. }) in own.iter().enumerate() {
            let twin = others.get(index).map_or(NONE, |other| other.half_edge);
            let before = twins[half_edge as usize].swap(twin, Relaxed);
            faults.open_edges += usize::from(twin == NONE && before != NONE);
        }
    }
}
