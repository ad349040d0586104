//! Takes a model apart: into objects that are placed singly, or into the volumes of one object.
//! Either way each shell of each solid counts on its own, and keeps its settings and its paint.

use super::mesh::{Model, Volume};
use super::paint::PaintedTriangle;
use crate::io::limits::SHELLS;
use crate::message::{Error, Result};
use crate::settings::VolumeKind;
use glam::{DAffine3, Vec3};
use rustc_hash::FxHashSet;

impl Model {
    /// A model for each solid, in the coordinates of this one. A cavity stays in the solid round
    /// it, and so does a loose patch of its surface, or another volume that reaches into it.
    pub fn split(&self) -> Result<Vec<Self>, Error> {
        Ok(self.split_to_objects()?)
    }

    /// `split`, with its error as data.
    pub(crate) fn split_to_objects(&self) -> Result<Vec<Self>> {
        if self.is_plain() {
            return self.solids();
        }
        let (solids, others): (Vec<Volume>, Vec<Volume>) =
            self.shells()?.into_iter().partition(|volume| volume.kind == VolumeKind::Solid);
        if solids.len() == 1 {
            return Ok(vec![Self::of_volumes(&self.name, self.volumes())?]);
        }
        let mut objects = Vec::new();
        for solid in solids {
            let (low, high) = solid.model.mesh.bounds(DAffine3::IDENTITY);
            let reaches_in = |other: &&Volume| {
                let (other_low, other_high) = other.model.mesh.bounds(DAffine3::IDENTITY);
                other_low.cmple(high).all() && low.cmple(other_high).all()
            };
            let name = solid.model.name.clone();
            let volumes = std::iter::once(solid).chain(others.iter().filter(reaches_in).cloned());
            objects.push(Self::of_volumes(&name, volumes.collect())?);
        }
        Ok(objects)
    }

    /// The same model, with a volume for each solid.
    pub fn split_to_volumes(&self) -> Result<Self> {
        Self::of_volumes(&self.name, self.shells()?)
    }

    /// The volumes, with each solid one split into its shells.
    fn shells(&self) -> Result<Vec<Volume>> {
        let mut shells = Vec::new();
        for volume in self.volumes() {
            if volume.kind != VolumeKind::Solid {
                shells.push(volume);
                continue;
            }
            for model in volume.model.solids()? {
                let key = |vertex: &Vec3| (*vertex + 0.0).to_array().map(f32::to_bits);
                let own: FxHashSet<[u32; 3]> = model.mesh.vertices.iter().map(key).collect();
                let is_own = |triangle: &PaintedTriangle| own.contains(&key(&triangle.corners[0]));
                let paint = volume.paint.only(is_own);
                shells.push(Volume { model, paint, ..volume.clone() });
            }
            if shells.len() > SHELLS {
                return Err(super::mesh::messages::too_many_shells(
                    &self.name,
                    shells.len(),
                    SHELLS,
                ));
            }
        }
        Ok(shells)
    }
}
