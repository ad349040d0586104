//! What every method takes and gives.

use crate::geometry::Point;
use crate::scene::Model;
use glam::DVec3;

/// The contours in one plane. They run with the solid on their left.
#[derive(Default)]
pub struct Cut {
    pub rings: Vec<Vec<Point>>,
    /// Contours that end at a hole in the mesh.
    pub chains: Vec<Vec<Point>>,
}

/// Cuts a model, given with its vertices as they lie on the bed, with each of some rising planes.
pub type Method = fn(&Model, &[DVec3], &[f64]) -> Vec<Cut>;
