//! Puts the parts on the bed, and checks that they fit.

mod outline;
mod pack;

use super::{Bed, Model};
use crate::geometry::{Bounds, Point};
use crate::io::text::rounded;
use crate::message::{Result, fail};
use crate::settings::{Placement, Settings};
use glam::{DAffine3, DVec3, Vec3Swizzles};

/// A model the exact size of the machine must not be refused for rounding. Beads lie well inside the outline.
const FIT_TOLERANCE: f64 = 1e-3;

/// A model in a build.
#[derive(Clone, Debug)]
pub struct Part<'a> {
    pub model: &'a Model,
    /// Parts without a placement, here or in `settings.parts`, take that of the settings and are set side by side.
    pub placement: Option<Placement>,
}

/// For each part, the transform from its file's coordinates to the bed's. It may mirror.
pub fn layout(parts: &[Part], settings: &Settings) -> Vec<DAffine3> {
    let placed = parts.iter().zip(placements(parts, settings));
    placed.map(|(part, placement)| placed_at(part.model, &placement, settings)).collect()
}

/// Where each part stands: as it says itself, or as `settings.parts` says, or where there is room.
pub fn placements(parts: &[Part], settings: &Settings) -> Vec<Placement> {
    let loose: Vec<bool> = own_placements(parts, settings).iter().map(Option::is_none).collect();
    let mut placements = poses(parts, settings);
    if parts.len() > 1 && loose.contains(&true) {
        let moves = pack::pack(parts, &placements, &loose, false, settings);
        for (placement, found) in placements.iter_mut().zip(moves) {
            if let Some(found) = found {
                // The job's own X and Y move the whole group.
                (placement.x, placement.y) = (placement.x + found.x, placement.y + found.y);
            }
        }
    }
    placements
}

fn own_placements(parts: &[Part], settings: &Settings) -> Vec<Option<Placement>> {
    let own = |(index, part): (usize, &Part)| part.placement.clone().or_else(|| settings.placement_of(index));
    parts.iter().enumerate().map(own).collect()
}

/// Each part's scale and turn, without looking for a place for those that have none.
pub(crate) fn poses(parts: &[Part], settings: &Settings) -> Vec<Placement> {
    own_placements(parts, settings).into_iter().map(|own| own.unwrap_or_else(|| settings.placement.clone())).collect()
}

/// Finds every part a new place near the middle of the bed. Parts are turned only if they do not fit otherwise, and
/// those that still do not fit are set beside the bed.
pub fn arrange(parts: &[Part], settings: &Settings) -> Vec<Placement> {
    pack::pack(parts, &poses(parts, settings), &vec![true; parts.len()], true, settings).into_iter().flatten().collect()
}

pub(crate) fn placed_at(model: &Model, placement: &Placement, settings: &Settings) -> DAffine3 {
    let (low, high) = model.mesh.bounds(placement.pose());
    let centre = Bed::of(&settings.printer).centre() + Point::new(placement.x, placement.y);
    DAffine3::from_translation((centre - low.midpoint(high).xy()).extend(-low.z)) * placement.pose()
}

/// How far a part reaches out of the machine, or zero if it fits.
pub(crate) fn overreach(model: &Model, transform: DAffine3, settings: &Settings) -> f64 {
    let bed = Bed::of(&settings.printer);
    let placed = model.mesh.vertices.iter().map(|vertex| transform.transform_point3(vertex.as_dvec3()));
    let most = placed.map(|at| bed.beyond(at.xy()).max(at.z - settings.printer.height)).fold(0.0, f64::max);
    if most > FIT_TOLERANCE { most } else { 0.0 }
}

/// Returns the height of the build.
pub fn check_fit(parts: &[Part], transforms: &[DAffine3], settings: &Settings) -> Result<f64> {
    let room = Bed::of(&settings.printer).bounds.size().extend(settings.printer.height);
    let dimensions = |size: DVec3| format!("{} × {} × {} mm", rounded(size.x), rounded(size.y), rounded(size.z));
    let mut height = 0.0f64;
    for ((part, &transform), pose) in parts.iter().zip(transforms).zip(poses(parts, settings)) {
        let (name, (low, high)) = (&part.model.name, part.model.mesh.bounds(transform));
        let size = high - low;
        if !size.cmple(room + FIT_TOLERANCE).all() {
            let scale = pose.scale * (room / size).min_element();
            let fitting = if scale >= 1.0 { scale.floor() } else { rounded(scale * 0.99) };
            let (size, room) = (dimensions(size), dimensions(room));
            fail!(
                DoesNotFit,
                "{name} is {size}, too large for the printer's bed and height of {room}. Scale it to {fitting}% or \
                 less, rotate it, or choose a larger printer."
            );
        }
        let is_well_inside = Bed::of(&settings.printer).holds(Bounds { min: low.xy(), max: high.xy() });
        let beyond = if is_well_inside { 0.0 } else { overreach(part.model, transform, settings) };
        if beyond > 0.0 {
            let advice = match parts.len() {
                1 if (pose.x, pose.y) == (0.0, 0.0) => "Scale it down, or choose a larger printer",
                1 => "Move it toward the centre",
                _ => "Move it, arrange the parts, or print fewer at once",
            };
            fail!(DoesNotFit, "{name} reaches {} mm beyond the edge of the bed. {advice}.", rounded(beyond));
        }
        if size.z <= settings.first_layer_height / 2.0 || size.xy().max_element() < settings.line_width / 2.0 {
            let size = dimensions(size);
            fail!(
                NothingToPrint,
                "{name} is {size}, too small or too flat to print. If it was saved in metres, scale it by 1000 (to \
                 100000%)."
            );
        }
        height = height.max(size.z);
    }
    Ok(height)
}
