//! Files other than plain G-code: meshes, projects, other slicers' profiles, the containers that
//! G-code comes in, and the files of resin and powder-bed machines.

pub mod bgcode;
pub mod cli;
#[cfg(not(core_only))]
pub mod dialects;
pub mod images;
pub mod mesh;
#[cfg(not(core_only))]
pub mod profile;
pub mod project;
pub mod sliced_3mf;
