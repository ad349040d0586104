//! Makes a mesh as sound as its triangles allow, with a warning for each repair. Useless faces are
//! dropped first, then repeated and stray ones, and then the rest are turned to face outward. Holes
//! are only reported: they are closed in each layer, where that is a problem in the plane.

use super::adjacency::Adjacency;
use super::patches::{Neighbours, area_vector};
use super::triangles::{BATCH, Mesh};
use super::{cracks, messages, shells, strays};
use crate::message::Message;
use crate::work::parallel;
use rustc_hash::FxHashSet;

/// Every vertex must belong to a triangle.
pub fn repair(mut mesh: Mesh, warnings: &mut Vec<Message>) -> (Mesh, Adjacency) {
    let mut warn = |count: usize, message: fn(usize) -> Message| {
        if count > 0 {
            warnings.push(message(count));
        }
    };
    let not_finite = drop_not_finite(&mut mesh);
    let collapsed = drop_collapsed(&mut mesh);
    warn(not_finite, messages::not_finite_faces);
    warn(collapsed, messages::degenerate_faces);
    if not_finite + collapsed > 0 {
        mesh.drop_unused_vertices();
    }

    let mut adjacency = Adjacency::of(&mesh);
    let doubles = drop_doubles(&mut mesh, &adjacency);
    if doubles > 0 {
        adjacency = Adjacency::of(&mesh);
    }
    warn(doubles, messages::duplicate_faces);

    let strays = strays::drop_strays(&mut mesh, &adjacency);
    if strays > 0 {
        mesh.drop_unused_vertices();
        adjacency = Adjacency::of(&mesh);
    }
    warn(strays, messages::stray_faces);

    // First neighbours are made to agree, then patches, and then whole shells are turned. A face
    // that is turned twice was right to begin with.
    let mut flipped = Vec::new();
    for find in [against_their_neighbours, cracks::against_the_rest, shells::inside_out] {
        let wrong = find(&mesh, &adjacency);
        if !wrong.is_empty() {
            flipped.resize(mesh.triangles.len(), false);
            for triangle in wrong {
                mesh.triangles[triangle].swap(1, 2);
                flipped[triangle] ^= true;
            }
            adjacency = Adjacency::of(&mesh);
        }
    }
    warn(flipped.iter().filter(|&&flipped| flipped).count(), messages::flipped_faces);
    warn(adjacency.non_manifold.len(), messages::non_manifold_edges);
    warn(adjacency.open_edges(), messages::open_edges);
    (mesh, adjacency)
}

/// `Iterator::all` on every thread. Most meshes are sound, and need nothing more than this test.
fn all<T: Sync>(items: &[T], test: impl Fn(&T) -> bool + Sync) -> bool {
    !parallel::each(items.chunks(16 * BATCH), |batch| batch.iter().all(&test)).contains(&false)
}

/// Returns how many triangles it dropped, as do the `drop_` functions.
fn retain(mesh: &mut Mesh, keep: impl FnMut(&[u32; 3]) -> bool) -> usize {
    let before = mesh.triangles.len();
    mesh.triangles.retain(keep);
    before - mesh.triangles.len()
}

fn drop_not_finite(mesh: &mut Mesh) -> usize {
    if all(&mesh.vertices, |vertex| vertex.is_finite()) {
        return 0;
    }
    let finite: Vec<bool> = mesh.vertices.iter().map(|vertex| vertex.is_finite()).collect();
    retain(mesh, |triangle| triangle.iter().all(|&vertex| finite[vertex as usize]))
}

/// Drops the faces that use one vertex twice.
fn drop_collapsed(mesh: &mut Mesh) -> usize {
    let has_area = |&[a, b, c]: &[u32; 3]| a != b && b != c && c != a;
    if all(&mesh.triangles, has_area) {
        return 0;
    }
    retain(mesh, has_area)
}

/// Drops repeats of a face, and the backs of a mesh that has a back to nearly every face.
/// Elsewhere, two faces back to back are where two solids touch, and cancel by themselves.
fn drop_doubles(mesh: &mut Mesh, adjacency: &Adjacency) -> usize {
    // Starting at the least vertex gives each face one spelling.
    let from_least = |triangle: [u32; 3]| {
        let mut turned = triangle;
        turned.rotate_left((0..3).min_by_key(|&corner| triangle[corner]).unwrap_or(0));
        turned
    };
    let back = |[a, b, c]: [u32; 3]| [a, c, b];
    // A repeated face makes its edges non-manifold, so no other face need be looked at.
    let suspects: FxHashSet<[u32; 3]> = adjacency
        .non_manifold
        .iter()
        .flatten()
        .map(|&half_edge| from_least(mesh.triangles[half_edge as usize / 3]))
        .collect();
    if suspects.is_empty() {
        return 0;
    }
    let backed = suspects.iter().filter(|&&face| suspects.contains(&back(face))).count();
    let two_sided = backed * 10 >= mesh.triangles.len() * 9;
    let mut kept = FxHashSet::default();
    retain(mesh, |&triangle| {
        let face = from_least(triangle);
        if !suspects.contains(&face) {
            return true;
        }
        let is_back = two_sided && kept.contains(&back(face));
        !is_back && kept.insert(face)
    })
}

/// In each connected patch, the faces that disagree with the greater part of its area.
fn against_their_neighbours(mesh: &Mesh, adjacency: &Adjacency) -> Vec<usize> {
    if adjacency.clashes.is_empty() {
        return Vec::new();
    }
    let neighbours = Neighbours::of(adjacency);
    // For each face that has been reached, whether it disagrees with the first of its patch.
    let mut against_seed: Vec<Option<bool>> = vec![None; mesh.triangles.len()];
    let mut wrong = Vec::new();
    for patch in neighbours.patches(mesh) {
        // Of the faces that agree with the first, and of those that do not.
        let mut areas = [0.0; 2];
        for &triangle in &patch {
            let against = (0..3)
                .filter_map(|corner| neighbours.across(3 * triangle + corner))
                .find_map(|other| Some(against_seed[other.triangle]? != other.disagrees))
                .unwrap_or(false);
            against_seed[triangle] = Some(against);
            areas[usize::from(against)] += area_vector(mesh, triangle).length();
        }
        let minority = Some(areas[1] < areas[0]);
        wrong.extend(patch.into_iter().filter(|&triangle| against_seed[triangle] == minority));
    }
    wrong
}
