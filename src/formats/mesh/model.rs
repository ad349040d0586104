//! From a file to a `Model`: the mesh is read and repaired, and its messages get the file's name.
//! Only after the repair is it known whether a file that ends oddly has lost any of its solid.

use super::parsed::Parsed;
use super::read::{self, Contents};
use super::{image, messages};
use crate::io::limits::{FileKind, check_input_size};
use crate::io::text;
use crate::message::{Result, whole_engine};
use crate::scene::mesh::{Adjacency, repair};
use crate::scene::{Mesh, Model, VolumeKind};
use crate::settings::Relief;
use crate::work::progress::Progress;
use std::io::Read;
use std::sync::Arc;

/// What `Model::stream` makes of a file.
pub(crate) enum Streamed {
    Model(Model),
    /// The file is no sound binary STL. It may be a project, so the caller decides.
    Bytes(Vec<u8>),
}

impl Model {
    /// Reads STL, OBJ, PLY, AMF or STEP, told apart by content. `name` is for messages only.
    pub(crate) fn from_file(bytes: &[u8], name: &str) -> Result<Self> {
        Self::from_file_with(bytes, name, Progress::SILENT)
    }

    /// As `from_file`, but it can be stopped.
    pub(crate) fn from_file_with(bytes: &[u8], name: &str, progress: Progress) -> Result<Self> {
        check_input_size(name, bytes.len() as u64, FileKind::Model)?;
        let name = text::one_line(name);
        if read::is_step(bytes) {
            return whole_engine!(super::step::read(bytes, &name, progress));
        }
        let parsed = read::parse(bytes, progress).map_err(|error| error.about(&name))?;
        Self::of_parsed(parsed, &name, progress)
    }

    /// Reads a sound binary STL piece by piece, so that it is never held whole. Any other file
    /// comes back as its bytes.
    pub(crate) fn stream(
        source: &mut dyn Read,
        length: u64,
        name: &str,
        progress: Progress,
    ) -> Result<Streamed> {
        check_input_size(name, length, FileKind::Model)?;
        let name = text::one_line(name);
        match read::stream(source, length as usize, progress).map_err(|error| error.about(&name))? {
            Contents::Mesh(mesh) => {
                let parsed = Parsed { mesh, ..Parsed::default() };
                Self::of_parsed(parsed, &name, progress).map(Streamed::Model)
            }
            Contents::Bytes(bytes) => Ok(Streamed::Bytes(bytes)),
        }
    }

    fn of_parsed(parsed: Parsed, name: &str, progress: Progress) -> Result<Self> {
        progress.check_stop()?;
        let mut warnings = parsed.warnings;
        let (mesh, adjacency) = repair::repair(parsed.mesh, &mut warnings);
        if let Some(sign) = parsed.truncation_sign {
            // A file that ends oddly but holds a closed solid has lost nothing.
            if mesh.triangles.is_empty() || !adjacency.is_closed() {
                return Err(messages::cut_off(sign).about(name));
            }
            warnings.push(messages::odd_ending(sign));
        }
        Self::of_repaired(name, mesh, adjacency, warnings)
    }

    /// A PNG or JPEG image as a height map, or else the solids of what `read_model` makes of the
    /// file. Also returns whether it was an image.
    pub(crate) fn read_relief(
        bytes: &[u8],
        name: &str,
        relief: &Relief,
        read_model: fn(&[u8], &str) -> Result<Self>,
    ) -> Result<(Self, bool)> {
        let is_image = image::is_image(bytes);
        let mut model = if is_image {
            let name = text::one_line(name);
            let mesh = image::height_map(bytes, relief.height as f32, relief.invert)
                .map_err(|error| error.about(&name))?;
            let adjacency = Adjacency::of(&mesh);
            Self::new(&name, mesh, adjacency)
        } else {
            read_model(bytes, name)?.solids_alone()
        };
        if relief.mirror {
            let mesh = Arc::make_mut(&mut model.mesh);
            for vertex in &mut mesh.vertices {
                vertex.x = -vertex.x;
            }
            // A mirror turns every face inward.
            for triangle in &mut mesh.triangles {
                triangle.swap(1, 2);
            }
            model.adjacency = Adjacency::of(mesh).into();
        }
        Ok((model, is_image))
    }

    /// A plain mesh with the same warnings, and one more if that loses a volume.
    fn solids_alone(self) -> Self {
        let mut plain = Self::new(self.name(), Mesh::default(), Adjacency::of(&Mesh::default()));
        plain.mesh = Arc::clone(&self.mesh);
        plain.adjacency = Arc::clone(&self.adjacency);
        for message in self.messages() {
            plain.warn(message.clone());
        }
        if self.volumes().iter().any(|volume| volume.kind != VolumeKind::Solid) {
            plain.warn(messages::modifiers_ignored().about(self.name()));
        }
        plain
    }
}
