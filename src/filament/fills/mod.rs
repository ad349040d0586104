//! The infill, and the solid rasters that skins share with it.
//!
//! The sparse area of each island goes in, and its paths come out. Each pattern is a file with a
//! `FILL`; docs/fills.md shows how to add one. The other files are:
//!
//! | File | Job |
//! |---|---|
//! | `step` | Fills every layer of a wall group |
//! | `zoning` | Divides an island among regions with different infill |
//! | `input` | All that the infill of one layer depends on |
//! | `area` | What a pattern is given, and the tools that patterns share |
//! | `patterns` | Which file lays which pattern |
//! | `density` | Finds the pitch that lays the density asked for |
//! | `solid` | Covers an area with no air between the beads |
//! | `timing` | Foresees when each bead is laid, for `cooling_limited` |
//! | `anchor` | Keeps lines from starting or turning in mid-air |
//! | `porosity` | Adds up the air that is left |

mod anchor;
mod area;
mod best_angle;
mod concentric;
pub mod cooling_limited;
mod cubic;
mod density;
#[cfg(test)]
mod example;
mod grid;
mod gyroid;
mod honeycomb;
mod input;
mod joined;
mod lightning;
mod lines;
mod patterns;
mod porosity;
pub mod solid;
mod step;
pub mod timing;
mod triangles;
mod variable_gap;
mod variable_width;
mod zigzag;
mod zoning;

pub use anchor::{anchor, may_anchor};
pub use input::{FillSettings, is_alike};
pub use patterns::ribs;
pub use porosity::Porosity;
pub use step::infill;
