//! `beadwork slice`: opens models or a project, slices them, and writes the machine's file.
//!
//! The name of the output must suit the machine. If no machine is set, that name picks one.

use super::files::{CONTAINER_EXTENSIONS, GCODE_EXTENSIONS, format_of, read_model, write};
use super::{Outcome, bar::with_bar, options::Options, project::Steps, report::say};
use beadwork::build::{Project, left_out, unit_messages};
use beadwork::settings::{Container, Machine, Process, Settings};
use clap::Args;
use serde_json::json;
use std::path::PathBuf;

/// Each extension that is not G-code's, with the machine that it stands for.
const OTHER_FORMATS: [(&str, &str); 4] = [
    ("photons", "photon-s"),
    ("sl1", "prusa-sl1"),
    ("goo", "elegoo-mars-4"),
    ("cli", "generic-lpbf"),
];

/// Slice models (STL, OBJ, PLY, 3MF, AMF, STEP) or a project into the file that a machine reads
#[derive(Args)]
#[command(after_help = "\
Examples:
  beadwork slice bracket.stl -o bracket.gcode --set infill.density=30 --set support.style=tree
  beadwork slice bracket.stl lid.stl -o box.gcode --settings my-printer.json --copies 2
  beadwork slice bracket.stl -o bracket.sl1 --set layerHeight=0.1")]
pub struct Slice {
    /// Several models are set side by side
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,
    /// The file to write: .gcode, .bgcode, .gcode.3mf, .photons, .sl1, .goo or .cli. For the last
    /// four, it also picks a machine if none is set
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// A mesh to repeat through resin parts, as the unit cell of a porous medium
    #[arg(long, value_name = "MODEL")]
    cell: Option<PathBuf>,
    /// Also measure how far the print will be from the models
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    steps: Steps,
    #[command(flatten)]
    options: Options,
}

pub fn run(Slice { models, output, cell, check, steps, mut options }: Slice) -> Outcome {
    let other_extensions = OTHER_FORMATS.map(|(extension, _)| extension);
    let format =
        format_of(&output, &[GCODE_EXTENSIONS, CONTAINER_EXTENSIONS, &other_extensions].concat())?;
    let project = open(&models, &format, &steps, &mut options)?;
    let parts = project.parts();
    let mut settings = project.settings()?;
    set_format(&format, &mut settings)?;
    if check {
        beadwork::can_check_print(&settings)?;
    }
    let cell = cell.as_deref().map(read_model).transpose()?;
    let cell = cell.as_ref().or(project.cell(&settings));
    let mut print =
        with_bar(|progress| beadwork::slice_with_cell(&parts, cell, &settings, progress))?;
    print.summary.warn(project.messages().iter().cloned());
    print.summary.warn(unit_messages(&parts, &settings));
    print.summary.warn(left_out(&parts, &settings));
    write(&output, &print.file)?;
    let mut report = serde_json::to_value(&print.summary)?;
    if check {
        let deviation = with_bar(|progress| {
            beadwork::check_print(&parts, &settings, &print.toolpath, progress)
        });
        report["deviation"] =
            json!({"meanMm": deviation.mean_mm, "lostPercent": deviation.lost_percent});
    }
    say(&print.summary, &report, options.json)
}

/// Opens the models for the machine that the format stands for, unless the options or a project
/// choose one.
fn open(
    models: &[PathBuf],
    format: &str,
    steps: &Steps,
    options: &mut Options,
) -> Outcome<Project> {
    let opened = super::project::open(models, steps, options)
        .and_then(|project| Ok((project.settings()?, project)));
    let usual_machine = OTHER_FORMATS.iter().find(|(extension, _)| *extension == format);
    let Some((_, machine)) = usual_machine else { return opened.map(|(_, project)| project) };
    let is_chosen = match &opened {
        Ok((settings, _)) => {
            settings.machine != Machine::Generic || settings.printer.process != Process::Filament
        }
        // Settings that no nozzle can print may yet suit that machine.
        Err(_) => options.given()?.get("machine").is_some(),
    };
    if is_chosen {
        return opened.map(|(_, project)| project);
    }
    options.assume(format!("machine={machine}"));
    super::project::open(models, steps, options)
}

/// Refuses an extension that the machine does not read, and picks by it a printer's container or
/// a resin machine's format.
fn set_format(format: &str, settings: &mut Settings) -> Outcome {
    let filament_extensions = [GCODE_EXTENSIONS, CONTAINER_EXTENSIONS].concat();
    let (readable, what) = match settings.printer.process {
        Process::Resin => (&["photons", "sl1", "goo"][..], "A resin"),
        Process::Powder => (&["cli"][..], "A powder-bed"),
        Process::Filament => (&filament_extensions[..], "This"),
        _ => (GCODE_EXTENSIONS, "This"),
    };
    if !readable.contains(&format) {
        let endings = readable.join(" or .");
        let remedy = format!("End the name in .{endings}, or set another machine.");
        return Err(format!("{what} machine reads no .{format} file. {remedy}").into());
    }
    settings.gcode.container = serde_json::from_value(format.into()).unwrap_or(Container::Text);
    settings.resin.format = serde_json::from_value(format.into()).unwrap_or(settings.resin.format);
    Ok(())
}
