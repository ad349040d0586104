//! Mesh files: STL, OBJ, 3MF and AMF in, a repaired `Model` out, and the writers for the way back.
//!
//! `read` tells the format by the content and calls its reader, which returns a `Parsed`. `model`
//! repairs that and names it. Readers do not know the file's name, so their messages start with a
//! verb ("is empty.") and the caller puts the name first.

mod amf;
mod assembly;
pub mod image;
mod lines;
mod messages;
mod model;
mod obj;
mod parsed;
mod read;
mod slicer_metadata;
mod stl;
mod threemf;
mod write;
mod xml;

pub(crate) use model::Streamed;
pub use threemf::{OwnProject, is_own_project, own_project};
pub use write::{Item, write_3mf};
