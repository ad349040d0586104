//! `beadwork project`: opens models and projects, poses their parts, lists them, and may save them.
//! `beadwork slice` opens its models the same way.

use super::files::{format_of, read_model, read_project, write};
use super::{Outcome, bar::with_bar, options::Options, report};
use beadwork::Volume;
use beadwork::build::{self, Faults};
use beadwork::message::Message;
use beadwork::settings::Placement;
use clap::Args;
use serde_json::{Value, json};
use std::path::PathBuf;

/// Save models and their settings as a 3MF project
#[derive(Args)]
#[command(after_help = "\
Example:
  beadwork project gears.stl lid.stl -o box.3mf --split --orient --set parts.1.infill.density=60")]
pub struct Project {
    /// Models and projects
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,
    /// The file to write: .3mf. Without it, the parts are only listed
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// A mesh to keep as the unit cell of resin parts
    #[arg(long, value_name = "MODEL")]
    cell: Option<PathBuf>,
    #[command(flatten)]
    steps: Steps,
    #[command(flatten)]
    options: Options,
}

/// What is done to the parts, in this order.
#[derive(Args)]
pub struct Steps {
    /// Make one part of all the models, in the coordinates of their files
    #[arg(long)]
    join: bool,
    /// Make each solid of a model a part of its own
    #[arg(long)]
    split: bool,
    /// Make each solid of a model a volume of its part
    #[arg(long, conflicts_with = "split")]
    split_volumes: bool,
    /// Lay each part on the face that looks this way in its file, and arrange them
    #[arg(long, value_name = "X,Y,Z", value_parser = direction)]
    #[arg(allow_hyphen_values = true, conflicts_with = "orient")]
    lay_on: Option<[f64; 3]>,
    /// Turn each part the best way up, and arrange them
    #[arg(long)]
    orient: bool,
    /// Print this many of each part, and arrange them
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1000))]
    copies: Option<u16>,
    /// Find every part a new place, turned if need be. What does not fit goes onto further plates
    #[arg(long)]
    arrange: bool,
    /// Add as many copies of the first part, or of part N from 0, as fit on its plate
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "0")]
    fill_bed: Option<usize>,
}

fn direction(text: &str) -> Result<[f64; 3], &'static str> {
    let numbers: Option<Vec<f64>> =
        text.split(',').map(|number| number.trim().parse().ok()).collect();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or("give three numbers, as in 0,-1,0")
}

pub fn run(Project { models, output, cell, steps, options }: Project) -> Outcome {
    if let Some(path) = &output {
        format_of(path, &["3mf"])?;
    }
    let mut project = open(&models, &steps, &options)?;
    if let Some(path) = cell {
        project.set_cell(read_model(&path)?);
    }
    let parts = project.parts();
    let settings = project.settings()?;
    if let Some(path) = output {
        write(&path, &project.write()?)?;
    }

    let mut warnings: Vec<String> = project.messages().iter().map(Message::to_string).collect();
    for warning in parts.iter().flat_map(|part| part.model.warnings()) {
        if !warnings.contains(warning) {
            warnings.push(warning.clone());
        }
    }
    warnings.extend(build::unit_warnings(&parts, &settings));
    // Each part is described twice: as JSON, and as a line of text.
    let mut listed: Vec<Value> = Vec::new();
    let mut lines = Vec::new();
    let found =
        build::placements(&parts, &settings).into_iter().zip(build::inspect(&parts, &settings));
    for (index, (at, Faults { beyond_mm, collides_with, too_near, in_excluded_area, .. })) in
        found.enumerate()
    {
        let name = parts[index].model.name();
        if in_excluded_area {
            warnings.push(format!("{name} reaches into an excluded area of the bed."));
        } else if beyond_mm > 0.0 {
            warnings.push(format!("{name} reaches {beyond_mm:.1} mm out of the machine."));
        }
        // Both parts know of an overlap, and it is reported once.
        let later = collides_with.iter().filter(|&&other| other > index);
        warnings.extend(
            later.map(|&other| format!("{name} and {} overlap.", parts[other].model.name())),
        );
        for other in too_near.iter().filter(|&&other| other > index) {
            let other = parts[*other].model.name();
            warnings.push(format!("{name} and {other} leave the print head no room between them."));
        }
        let turns =
            [at.rotate_x, at.rotate_y, at.rotate_z].map(|angle| format!("{angle:.1}°")).join(", ");
        let plate = settings.plate_of(index);
        let on_plate = match plate {
            None => ", not printed".to_owned(),
            Some(plate) if settings.plate_count() > 1 => format!(", on plate {plate}"),
            Some(_) => String::new(),
        };
        let place = format!("{:.1}, {:.1} mm", at.x, at.y);
        lines.push(format!("parts.{index}: {name} at {place}, turned {turns}{on_plate}"));
        let volumes = parts[index].model.volumes();
        if volumes.len() > 1 {
            for (mesh, volume) in volumes.iter().enumerate() {
                let kind = json!(volume.kind);
                let kind = kind.as_str().unwrap_or_default();
                lines.push(format!("  volume {mesh}: {}, {kind}", volume.model.name()));
            }
        }
        let describe = |volume: &Volume| json!({"name": volume.model.name(), "kind": volume.kind});
        listed.push(json!({
            "name": name,
            "placement": at,
            "plate": plate,
            "volumes": Value::from_iter(volumes.iter().map(describe)),
            "beyondMm": beyond_mm,
            "collidesWith": collides_with,
            "tooNear": too_near,
        }));
    }
    if options.json {
        let all = json!({"parts": listed, "settings": project.given(), "warnings": warnings});
        return report::print(&all.to_string());
    }
    report::warn(&warnings);
    report::print(&lines.join("\n"))
}

/// The parts in the files, with the options' settings over those of any project among them.
pub fn open(paths: &[PathBuf], steps: &Steps, options: &Options) -> Outcome<build::Project> {
    let given = options.given()?;
    let files = paths.iter().map(|path| read_project(path)).collect::<Outcome<Vec<_>>>()?;
    let mut project = if steps.join {
        // The settings are those of the joined part.
        let mut joined = build::Project::of_files(files, &json!({"parts": [{}]}))?;
        joined.join()?;
        joined.set(&given)?;
        joined
    } else {
        build::Project::of_files(files, &given)?
    };
    if steps.split_volumes {
        project.split_to_volumes()?;
    }
    if steps.split {
        project.split()?;
    }
    let turned = match steps.lay_on {
        Some(normal) => {
            let placements = build::placements(&project.parts(), &project.settings()?);
            placements
                .iter()
                .map(|placement| build::lay_on_face(placement, normal))
                .collect::<Result<_, _>>()?
        }
        None if steps.orient => {
            with_bar(|progress| build::orient(&project.parts(), &project.settings()?, progress))?
        }
        None => Vec::new(),
    };
    place_all(&mut project, &turned);
    project.repeat(steps.copies.map_or(1, usize::from));
    // Parts that were turned or copied may lie in one another.
    if steps.arrange || steps.copies.is_some() || turned.len() > 1 {
        arrange(&mut project)?;
    }
    if let Some(index) = steps.fill_bed {
        fill_bed(&mut project, index)?;
    }
    Ok(project)
}

fn arrange(project: &mut build::Project) -> Outcome {
    let settings = project.settings()?;
    for (index, found) in build::arrange_plates(&project.parts(), &settings).iter().enumerate() {
        project.place(index, &found.placement);
        if settings.plate_of(index).is_some_and(|plate| plate != found.plate) {
            project.move_to_plate(index, found.plate);
        }
    }
    Ok(())
}

fn fill_bed(project: &mut build::Project, index: usize) -> Outcome {
    let settings = project.settings()?;
    let filled = build::fill_bed(&project.parts(), &settings, index)?;
    place_all(project, &build::placements(&project.parts(), &settings));
    project.place(index, &filled.placement);
    for placement in &filled.copies {
        project.add_copy(index, placement);
    }
    Ok(())
}

fn place_all(project: &mut build::Project, placements: &[Placement]) {
    for (index, placement) in placements.iter().enumerate() {
        project.place(index, placement);
    }
}
