//! What is to be printed, and where it stands on the bed.
//!
//! ```text
//! Scene ─┬─ Plate ─┬─ Object ─┬─ Volume: a mesh that is solid, cuts, modifies, or marks support
//!        └─ Plate  └─ Object  └─ Volume
//! ```
//!
//! A reader returns a `Scene`. `place` turns one of its plates into objects that stand on the bed,
//! which is what every process starts from. A `Part` is an object whose volumes are its model's.

mod bed;
pub mod head;
pub mod layout;
pub mod mesh;
mod messages;
mod model_key;
mod object;
mod outer_surface;
pub mod paint;
mod part;
pub mod placed;
mod plate;
pub mod pose;
pub(crate) mod route;
pub mod sequence;
mod split;

pub use crate::settings::VolumeKind;
pub use bed::Bed;
pub use mesh::{Mesh, Model, Volume};
pub use model_key::ModelKey;
pub(crate) use object::merge_keys;
pub use object::{Keys, Object};
pub use outer_surface::outer_surface;
pub use paint::{Paint, PaintedTriangle, Painting};
pub use part::Part;
pub use plate::{Plate, Scene};
