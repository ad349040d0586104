//! What `decode_gcode` returns.

use crate::formats::cli;
use crate::formats::images::{LayerImages, is_layer_images};
use crate::io::limits::{FileKind, check_input_size};
use crate::io::text;
use crate::message::{Result, fail};
use crate::powder;
use crate::scene::Mesh;
use crate::settings::Resolve;
use crate::settings::{DecodeSettings, Output};
use crate::toolpath::decoded::DecodeSummary;
use crate::toolpath::{Summary, Toolpath};
use crate::work::progress::{Progress, Stage};
use crate::{gcode, rebuild, toolpath};
use std::borrow::Cow;
use std::collections::BTreeMap;

/// G-code, read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded<'a> {
    pub summary: DecodeSummary,
    pub toolpath: Toolpath,
    /// The plain G-code that the moves' line numbers refer to. It is owned if the file had to be unpacked, and
    /// empty if the file is not G-code.
    pub text: Cow<'a, [u8]>,
    /// What the `output` setting asked for.
    pub file: Option<Vec<u8>>,
    /// The solid in `file`, if it is one.
    pub mesh: Option<Mesh>,
}

/// Reads the file if it is one of a resin or a powder-bed machine.
pub(crate) fn other_than_gcode(
    bytes: &[u8],
    name: &str,
    settings: &DecodeSettings,
    progress: Progress,
) -> Result<Option<Decoded<'static>>> {
    check_input_size(name, bytes.len() as u64, FileKind::Gcode)?;
    let is_cli = cli::is_cli(bytes);
    if !is_cli && !is_layer_images(bytes) {
        return Ok(None);
    }
    if settings.output != Output::None {
        fail!(InvalidSetting, "{name} is not G-code, and solids and points are rebuilt only from that.");
    }
    let (toolpath, summary) = if is_cli {
        powder::decode(bytes, name, progress).map_err(|error| error.about(name))?
    } else {
        let images = LayerImages::from_file(bytes, name)?;
        let info = images.info();
        let resin_ml = Some(info.resin_ml);
        let totals = Summary { resin_ml, ..Summary::without_filament(info.layers, info.seconds, Vec::new()) };
        let summary = DecodeSummary::of(totals, info.slicer.clone(), Vec::new(), BTreeMap::new());
        (Toolpath::of_empty_layers(info.layers, info.layer_height), summary)
    };
    progress.report(Stage::Writing, 1.0);
    Ok(Some(Decoded { summary, toolpath, text: Cow::Borrowed(&[]), file: None, mesh: None }))
}

/// Whether a file is G-code or a CLI file, and not a model. Of anything but a zip, the start is enough.
pub fn is_gcode(bytes: &[u8]) -> bool {
    cli::is_cli(bytes) || gcode::is_gcode(bytes)
}

/// Reads any slicer's G-code, and makes the file that `settings.output` asks for. It also reads CLI files, and the
/// totals that a file of layer images states. `name` is for messages only.
pub fn decode_gcode<'a>(
    bytes: &'a [u8],
    name: &str,
    settings: &DecodeSettings,
    progress: Progress,
) -> Result<Decoded<'a>> {
    settings.validate()?;
    let name = text::one_line(name);
    if let Some(decoded) = other_than_gcode(bytes, &name, settings, progress)? {
        return Ok(decoded);
    }
    let read_share = if settings.output == Output::None { 1.0 } else { 0.2 };
    let mut reading =
        gcode::read(bytes, settings, progress.within(0.0, 0.8 * read_share)).map_err(|error| error.about(&name))?;
    toolpath::estimate_times(&mut reading.toolpath);
    let (file, mesh) =
        rebuild_file(&mut reading, settings, progress.within(read_share, 1.0)).map_err(|error| error.about(&name))?;

    let gcode::Reading { toolpath, text, filament, is_filament, slicer, plates, skipped, warnings, .. } = reading;
    let totals = Summary::of(
        &toolpath,
        &filament,
        is_filament,
        warnings.into_iter().map(|warning| warning.about(&name)).collect(),
    );
    let summary = DecodeSummary::of(totals, slicer, plates, skipped);
    progress.report(Stage::Writing, 1.0);
    Ok(Decoded { summary, toolpath, text, file, mesh })
}

fn rebuild_file(
    reading: &mut gcode::Reading,
    settings: &DecodeSettings,
    progress: Progress,
) -> Result<(Option<Vec<u8>>, Option<Mesh>)> {
    let points = |write: fn(&[glam::IVec3]) -> String| {
        Ok((Some(write(&rebuild::point_cloud(&reading.toolpath, settings)?).into_bytes()), None))
    };
    let write = match settings.output {
        Output::None => return Ok((None, None)),
        Output::Asc => return points(rebuild::to_asc),
        Output::Vtk => return points(rebuild::to_vtk),
        Output::Stl => Mesh::to_stl,
        Output::ThreeMf => Mesh::to_3mf,
        Output::Obj => Mesh::to_obj,
    };
    let origin = rebuild::Origin { roles_stated: reading.roles_stated, rectangular_beads: reading.rectangular_beads };
    let mesh = rebuild::solid(&reading.toolpath, origin, settings, progress, &mut reading.warnings)?;
    Ok((Some(write(&mesh)), Some(mesh)))
}
