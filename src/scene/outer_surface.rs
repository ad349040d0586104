//! The surface that an object of several volumes has once it is printed.
//!
//! Its volumes go in, and loose triangles come out: without the faces that are inside a solid or
//! are cut away, and with those that negative volumes leave. It is no exact boolean. Facets that
//! come near another volume are cut small, and a piece is kept if there is plastic on just one side
//! of its middle. That is enough to judge slopes and overhangs by.

use super::mesh::{Mesh, Volume, winding_numbers};
use crate::settings::VolumeKind;
use glam::{DAffine3, DVec3};

/// The longest side of a piece, as a share of the object's size.
const DETAIL: f64 = 0.01;
/// Pieces are cut no further once there are this many.
const MOST_PIECES: usize = 100_000;
/// How far from a piece the plastic is looked for, as a share of the object's size.
const PROBE: f64 = 1e-4;
/// Moves a probe off the edges and diagonals of a regular model, in shares of its distance.
const ASKEW: DVec3 = DVec3::new(0.137, 0.071, 0.0);

type Triangle = [DVec3; 3];

/// A solid or a negative volume, and the box round it.
struct Shape<'a> {
    mesh: &'a Mesh,
    is_solid: bool,
    low: DVec3,
    high: DVec3,
}

impl Shape<'_> {
    fn is_near(&self, [a, b, c]: Triangle, margin: f64) -> bool {
        let low = a.min(b).min(c) - margin;
        let high = a.max(b).max(c) + margin;
        low.cmple(self.high).all() && self.low.cmple(high).all()
    }
}

/// A part of a facet of the shape with this index.
struct Piece {
    shape: usize,
    corners: Triangle,
}

/// None if the object's one solid is all of its shape.
pub fn outer_surface(volumes: &[Volume]) -> Option<Mesh> {
    let mut shapes = Vec::new();
    for volume in volumes.iter().filter(|volume| volume.gives_shape()) {
        let mesh = volume.model.mesh();
        let (low, high) = mesh.bounds(DAffine3::IDENTITY);
        shapes.push(Shape { mesh, is_solid: volume.kind == VolumeKind::Solid, low, high });
    }
    if shapes.len() < 2 {
        return None;
    }
    let solids = shapes.iter().filter(|shape| shape.is_solid);
    let size = solids.map(|solid| solid.low.distance(solid.high)).fold(0.0, f64::max);

    let (mut outer, doubtful) = pieces(&shapes, size);
    let mut probes = Vec::with_capacity(2 * doubtful.len());
    for &[a, b, c] in &doubtful {
        let out = (b - a).cross(c - a).normalize_or_zero();
        probes.extend([-out, out].map(|way| (a + b + c) / 3.0 + (way + ASKEW) * PROBE * size));
    }
    for (&[a, b, c], sides) in doubtful.iter().zip(are_printed(&shapes, &probes).chunks(2)) {
        match sides {
            [true, false] => outer.push([a, b, c]),
            [false, true] => outer.push([a, c, b]),
            _ => {}
        }
    }
    let vertices = outer.iter().flatten().map(|corner| corner.as_vec3()).collect();
    let triangles = (0..outer.len() as u32).map(|index| [0, 1, 2].map(|at| 3 * index + at));
    Some(Mesh { vertices, triangles: triangles.collect() })
}

/// The pieces that are surely on the surface, and the small ones that may be.
fn pieces(shapes: &[Shape], size: f64) -> (Vec<Triangle>, Vec<Triangle>) {
    let mut waiting = Vec::new();
    for (index, shape) in shapes.iter().enumerate() {
        let facets = (0..shape.mesh.triangles.len()).map(|triangle| shape.mesh.corners(triangle));
        waiting.extend(facets.map(|corners| Piece { shape: index, corners }));
    }
    let mut outer = Vec::new();
    let mut doubtful = Vec::new();
    while !waiting.is_empty() {
        let may_cut = waiting.len() + doubtful.len() < MOST_PIECES;
        for Piece { shape, mut corners } in std::mem::take(&mut waiting) {
            let is_solid = shapes[shape].is_solid;
            let mut others = shapes
                .iter()
                .enumerate()
                .filter(|&(index, other)| index != shape && (is_solid || other.is_solid));
            if !others.any(|(_, other)| other.is_near(corners, PROBE * size)) {
                outer.extend(is_solid.then_some(corners));
                continue;
            }
            let side = |from: usize| corners[from].distance(corners[(from + 1) % 3]);
            let longest = (0..3).max_by(|&a, &b| side(a).total_cmp(&side(b))).unwrap_or(0);
            if !may_cut || side(longest) <= DETAIL * size {
                doubtful.push(corners);
                continue;
            }
            corners.rotate_left(longest);
            let [a, b, c] = corners;
            let halves = [[a, a.midpoint(b), c], [a.midpoint(b), b, c]];
            waiting.extend(halves.map(|corners| Piece { shape, corners }));
        }
    }
    (outer, doubtful)
}

/// For each point, whether it is in a solid and in no negative volume.
fn are_printed(shapes: &[Shape], points: &[DVec3]) -> Vec<bool> {
    let mut is_printed = vec![false; points.len()];
    let (solids, negatives): (Vec<_>, Vec<_>) = shapes.iter().partition(|shape| shape.is_solid);
    for shape in solids.into_iter().chain(negatives) {
        let is_in_box = |&index: &usize| shape.is_near([points[index]; 3], 0.0);
        let near: Vec<usize> = (0..points.len()).filter(is_in_box).collect();
        let asked: Vec<DVec3> = near.iter().map(|&index| points[index]).collect();
        let windings = winding_numbers(shape.mesh, 0..shape.mesh.triangles.len(), &asked);
        for (index, _) in near.into_iter().zip(windings).filter(|&(_, winding)| winding != 0) {
            is_printed[index] = shape.is_solid;
        }
    }
    is_printed
}
