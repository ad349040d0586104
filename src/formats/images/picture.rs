//! The preview picture that a resin machine shows: placed meshes in, shaded pixels out, seen from
//! the front right and above. Triangles are drawn with a depth buffer at a finer size, which is
//! then averaged down to smooth the edges.

use crate::geometry::{Bounds, Point};
use crate::scene::Mesh;
use glam::{DAffine3, DMat3, DVec3, Vec3Swizzles};

const BACKGROUND: DVec3 = DVec3::new(24.0, 24.0, 24.0);
/// A grey looks the same to machines that disagree on the order of red and blue.
const SOLID: DVec3 = DVec3::new(235.0, 235.0, 235.0);
/// Samples along each side of a pixel.
const SUPERSAMPLING: usize = 2;

pub struct Picture {
    pub width: usize,
    pub height: usize,
    /// Red, green and blue, row by row from the top.
    pub pixels: Vec<[u8; 3]>,
}

impl Picture {
    pub fn of(scene: &[(&Mesh, DAffine3)], width: usize, height: usize) -> Self {
        let columns = width * SUPERSAMPLING;
        let rows = height * SUPERSAMPLING;
        let empty = Sample { depth: f32::MAX, light: 0.0 };
        let mut canvas = Canvas { columns, rows, samples: vec![empty; columns * rows] };

        // To the right, down, and away from the eye.
        let view = DAffine3::from_mat3(
            DMat3::from_rotation_x(115f64.to_radians()) * DMat3::from_rotation_z(-0.5),
        );
        // Fit what is seen into the middle nine tenths of the picture.
        let extremes = scene.iter().map(|&(mesh, transform)| mesh.bounds(view * transform));
        let extent = Bounds::of(extremes.flat_map(|(low, high)| [low.xy(), high.xy()]));
        let size = Point::new(columns as f64, rows as f64);
        let scale = 0.9 * (size / extent.size()).min_element();
        let shift = size / 2.0 - extent.min.midpoint(extent.max) * scale;
        let camera = DAffine3::from_translation(shift.extend(0.0))
            * DAffine3::from_scale(DVec3::splat(scale))
            * view;
        for &(mesh, transform) in scene {
            let onto = camera * transform;
            let vertices: Vec<DVec3> =
                mesh.vertices.iter().map(|at| onto.transform_point3(at.as_dvec3())).collect();
            for corners in &mesh.triangles {
                canvas.fill(corners.map(|corner| vertices[corner as usize]));
            }
        }

        let pixel = |index: usize| {
            let corner = (index / width * columns + index % width) * SUPERSAMPLING;
            let samples = (0..SUPERSAMPLING * SUPERSAMPLING).map(|at| {
                canvas.samples[corner + at / SUPERSAMPLING * columns + at % SUPERSAMPLING]
            });
            let light = samples.map(|sample| f64::from(sample.light)).sum::<f64>()
                / (SUPERSAMPLING * SUPERSAMPLING) as f64;
            BACKGROUND.lerp(SOLID, light).as_u8vec3().to_array()
        };
        Self { width, height, pixels: (0..width * height).map(pixel).collect() }
    }

    /// Five bits of red, six of green and five of blue, from the top bit down.
    pub fn in_565(&self) -> impl Iterator<Item = u16> + '_ {
        let packed =
            |[red, green, blue]: [u16; 3]| (red >> 3) << 11 | (green >> 2) << 5 | blue >> 3;
        self.pixels.iter().map(move |pixel| packed(pixel.map(u16::from)))
    }
}

/// The nearest surface at one point of the canvas.
#[derive(Clone, Copy)]
struct Sample {
    depth: f32,
    /// From 0, which is the background, to 1.
    light: f32,
}

struct Canvas {
    columns: usize,
    rows: usize,
    samples: Vec<Sample>,
}

impl Canvas {
    /// Draws a triangle where it is nearer than what is there. Its corners are in samples.
    fn fill(&mut self, [a, b, c]: [DVec3; 3]) {
        let normal = (b - a).cross(c - a);
        let low = a.min(b).min(c);
        let high = a.max(b).max(c);
        if normal.z == 0.0 {
            return;
        }
        let facing = normal.normalize() * normal.z.signum();
        let light = 0.25 + 0.75 * facing.dot(DVec3::new(0.36, 0.48, 0.8)).max(0.0);
        for row in low.y.ceil() as usize..self.rows.min(high.y as usize + 1) {
            for column in low.x.ceil() as usize..self.columns.min(high.x as usize + 1) {
                let at = Point::new(column as f64, row as f64);
                // Barycentric weights: none is negative inside the triangle.
                let weight =
                    |from: DVec3, to: DVec3| (to - from).xy().perp_dot(at - from.xy()) / normal.z;
                let weights = DVec3::new(weight(b, c), weight(c, a), weight(a, b));
                let depth = weights.dot(DVec3::new(a.z, b.z, c.z)) as f32;
                let sample = &mut self.samples[row * self.columns + column];
                if weights.min_element() >= 0.0 && depth < sample.depth {
                    *sample = Sample { depth, light: light as f32 };
                }
            }
        }
    }
}
