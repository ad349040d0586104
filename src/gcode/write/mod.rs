//! Writes a finished toolpath as G-code. It plans nothing: see `toolpath::finish` for that.
//!
//! `Ends` is the text before the first layer and after the last, `Sections` adds the header and
//! the layers, and `Thumbnails` are drawn beside both. Writing notes each move's line in the file,
//! and puts the moves of the user's start and end code into the lead-in and the lead-out.
//! `pack` then puts the text into a container, for the printers that take one.

mod advance;
mod chamber;
mod colpic;
#[cfg(not(core_only))]
mod container;
mod cross_section;
mod ends;
mod finished;
mod firmware;
mod header;
mod insertion;
mod labels;
mod laser;
mod layer;
#[cfg(not(core_only))]
mod limits;
mod makers_code;
mod messages;
mod moves;
mod picture;
mod progress;
mod roles;
mod sections;
mod start_beads;
mod target;
mod thumbnails;

#[cfg(not(core_only))]
pub use container::pack;
pub use ends::Ends;
pub use sections::Sections;
pub use start_beads::start_beads;
pub use target::{Job, Target};
pub use thumbnails::Thumbnails;
