//! Runs moves as a printer's firmware plans them, and so finds the time of each.
//!
//! ```text
//! lines and moves ─► interpreter ─► segments ─► klipper, marlin or reprap ─► blocks ─► queue
//!                         └─► commands ─► limits ───────────┘
//! ```
//!
//! The `interpreter` goes through a file, or through a toolpath that is about to become one. Its
//! `commands` change the `limits` on the way. Each firmware has its own rules for how fast a
//! segment and a corner may be, and the `queue` looks ahead to fit ramps of speed between those.

mod commands;
mod interpreter;
mod klipper;
mod limits;
mod marlin;
mod queue;
mod reprap;
mod segment;
mod timing;

pub use timing::{time_file, time_planned};
