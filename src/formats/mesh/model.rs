//! From a file to a `Model`: the mesh is read, repaired and given its name.

use crate::io::limits::{FileKind, check_input_size};
use crate::message::{Message, Result, fail};
use crate::scene::mesh::{Adjacency, repair};
use crate::scene::{Mesh, Model};
use crate::settings::Relief;
use std::io::Read;
use std::sync::Arc;

pub(crate) enum Streamed {
    Model(Model),
    Bytes(Vec<u8>),
}

impl Model {
    /// Reads STL, OBJ, 3MF or AMF, told apart by content. `name` is for messages only.
    pub(crate) fn from_file(bytes: &[u8], name: &str) -> Result<Self> {
        check_input_size(name, bytes.len() as u64, FileKind::Model)?;
        let name = crate::io::text::one_line(name);
        super::parse(bytes).and_then(|parsed| Self::repaired(parsed, &name)).map_err(|error| error.about(&name))
    }

    /// Reads a sound binary STL piece by piece, so that it is never held whole. Any other file comes back as its bytes.
    pub(crate) fn stream(source: &mut dyn Read, length: u64, name: &str) -> Result<Streamed> {
        check_input_size(name, length, FileKind::Model)?;
        let name = crate::io::text::one_line(name);
        let streamed = super::stream(source, length as usize).and_then(|parsed| match parsed {
            Ok(parsed) => Self::repaired(parsed, &name).map(Streamed::Model),
            Err(bytes) => Ok(Streamed::Bytes(bytes)),
        });
        streamed.map_err(|error| error.about(&name))
    }

    pub(crate) fn of_mesh(mut mesh: Mesh, name: &str) -> Result<Self> {
        mesh.drop_unused_vertices();
        let name = crate::io::text::one_line(name);
        Self::repaired(super::Parsed { mesh, ..Default::default() }, &name).map_err(|error| error.about(&name))
    }

    fn repaired(super::Parsed { mesh, mut warnings, doubt }: super::Parsed, name: &str) -> Result<Self> {
        let (mesh, adjacency) = repair::repair(mesh, &mut warnings);
        if let Some(doubt) = doubt {
            // A file that ends oddly but holds a closed solid has lost nothing.
            if mesh.triangles.is_empty() || !adjacency.is_closed() {
                fail!(TruncatedFile, "is cut off: it {doubt}. Export or download it again.");
            }
            warnings.push(Message::unnamed(format!("{doubt}, but the solid in it is whole.")));
        }
        if mesh.triangles.is_empty() {
            fail!(EmptyFile, "has no triangles. Check that something was selected when it was exported.");
        }
        let mut model = Self::new(name, mesh, adjacency);
        for warning in warnings {
            model.warn(warning.about(name));
        }
        Ok(model)
    }

    /// A model, or a PNG or JPEG image as a height map. Also returns whether it was an image.
    pub(crate) fn read_relief(bytes: &[u8], name: &str, relief: &Relief) -> Result<(Self, bool)> {
        let is_image = super::image::is_image(bytes);
        let mut model = if is_image {
            let name = crate::io::text::one_line(name);
            let mesh = super::image::height_map(bytes, relief.height as f32, relief.invert)
                .map_err(|error| error.about(&name))?;
            let adjacency = Adjacency::of(&mesh);
            Self::new(&name, mesh, adjacency)
        } else {
            Self::from_file(bytes, name)?
        };
        if relief.mirror {
            let mesh = Arc::make_mut(&mut model.mesh);
            mesh.vertices.iter_mut().for_each(|vertex| vertex.x = -vertex.x);
            mesh.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
            model.adjacency = Adjacency::of(mesh).into();
        }
        Ok((model, is_image))
    }
}
