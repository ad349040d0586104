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

mod archive;
mod error;
mod gcode;
mod geometry;
mod mesh;
mod plan;
mod progress;
pub mod settings;
mod text;
pub mod toolpath;
#[cfg(feature = "js")]
mod wasm;

pub use error::{Error, ErrorCode, Result};
pub use mesh::{Mesh, Model};
pub use plan::{Part, layout};
pub use progress::{Progress, Stage};

use error::fail;
use settings::{Resolve, Settings};
use toolpath::{Summary, Toolpath};

/// A file for a machine, and what it does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Print {
    pub file: Vec<u8>,
    pub summary: Summary,
    pub toolpath: Toolpath,
}

/// Slices models into one G-code file.
pub fn slice(parts: &[Part], settings: &Settings, progress: Progress) -> Result<Print> {
    if !(1..=usize::from(u16::MAX)).contains(&parts.len()) {
        fail!(InvalidArgument, "Give from 1 to {} models to slice, not {}.", u16::MAX, parts.len());
    }
    settings.validate()?;
    parts.iter().flat_map(|part| &part.placement).try_for_each(Resolve::validate)?;

    let mut warnings: Vec<String> = parts.iter().flat_map(|part| part.model.warnings()).cloned().collect();
    let mut toolpath = plan::plan(parts, settings, progress.within(0.1, 0.9), &mut warnings)?;
    progress.report(Stage::Writing, 0.9);
    toolpath::estimate_times(&mut toolpath);
    let summary = Summary::of(&toolpath, &settings.filament, warnings);
    let job =
        gcode::Job { printer: &settings.printer, filament: &settings.filament, temperature: &settings.temperature };
    let file = gcode::write(&mut toolpath, &summary, &job);
    progress.report(Stage::Writing, 1.0);
    Ok(Print { file, summary, toolpath })
}
