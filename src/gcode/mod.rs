//! G-code: `write` turns a finished toolpath into a file, and `read` turns any slicer's file into
//! a toolpath. `rotary` is what both must know of the axis that turns a mandrel.

mod read;
mod rotary;
mod text;
mod write;

pub use read::{ParsedGcode, is_gcode, read};
pub use rotary::Drive;
pub use write::{Ends, Job, Sections, Target, Thumbnails};
