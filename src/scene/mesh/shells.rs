//! Finds the shells of a mesh, which are its connected sets of triangles, and those of them that
//! are inside out. A cavity and a solid that is inside out both have negative volume; they differ
//! in that a cavity has a solid round it.

use super::adjacency::Adjacency;
use super::triangles::{BATCH, Mesh};
use super::winding::winding_numbers;
use crate::work::parallel;
use glam::{DAffine3, DVec3};
use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// Triangles that hang together.
pub struct MeshShell {
    /// Its triangles, as ranges of indices.
    runs: Vec<Range<usize>>,
    /// Negative if it faces inward.
    pub volume: f64,
    pub is_closed: bool,
}

impl MeshShell {
    pub fn triangles(&self) -> impl Iterator<Item = usize> + Clone {
        self.runs.iter().cloned().flatten()
    }
}

/// Consecutive triangles of one shell.
struct ShellRun {
    root: u32,
    triangles: Range<usize>,
    volume: f64,
    /// All of them have three neighbours.
    is_closed: bool,
}

/// The shells, in the order of their first triangles. An open one's volume is taken from the middle
/// of the mesh.
pub fn shells(mesh: &Mesh, adjacency: &Adjacency) -> Vec<MeshShell> {
    let (low, high) = mesh.bounds(DAffine3::IDENTITY);
    let middle = low.midpoint(high);
    let count = mesh.triangles.len();
    let sets = UnionFind { parents: (0..count as u32).map(AtomicU32::new).collect() };
    let batches =
        (0..count.div_ceil(BATCH)).map(|batch| batch * BATCH..count.min((batch + 1) * BATCH));
    parallel::each(batches.clone(), |batch| {
        for triangle in batch {
            sets.join_earlier(triangle, adjacency);
        }
    });

    let runs_of = |batch: Range<usize>| {
        let mut runs: Vec<ShellRun> = Vec::new();
        for triangle in batch {
            let root = sets.root(triangle as u32);
            let volume = mesh.volume_under(triangle, middle);
            let has_twin = |side: usize| adjacency.twin(3 * triangle + side).is_some();
            let is_closed = adjacency.is_closed() || (0..3).all(has_twin);
            match runs.last_mut() {
                Some(run) if run.root == root => {
                    run.triangles.end = triangle + 1;
                    run.volume += volume;
                    run.is_closed &= is_closed;
                }
                _ => runs.push(ShellRun {
                    root,
                    triangles: triangle..triangle + 1,
                    volume,
                    is_closed,
                }),
            }
        }
        runs
    };
    let runs = parallel::each(batches, runs_of);

    // A root is its shell's first triangle. From here on, its entry holds the shell's number.
    let mut shells: Vec<MeshShell> = Vec::new();
    for ShellRun { root, triangles: run, volume, is_closed } in runs.into_iter().flatten() {
        let number = &sets.parents[root as usize];
        if run.start == root as usize {
            number.store(shells.len() as u32, Relaxed);
            shells.push(MeshShell { runs: vec![run], volume, is_closed });
        } else {
            let shell = &mut shells[number.load(Relaxed) as usize];
            shell.runs.push(run);
            shell.volume += volume;
            shell.is_closed &= is_closed;
        }
    }
    shells
}

/// A union-find that threads share. A triangle only ever points to an earlier one, so the roots
/// come out the same in any order of work.
struct UnionFind {
    parents: Vec<AtomicU32>,
}

impl UnionFind {
    /// The first triangle of a node's set. The path to it is halved on the way.
    fn root(&self, mut node: u32) -> u32 {
        loop {
            let parent = self.parents[node as usize].load(Relaxed);
            let grandparent = self.parents[parent as usize].load(Relaxed);
            if parent == grandparent {
                return parent;
            }
            self.parents[node as usize].store(grandparent, Relaxed);
            node = grandparent;
        }
    }

    /// Unites a triangle's set with those of its neighbours that come before it.
    fn join_earlier(&self, triangle: usize, adjacency: &Adjacency) {
        let mut own = triangle as u32;
        let twins = (0..3).filter_map(|side| adjacency.twin(3 * triangle + side));
        for twin in twins.filter(|&twin| twin < 3 * triangle) {
            let mut other = self.root(twin as u32 / 3);
            while own != other {
                let early = own.min(other);
                let late = own.max(other);
                own = early;
                // If another thread has given `late` a parent, that parent's set is joined instead.
                other = match self.parents[late as usize]
                    .compare_exchange(late, early, Relaxed, Relaxed)
                {
                    Ok(_) => early,
                    Err(parent) => self.root(parent),
                };
            }
        }
    }
}

/// The triangles of the shells that face inward although no solid surrounds them.
pub fn inside_out(mesh: &Mesh, adjacency: &Adjacency) -> Vec<usize> {
    let shells = shells(mesh, adjacency);
    // A mirrored export turns every shell, cavities included. An open shell has no volume of its
    // own to judge by, so it only ever turns with the whole.
    let sign = shells.iter().map(|shell| shell.volume).sum::<f64>().signum();
    let (inward, outward): (Vec<&MeshShell>, Vec<&MeshShell>) =
        shells.iter().partition(|shell| shell.is_closed && shell.volume * sign < 0.0);

    let probes: Vec<DVec3> = inward.iter().flat_map(|shell| probes(mesh, shell)).collect();
    let triangles = outward.iter().flat_map(|shell| shell.triangles());
    let windings = winding_numbers(mesh, triangles, &probes);
    let is_cavity = windings
        .chunks(PROBES)
        .map(|windings| windings.iter().all(|&winding| f64::from(winding) * sign > 0.0));

    // In a mirrored mesh the cavities turn with the whole, and the other odd shells are right.
    let mirrored = sign < 0.0;
    let turned_inward = inward
        .iter()
        .zip(is_cavity)
        .filter(|&(_, is_cavity)| is_cavity == mirrored)
        .map(|(shell, _)| shell);
    turned_inward
        .chain(outward.iter().filter(|_| mirrored))
        .flat_map(|shell| shell.triangles())
        .collect()
}

/// Whether one shell lies inside another that faces outward.
pub fn surrounds(mesh: &Mesh, outer: &MeshShell, inner: &MeshShell) -> bool {
    let windings = winding_numbers(mesh, outer.triangles(), &probes(mesh, inner));
    windings.iter().all(|&winding| winding > 0)
}

/// Points by which a shell is tested: one at each end of each axis.
const PROBES: usize = 6;

/// The shell's extreme vertices, pulled slightly and unevenly inward so that rays from them miss
/// edges.
fn probes(mesh: &Mesh, shell: &MeshShell) -> [DVec3; PROBES] {
    let extremes =
        [DVec3::X, DVec3::NEG_X, DVec3::Y, DVec3::NEG_Y, DVec3::Z, DVec3::NEG_Z].map(|axis| {
            let corners = shell.triangles().flat_map(|triangle| mesh.corners(triangle));
            corners.max_by(|a, b| a.dot(axis).total_cmp(&b.dot(axis))).unwrap_or_default()
        });
    let corners = shell.triangles().flat_map(|triangle| mesh.corners(triangle));
    let centre = corners.sum::<DVec3>() / (3 * shell.triangles().count()) as f64;
    extremes.map(|at| {
        at + (centre - at) * DVec3::new(1.13e-4, 1.71e-4, 1.37e-4) + DVec3::new(3.1e-9, 7.3e-9, 0.0)
    })
}
