//! Rebuilds a toolpath as a mesh: its beads are stacked, sampled, contoured and simplified. This
//! file is the outline, and each step has a file of its own.

use super::beads::Origin;
use super::stack::Stack;
use super::{contour, messages, sampling};
use crate::message::{Message, Result};
use crate::scene::Mesh;
use crate::settings::{DecodeSettings, SolidStyle};
use crate::toolpath::{Mandrel, Toolpath};
use crate::work::progress::{Progress, Stage};

/// A solid is simplified until it has no more triangles than this, if its shape allows. As STL,
/// that is 22 MB.
const TRIANGLE_BUDGET: usize = 450_000;

/// A watertight mesh in the toolpath's coordinates.
pub fn solid(
    toolpath: &Toolpath,
    origin: Origin,
    settings: &DecodeSettings,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<Mesh> {
    let style = settings.solid.style;
    let stack = Stack::of(toolpath, origin, style, &settings.include, progress.within(0.0, 0.4))?;
    if stack.slices.iter().all(|slice| slice.region.is_empty()) {
        return Err(messages::no_beads_for_solid());
    }
    let bead_width = stack.bead_width;
    let girth = toolpath.mandrel.map(Mandrel::girth);
    let voxels = sampling::sample(stack, settings.solid.resolution, girth, warnings)?;
    let mut mesh = contour::surface(&voxels, style == SolidStyle::Part, progress.within(0.4, 0.6))?;
    progress.report(Stage::Rebuilding, 0.6);
    if let Some(mandrel) = toolpath.mandrel {
        for vertex in &mut mesh.vertices {
            *vertex = mandrel.wrap(vertex.as_dvec3()).as_vec3();
        }
    }
    // A shell smaller than a cube of one bead's width is a speck or a bubble.
    mesh.drop_shells_under(bead_width.powi(3));
    mesh.decimate(voxels.lattice.step, TRIANGLE_BUDGET, progress)?;
    if mesh.triangles.is_empty() {
        return Err(messages::too_little_plastic());
    }
    Ok(mesh)
}
