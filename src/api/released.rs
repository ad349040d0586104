//! The functions that return an `Error`, whose message is an English sentence.
//!
//! Their signatures are promised to programs. Each only calls the function that does the work,
//! and renders its `Failure`.

use super::Decoded;
#[cfg(not(core_only))]
use super::Sleeve;
use crate::formats::images::LayerImages;
#[cfg(not(core_only))]
use crate::formats::profile::{self, Import, Kind};
use crate::formats::project::Project;
use crate::message::Error;
use crate::scene::{Model, Part, pose};
use crate::settings::{DecodeSettings, Placement, Settings, SleeveSettings};
use crate::toolpath::print::Print;
use crate::work::cache::Cache;
use crate::work::progress::Progress;
#[cfg(not(core_only))]
use crate::{rebuild::Deviation, toolpath::Toolpath};
use serde_json::Value;
use std::io::Read;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Slices models into one file for the machine: G-code, layer images or scan vectors.
pub fn slice(parts: &[Part], settings: &Settings, progress: Progress) -> Result<Print> {
    slice_with_cell(parts, None, settings, progress)
}

/// As `slice`, with a mesh to repeat through resin parts in place of `resin.cells.shape`.
pub fn slice_with_cell(
    parts: &[Part],
    cell: Option<&Model>,
    settings: &Settings,
    progress: Progress,
) -> Result<Print> {
    slice_again(parts, cell, settings, &Cache::default(), progress)
}

/// As `slice_with_cell`, but redoes only the steps whose input differs from that of the last
/// slice with this `cache`.
pub fn slice_again(
    parts: &[Part],
    cell: Option<&Model>,
    settings: &Settings,
    cache: &Cache,
    progress: Progress,
) -> Result<Print> {
    Ok(super::slice_again(parts, cell, settings, cache, progress)?)
}

/// Makes the G-code of a sleeve. `relief` is the bytes and the name of a model or an image to wrap
/// round it.
#[cfg(not(core_only))]
pub fn sleeve_gcode(
    settings: &SleeveSettings,
    relief: Option<(&[u8], &str)>,
    progress: Progress,
) -> Result<Sleeve> {
    Ok(super::sleeve_gcode(settings, relief, progress)?)
}

/// Measures how far the models are from the part that `slice` made of them with these settings.
/// It has no error to return, so it runs to its end whatever `Progress::stop_when` says.
#[cfg(not(core_only))]
pub fn check_print(
    parts: &[Part],
    settings: &Settings,
    toolpath: &Toolpath,
    progress: Progress,
) -> Deviation {
    super::check_print(parts, settings, toolpath, progress.unstoppable())
        .expect("only a stop makes it fail")
}

/// Refuses the machines whose prints have no beads for `check_print` to measure.
pub fn can_check_print(settings: &Settings) -> Result<()> {
    Ok(super::can_check_print(settings)?)
}

/// Reads any slicer's G-code, and makes the file that `settings.output` asks for. It also reads
/// CLI files, and the totals that a file of layer images states. `name` is for messages only.
pub fn decode_gcode<'a>(
    bytes: &'a [u8],
    name: &str,
    settings: &DecodeSettings,
    progress: Progress,
) -> Result<Decoded<'a>> {
    Ok(super::decode_gcode(bytes, name, settings, progress)?)
}

/// Turns a part so that a face looks straight down. `normal` points out of that face, in the
/// file's coordinates.
pub fn lay_on_face(placement: &Placement, normal: [f64; 3]) -> Result<Placement> {
    Ok(pose::lay_on_face(placement, normal)?)
}

/// The solids of a part. Each stays over its place on the bed, and drops onto it.
pub fn split(model: &Model, placement: &Placement) -> Result<Vec<(Model, Placement)>> {
    Ok(pose::split(model, placement)?)
}

/// Reads other slicers' profiles, given as bytes and names. `wanted` names the presets to take.
#[cfg(not(core_only))]
pub fn import(files: &[(&[u8], &str)], wanted: &[(Kind, &str)]) -> Result<Import> {
    Ok(profile::import(files, wanted)?)
}

impl Model {
    /// Reads STL, OBJ, PLY, 3MF, AMF or STEP, told apart by content. `name` is for messages only.
    pub fn read(bytes: &[u8], name: &str) -> Result<Self> {
        Ok(Project::read_as_model(bytes, name)?)
    }
}

impl Project {
    /// Reads a project of any slicer, or a model as a project of one part. `name` is for messages
    /// and for naming that part.
    pub fn read(bytes: &[u8], name: &str) -> Result<Self> {
        Ok(Self::from_file(bytes, name)?)
    }

    /// As `read`, for a file of `length` bytes that is not in memory yet. A binary STL then never
    /// is.
    pub fn read_from(source: &mut dyn Read, length: u64, name: &str) -> Result<Self> {
        Ok(Self::from_stream(source, length, name, Progress::SILENT)?)
    }

    /// The 3MF. Parts that were set side by side keep their places in it.
    #[cfg(not(core_only))]
    pub fn write(&self) -> Result<Vec<u8>> {
        Ok(self.to_3mf()?)
    }

    /// Lays settings over the project's. `parts` is a list, or an object whose keys are indices.
    pub fn set(&mut self, given: &Value) -> Result<()> {
        Ok(self.overlay(given)?)
    }

    /// The settings, checked and with everything filled in.
    pub fn settings(&self) -> Result<Settings> {
        Ok(self.resolved_settings()?)
    }

    /// Makes each solid a part of its own, with the settings of the part that it was in.
    pub fn split(&mut self) -> Result<()> {
        Ok(self.split_parts()?)
    }
}

impl<'a> LayerImages<'a> {
    /// Opens a resin machine's file. `name` is for messages only.
    pub fn open(bytes: &'a [u8], name: &str) -> Result<Self> {
        Ok(Self::from_file(bytes, name)?)
    }

    /// Decodes a layer, counted from 0: a byte of brightness for each pixel, row by row.
    pub fn layer(&self, layer: usize) -> Result<Vec<u8>> {
        Ok(self.pixels(layer)?)
    }

    /// A layer as a grey PNG.
    pub fn png(&self, layer: usize) -> Result<Vec<u8>> {
        Ok(self.to_png(layer)?)
    }

    /// The resin that the lit pixels of all layers cure.
    pub fn measure_ml(&self, progress: Progress) -> Result<f64> {
        Ok(self.cured_ml(progress)?)
    }
}
