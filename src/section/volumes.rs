//! Cuts each volume of an object on its own, and combines the sections layer by layer.
//!
//! Booleans between outlines are exact and quick, where booleans between meshes are neither. An
//! object of one solid takes no boolean at all.

use super::methods::section;
use super::span::LayerSpan;
use crate::geometry::Region;
use crate::message::{Message, Result};
use crate::scene::{ModelKey, Volume, VolumeKind};
use crate::settings::Slicing;
use crate::work::cache::{Cache, Shared};
use crate::work::parallel;
use crate::work::progress::Progress;
use glam::DAffine3;

/// Solids that touch leave cracks narrower than this, in mm, which would each get walls.
pub const HAIRLINE: f64 = 0.032;
/// Volumes that meet at the height of a plane may be a rounding apart, and the layer would fall
/// into that gap. So they are cut this much higher, in mm, where no designer puts a face.
const OFF_THE_FACES: f64 = 0.0013;

/// An outline for each layer.
pub type Sections = Shared<Vec<Region>>;

/// The sections of each volume of one object.
#[derive(Clone, PartialEq)]
pub struct VolumeSections(Vec<(VolumeKind, Sections)>);

impl VolumeSections {
    pub fn cut(
        volumes: &[Volume],
        transform: DAffine3,
        spans: &[LayerSpan],
        slicing: &Slicing,
        cache: &Cache,
        progress: Progress,
        warnings: &mut Vec<Message>,
    ) -> Result<Self> {
        let mut transform = transform;
        if volumes.iter().filter(|volume| volume.gives_shape()).count() > 1 {
            transform.translation.z -= OFF_THE_FACES;
        }
        let mut all = Vec::new();
        for (index, volume) in volumes.iter().enumerate() {
            let input =
                (ModelKey(volume.model.clone()), transform, spans.to_vec(), slicing.clone());
            let progress = progress.nth(index, volumes.len());
            let (sections, found) = cache.try_step(input, progress, |input, progress| {
                let (model, transform, spans, slicing) = input;
                let mut found = Vec::new();
                let sections = section(model, *transform, spans, slicing, progress, &mut found)?;
                Ok((Shared::new(sections), found))
            })?;
            warnings.extend(found);
            all.push((volume.kind, sections));
        }
        Ok(Self(all))
    }

    /// The sections of the volume with this index in its object.
    pub fn of_volume(&self, index: usize) -> &Sections {
        &self.0[index].1
    }

    pub fn of_kind(&self, wanted: VolumeKind) -> Vec<Sections> {
        let matching = self.0.iter().filter(|(kind, _)| *kind == wanted);
        matching.map(|(_, sections)| sections.clone()).collect()
    }

    /// What is printed: the solids united, less the negative volumes.
    pub fn combined(&self, cache: &Cache) -> Sections {
        let solids = self.of_kind(VolumeKind::Solid);
        let negatives = self.of_kind(VolumeKind::Negative);
        if let ([only], []) = (&solids[..], &negatives[..]) {
            return only.clone();
        }
        cache.step((solids, negatives), Progress::SILENT, |(solids, negatives), _| {
            Shared::new(parallel::map(solids[0].len(), |layer| {
                let solid = union_in_layer(solids, layer).closed(HAIRLINE);
                // A negative volume that ends flush with a wall must leave no film over its hole.
                solid.difference(&union_in_layer(negatives, layer)).opened(HAIRLINE)
            }))
        })
    }
}

/// All that some volumes cover in one layer.
pub fn union_in_layer(volumes: &[Sections], layer: usize) -> Region {
    Region::union_of(volumes.iter().filter_map(|sections| sections.get(layer)))
}
