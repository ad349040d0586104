//! Work on a whole build before it is sliced: posing and arranging its parts, finding their faults,
//! and saving them as a project.
//!
//! These functions take parts and settings and change neither. What they decide comes back as a
//! `Placement` for each part.

mod arrange;
mod inspect;
mod messages;
mod orient;
mod surface;
mod unit;

pub use crate::api::released::{lay_on_face, split};
pub use crate::formats::project::{PROJECT_VERSION, Project};
pub use crate::scene::layout::{Arranged, FilledBed, placements};
#[cfg(feature = "js")]
pub(crate) use arrange::fill_with_copies;
pub use arrange::{arrange, arrange_plates, fill_bed, left_out};
pub use inspect::{Faults, inspect};
#[cfg(feature = "js")]
pub(crate) use orient::best_placements;
pub use orient::orient;
pub use unit::{LikelyUnit, likely_unit, unit_messages, unit_warnings};
