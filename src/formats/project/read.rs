//! From any model file to a project.
//!
//! A plain mesh is one part. A 3MF brings its objects, and the settings of whichever program saved
//! it.

use super::Project;
use crate::formats::mesh::Streamed;
use crate::io::archive::is_zip;
use crate::io::limits::{FileKind, check_input_size};
use crate::message::{Result, whole_engine};
use crate::scene::Model;
use crate::work::progress::Progress;
use std::io::Read;

impl Project {
    pub(crate) fn from_file(bytes: &[u8], name: &str) -> Result<Self> {
        Self::from_bytes(bytes, name, Progress::SILENT)
    }

    pub(crate) fn from_stream(
        source: &mut dyn Read,
        length: u64,
        name: &str,
        progress: Progress,
    ) -> Result<Self> {
        match Model::stream(source, length, name, progress)? {
            Streamed::Model(model) => Ok(Self::of_model(model)),
            Streamed::Bytes(bytes) => Self::from_bytes(&bytes, name, progress),
        }
    }

    fn from_bytes(bytes: &[u8], name: &str, progress: Progress) -> Result<Self> {
        check_input_size(name, bytes.len() as u64, FileKind::Model)?;
        if is_zip(bytes) {
            return whole_engine!(Self::from_zip(bytes, name, progress));
        }
        Model::from_file_with(bytes, name, progress).map(Self::of_model)
    }

    #[cfg(not(core_only))]
    fn from_zip(bytes: &[u8], name: &str, progress: Progress) -> Result<Self> {
        use super::{messages, stored};
        use crate::formats::dialects;

        let name = &crate::io::text::one_line(name);
        let is_own = Self::is_in(bytes);
        if is_own && let Some(project) = stored::read(bytes, name, progress)? {
            return Ok(project);
        }
        if !dialects::is_3mf(bytes) {
            return Model::from_file_with(bytes, name, progress).map(Self::of_model);
        }
        let mut project = Self::of_scene(dialects::read(bytes, name, progress)?, name)?;
        if is_own {
            // Another program has changed the build and kept our entry, which no longer fits it.
            project.models[0].warn(messages::changed_elsewhere(name));
        }
        Ok(project)
    }

    /// Any file as one model. Of a project, that is what its first plate prints.
    pub(crate) fn read_as_model(bytes: &[u8], name: &str) -> Result<Model> {
        let mut project = Self::from_file(bytes, name)?;
        if project.source.is_none() && project.origins.is_empty() {
            return Ok(project.models.swap_remove(0));
        }
        whole_engine!(project.as_model(project.first_plate()))
    }
}
