//! How far a model's surface is from the surface of its print.

use super::field::Field;
use super::{Origin, stack};
use crate::geometry::{Bounds, Lattice};
use crate::scene::Mesh;
use crate::settings::{Include, SolidStyle};
use crate::toolpath::Toolpath;
use crate::work::progress::{Progress, Stage};
use glam::{DAffine3, DVec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

/// Distances are measured up to this, in mm.
const FARTHEST: f64 = 1.0;
/// Surface counts as lost if it is this much farther, in mm, from the print than half a layer, which any slope is.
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
    /// In mm, up to 1. Positive where the print falls short of the model, and negative where it covers it.
    pub distances: Vec<f32>,
    /// Over the model's surface.
    pub mean_mm: f64,
    /// The share of the surface that is more than half a layer and 0.1 mm away.
    pub lost_percent: f64,
}

pub fn deviation(models: &[(&Mesh, DAffine3)], toolpath: &Toolpath, progress: Progress) -> Deviation {
    let origin = Origin { roles_stated: true, rectangular_beads: false };
    let (slabs, _) = stack::slabs(toolpath, origin, SolidStyle::Part, &Include::default(), progress.within(0.0, 0.5));
    let bounds = Bounds::of(slabs.iter().flat_map(|slab| slab.region.corners()).chain([Default::default()]));
    // The lattice only has to tell inside from outside farther than `FARTHEST` from an outline.
    let field = Field::new(slabs, Lattice::around(bounds, FARTHEST));
    let mesh = refined(models);
    let measure = |vertex: usize| signed_distance(&field, mesh.vertices[vertex].as_dvec3()) as f32;
    let distances = progress.within(0.5, 1.0).map(Stage::Rebuilding, mesh.vertices.len(), measure);

    let allowed = LOST + toolpath.layers.iter().map(|layer| f64::from(layer.height)).fold(0.0, f64::max) / 2.0;
    let (mut area, mut total, mut lost) = (0.0, 0.0, 0.0);
    for (index, triangle) in mesh.triangles.iter().enumerate() {
        let share = triangle_area(mesh.corners(index)) / 3.0;
        for distance in triangle.map(|vertex| f64::from(distances[vertex as usize].abs())) {
            (area, total, lost) =
                (area + share, total + share * distance, lost + if distance > allowed { share } else { 0.0 });
        }
    }
    Deviation { mesh, distances, mean_mm: total / area, lost_percent: 100.0 * lost / area }
}

fn triangle_area([a, b, c]: [DVec3; 3]) -> f64 {
    (b - a).cross(c - a).length() / 2.0
}

/// From outside, the distance to the nearest plastic; from inside, to the nearest air.
fn signed_distance(field: &Field, point: DVec3) -> f64 {
    let across = |slab: usize| match field.distance(slab, point.xy(), FARTHEST) {
        Some(distance) => distance.value,
        None if field.is_roughly_inside(slab, point.xy()) => -FARTHEST,
        None => FARTHEST,
    };
    let Some(last) = field.slabs.len().checked_sub(1) else { return FARTHEST };
    let own = field.slabs.partition_point(|slab| slab.top <= point.z).min(last);
    let sign = across(own).signum();
    let mut least = across(own).abs();
    for offset in 1..=last {
        let rise_to = |slab: usize| {
            Some((slab, field.slabs.get(slab).map(|slab| (slab.bottom - point.z).max(point.z - slab.top))?))
        };
        let near = [own.wrapping_sub(offset), own + offset].map(|slab| rise_to(slab).filter(|&(_, rise)| rise < least));
        if near == [None; 2] {
            break;
        }
        least = near
            .into_iter()
            .flatten()
            .map(|(slab, rise)| (sign * across(slab)).max(0.0).hypot(rise))
            .fold(least, f64::min);
    }
    sign * least
}

/// Halves the longest edge of each triangle until it is short.
fn refined(models: &[(&Mesh, DAffine3)]) -> Mesh {
    let mut mesh = Mesh::default();
    for (model, transform) in models {
        let first = mesh.vertices.len() as u32;
        mesh.vertices
            .extend(model.vertices.iter().map(|vertex| transform.transform_point3(vertex.as_dvec3()).as_vec3()));
        mesh.triangles.extend(model.triangles.iter().map(|triangle| triangle.map(|vertex| vertex + first)));
    }
    // A sliver is cut into pieces along its length, however small its area.
    let spread = |index: usize| {
        let [a, b, c] = mesh.corners(index);
        let longest = a.distance(b).max(b.distance(c)).max(c.distance(a));
        triangle_area([a, b, c]) + longest * FINEST
    };
    let limit = (8.0 * (0..mesh.triangles.len()).map(spread).sum::<f64>() / TRIANGLES).sqrt().max(FINEST) as f32;

    let mut waiting = std::mem::take(&mut mesh.triangles);
    let mut middles: FxHashMap<[u32; 2], u32> = FxHashMap::default();
    while let Some(mut triangle) = waiting.pop() {
        let length = |corner: usize| {
            mesh.vertices[triangle[corner] as usize].distance(mesh.vertices[triangle[(corner + 1) % 3] as usize])
        };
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
