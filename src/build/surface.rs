//! From a mesh to evenly spread samples of its surface, and from those to what any way up costs.
//!
//! The samples are sorted into upright columns. Walking up a column, each overhanging sample needs
//! support down to the last one that faced up, or else to the bed. That needs no slicing, so
//! hundreds of directions can be tried.

use crate::geometry::{Bounds, Point, convex_hull, ring_contains};
use crate::scene::Mesh;
use glam::{DAffine3, DVec3, IVec3};
use rustc_hash::FxHashMap;

const SAMPLES: usize = 8000;
/// Columns along each side of the grid in which an overhang looks for what is under it.
const COLUMNS: f64 = 32.0;
/// A face this near to the bed, in mm, is in the first layer.
const ON_THE_BED: f64 = 0.2;
/// Normals that agree to one part in this many count as one direction.
const NORMAL_STEPS: f64 = 200.0;

pub struct SampledSurface {
    vertices: Vec<DVec3>,
    /// Each stands for the same area.
    samples: Vec<Sample>,
    /// The directions in which faces look, those with the most area first.
    pub face_normals: Vec<DVec3>,
    pub area: f64,
    /// Of the box round the model.
    pub diagonal: f64,
}

/// A point of the surface, with its outward normal.
struct Sample {
    at: DVec3,
    normal: DVec3,
}

/// A sample of the model as it stands on the bed.
struct StandingSample {
    column: u32,
    z: f64,
    /// The Z of its normal: 1 on a top face, and -1 on a bottom face.
    facing: f64,
    on_bed: Point,
}

/// What a way up costs.
#[derive(Clone, Copy)]
pub struct Estimate {
    /// The space under overhangs, in mm³.
    pub support: f64,
    pub height: f64,
    /// The mean cusp that layers leave on the surface, in layer heights. An overhang counts as a
    /// whole one.
    pub roughness: f64,
    /// The area on the bed, in mm².
    pub base: f64,
    /// Whether its middle lies beyond its base and the supports that stand on the bed.
    pub topples: bool,
}

impl SampledSurface {
    /// `stretch` is the model's scale along each of its own axes.
    pub fn of(mesh: &Mesh, stretch: DVec3) -> Self {
        let transform = DAffine3::from_scale(stretch);
        let triangles =
            || (0..mesh.triangles.len()).map(|triangle| mesh.placed_corners(triangle, transform));
        let area: f64 = triangles().map(|corners| area_vector(corners).length()).sum();

        let mut samples = Vec::new();
        let mut area_so_far = 0.0;
        let mut by_direction: FxHashMap<IVec3, DVec3> = FxHashMap::default();
        for corners in triangles() {
            let vector = area_vector(corners);
            let Some(normal) = vector.try_normalize() else { continue };
            *by_direction.entry((normal * NORMAL_STEPS).round().as_ivec3()).or_default() += vector;
            // A triangle gets as many samples as it takes to keep up with the area.
            area_so_far += vector.length();
            while (samples.len() as f64 + 0.5) * area < area_so_far * SAMPLES as f64 {
                samples.push(Sample { at: point_in_triangle(corners, samples.len() + 1), normal });
            }
        }
        let (low, high) = mesh.bounds(transform);
        Self {
            vertices: mesh.vertices.iter().map(|vertex| vertex.as_dvec3() * stretch).collect(),
            samples,
            face_normals: largest_first(by_direction),
            area,
            diagonal: low.distance(high),
        }
    }

    /// `angle` is the least slope, in degrees, that holds itself up.
    pub fn estimate(&self, down: DVec3, angle: f64) -> Estimate {
        let mut bottom = f64::MAX;
        let mut top = f64::MIN;
        for vertex in &self.vertices {
            let z = vertex.dot(-down);
            bottom = bottom.min(z);
            top = top.max(z);
        }
        let standing = self.in_columns(down, bottom);

        let sample_area = self.area / SAMPLES as f64;
        let overhang_limit = -angle.to_radians().cos();
        let mut support = 0.0;
        let mut roughness = 0.0;
        let mut base = 0.0;
        // Where the model or its supports stand on the bed.
        let mut feet = Vec::new();
        for column in standing.chunk_by(|a, b| a.column == b.column) {
            let mut ground_z = 0.0;
            for &StandingSample { z, facing, on_bed, .. } in column {
                let faces_down = facing < overhang_limit;
                if faces_down && ground_z == 0.0 {
                    feet.push(on_bed);
                }
                let cusp = if faces_down && z <= ON_THE_BED {
                    base += sample_area;
                    0.0
                } else if faces_down {
                    support += sample_area * -facing * (z - ground_z);
                    1.0
                } else if facing > 0.9999 {
                    // A level top has no steps.
                    0.0
                } else {
                    facing.abs()
                };
                roughness += cusp / SAMPLES as f64;
                if facing > 0.1 {
                    ground_z = z;
                }
            }
        }
        // A print is mostly its shell, so the middle of the surface stands for the centre of mass.
        let sum: Point = standing.iter().map(|sample| sample.on_bed).sum();
        let topples = !ring_contains(&convex_hull(feet), sum / standing.len() as f64);
        Estimate { support, height: top - bottom, roughness, base, topples }
    }

    /// The samples column by column, each from the bed up. `bottom` is the model's lowest height.
    fn in_columns(&self, down: DVec3, bottom: f64) -> Vec<StandingSample> {
        let up = -down;
        let (x_axis, y_axis) = down.any_orthonormal_pair();
        let project = |at: DVec3| Point::new(at.dot(x_axis), at.dot(y_axis));
        let bounds = Bounds::of(self.samples.iter().map(|sample| project(sample.at)));
        let size = bounds.size().max(Point::splat(1e-9));
        let stand = |sample: &Sample| {
            let on_bed = project(sample.at);
            let cell = ((on_bed - bounds.min) / size * COLUMNS).floor();
            StandingSample {
                column: (cell.y * (COLUMNS + 1.0) + cell.x) as u32,
                z: sample.at.dot(up) - bottom,
                facing: sample.normal.dot(up),
                on_bed,
            }
        };
        let mut standing: Vec<StandingSample> = self.samples.iter().map(stand).collect();
        standing.sort_unstable_by(|a, b| a.column.cmp(&b.column).then(a.z.total_cmp(&b.z)));
        standing
    }
}

/// Along a triangle's normal, and as long as its area.
fn area_vector([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a) / 2.0
}

/// Roberts' R2 sequence spreads points evenly over a square, which is folded onto the triangle.
fn point_in_triangle([a, b, c]: [DVec3; 3], number: usize) -> DVec3 {
    let in_square = (Point::new(0.754_877_666, 0.569_840_291) * number as f64).fract();
    let shares = if in_square.element_sum() > 1.0 { 1.0 - in_square } else { in_square };
    a + (b - a) * shares.x + (c - a) * shares.y
}

/// The directions of summed area vectors. Ties go by the key, and not by the map's order.
fn largest_first(by_direction: FxHashMap<IVec3, DVec3>) -> Vec<DVec3> {
    let mut sums: Vec<(IVec3, DVec3)> = by_direction.into_iter().collect();
    sums.sort_by(|(key_a, a), (key_b, b)| {
        b.length().total_cmp(&a.length()).then(key_a.to_array().cmp(&key_b.to_array()))
    });
    sums.into_iter().map(|(_, vector)| vector.normalize()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::vec3;

    /// A tetrahedron on a triangle from x = 0 to 10, with its tip at x = `lean`. It is too steep
    /// to need support.
    fn spike(lean: f32) -> SampledSurface {
        let vertices = vec![
            vec3(0.0, 0.0, 0.0),
            vec3(10.0, -5.0, 0.0),
            vec3(10.0, 5.0, 0.0),
            vec3(lean, 0.0, 40.0),
        ];
        let triangles = vec![[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];
        SampledSurface::of(&Mesh { vertices, triangles }, DVec3::ONE)
    }

    #[test]
    fn a_part_topples_once_its_middle_is_beyond_what_it_stands_on() {
        // The sides' middle is near x = (13 + lean) / 3, so it passes the base's edge at a lean
        // of about 17.
        assert!(!spike(12.0).estimate(DVec3::NEG_Z, 45.0).topples);
        assert!(spike(24.0).estimate(DVec3::NEG_Z, 45.0).topples);
        // Supports under the leaning side hold it up.
        assert!(!spike(24.0).estimate(DVec3::NEG_Z, 80.0).topples);
    }
}
