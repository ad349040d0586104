//! `beadwork decode`: reads a machine's file, prints its totals, and may write what is rebuilt from
//! it. The name of the output picks the format.

use super::files::{format_of, name_of, read, write};
use super::{Outcome, bar::with_bar, options::Options, report::say};
use beadwork::LayerImages;
use beadwork::limits::FileKind;
use beadwork::settings::Resolve;
use clap::Args;
use std::path::PathBuf;

/// Read a machine's file, and rebuild a solid or a point cloud from G-code
#[derive(Args)]
#[command(after_help = "\
Examples:
  beadwork decode bracket.gcode --json
  beadwork decode bracket.gcode --settings printer.cfg
  beadwork decode bracket.gcode -o rebuilt.stl
  beadwork decode bracket.gcode -o points.asc --set pointSpacing=0.5")]
pub struct Decode {
    /// Plain G-code, .bgcode, .gcode.3mf, .cli, .photons, .sl1, .sl1s or .goo
    file: PathBuf,
    /// The file to write: .stl, .3mf, .obj, .asc or .vtk, or .png for a layer image
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The layer image to write, counted from 1
    #[arg(long, value_name = "N", requires = "output", value_parser = clap::value_parser!(u32).range(1..))]
    layer: Option<u32>,
    #[command(flatten)]
    options: Options,
}

pub fn run(Decode { file, output, layer, options }: Decode) -> Outcome {
    let known =
        if layer.is_some() { &["png"][..] } else { &["stl", "3mf", "obj", "asc", "vtk", "png"] };
    let format = output.as_ref().map_or(Ok("none".into()), |path| format_of(path, known))?;
    let bytes = read(&file, FileKind::Gcode)?;
    let name = name_of(&file);
    if let Some(path) = output.as_ref().filter(|_| format == "png") {
        let index = layer.unwrap_or(1) as usize - 1;
        return write(path, &LayerImages::open(&bytes, &name)?.png(index)?);
    }
    let mut given = options.given_for_decoding()?;
    given["output"] = format.into();
    let settings = Resolve::resolve(&given)?;
    let mut decoded =
        with_bar(|progress| beadwork::decode_gcode(&bytes, &name, &settings, progress))?;
    // What a resin file states may be wrong, and the command has the time to count its pixels.
    if let Some(stated) = &mut decoded.summary.totals.resin_ml {
        *stated = with_bar(|progress| LayerImages::open(&bytes, &name)?.measure_ml(progress))?;
    }
    if let Some((path, contents)) = output.zip(decoded.file) {
        write(&path, &contents)?;
    }
    say(&decoded.summary.totals, &serde_json::to_value(&decoded.summary)?, options.json)
}
