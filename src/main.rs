//! The command line: arguments and files only.

use beadwork::settings::{self, Resolve};
use beadwork::toolpath::Summary;
use beadwork::{Model, Part, Progress};
use clap::{Args, Parser, Subcommand};
use serde_json::{Value, json};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// Slices models into G-code, and turns G-code back into solids.
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Slice STL, OBJ or 3MF models into G-code
    #[command(after_help = "Example:\n  beadwork slice bracket.stl -o bracket.gcode --set infill.density=30")]
    Slice {
        /// Several models are set side by side
        #[arg(required = true, value_name = "MODEL")]
        models: Vec<PathBuf>,
        /// The file to write: .gcode
        #[arg(short, long, value_name = "OUT")]
        output: PathBuf,
        /// Also measure how far the print will be from the models
        #[arg(long)]
        check: bool,
        #[command(flatten)]
        options: Options,
    },
    /// Make G-code for a sleeve on a rotating mandrel
    #[command(
        after_help = "Example:\n  beadwork sleeve -o sleeve.gcode --set diameter=79 --set length=100 --set thickness=5"
    )]
    Sleeve {
        /// The file to write: .gcode
        #[arg(short, long, value_name = "OUT")]
        output: PathBuf,
        /// A flat model, or a PNG or JPEG image, to wrap round the sleeve
        #[arg(long, value_name = "FILE")]
        relief: Option<PathBuf>,
        #[command(flatten)]
        options: Options,
    },
    /// Read G-code, and rebuild a solid or a point cloud from it
    #[command(after_help = "Example:\n  beadwork decode bracket.gcode -o bracket.stl")]
    Decode {
        /// Plain G-code, .bgcode or .gcode.3mf
        file: PathBuf,
        /// The file to write: .stl, .3mf, .obj, .asc or .vtk
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
        #[command(flatten)]
        options: Options,
    },
}

#[derive(Args)]
struct Options {
    /// A JSON file of settings
    #[arg(long, value_name = "FILE.json")]
    settings: Option<PathBuf>,
    /// One setting, over the file's; VALUE is JSON or a bare word
    #[arg(long, value_name = "KEY.PATH=VALUE")]
    set: Vec<String>,
    /// Print the summary as JSON
    #[arg(long)]
    json: bool,
}

fn main() -> ExitCode {
    match run(Cli::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Slice { models, output, check, options } => {
            format_of(&output, GCODE_EXTENSIONS)?;
            let settings = Resolve::resolve(&options.given()?)?;
            let models = models
                .iter()
                .map(|path| Ok(Model::read(&read(path)?, &name_of(path))?))
                .collect::<Outcome<Vec<_>>>()?;
            let parts: Vec<Part> = models.iter().map(|model| Part { model, placement: None }).collect();
            let print = beadwork::slice(&parts, &settings, Progress::SILENT)?;
            write(&output, &print.file)?;
            let mut report = serde_json::to_value(&print.summary)?;
            if check {
                let deviation = beadwork::check_print(&parts, &settings, &print.toolpath, Progress::SILENT);
                report["deviation"] = json!({"meanMm": deviation.mean_mm, "lostPercent": deviation.lost_percent});
            }
            options.report(&print.summary, &report)
        }
        Command::Sleeve { output, relief, options } => {
            format_of(&output, GCODE_EXTENSIONS)?;
            let settings = Resolve::resolve(&options.given()?)?;
            let relief = relief.map(|path| read(&path).map(|bytes| (bytes, name_of(&path)))).transpose()?;
            let sleeve = beadwork::sleeve_gcode(
                &settings,
                relief.as_ref().map(|(bytes, name)| (&bytes[..], &name[..])),
                Progress::SILENT,
            )?;
            write(&output, &sleeve.print.file)?;
            let mut report = serde_json::to_value(&sleeve.print.summary)?;
            (report["stepsPerMm"], report["stepsPerDegree"]) =
                (sleeve.steps_per_mm.into(), sleeve.steps_per_degree.into());
            options.report(&sleeve.print.summary, &report)
        }
        Command::Decode { file, output, options } => {
            let mut given = options.given()?;
            given["output"] = output
                .as_ref()
                .map_or(Ok("none".into()), |path| format_of(path, &["stl", "3mf", "obj", "asc", "vtk"]))?
                .into();
            let (settings, bytes) = (Resolve::resolve(&given)?, read(&file)?);
            let decoded = beadwork::decode_gcode(&bytes, &name_of(&file), &settings, Progress::SILENT)?;
            if let Some((path, contents)) = output.zip(decoded.file) {
                write(&path, &contents)?;
            }
            options.report(&decoded.summary.totals, &serde_json::to_value(&decoded.summary)?)
        }
    }
}

impl Options {
    fn given(&self) -> Outcome<Value> {
        let mut given = match &self.settings {
            Some(path) => settings::parse_file(&read(path)?, &name_of(path))?,
            None => json!({}),
        };
        for assignment in &self.set {
            let (path, value) = assignment
                .split_once('=')
                .ok_or(format!("--set {assignment} needs a value, as in --set infill.density=30."))?;
            let value = serde_json::from_str(value).unwrap_or_else(|_| value.into());
            settings::merge(&mut given, &path.trim().rsplit('.').fold(value, |inner, key| json!({ key: inner })));
        }
        Ok(given)
    }

    /// `report` is the summary and whatever else was found out.
    fn report(&self, summary: &Summary, report: &Value) -> Outcome {
        let text = if self.json {
            report.to_string()
        } else {
            summary.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
            let (minutes, metres) = ((summary.seconds / 60.0).round() as u64, summary.filament_mm / 1000.0);
            let (layers, grams) = (summary.layers, summary.filament_grams);
            let totals = format!(
                "{layers} layers, {} h {} min, {metres:.2} m of filament ({grams:.1} g)",
                minutes / 60,
                minutes % 60
            );
            match ["meanMm", "lostPercent"].map(|key| report["deviation"][key].as_f64()) {
                [Some(mean), Some(lost)] => {
                    format!("{totals}\n{mean:.3} mm from the model on average; {lost:.2}% of its surface is lost")
                }
                _ => report["stepsPerMm"]
                    .as_f64()
                    .map_or(totals.clone(), |steps| format!("{totals}\n{steps:.3} steps per mm of the bare mandrel")),
            }
        };
        Ok(writeln!(std::io::stdout(), "{text}")?)
    }
}

const GCODE_EXTENSIONS: &[&str] = &["gcode", "gco", "g"];

fn format_of(path: &Path, known: &[&str]) -> Outcome<String> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if !known.contains(&extension.as_str()) {
        return Err(format!(
            "The name {} picks no format that can be written. End it in .{}.",
            path.display(),
            known.join(" or .")
        )
        .into());
    }
    Ok(extension)
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

fn read(path: &Path) -> Outcome<Vec<u8>> {
    Ok(std::fs::read(path).map_err(|cause| format!("{} cannot be read: {cause}.", path.display()))?)
}

/// Writes beside the target and renames, so that a full disk leaves no half file for a printer to run.
fn write(path: &Path, bytes: &[u8]) -> Outcome {
    let partial = path.with_file_name(format!(".{}.{}.partial", name_of(path), std::process::id()));
    std::fs::write(&partial, bytes).and_then(|()| std::fs::rename(&partial, path)).map_err(|cause| {
        // The first failure is the one to report.
        let _ = std::fs::remove_file(&partial);
        format!("{} cannot be written: {cause}.", path.display()).into()
    })
}
