//! Decoding: a machine's file goes in, and its toolpath and totals come out.
//!
//! The file is told by its content. From G-code, a solid or a point cloud is also rebuilt if the
//! settings ask for one. Of a resin machine's file, only the totals that it states are read.

use super::messages;
use crate::formats::cli;
use crate::formats::images::{LayerImages, is_layer_images};
use crate::io::limits::{FileKind, check_input_size};
use crate::io::text;
use crate::message::{Result, whole_engine};
use crate::scene::Mesh;
use crate::settings::{self, DecodeSettings, Output, Planner};
use crate::toolpath::decoded::DecodeSummary;
use crate::toolpath::{Summary, Toolpath};
use crate::work::progress::{Progress, Stage};
use crate::{gcode, toolpath};
#[cfg(not(core_only))]
use crate::{powder, rebuild};
use std::borrow::Cow;
use std::collections::BTreeMap;

/// G-code, read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded<'a> {
    pub summary: DecodeSummary,
    pub toolpath: Toolpath,
    /// The plain G-code that the moves' line numbers refer to. It is owned if the file had to be
    /// unpacked, and empty if the file is not G-code.
    pub text: Cow<'a, [u8]>,
    /// What the `output` setting asked for.
    pub file: Option<Vec<u8>>,
    /// The solid in `file`, if it is one.
    pub mesh: Option<Mesh>,
}

/// Whether a file is G-code or a CLI file, and not a model. Of anything but a zip, the start is
/// enough.
pub fn is_gcode(bytes: &[u8]) -> bool {
    cli::is_cli(bytes) || gcode::is_gcode(bytes)
}

/// Reads any slicer's G-code, and makes the file that `settings.output` asks for. It also reads CLI
/// files, and the totals that a file of layer images states. `name` is for messages only.
pub fn decode_gcode<'a>(
    bytes: &'a [u8],
    name: &str,
    settings: &DecodeSettings,
    progress: Progress,
) -> Result<Decoded<'a>> {
    settings::validate(settings)?;
    let name = text::one_line(name);
    check_input_size(&name, bytes.len() as u64, FileKind::Gcode)?;
    let decoded = if cli::is_cli(bytes) || is_layer_images(bytes) {
        if settings.output != Output::None {
            return Err(messages::rebuilt_from_gcode_only(&name));
        }
        whole_engine!(of_resin_or_powder(bytes, &name, progress))
    } else {
        of_gcode(bytes, &name, settings, progress).map_err(|error| error.about(&name))
    }?;
    progress.report(Stage::Writing, 1.0);
    Ok(decoded)
}

fn of_gcode<'a>(
    bytes: &'a [u8],
    name: &str,
    settings: &DecodeSettings,
    progress: Progress,
) -> Result<Decoded<'a>> {
    // Where something is rebuilt, that takes most of the time.
    let read_share = if settings.output == Output::None { 1.0 } else { 0.2 };
    let mut read = gcode::read(bytes, settings, progress.within(0.0, 0.8 * read_share))?;
    progress.check_stop()?;
    match settings.motion.planner {
        Planner::Simple => toolpath::estimate_times(&mut read.toolpath),
        _ => whole_engine!(time_as_firmware(&mut read, settings, progress))?,
    }
    let Rebuilt { file, mesh } = match settings.output {
        Output::None => Ok(Rebuilt::default()),
        _ => whole_engine!(rebuilt(&mut read, settings, progress.within(read_share, 1.0))),
    }?;

    let warnings = read.warnings.into_iter().map(|warning| warning.about(name)).collect();
    let totals = Summary::of(&read.toolpath, &read.filament, read.is_filament, warnings);
    let summary = DecodeSummary::of(totals, read.slicer, read.plates, read.skipped);
    Ok(Decoded { summary, toolpath: read.toolpath, text: read.text, file, mesh })
}

/// Times the moves with the firmware's own planner. The commands that it follows are not skipped.
#[cfg(not(core_only))]
fn time_as_firmware(
    read: &mut gcode::ParsedGcode,
    settings: &DecodeSettings,
    progress: Progress,
) -> Result<()> {
    let followed = gcode::time_file(&mut read.toolpath, &read.text, &settings.motion, progress)?;
    read.skipped.retain(|name, _| !followed.contains(name));
    Ok(())
}

/// Reads a CLI file or a file of layer images.
#[cfg(not(core_only))]
fn of_resin_or_powder(bytes: &[u8], name: &str, progress: Progress) -> Result<Decoded<'static>> {
    let (toolpath, summary) = if cli::is_cli(bytes) {
        powder::decode(bytes, name, progress).map_err(|error| error.about(name))?
    } else {
        let images = LayerImages::from_file(bytes, name)?;
        let info = images.info();
        let resin_ml = Some(info.resin_ml);
        let totals = Summary {
            resin_ml,
            ..Summary::without_filament(info.layers, info.seconds, Vec::new())
        };
        let summary = DecodeSummary::of(totals, info.slicer.clone(), Vec::new(), BTreeMap::new());
        (Toolpath::of_empty_layers(info.layers, info.layer_height), summary)
    };
    Ok(Decoded { summary, toolpath, text: Cow::Borrowed(&[]), file: None, mesh: None })
}

/// What the `output` setting asked for, as in `Decoded`.
#[derive(Default)]
struct Rebuilt {
    file: Option<Vec<u8>>,
    mesh: Option<Mesh>,
}

#[cfg(not(core_only))]
fn rebuilt(
    read: &mut gcode::ParsedGcode,
    settings: &DecodeSettings,
    progress: Progress,
) -> Result<Rebuilt> {
    let points = |write: fn(&[glam::IVec3]) -> String| {
        let cloud = rebuild::point_cloud(&read.toolpath, settings)?;
        progress.check_stop()?;
        Ok(Rebuilt { file: Some(write(&cloud).into_bytes()), mesh: None })
    };
    let write = match settings.output {
        Output::None => return Ok(Rebuilt::default()),
        Output::Asc => return points(rebuild::to_asc),
        Output::Vtk => return points(rebuild::to_vtk),
        Output::Stl => Mesh::to_stl,
        Output::ThreeMf => Mesh::to_3mf,
        Output::Obj => Mesh::to_obj,
    };
    let origin = rebuild::Origin {
        roles_stated: read.roles_stated,
        rectangular_beads: read.rectangular_beads,
    };
    let mesh = rebuild::solid(&read.toolpath, origin, settings, progress, &mut read.warnings)?;
    progress.check_stop()?;
    Ok(Rebuilt { file: Some(write(&mesh)), mesh: Some(mesh) })
}
