//! Stands an object on its first layer that prints. An object goes in, and its layers come out.
//!
//! An object is placed by its lowest point. If that is on a pip, a needle or a scrap of surface,
//! the nozzle lays a dot there or nothing, and the object itself would start in the air. So it is
//! lowered and cut again.
//!
//! ```text
//!   ┌───────┐
//!   └───┬───┘  ─►  ┌───────┐
//!   ────┴────     ─┴───────┴─
//! ```

use super::messages;
use super::object::SlicedObject;
use super::volumes::VolumeSections;
use crate::geometry::Region;
use crate::io::text::rounded;
use crate::message::{Message, Result};
use crate::scene::Volume;
use crate::scene::placed::PlacedObject;
use crate::settings::{Settings, SupportStyle};
use crate::work::cache::Cache;
use crate::work::progress::Progress;
use glam::{DAffine3, DVec3};

/// What is thinner than this share of the line width gets no bead.
const THINNEST: f64 = 0.2;
/// A pip carries more than this many squares of the line width within two layers. A cone whose tip
/// is less than one such square grows to 25 at most.
const PIP_LOAD: f64 = 30.0;
/// A stem that is taller than this, in mm, is meant to be there.
const TALLEST_PIP: f64 = 2.0;
/// A face is level if its corners differ by less than this in height, in mm.
const LEVEL: f64 = 1e-3;

/// As `SlicedObject::cut`, with the object lowered if it would not stand on the bed otherwise.
pub fn cut_on_bed(
    object: &PlacedObject,
    transform: DAffine3,
    settings: Settings,
    cache: &Cache,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<(SlicedObject, VolumeSections)> {
    let earlier_warnings = warnings.len();
    let cut = SlicedObject::cut(object, transform, settings, cache, progress, warnings)?;
    let Some(drop) = gap_below(&cut.0, object.volumes) else { return Ok(cut) };
    warnings.truncate(earlier_warnings);
    warnings.push(messages::lowered(object.model.name(), rounded(drop)).for_object(object.index));
    let lowered = DAffine3::from_translation(DVec3::NEG_Z * drop) * transform;
    let settings = Settings::clone(&cut.0.settings);
    SlicedObject::cut(object, lowered, settings, cache, progress.within(1.0, 1.0), warnings)
}

/// How far above the bed the object really starts, if it does.
fn gap_below(object: &SlicedObject, volumes: &[Volume]) -> Option<f64> {
    let width = object.settings.line_width;
    let sections = &object.sections;
    // The first layer that takes more than a dot.
    let firm = sections.iter().position(|section| holds(section, width, width))?;
    if firm == 0 {
        return None;
    }
    let printed = sections.iter().position(|section| holds(section, THINNEST * width, width))?;
    let bottom = |layer: usize| object.specs[layer].span.bottom();
    let load = sections.iter().skip(firm).take(2).map(Region::area).fold(0.0, f64::max);
    let is_pip = load > PIP_LOAD * width * width && bottom(firm) - bottom(printed) <= TALLEST_PIP;
    // Supports hold a point from the bed up, so it need not touch.
    if !is_pip && (printed == 0 || object.settings.support.style != SupportStyle::None) {
        return None;
    }
    let layer = if is_pip { firm } else { printed };
    let plane = |layer: usize| object.specs[layer].span.middle();
    let face = underside(volumes, object.transform, plane(layer - 1), plane(layer));
    Some(face.unwrap_or(plane(layer) - plane(0)))
}

/// Whether a section has the area of a square of this side, without what is too thin to print.
fn holds(section: &Region, side: f64, line_width: f64) -> bool {
    let is_plainly_thick = section.area() > section.perimeter() * line_width;
    is_plainly_thick || section.opened(THINNEST * line_width).area() >= side * side
}

/// The height of the largest level face between two planes. It may be that of a negative volume.
fn underside(volumes: &[Volume], transform: DAffine3, low: f64, high: f64) -> Option<f64> {
    let mut height = None;
    let mut largest = 0.0;
    for volume in volumes.iter().filter(|volume| volume.gives_shape()) {
        let mesh = volume.model.mesh();
        for triangle in 0..mesh.triangles.len() {
            let [a, b, c] = mesh.placed_corners(triangle, transform);
            let area = (b - a).cross(c - a).length();
            let is_level = (b.z - a.z).abs().max((c.z - a.z).abs()) < LEVEL;
            if is_level && (low..=high).contains(&a.z) && area > largest {
                height = Some(a.z);
                largest = area;
            }
        }
    }
    height
}
