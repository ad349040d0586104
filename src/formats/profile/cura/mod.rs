//! The profile inside a project of Cura's, as a config under PrusaSlicer's names.
//!
//! Cura stacks its settings in containers, from the user's changes down to the printer's
//! definition, and most values are formulas. `stack` finds the topmost of each, `formula` works it
//! out, and `keys` says which of PrusaSlicer's keys it stands for.

mod code;
mod formula;
mod keys;
mod stack;

pub use keys::{own_entries, own_name, preset};
pub use stack::{Script, Stack};
