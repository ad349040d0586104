//! Reading and writing G-code.

mod marlin;
mod read;
mod roles;
mod words;
mod write;

pub use read::{Reading, is_gcode, read};
pub use write::{Job, write};
