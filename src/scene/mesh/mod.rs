//! Triangle meshes, and what is done to them before they are sliced.
//!
//! ```text
//! corners ─► weld ─► Mesh ─► adjacency ─► repair ─► Model ─► split
//! ```
//!
//! `decimate` thins out the dense meshes that are rebuilt from G-code.

mod adjacency;
mod cracks;
mod decimate;
pub(crate) mod messages;
mod model;
mod patches;
mod point_tree;
mod quadric;
pub(crate) mod repair;
mod reshape;
mod shapes;
mod shells;
mod split;
mod strays;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod triangles;
pub(crate) mod weld;
mod winding;

pub(crate) use adjacency::Adjacency;
pub use model::{Model, Volume};
pub(crate) use quadric::Quadric;
pub(crate) use triangles::BATCH;
pub use triangles::Mesh;
pub(crate) use winding::winding_numbers;
