//! The trivial method: every triangle is tried against every plane.

use super::{Cut, soup, sweep};
use crate::scene::Model;
use glam::DVec3;

pub fn cut(model: &Model, vertices: &[DVec3], planes: &[f64]) -> Vec<Cut> {
    let cut_at = |&z: &f64| {
        let triangles = model.mesh.triangles.iter().map(|triangle| triangle.map(|vertex| vertices[vertex as usize]));
        let segments: Vec<_> = triangles.filter_map(|corners| soup::segment(corners, z)).collect();
        soup::contours(&segments, &sweep::successors(&segments))
    };
    planes.iter().map(cut_at).collect()
}
