//! `beadwork sleeve`: writes the G-code of a sleeve, from settings and perhaps a relief.

use super::files::{GCODE_EXTENSIONS, format_of, name_of, read, write};
use super::{Outcome, bar::with_bar, options::Options, report::say};
use beadwork::limits::FileKind;
use beadwork::settings::Resolve;
use clap::Args;
use std::path::PathBuf;

/// Make G-code for a sleeve on a rotating mandrel
#[derive(Args)]
#[command(after_help = "\
Example:
  beadwork sleeve -o sleeve.gcode --set diameter=79 --set length=100 --set thickness=5")]
pub struct Sleeve {
    /// The file to write: .gcode
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// A flat model, or a PNG or JPEG image, to wrap round the sleeve
    #[arg(long, value_name = "FILE")]
    relief: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

pub fn run(Sleeve { output, relief, options }: Sleeve) -> Outcome {
    format_of(&output, GCODE_EXTENSIONS)?;
    let settings = Resolve::resolve(&options.given_without_profiles()?)?;
    let bytes = relief.as_deref().map(|path| read(path, FileKind::Model)).transpose()?;
    let name = relief.as_deref().map(name_of);
    let relief = bytes.as_deref().zip(name.as_deref());
    let sleeve = with_bar(|progress| beadwork::sleeve_gcode(&settings, relief, progress))?;
    write(&output, &sleeve.print.file)?;
    let mut report = serde_json::to_value(&sleeve.print.summary)?;
    report["stepsPerMm"] = sleeve.steps_per_mm.into();
    report["stepsPerDegree"] = sleeve.steps_per_degree.into();
    say(&sleeve.print.summary, &report, options.json)
}
