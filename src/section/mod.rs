//! From objects to the outlines of their layers. Every process starts with this.

mod adaptive;
mod bead;
pub mod bodies;
mod heights;
mod layer_spec;
mod marks;
mod methods;
mod object;

pub use bead::Bead;
pub use heights::LayerSpan;
pub use layer_spec::{FullLayerSpec, LayerSpec, by_layer, by_range, ranges};
pub use marks::marked;
pub use methods::section;
pub use object::{ModelKey, Sections, SlicedObject, kept_sections};
