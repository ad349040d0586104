//! What has been painted on the triangles of a volume, as other slicers' projects hold it.
//!
//! A painted triangle is known by its corners and not by its index, so paint stays where it is
//! however the mesh is repaired.

mod painting;

pub use painting::{Paint, PaintedTriangle, Painting};
