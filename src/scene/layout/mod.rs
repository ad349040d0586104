//! Finds each part its place on the bed. In go parts and settings, out come placements and
//! transforms.
//!
//! A part with a placement of its own stays there. The others take the job's scale and turn, and
//! `pack` sets them side by side in the room that is left.

mod outline;
mod pack;

use super::bed::Bed;
use super::mesh::Model;
use super::part::Part;
use crate::geometry::{Bounds, Point};
use crate::settings::{Placement, Settings};
use glam::{DAffine3, Vec3Swizzles};

/// In mm. A model the exact size of the machine must not be refused for rounding, and its beads
/// lie well inside its outline.
pub(super) const FIT_TOLERANCE: f64 = 1e-3;

/// For each part, the transform from its file's coordinates to the bed's. It may mirror.
pub fn layout(parts: &[Part], settings: &Settings) -> Vec<DAffine3> {
    let placed = parts.iter().zip(placements(parts, settings));
    placed.map(|(part, placement)| placed_at(part.model, &placement, settings)).collect()
}

/// Where each part stands: as it says itself, or as `settings.parts` says, or where there is room.
pub fn placements(parts: &[Part], settings: &Settings) -> Vec<Placement> {
    let is_loose: Vec<bool> = own_placements(parts, settings).iter().map(Option::is_none).collect();
    let mut placements = poses(parts, settings);
    if parts.len() > 1 && is_loose.contains(&true) {
        let found = pack::pack(parts, &placements, &is_loose, false, settings);
        for (placement, found) in placements.iter_mut().zip(found) {
            if let Some(found) = found {
                // The job's own X and Y move the whole group.
                placement.x += found.x;
                placement.y += found.y;
            }
        }
    }
    placements
}

fn own_placements(parts: &[Part], settings: &Settings) -> Vec<Option<Placement>> {
    let mut placements = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        placements.push(part.placement.clone().or_else(|| settings.placement_of(index)));
    }
    placements
}

/// Each part's scale and turn, without looking for a place for those that have none.
pub(crate) fn poses(parts: &[Part], settings: &Settings) -> Vec<Placement> {
    let own = own_placements(parts, settings);
    own.into_iter().map(|own| own.unwrap_or_else(|| settings.placement.clone())).collect()
}

/// Finds every part a new place near the middle of the bed. Parts are turned only if they do not
/// fit otherwise, and those that still do not fit are set beside the bed.
pub fn arrange(parts: &[Part], settings: &Settings) -> Vec<Placement> {
    let all_loose = vec![true; parts.len()];
    let found = pack::pack(parts, &poses(parts, settings), &all_loose, true, settings);
    found.into_iter().flatten().collect()
}

/// The transform that poses a model, stands it on the bed and puts its box's middle in its place.
pub(crate) fn placed_at(model: &Model, placement: &Placement, settings: &Settings) -> DAffine3 {
    let (low, high) = model.mesh.bounds(placement.pose());
    let centre = Bed::of(&settings.printer).centre() + Point::new(placement.x, placement.y);
    let shift = (centre - low.midpoint(high).xy()).extend(-low.z - placement.sink);
    DAffine3::from_translation(shift) * placement.pose()
}

/// How far a part reaches out of the machine or into an excluded area, or zero if it fits.
pub(crate) fn overreach(model: &Model, transform: DAffine3, settings: &Settings) -> f64 {
    let bed = Bed::of(&settings.printer);
    let mut farthest = 0.0f64;
    for vertex in &model.mesh.vertices {
        let at = transform.transform_point3(vertex.as_dvec3());
        farthest = farthest.max(bed.beyond_edge(at.xy()).max(at.z - settings.printer.height));
    }
    if farthest > FIT_TOLERANCE {
        return farthest;
    }
    let Some(area) = excluded_under(model, transform, &bed) else { return 0.0 };
    let (low, high) = model.mesh.bounds(transform);
    (high.xy() - area.min).min(area.max - low.xy()).min_element()
}

/// The box round an excluded area of the bed that a part stands in or reaches over.
pub(crate) fn excluded_under(model: &Model, transform: DAffine3, bed: &Bed) -> Option<Bounds> {
    let mesh = &model.mesh;
    let on_bed =
        |vertex: u32| transform.transform_point3(mesh.vertices[vertex as usize].as_dvec3()).xy();
    bed.excluded_under(mesh.triangles.iter().map(|corners| corners.map(on_bed)))
}
