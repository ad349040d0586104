//! What is to be printed, and where it stands on the bed.

mod bed;
pub mod layout;
pub mod mesh;
pub mod pose;

pub use bed::Bed;
pub use layout::Part;
pub use mesh::{Mesh, Model};
