//! Files other than G-code: meshes, projects, other slicers' profiles, and the files of resin and
//! powder-bed machines.

pub mod cli;
pub mod images;
pub mod mesh;
#[cfg(not(core_only))]
pub mod profile;
pub mod project;
