//! From a toolpath back to geometry: points, solids, and how far a print is from its model.

mod cube;
mod deviation;
mod field;
mod points;
mod stack;
mod surface;
mod unroll;
mod voids;

pub use deviation::{Deviation, deviation};
pub use points::{point_cloud, to_asc, to_vtk};

use crate::message::Message;
use crate::message::{Result, fail};
use crate::scene::Mesh;
use crate::settings::{DecodeSettings, Include, SolidStyle};
use crate::toolpath::{Mandrel, Role, Toolpath};
use crate::work::progress::{Progress, Stage};
use field::Field;

/// A solid is simplified until it has no more triangles than this, if its shape allows.
const TRIANGLE_BUDGET: usize = 450_000;

/// What is known of how a toolpath was made.
#[derive(Clone, Copy)]
pub struct Origin {
    /// False if the roles are guesses.
    pub roles_stated: bool,
    /// The slicer took beads for rectangles, so that their round sides bulge beyond the model.
    pub rectangular_beads: bool,
}

fn is_included(role: Role, include: &Include) -> bool {
    match role {
        Role::Custom | Role::WipeTower => include.purge,
        Role::Skirt => include.skirt,
        Role::Support | Role::SupportInterface => include.support,
        _ => true,
    }
}

/// A watertight mesh in the toolpath's coordinates.
pub fn solid(
    toolpath: &Toolpath,
    origin: Origin,
    settings: &DecodeSettings,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<Mesh> {
    let style = settings.solid.style;
    let (slabs, bead_width) = stack::slabs(toolpath, origin, style, &settings.include, progress.within(0.0, 0.4));
    if slabs.iter().all(|slab| slab.region.is_empty()) {
        fail!(
            NothingToPrint,
            "has no beads to make a solid from. To use its skirt, support or purge lines, include them."
        );
    }
    let field =
        Field::sample(slabs, bead_width, settings.solid.resolution, toolpath.mandrel.map(Mandrel::girth), warnings)?;
    let mut mesh = surface::surface(&field, style == SolidStyle::Part, progress.within(0.4, 0.6));
    progress.report(Stage::Rebuilding, 0.6);
    if let Some(mandrel) = toolpath.mandrel {
        mesh.vertices.iter_mut().for_each(|vertex| *vertex = mandrel.wrap(vertex.as_dvec3()).as_vec3());
    }
    mesh.drop_shells_under(bead_width.powi(3));
    mesh.decimate(field.lattice.step, TRIANGLE_BUDGET);
    if mesh.triangles.is_empty() {
        fail!(NothingToPrint, "has too little plastic to make a solid from at this resolution.");
    }
    Ok(mesh)
}
