//! Solids whose measures are known, and their files.

use glam::{Vec2, Vec3, vec3};
use std::f32::consts::TAU;
use std::io::{Cursor, Write};

#[derive(Clone, Debug)]
pub struct Shape(pub Vec<[Vec3; 3]>);

impl Shape {
    /// Joins counter-clockwise rings of equal length from the bottom up. Each must be star-shaped about its centre.
    pub fn loft(rings: &[Vec<Vec3>]) -> Self {
        let (sides, top) = (rings[0].len(), &rings[rings.len() - 1]);
        let centre = |ring: &[Vec3]| ring.iter().sum::<Vec3>() / sides as f32;
        let mut triangles = Vec::new();
        for (a, b) in (0..sides).map(|side| (side, (side + 1) % sides)) {
            triangles.extend([
                [centre(&rings[0]), rings[0][b], rings[0][a]],
                [centre(top), top[a], top[b]],
            ]);
            for pair in rings.windows(2) {
                triangles.extend([
                    [pair[0][a], pair[0][b], pair[1][b]],
                    [pair[0][a], pair[1][b], pair[1][a]],
                ]);
            }
        }
        triangles.retain(|[a, b, c]| a != b && b != c && c != a);
        Self(triangles)
    }

    /// Rectangles about the Z axis, each given as its width, depth and height above the bed.
    pub fn stack(levels: &[[f32; 3]]) -> Self {
        let ring = |&[width, depth, z]: &[f32; 3]| {
            [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)]
                .map(|(x, y)| vec3(x * width, y * depth, z))
                .to_vec()
        };
        Self::loft(&levels.iter().map(ring).collect::<Vec<_>>())
    }

    pub fn block(width: f32, depth: f32, height: f32) -> Self {
        Self::stack(&[[width, depth, 0.0], [width, depth, height]])
    }

    /// A prism whose corners lie at these radii, evenly round the axis.
    pub fn star(radii: &[f32], height: f32) -> Self {
        let corner =
            |index: usize| Vec2::from_angle(TAU * index as f32 / radii.len() as f32) * radii[index];
        Self::loft(
            &[0.0, height].map(|z| (0..radii.len()).map(|index| corner(index).extend(z)).collect()),
        )
    }

    pub fn map(mut self, change: impl Fn(Vec3) -> Vec3) -> Self {
        self.0.as_flattened_mut().iter_mut().for_each(|corner| *corner = change(*corner));
        self
    }

    pub fn moved(self, x: f32, y: f32, z: f32) -> Self {
        self.map(|corner| corner + vec3(x, y, z))
    }

    pub fn inside_out(self) -> Self {
        Self(self.0.into_iter().map(|[a, b, c]| [a, c, b]).collect())
    }

    pub fn and(self, other: Self) -> Self {
        Self([self.0, other.0].concat())
    }

    pub fn volume(&self) -> f64 {
        self.0
            .iter()
            .map(|triangle| triangle.map(Vec3::as_dvec3))
            .map(|[a, b, c]| a.dot(b.cross(c)) / 6.0)
            .sum()
    }

    pub fn binary_stl(&self) -> Vec<u8> {
        let mut file = [&[0; 80][..], &(self.0.len() as u32).to_le_bytes()].concat();
        for triangle in &self.0 {
            file.extend([0; 12]);
            file.extend(triangle.iter().flat_map(Vec3::to_array).flat_map(f32::to_le_bytes));
            file.extend([0; 2]);
        }
        file
    }

    pub fn ascii_stl(&self) -> String {
        let vertex = |Vec3 { x, y, z }: Vec3| format!("vertex {x:.4} {y:.4} {z:.4}\n");
        let facet = |corners: &[Vec3; 3]| {
            format!(
                "facet normal 0 0 0\nouter loop\n{}endloop\nendfacet\n",
                corners.map(vertex).concat()
            )
        };
        format!("solid shape\n{}endsolid shape\n", self.0.iter().map(facet).collect::<String>())
    }

    /// The `<mesh>` element of a 3MF object.
    pub fn mesh_xml(&self) -> String {
        let vertices: String = self
            .0
            .as_flattened()
            .iter()
            .map(|Vec3 { x, y, z }| format!(r#"<vertex x="{x}" y="{y}" z="{z}"/>"#))
            .collect();
        let triangles: String = (0..self.0.len() * 3)
            .step_by(3)
            .map(|v| format!(r#"<triangle v1="{v}" v2="{}" v3="{}"/>"#, v + 1, v + 2))
            .collect();
        format!("<mesh><vertices>{vertices}</vertices><triangles>{triangles}</triangles></mesh>")
    }
}

pub fn zip(entries: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in entries {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(contents.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// The model file of a 3MF.
pub fn model_file(unit: &str, resources: &str, build: &str) -> String {
    format!(
        r#"<?xml version="1.0"?><model unit="{unit}" xmlns:p="production"><resources>{resources}</resources><build>{build}</build></model>"#
    )
}

pub fn object(id: u32, contents: &str) -> String {
    format!(r#"<object id="{id}">{contents}</object>"#)
}
