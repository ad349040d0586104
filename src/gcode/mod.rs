//! Reading and writing G-code.

mod marlin;
mod roles;
mod words;
mod write;

pub use write::{Job, write};
