//! Puts finished G-code into the container that its printer takes.
//!
//! The containers' layouts are in `formats`. Here the totals and the settings are turned into what
//! each says of the print. The text stays as it was written, so the moves' lines still count in it.

use super::header::{duration, top};
use super::target::Target;
use crate::formats::bgcode::{self, Contents, Picture, PictureFormat};
use crate::formats::sliced_3mf::{self, PlateObject, SlicedPlate};
use crate::geometry::{Bounds, Point};
use crate::message::{Result, one_line};
use crate::settings::{BuildPlate, Container, Sequence, Settings, Thumbnail, ThumbnailFormat};
use crate::toolpath::print::Print;
use crate::toolpath::{MoveKind, Role, Toolpath};
use crate::work::progress::Progress;
use glam::Vec3Swizzles;

/// Thumbnails with their encoded files.
type PictureFiles = [(Thumbnail, Vec<u8>)];

/// Makes the container the print's `file`, and the G-code its `text`. It fails only if it is
/// stopped.
pub fn pack(
    mut print: Print,
    pictures: &PictureFiles,
    target: &Target,
    progress: Progress,
) -> Result<Print> {
    let (file, extension) = match target.settings.container() {
        Container::Text => return Ok(print),
        Container::Binary => (binary(&print, pictures, &target.settings, progress)?, "bgcode"),
        Container::ThreeMf => (package(&print, pictures, target), "gcode.3mf"),
    };
    print.text = Some(std::mem::replace(&mut print.file, file));
    print.extension = extension;
    Ok(print)
}

/// The keys are PrusaSlicer's, which printers and hosts look for.
fn binary(
    print: &Print,
    pictures: &PictureFiles,
    settings: &Settings,
    progress: Progress,
) -> Result<Vec<u8>> {
    let summary = &print.summary;
    let cubic_cm = summary.filament_mm * settings.filament.area() / 1000.0;
    let totals = vec![
        ("filament used [mm]", format!("{:.2}", summary.filament_mm)),
        ("filament used [cm3]", format!("{cubic_cm:.2}")),
        ("filament used [g]", format!("{:.2}", summary.filament_grams)),
        ("estimated printing time (normal mode)", duration(summary.seconds)),
    ];
    let layer_height = ("layer_height", settings.layer_height.to_string());
    let mut printer = vec![
        ("filament_type", settings.filament_type()),
        ("nozzle_diameter", settings.printer.nozzle.to_string()),
        ("bed_temperature", settings.temperature.bed.to_string()),
        ("temperature", settings.temperature.nozzle.to_string()),
        ("fill_density", format!("{}%", settings.infill.density)),
        layer_height.clone(),
        ("max_layer_z", top(&print.toolpath).to_string()),
    ];
    // The firmware compares this with its own code, which is one word, and objects to any other.
    let model = printer_model(settings);
    if !model.is_empty() && !model.contains(' ') {
        printer.insert(0, ("printer_model", model));
    }
    printer.extend(totals.clone());
    let contents = Contents {
        file: vec![("Producer", concat!("Beadwork ", env!("CARGO_PKG_VERSION")).to_owned())],
        printer,
        pictures: pictures
            .iter()
            .filter_map(|(thumbnail, file)| picture(thumbnail, file))
            .collect(),
        print: totals,
        // A file must have this block, and Prusa's reader takes an empty one for missing.
        slicer: vec![layer_height],
        gcode: &print.file,
    };
    bgcode::write(&contents, progress)
}

fn picture<'a>(thumbnail: &Thumbnail, file: &'a [u8]) -> Option<Picture<'a>> {
    let format = match thumbnail.format {
        ThumbnailFormat::Png => PictureFormat::Png,
        ThumbnailFormat::Qoi => PictureFormat::Qoi,
        ThumbnailFormat::Jpg => PictureFormat::Jpg,
        ThumbnailFormat::Colpic => return None,
    };
    Some(Picture { format, width: thumbnail.width as u16, height: thumbnail.height as u16, file })
}

fn package(print: &Print, pictures: &PictureFiles, target: &Target) -> Vec<u8> {
    let Print { summary, toolpath, .. } = print;
    let settings = &target.settings;
    let first_layer = toolpath.layers.first().map_or(&[][..], |layer| &layer.moves);
    let (bounds, objects) = footprints(toolpath, target.part_names);
    sliced_3mf::write(&SlicedPlate {
        gcode: &print.file,
        pictures: [0, 1].map(|index| &pictures[index].1[..]),
        printer_model: &printer_model(settings),
        bed_type: bed_type(settings.gcode.build_plate),
        is_by_object: settings.sequence == Sequence::Objects,
        layers: summary.layers,
        nozzle: settings.printer.nozzle,
        layer_height: settings.layer_height,
        material: &settings.filament_type(),
        seconds: summary.seconds,
        first_layer_seconds: first_layer.iter().map(|step| f64::from(step.seconds)).sum(),
        filament_mm: summary.filament_mm,
        filament_grams: summary.filament_grams,
        has_support: summary.roles.iter().any(|total| total.role == Role::Support),
        bounds,
        objects,
    })
}

/// The box round the beads of all layers, and each part that has any beads with its own box.
fn footprints(toolpath: &Toolpath, names: &[&str]) -> (Bounds, Vec<PlateObject>) {
    let grow = |bounds: &mut Bounds, point: Point| {
        *bounds = Bounds { min: bounds.min.min(point), max: bounds.max.max(point) };
    };
    let mut whole = Bounds::of([]);
    let mut parts = vec![whole; names.len()];
    for (from, step) in toolpath.moves() {
        if step.kind != MoveKind::Bead || step.role == Role::Custom {
            continue;
        }
        for end in [from, step.to].map(|end| end.xy().as_dvec2()) {
            grow(&mut whole, end);
            if step.role.is_part()
                && let Some(part) = parts.get_mut(usize::from(step.part))
            {
                grow(part, end);
            }
        }
    }
    let printed = names.iter().zip(parts).filter(|(_, bounds)| bounds.min.is_finite());
    (whole, printed.map(|(name, bounds)| PlateObject { name: one_line(name), bounds }).collect())
}

/// Bambu's code for a build plate.
fn bed_type(plate: BuildPlate) -> &'static str {
    match plate {
        BuildPlate::Cool => "cool_plate",
        BuildPlate::Engineering => "eng_plate",
        BuildPlate::Smooth => "hot_plate",
        BuildPlate::Textured => "textured_plate",
        BuildPlate::TexturedCool => "textured_cool_plate",
        BuildPlate::SuperTack => "supertack_plate",
    }
}

fn printer_model(settings: &Settings) -> String {
    one_line(&settings.gcode.printer_model).trim().to_owned()
}
