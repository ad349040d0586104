//! An object as its file has it, with its settings still in the file's words, and the instances
//! that put it somewhere. Every dialect is read into these.

use super::heights::Heights;
use super::messages;
use crate::formats::mesh::assembly::AssemblySize;
use crate::formats::mesh::messages as mesh_messages;
use crate::formats::mesh::model_file::Pair;
use crate::geometry::Bounds;
use crate::message::Result;
use crate::scene::{Paint, Painting, Volume, VolumeKind};
use glam::{DAffine3, DVec3, Vec3Swizzles};
use std::rc::Rc;

/// In mm. What is nearer to the bed than this stands on it.
pub const ON_THE_BED: f64 = 0.005;

/// For the limits on size: so many plain triangles take the memory of one with this code.
pub fn paint_weight(code: &str) -> usize {
    1 + code.len() / 32
}

#[derive(Clone, Default)]
pub struct Draft {
    pub name: String,
    pub volumes: Vec<DraftVolume>,
    pub keys: Vec<Pair>,
    pub heights: Heights,
}

#[derive(Clone)]
pub struct DraftVolume {
    pub volume: Volume,
    pub keys: Vec<Pair>,
}

impl DraftVolume {
    pub fn is_solid(&self) -> bool {
        self.volume.kind == VolumeKind::Solid
    }

    /// A copy with the transform worked into its mesh, which counts toward the file's `size`.
    pub fn transformed(&self, transform: DAffine3, size: &mut AssemblySize) -> Result<Self> {
        size.add(self.weight(), 1 + self.keys.len(), 0, mesh_messages::components)?;
        let volume = self.volume.transformed(transform);
        if !volume.model.mesh().vertices.iter().all(|vertex| vertex.is_finite()) {
            return Err(messages::absurd_transform(volume.model.name()));
        }
        Ok(Self { volume, keys: self.keys.clone() })
    }

    pub fn triangles(&self) -> usize {
        self.volume.model.mesh().triangles.len()
    }

    /// What a copy of its mesh and its paint takes, in triangles.
    fn weight(&self) -> usize {
        let Paint { supports, seams, colours } = &self.volume.paint;
        let painted = [supports, seams, colours].into_iter().flat_map(Painting::triangles);
        self.triangles() + painted.map(|triangle| paint_weight(&triangle.code)).sum::<usize>()
    }

    pub fn extent(&self, transform: DAffine3) -> Extent {
        let (low, high) = self.volume.model.mesh().bounds(transform);
        Extent { low, high }
    }
}

impl Draft {
    pub fn has_solid(&self) -> bool {
        self.volumes.iter().any(DraftVolume::is_solid)
    }

    pub fn triangles(&self) -> usize {
        self.volumes.iter().map(DraftVolume::triangles).sum()
    }

    /// How many volumes and settings each of its instances will carry.
    pub fn entries(&self) -> usize {
        let of_volumes: usize = self.volumes.iter().map(|volume| 1 + volume.keys.len()).sum();
        of_volumes + self.keys.len() + self.heights.entries()
    }
}

/// A draft, and where a build item puts it.
#[derive(Clone)]
pub struct Instance {
    pub draft: Rc<Draft>,
    pub transform: DAffine3,
    /// Of its solids, where they stand.
    pub extent: Extent,
    pub is_printable: bool,
    /// Whether the author's slicer lets it fall onto the bed.
    pub drops: bool,
    /// Counted from 0, if the file lists it under a plate.
    pub plate: Option<usize>,
}

impl Instance {
    pub fn new(draft: Rc<Draft>, transform: DAffine3) -> Self {
        let solids = draft.volumes.iter().filter(|volume| volume.is_solid());
        let extent = solids.map(|solid| solid.extent(transform)).fold(Extent::EMPTY, Extent::with);
        Self { draft, transform, extent, is_printable: true, drops: true, plate: None }
    }

    pub fn floats(&self) -> bool {
        self.extent.low.z > ON_THE_BED
    }
}

/// A box along the axes.
#[derive(Clone, Copy)]
pub struct Extent {
    pub low: DVec3,
    pub high: DVec3,
}

impl Extent {
    pub const EMPTY: Self = Self { low: DVec3::INFINITY, high: DVec3::NEG_INFINITY };

    /// The box round both.
    pub fn with(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// Whether the boxes come within `reach` of each other.
    pub fn meets(self, other: Self, reach: f64) -> bool {
        self.low.cmple(other.high + reach).all() && other.low.cmple(self.high + reach).all()
    }

    pub fn footprint(self) -> Bounds {
        Bounds { min: self.low.xy(), max: self.high.xy() }
    }
}
