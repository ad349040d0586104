//! From a toolpath back to geometry: a point cloud, a solid, and how far a print is from its model.
//!
//! ```text
//! toolpath ─► beads ─► stack of slices ─► voxels ─► contour ─► solid
//!     │                                     └─► deviation
//!     └─► points
//! ```
//!
//! The area under each layer's beads is a flat *slice*. The slices are sampled on a lattice, and
//! the surface between the points inside and those outside becomes a mesh.

mod beads;
mod contour;
mod cube;
mod deviation;
mod messages;
mod points;
mod sampling;
mod solid;
mod stack;
mod unroll;
mod voids;
mod voxels;

pub use beads::Origin;
pub use deviation::{Deviation, deviation};
pub use points::{point_cloud, to_asc, to_vtk};
pub use solid::solid;
