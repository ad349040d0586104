//! How far a model's surface is from the surface of its print. The model is divided into small
//! triangles, and each vertex gets its signed distance to the slices that the toolpath fills.

use super::beads::Origin;
use super::stack::Stack;
use super::voxels::Voxels;
use crate::geometry::{Bounds, Lattice, Point};
use crate::message::Result;
use crate::scene::Mesh;
use crate::settings::{Include, SolidStyle};
use crate::toolpath::Toolpath;
use crate::work::progress::{Progress, Stage};
use glam::{DAffine3, DVec3, Vec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

/// Distances are measured up to this, in mm. What is farther off is plainly missing.
const FARTHEST: f64 = 1.0;
/// Any slope is up to half a layer from its print. Surface counts as lost if it is this much
/// farther, in mm.
const LOST: f64 = 0.1;
/// The mesh is refined until it has about this many triangles, or edges of `FINEST` mm.
const TRIANGLES: f64 = 400_000.0;
const FINEST: f64 = 0.25;

/// A model, finely divided, with a distance for each vertex.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Deviation {
    /// In the bed's coordinates.
    pub mesh: Mesh,
    /// In mm, up to 1. Positive where the print falls short of the model, and negative where it
    /// covers it.
    pub distances: Vec<f32>,
    /// Over the model's surface.
    pub mean_mm: f64,
    /// The share of the surface that is more than half a layer and 0.1 mm away.
    pub lost_percent: f64,
}

/// Each model comes with the transform that puts it on the bed.
pub fn deviation(
    models: &[(&Mesh, DAffine3)],
    toolpath: &Toolpath,
    progress: Progress,
) -> Result<Deviation> {
    let voxels = printed_voxels(toolpath, progress.within(0.0, 0.5))?;
    let mesh = refined(models);
    let measure = |vertex: usize| signed_distance(&voxels, mesh.vertices[vertex].as_dvec3()) as f32;
    let distances =
        progress.within(0.5, 1.0).try_map(Stage::Rebuilding, mesh.vertices.len(), measure)?;

    let thickest = toolpath.layers.iter().map(|layer| f64::from(layer.height)).fold(0.0, f64::max);
    let allowed = LOST + thickest / 2.0;
    let mut area = 0.0;
    let mut weighted_distance = 0.0;
    let mut lost_area = 0.0;
    for (index, triangle) in mesh.triangles.iter().enumerate() {
        // Each corner stands for a third of its triangle.
        let share = triangle_area(mesh.corners(index)) / 3.0;
        for &vertex in triangle {
            let distance = f64::from(distances[vertex as usize].abs());
            area += share;
            weighted_distance += share * distance;
            if distance > allowed {
                lost_area += share;
            }
        }
    }
    let mean_mm = weighted_distance / area;
    Ok(Deviation { mesh, distances, mean_mm, lost_percent: 100.0 * lost_area / area })
}

/// The part as it is printed, with its infill closed.
fn printed_voxels(toolpath: &Toolpath, progress: Progress) -> Result<Voxels> {
    let origin = Origin { roles_stated: true, rectangular_beads: false };
    let stack = Stack::of(toolpath, origin, SolidStyle::Part, &Include::default(), progress)?;
    // With the origin among them, even a print of nothing has bounds.
    let corners = stack.slices.iter().flat_map(|slice| slice.region.corners());
    let bounds = Bounds::of(corners.chain([Point::ZERO]));
    // The lattice only has to tell inside from outside farther than `FARTHEST` from an outline.
    Ok(Voxels::new(stack.slices, Lattice::around(bounds, FARTHEST)))
}

fn triangle_area([a, b, c]: [DVec3; 3]) -> f64 {
    (b - a).cross(c - a).length() / 2.0
}

/// From outside, the distance to the nearest plastic; from inside, to the nearest air.
fn signed_distance(voxels: &Voxels, point: DVec3) -> f64 {
    let across = |slice: usize| match voxels.distance(slice, point.xy(), FARTHEST) {
        Some(distance) => distance.value,
        None if voxels.is_roughly_inside(slice, point.xy()) => -FARTHEST,
        None => FARTHEST,
    };
    let rise_to = |index: usize| {
        let slice = voxels.slices.get(index)?;
        Some((slice.bottom - point.z).max(point.z - slice.top))
    };
    let Some(last) = voxels.slices.len().checked_sub(1) else { return FARTHEST };
    let own = voxels.slices.partition_point(|slice| slice.top <= point.z).min(last);
    let in_own_slice = across(own);
    let sign = in_own_slice.signum();
    let mut least = in_own_slice.abs();
    // Outward through the slices below and above, until their height alone is too far.
    for offset in 1..=last {
        let reach = least;
        let mut is_any_in_reach = false;
        for slice in [own.wrapping_sub(offset), own + offset] {
            if let Some(rise) = rise_to(slice)
                && rise < reach
            {
                is_any_in_reach = true;
                least = least.min((sign * across(slice)).max(0.0).hypot(rise));
            }
        }
        if !is_any_in_reach {
            break;
        }
    }
    sign * least
}

/// The models as one mesh, in which the longest edge of each triangle is halved until it is short.
fn refined(models: &[(&Mesh, DAffine3)]) -> Mesh {
    let mut mesh = merged(models);
    let limit = edge_limit(&mesh);
    let mut waiting = std::mem::take(&mut mesh.triangles);
    // Both triangles of an edge share its middle, which keeps the mesh closed.
    let mut middles: FxHashMap<[u32; 2], u32> = FxHashMap::default();
    while let Some(mut triangle) = waiting.pop() {
        let corners = triangle.map(|vertex| mesh.vertices[vertex as usize]);
        let length = |edge: usize| corners[edge].distance(corners[(edge + 1) % 3]);
        let longest = (0..3).max_by(|&a, &b| length(a).total_cmp(&length(b))).unwrap_or(0);
        if length(longest) <= limit {
            mesh.triangles.push(triangle);
            continue;
        }
        triangle.rotate_left(longest);
        let [a, b, c] = triangle;
        let middle = *middles.entry([a.min(b), a.max(b)]).or_insert_with(|| {
            mesh.vertices.push(mesh.vertices[a as usize].midpoint(mesh.vertices[b as usize]));
            mesh.vertices.len() as u32 - 1
        });
        waiting.extend([[a, middle, c], [middle, b, c]]);
    }
    mesh
}

fn merged(models: &[(&Mesh, DAffine3)]) -> Mesh {
    let mut mesh = Mesh::default();
    for (model, transform) in models {
        let first = mesh.vertices.len() as u32;
        let placed = |vertex: &Vec3| transform.transform_point3(vertex.as_dvec3()).as_vec3();
        let renumbered = |triangle: &[u32; 3]| triangle.map(|vertex| vertex + first);
        mesh.vertices.extend(model.vertices.iter().map(placed));
        mesh.triangles.extend(model.triangles.iter().map(renumbered));
    }
    mesh
}

/// The length of edge that gives about `TRIANGLES`, if each covers an eighth of its square.
fn edge_limit(mesh: &Mesh) -> f32 {
    let mut area = 0.0;
    for index in 0..mesh.triangles.len() {
        let [a, b, c] = mesh.corners(index);
        // A sliver is cut into pieces along its length, however small its area.
        let longest = a.distance(b).max(b.distance(c)).max(c.distance(a));
        area += triangle_area([a, b, c]) + longest * FINEST;
    }
    (8.0 * area / TRIANGLES).sqrt().max(FINEST) as f32
}
