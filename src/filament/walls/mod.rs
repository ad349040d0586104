//! The walls of each island, their seams, and the areas that they leave for skins and infill.
//!
//! | File | Decides |
//! |---|---|
//! | `loops` | Where the walls run, and how wide they are |
//! | `buried` | Which part of a layer is deep enough inside to take sparse infill |
//! | `shell` | Both of those for every island of every layer |
//! | `seam` | Where each loop starts |
//! | `seam_marks` | Where paint and marks let it start |

mod buried;
pub mod loops;
pub mod seam;
pub mod seam_marks;
pub mod shell;
