//! Work on a whole build: posing and arranging parts, finding their faults, and projects.

mod inspect;
mod orient;
mod surface;
mod unit;

pub use crate::api::released::{lay_on_face, split};
pub use crate::formats::project::{PROJECT_VERSION, Project};
pub use crate::scene::layout::{arrange, placements};
pub use inspect::{Faults, inspect};
#[cfg(feature = "js")]
pub(crate) use orient::best_placements;
pub use orient::orient;
pub use unit::{LikelyUnit, likely_unit, unit_warnings};
