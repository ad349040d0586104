//! From objects on the bed to the outlines of their layers. Every process starts with this.
//!
//! ```text
//! heights ─► a section of each volume ─► solids less negatives ─► regions with their own settings
//! ```
//!
//! `object` does this for the machines that lay beads, whose objects each have their own layers.
//! `bodies` does it for resin and powder, where all share one layer height.

mod adaptive;
mod bead;
pub mod bodies;
mod footing;
mod heights;
mod layer_spec;
mod marks;
mod messages;
mod methods;
mod object;
mod painted;
mod regions;
mod roles;
pub mod shadow;
mod span;
mod volumes;
mod zones;

pub use bead::Bead;
pub use footing::cut_on_bed;
pub use layer_spec::{FullLayerSpec, LayerSpec, by_layer, by_range, ranges};
pub use marks::Marked;
pub use methods::section;
pub use object::SlicedObject;
pub use painted::PaintedOutline;
pub use regions::{PrintRegion, regions};
pub use roles::{LayerPlace, RoleSettings, Roles, Widths};
pub use span::LayerSpan;
pub use volumes::Sections;
pub use zones::{WallGroup, Zones};
