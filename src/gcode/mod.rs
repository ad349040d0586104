//! G-code: `write` turns a finished toolpath into a file, and `read` turns any slicer's file into
//! a toolpath. `rotary` is what both must know of the axis that turns a mandrel.
//! `firmware` times the moves of either as a printer plans them.

#[cfg(not(core_only))]
mod firmware;
mod read;
mod rotary;
mod template;
mod text;
mod write;

#[cfg(not(core_only))]
pub use firmware::{time_file, time_planned};
pub use read::{ParsedGcode, is_gcode, read};
pub use rotary::Drive;
#[cfg(not(core_only))]
pub use write::pack;
pub use write::{Ends, Job, Sections, Target, Thumbnails, start_beads};
