//! The trivial method: every triangle is tried against every plane.

use super::cut::Cut;
use super::{soup, sweep};
use crate::scene::Model;
use glam::DVec3;

pub fn cut(model: &Model, vertices: &[DVec3], planes: &[f64]) -> Vec<Cut> {
    let mut cuts = Vec::new();
    for &z in planes {
        let mut segments = Vec::new();
        for triangle in &model.mesh.triangles {
            let corners = triangle.map(|vertex| vertices[vertex as usize]);
            segments.extend(soup::segment(corners, z));
        }
        cuts.push(soup::contours(&segments, &sweep::successors(&segments)));
    }
    cuts
}
