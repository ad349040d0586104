//! Mesh files: STL, OBJ, PLY, 3MF, AMF and STEP in, a repaired `Model` out, and the writers for
//! the way back.
//!
//! `read` tells the format by the content and calls its reader, which returns a `Parsed`. `model`
//! repairs that and names it. Readers do not know the file's name, so their messages start with a
//! verb ("is empty.") and the caller puts the name first. A 3MF is only unpacked here, by `threemf`
//! and `model_file`, and `dialects` makes a scene of it.

pub(super) mod amf;
pub(super) mod assembly;
pub mod image;
mod lines;
pub(super) mod messages;
mod model;
pub(super) mod model_file;
mod obj;
mod parsed;
#[cfg(not(core_only))]
mod ply;
mod polygon;
mod read;
#[cfg(not(core_only))]
mod step;
mod stl;
pub(super) mod threemf;
mod write;
pub(super) mod xml;

pub(crate) use model::Streamed;
pub(crate) use read::names_its_format;
pub use threemf::{PROJECT_PATH, is_own_project};
pub use write::pack_3mf;
