//! What every process ends with: the file for the machine, and what it does.

use super::layer::Toolpath;
use super::summary::Summary;
use crate::scene::Mesh;

/// A file for a machine, and what it does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Print {
    pub file: Vec<u8>,
    /// What the file's name should end in, without the dot.
    pub extension: &'static str,
    /// The plain G-code that the moves' lines count in, if `file` is a container round it.
    pub text: Option<Vec<u8>>,
    pub summary: Summary,
    /// For resin, the layers have no moves: `LayerImages` opens `file`.
    pub toolpath: Toolpath,
    /// A resin print's supports and raft, in the bed's coordinates.
    pub supports: Option<Mesh>,
    /// How far each part is raised above its place in `layout`, in mm. It is empty for G-code.
    pub elevations: Vec<f64>,
}
