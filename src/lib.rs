//! Beadwork: a slicer and G-code viewer, for the browser and the command line.
//!
//! ```no_run
//! use beadwork::{Model, Part, Progress, settings::Settings};
//!
//! let model = Model::read(&std::fs::read("bracket.stl")?, "bracket.stl")?;
//! let parts = [Part { model: &model, placement: None }];
//! let print = beadwork::slice(&parts, &Settings::default(), Progress::SILENT)?;
//! std::fs::write("bracket.gcode", print.file)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod api;
pub mod build;
mod filament;
mod formats;
mod gcode;
mod geometry;
mod io;
pub mod message;
#[cfg(not(core_only))]
mod powder;
#[cfg(not(core_only))]
mod rebuild;
#[cfg(not(core_only))]
mod resin;
mod scene;
mod section;
pub mod settings;
#[cfg(not(core_only))]
mod sleeve;
pub mod toolpath;
#[cfg(feature = "js")]
mod wasm;
mod work;

pub use api::released::{
    Result, can_check_print, decode_gcode, slice, slice_again, slice_with_cell,
};
pub use api::{Decoded, is_gcode, slice_plate};
#[cfg(not(core_only))]
pub use api::{Sleeve, released::check_print, released::sleeve_gcode};
pub use formats::images::{ImagesInfo, LayerImages, is_layer_images};
pub use io::limits;
pub use message::{Error, ErrorCode};
#[cfg(not(core_only))]
pub use rebuild::Deviation;
pub use scene::layout::layout;
pub use scene::{
    Keys, Mesh, Model, Object, Paint, PaintedTriangle, Painting, Part, Plate, Scene, Volume,
    VolumeKind,
};
pub use toolpath::decoded::DecodeSummary;
pub use toolpath::print::Print;
pub use work::cache::Cache;
pub use work::progress::{Progress, Stage, StepTime};

// The crates whose types appear in signatures, in the versions that this crate was built with.
pub use {glam, schemars, serde, serde_json};

/// Settings from the profiles of PrusaSlicer and OrcaSlicer.
#[cfg(not(core_only))]
pub mod profile {
    pub use crate::api::released::import;
    pub use crate::formats::profile::*;
}
