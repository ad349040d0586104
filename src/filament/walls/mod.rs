//! The walls of each island, their seams, and the areas that they leave for skins and infill.

mod buried;
pub mod loops;
pub mod seam;
pub mod shell;
