//! The plain shapes that a volume can have. Each fills the cube of side 1 about the origin.

use super::triangles::Mesh;
use glam::{Vec2, Vec3};
use std::f32::consts::{PI, SQRT_2, TAU};

/// Sides of a cylinder or a ball. A bore of 50 mm comes out 0.03 mm narrow across its flats.
const SIDES: u32 = 96;

pub fn cube() -> Mesh {
    let half_diagonal = SQRT_2 / 2.0;
    let mut mesh = turned(&[Vec2::new(half_diagonal, -0.5), Vec2::new(half_diagonal, 0.5)], 4);
    for vertex in &mut mesh.vertices {
        // An eighth of a turn brings the corners from the axes to the diagonals.
        let corner = Vec2::from_angle(PI / 4.0).rotate(vertex.truncate());
        *vertex = ((corner * 2.0).round() / 2.0).extend(vertex.z);
    }
    mesh
}

pub fn cylinder() -> Mesh {
    turned(&[Vec2::new(0.5, -0.5), Vec2::new(0.5, 0.5)], SIDES)
}

pub fn ball() -> Mesh {
    let bands = SIDES / 2;
    let latitude = |band: u32| PI * (band as f32 / bands as f32 - 0.5);
    let profile: Vec<Vec2> =
        (1..bands).map(|band| Vec2::from_angle(latitude(band)) / 2.0).collect();
    turned(&profile, SIDES)
}

/// A solid of revolution. `profile` has the radius and height of each ring from the bottom up, and
/// a fan joins the first and the last ring to the ends of the axis.
fn turned(profile: &[Vec2], sides: u32) -> Mesh {
    let mut mesh = Mesh::default();
    for ring in profile {
        for side in 0..sides {
            let outward = Vec2::from_angle(TAU * side as f32 / sides as f32);
            mesh.vertices.push((outward * ring.x).extend(ring.y));
        }
    }
    let bottom = mesh.vertices.len() as u32;
    let top = bottom + 1;
    mesh.vertices.extend([Vec3::Z * -0.5, Vec3::Z * 0.5]);

    let last = profile.len() as u32 - 1;
    let at = |ring: u32, side: u32| ring * sides + side % sides;
    for side in 0..sides {
        mesh.triangles.push([bottom, at(0, side + 1), at(0, side)]);
        for ring in 0..last {
            mesh.triangles.push([at(ring, side), at(ring, side + 1), at(ring + 1, side + 1)]);
            mesh.triangles.push([at(ring, side), at(ring + 1, side + 1), at(ring + 1, side)]);
        }
        mesh.triangles.push([top, at(last, side), at(last, side + 1)]);
    }
    mesh
}
