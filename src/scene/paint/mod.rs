//! What has been painted on the triangles of a volume, as other slicers' projects hold it.
//!
//! A painted triangle is known by its corners and not by its index, so paint stays where it is
//! however the mesh is repaired. Its `code` spells a `tree` of pieces, and `brush` paints more.

mod brush;
mod code;
mod messages;
mod painting;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod tree;

pub use brush::encode;
pub use code::check_code;
pub use painting::{Paint, PaintedTriangle, Painting};
pub use tree::{BLOCKER, ENFORCER, Leaf};
