//! A model's surface as evenly spread samples, from which any way up can be judged in a millisecond.

use crate::geometry::{Bounds, Point, convex_hull, ring_contains};
use crate::scene::Mesh;
use glam::{DAffine3, DVec3, IVec3};
use rustc_hash::FxHashMap;

const SAMPLES: usize = 8000;
/// Columns along each side of the grid in which an overhang looks for what is under it.
const COLUMNS: f64 = 32.0;
/// A face this near to the bed, in mm, is in the first layer.
const ON_THE_BED: f64 = 0.2;

pub struct Surface {
    vertices: Vec<DVec3>,
    /// Points with their outward normals. Each stands for the same area.
    samples: Vec<(DVec3, DVec3)>,
    /// The normals of the flat faces, largest first.
    pub flats: Vec<DVec3>,
    pub area: f64,
    /// Of the box round the model.
    pub diagonal: f64,
}

/// What a way up costs.
#[derive(Clone, Copy)]
pub struct Estimate {
    /// The space under overhangs, in mm³.
    pub support: f64,
    pub height: f64,
    /// The mean cusp that layers leave on the surface, in layer heights. An overhang counts as a whole one.
    pub roughness: f64,
    /// The area on the bed, in mm².
    pub base: f64,
    /// Whether its middle lies beyond its base and the supports that stand on the bed.
    pub topples: bool,
}

impl Surface {
    pub fn of(mesh: &Mesh, stretch: DVec3) -> Self {
        let transform = DAffine3::from_scale(stretch);
        let faces = || {
            let corners = (0..mesh.triangles.len()).map(|triangle| mesh.placed_corners(triangle, transform));
            corners.map(|[a, b, c]| ([a, b, c], (b - a).cross(c - a) / 2.0))
        };
        let area: f64 = faces().map(|(_, vector)| vector.length()).sum();
        let (mut samples, mut covered) = (Vec::new(), 0.0);
        let mut by_direction: FxHashMap<IVec3, DVec3> = FxHashMap::default();
        for ([a, b, c], vector) in faces() {
            let Some(normal) = vector.try_normalize() else { continue };
            *by_direction.entry((normal * 200.0).round().as_ivec3()).or_default() += vector;
            covered += vector.length();
            while (samples.len() as f64 + 0.5) * area < covered * SAMPLES as f64 {
                // Roberts' R2 sequence spreads points evenly over a square, which is folded onto the triangle.
                let at = (Point::new(0.754_877_666, 0.569_840_291) * (samples.len() + 1) as f64).fract();
                let at = if at.element_sum() > 1.0 { 1.0 - at } else { at };
                samples.push((a + (b - a) * at.x + (c - a) * at.y, normal));
            }
        }
        let mut flats: Vec<(IVec3, DVec3)> = by_direction.into_iter().collect();
        flats.sort_by(|a, b| b.1.length().total_cmp(&a.1.length()).then(a.0.to_array().cmp(&b.0.to_array())));
        let (low, high) = mesh.bounds(transform);
        Self {
            vertices: mesh.vertices.iter().map(|vertex| vertex.as_dvec3() * stretch).collect(),
            samples,
            flats: flats.into_iter().map(|(_, vector)| vector.normalize()).collect(),
            area,
            diagonal: low.distance(high),
        }
    }

    /// `angle` is the least slope, in degrees, that holds itself up.
    pub fn estimate(&self, down: DVec3, angle: f64) -> Estimate {
        let (up, (u, v)) = (-down, down.any_orthonormal_pair());
        let heights = self.vertices.iter().map(|vertex| vertex.dot(up));
        let (floor, top) = heights.fold((f64::MAX, f64::MIN), |(low, high), z| (low.min(z), high.max(z)));
        let flat = |at: DVec3| Point::new(at.dot(u), at.dot(v));
        let bounds = Bounds::of(self.samples.iter().map(|sample| flat(sample.0)));
        let column = |at: DVec3| {
            let cell = ((flat(at) - bounds.min) / bounds.size().max(Point::splat(1e-9)) * COLUMNS).floor();
            (cell.y * (COLUMNS + 1.0) + cell.x) as u32
        };
        // Each sample's column, its height, how far it faces up, and its place over the bed.
        let mut stacked: Vec<(u32, f64, f64, Point)> = self
            .samples
            .iter()
            .map(|&(at, normal)| (column(at), at.dot(up) - floor, normal.dot(up), flat(at)))
            .collect();
        stacked.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));

        let (share, overhanging) = (self.area / SAMPLES as f64, -angle.to_radians().cos());
        let mut estimate = Estimate { support: 0.0, height: top - floor, roughness: 0.0, base: 0.0, topples: false };
        let mut feet = Vec::new();
        for column in stacked.chunk_by(|a, b| a.0 == b.0) {
            let mut ground = 0.0;
            for &(_, z, facing, place) in column {
                if facing < overhanging && ground == 0.0 {
                    feet.push(place);
                }
                let cusp = if facing < overhanging && z <= ON_THE_BED {
                    estimate.base += share;
                    0.0
                } else if facing < overhanging {
                    estimate.support += share * -facing * (z - ground);
                    1.0
                } else if facing > 0.9999 {
                    0.0
                } else {
                    facing.abs()
                };
                estimate.roughness += cusp / SAMPLES as f64;
                if facing > 0.1 {
                    ground = z;
                }
            }
        }
        // A print is mostly its shell, so the middle of the surface stands for the centre of mass.
        let middle = stacked.iter().map(|sample| sample.3).sum::<Point>() / stacked.len() as f64;
        estimate.topples = !ring_contains(&convex_hull(feet), middle);
        estimate
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::vec3;

    /// A tetrahedron on a triangle from x = 0 to 10, with its tip at x = `lean` and too steep to need support.
    fn spike(lean: f32) -> Surface {
        let vertices = vec![vec3(0.0, 0.0, 0.0), vec3(10.0, -5.0, 0.0), vec3(10.0, 5.0, 0.0), vec3(lean, 0.0, 40.0)];
        Surface::of(&Mesh { vertices, triangles: vec![[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]] }, DVec3::ONE)
    }

    #[test]
    fn a_part_topples_once_its_middle_is_beyond_what_it_stands_on() {
        // The sides' middle is near x = (13 + lean) / 3, so it passes the base's edge at a lean of about 17.
        assert!(!spike(12.0).estimate(DVec3::NEG_Z, 45.0).topples);
        assert!(spike(24.0).estimate(DVec3::NEG_Z, 45.0).topples);
        assert!(!spike(24.0).estimate(DVec3::NEG_Z, 80.0).topples, "Supports under the leaning side hold it up.");
    }
}
