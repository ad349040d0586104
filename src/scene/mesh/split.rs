//! Splits a model into the solids that it is made of. Each closed shell that faces outward is a
//! solid, and every other shell joins the one that it belongs to.

use super::messages;
use super::model::Model;
use super::shells::{self, MeshShell};
use super::triangles::Mesh;
use super::weld::Welder;
use crate::io::limits::SHELLS;
use crate::message::Result;
use glam::DVec3;

/// Wider than the cracks that rounding leaves between patches, in mm.
const CRACK: f64 = 0.01;

/// A shell with its bounding box.
struct BoundedShell {
    shell: MeshShell,
    triangle_count: usize,
    low: DVec3,
    high: DVec3,
}

impl BoundedShell {
    fn new(mesh: &Mesh, shell: MeshShell) -> Self {
        let mut low = DVec3::INFINITY;
        let mut high = DVec3::NEG_INFINITY;
        for corner in shell.triangles().flat_map(|triangle| mesh.corners(triangle)) {
            low = low.min(corner);
            high = high.max(corner);
        }
        Self { triangle_count: shell.triangles().count(), shell, low, high }
    }

    /// Whether the two boxes meet, or all but.
    fn touches(&self, other: &Self) -> bool {
        (other.low - CRACK).cmple(self.high).all() && self.low.cmple(other.high + CRACK).all()
    }
}

impl Model {
    /// A model for each solid of the mesh, in the coordinates of this one. A cavity stays in the
    /// solid round it, and so does a loose patch of its surface.
    pub(crate) fn solids(&self) -> Result<Vec<Self>> {
        let groups = shells::shells(&self.mesh, &self.adjacency);
        if groups.len() > SHELLS {
            return Err(messages::too_many_shells(&self.name, groups.len(), SHELLS));
        }
        let all: Vec<_> =
            groups.into_iter().map(|shell| BoundedShell::new(&self.mesh, shell)).collect();
        let owners: Vec<_> = (0..all.len()).map(|index| owner(&self.mesh, &all, index)).collect();

        // Each shell's triangles go to the last in its chain of owners.
        let mut solids = vec![Vec::new(); all.len()];
        for (index, bounded) in all.iter().enumerate() {
            let chain = std::iter::successors(Some(index), |&inner| owners[inner]);
            let outermost = chain.take(all.len()).last().unwrap_or(index);
            solids[outermost].extend(bounded.shell.triangles());
        }
        solids.retain(|triangles| !triangles.is_empty());
        if solids.len() == 1 {
            return Ok(vec![self.clone()]);
        }

        let stem = self.name.rsplit_once('.').map_or(&self.name[..], |(stem, _)| stem);
        let mut models = Vec::new();
        for (index, triangles) in solids.into_iter().enumerate() {
            let mut welder = Welder::with_capacity(triangles.len());
            for triangle in triangles {
                welder.add(self.mesh.corners(triangle).map(|corner| corner.as_vec3()));
            }
            models.push(Self::of_mesh(welder.finish(), &format!("{stem} ({})", index + 1))?);
        }
        Ok(models)
    }
}

/// The shell that this one belongs to, if it is no solid of its own.
fn owner(mesh: &Mesh, all: &[BoundedShell], index: usize) -> Option<usize> {
    let shell = &all[index].shell;
    let near = (0..all.len()).filter(|&other| other != index && all[index].touches(&all[other]));
    if !shell.is_closed {
        // A loose patch joins the largest open shell nearby.
        let rank = |index: usize| (all[index].triangle_count, index);
        let larger = near.filter(|&other| !all[other].shell.is_closed && rank(other) > rank(index));
        larger.max_by_key(|&other| rank(other))
    } else if shell.volume < 0.0 {
        // A cavity joins the smallest solid round it.
        let around = near.filter(|&other| shells::surrounds(mesh, &all[other].shell, shell));
        around.min_by(|&a, &b| all[a].shell.volume.total_cmp(&all[b].shell.volume))
    } else {
        None
    }
}
