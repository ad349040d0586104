//! Finds the shells of a mesh, and tells a cavity from a solid that is merely inside out: both have negative volume.

use super::BATCH;
use super::adjacency::Adjacency;
use crate::scene::Mesh;
use crate::work::parallel;
use glam::{DAffine3, DVec3, Vec3Swizzles};
use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// Triangles that hang together.
pub struct Shell {
    runs: Vec<Range<usize>>,
    pub volume: f64,
    pub is_closed: bool,
}

impl Shell {
    pub fn triangles(&self) -> impl Iterator<Item = usize> + Clone {
        self.runs.iter().cloned().flatten()
    }
}

/// The shells, in the order of their first triangles. An open one's volume is taken from the middle of the mesh.
pub fn shells(mesh: &Mesh, adjacency: &Adjacency) -> Vec<Shell> {
    let (low, high) = mesh.bounds(DAffine3::IDENTITY);
    let (count, middle) = (mesh.triangles.len(), low.midpoint(high));
    let forest = Forest((0..count as u32).map(AtomicU32::new).collect());
    let batches = (0..count.div_ceil(BATCH)).map(|batch| batch * BATCH..count.min((batch + 1) * BATCH));
    parallel::each(batches.clone(), |batch| batch.for_each(|triangle| forest.join_earlier(triangle, adjacency)));
    // Consecutive triangles of one shell: its root, their range, their volume, and whether all have three neighbours.
    let runs_of = |batch: Range<usize>| {
        let mut runs: Vec<(u32, Range<usize>, f64, bool)> = Vec::new();
        for triangle in batch {
            let (root, volume) = (forest.root(triangle as u32), mesh.volume_under(triangle, middle));
            let is_closed = adjacency.is_closed() || (0..3).all(|side| adjacency.twin(3 * triangle + side).is_some());
            match runs.last_mut() {
                Some(run) if run.0 == root => {
                    (run.1.end, run.2, run.3) = (triangle + 1, run.2 + volume, run.3 & is_closed)
                }
                _ => runs.push((root, triangle..triangle + 1, volume, is_closed)),
            }
        }
        runs
    };
    let runs = parallel::each(batches, runs_of);

    // A root is its shell's first triangle. Its place in the forest now holds the shell's number.
    let mut shells: Vec<Shell> = Vec::new();
    for (root, run, volume, is_closed) in runs.into_iter().flatten() {
        let number = &forest.0[root as usize];
        if run.start == root as usize {
            number.store(shells.len() as u32, Relaxed);
            shells.push(Shell { runs: vec![run], volume, is_closed });
        } else {
            let shell = &mut shells[number.load(Relaxed) as usize];
            shell.runs.push(run);
            (shell.volume, shell.is_closed) = (shell.volume + volume, shell.is_closed && is_closed);
        }
    }
    shells
}

/// A union-find that threads share. A triangle only ever points to an earlier one, so the roots come out the same in
/// any order of work.
struct Forest(Vec<AtomicU32>);

impl Forest {
    fn root(&self, mut node: u32) -> u32 {
        loop {
            let parent = self.0[node as usize].load(Relaxed);
            let grandparent = self.0[parent as usize].load(Relaxed);
            if parent == grandparent {
                return parent;
            }
            self.0[node as usize].store(grandparent, Relaxed);
            node = grandparent;
        }
    }

    fn join_earlier(&self, triangle: usize, adjacency: &Adjacency) {
        let mut own = triangle as u32;
        let twins = (0..3).filter_map(|side| adjacency.twin(3 * triangle + side));
        for twin in twins.filter(|&twin| twin < 3 * triangle) {
            let mut other = self.root(twin as u32 / 3);
            while own != other {
                let (early, late) = (own.min(other), own.max(other));
                (own, other) = match self.0[late as usize].compare_exchange(late, early, Relaxed, Relaxed) {
                    Ok(_) => (early, early),
                    Err(parent) => (early, self.root(parent)),
                };
            }
        }
    }
}

/// The triangles of the shells that face inward although no solid surrounds them.
pub fn inside_out(mesh: &Mesh, adjacency: &Adjacency) -> Vec<usize> {
    let shells = shells(mesh, adjacency);
    // A mirrored export turns every shell, cavities included. An open shell has no volume of its own to judge by, so
    // it only ever turns with the whole.
    let sign = shells.iter().map(|shell| shell.volume).sum::<f64>().signum();
    let (inward, outward): (Vec<&Shell>, Vec<&Shell>) =
        shells.iter().partition(|shell| shell.is_closed && shell.volume * sign < 0.0);

    let probes: Vec<DVec3> = inward.iter().flat_map(|shell| probes(mesh, shell)).collect();
    let windings = windings(mesh, &outward, &probes);
    let is_cavity =
        windings.chunks(PROBES).map(|windings| windings.iter().all(|&winding| f64::from(winding) * sign > 0.0));

    let mirrored = sign < 0.0;
    let turned_inward =
        inward.iter().zip(is_cavity).filter(|&(_, is_cavity)| is_cavity == mirrored).map(|(shell, _)| shell);
    turned_inward.chain(outward.iter().filter(|_| mirrored)).flat_map(|shell| shell.triangles()).collect()
}

pub fn surrounds(mesh: &Mesh, outer: &Shell, inner: &Shell) -> bool {
    windings(mesh, &[outer], &probes(mesh, inner)).iter().all(|&winding| winding > 0)
}

const PROBES: usize = 6;

/// The shell's extreme vertices, pulled slightly and unevenly inward so that rays from them miss edges.
fn probes(mesh: &Mesh, shell: &Shell) -> [DVec3; PROBES] {
    let extremes = [DVec3::X, DVec3::NEG_X, DVec3::Y, DVec3::NEG_Y, DVec3::Z, DVec3::NEG_Z].map(|axis| {
        let corners = shell.triangles().flat_map(|triangle| mesh.corners(triangle));
        corners.max_by(|a, b| a.dot(axis).total_cmp(&b.dot(axis))).unwrap_or_default()
    });
    let corners = shell.triangles().flat_map(|triangle| mesh.corners(triangle));
    let centre = corners.sum::<DVec3>() / (3 * shell.triangles().count()) as f64;
    extremes.map(|at| at + (centre - at) * DVec3::new(1.13e-4, 1.71e-4, 1.37e-4) + DVec3::new(3.1e-9, 7.3e-9, 0.0))
}

/// How often the shells wind round each point, from the faces that a ray straight up passes through.
fn windings(mesh: &Mesh, shells: &[&Shell], points: &[DVec3]) -> Vec<i32> {
    let mut windings = vec![0; points.len()];
    if points.is_empty() {
        return windings;
    }
    let mut tree: Vec<(DVec3, usize)> = points.iter().copied().zip(0..).collect();
    sort_into_tree(&mut tree, 0);
    for triangle in shells.iter().flat_map(|shell| shell.triangles()) {
        let [a, b, c] = mesh.corners(triangle);
        let beneath = (a.min(b).min(c).with_z(f64::MIN), a.max(b).max(c));
        search(&tree, 0, beneath, &mut |point, index| {
            let weights =
                DVec3::from([(b, c), (c, a), (a, b)].map(|(p, q)| (p - point).xy().perp_dot((q - point).xy())));
            let over = weights.min_element() > 0.0 || weights.max_element() < 0.0;
            if over && weights.dot(DVec3::new(a.z, b.z, c.z)) / weights.element_sum() > point.z {
                windings[index] += weights.x.signum() as i32;
            }
        });
    }
    windings
}

/// A k-d tree of the plane: the middle point parts the rest along `axis`, and each half is a tree on the other axis.
fn sort_into_tree(points: &mut [(DVec3, usize)], axis: usize) {
    if points.len() > 1 {
        let (low, _, high) = points.select_nth_unstable_by(points.len() / 2, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        [low, high].into_iter().for_each(|half| sort_into_tree(half, 1 - axis));
    }
}

/// Visits the points in a box.
fn search(tree: &[(DVec3, usize)], axis: usize, (low, high): (DVec3, DVec3), visit: &mut impl FnMut(DVec3, usize)) {
    let (before, [(point, index), after @ ..]) = tree.split_at(tree.len() / 2) else { return };
    if low.cmple(*point).all() && point.cmple(high).all() {
        visit(*point, *index);
    }
    if low[axis] <= point[axis] {
        search(before, 1 - axis, (low, high), visit);
    }
    if point[axis] <= high[axis] {
        search(after, 1 - axis, (low, high), visit);
    }
}
