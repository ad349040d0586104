//! Finds each part its place on the bed. In go parts and settings, out come placements and
//! transforms.
//!
//! A part with a placement of its own stays there. The others take the job's scale and turn, and
//! are set side by side in the room that is left on their plate. A lone one is centred.

mod arrange;
mod footprint;
mod overflow;
mod pack;
mod room;

pub use arrange::{Arranged, Arranger, FilledBed};
pub use footprint::{TRUNK_FLARE, TRUNK_FOOT};
pub use room::{PRIMING_CHORD, PRIMING_CLEARANCE, PRIMING_INSET};

use super::bed::Bed;
use super::mesh::Model;
use super::part::Part;
use super::sequence::{Clash, Sequencer, Standing};
use crate::geometry::{Bounds, Point};
use crate::settings::{Placement, Settings};
use arrange::by_plate;
use footprint::Footprint;
use glam::{DAffine3, Vec3Swizzles};
use room::Room;
use std::cell::LazyCell;

/// In mm. A model the exact size of the machine must not be refused for rounding, and its beads
/// lie well inside its outline.
pub(super) const FIT_TOLERANCE: f64 = 1e-3;

/// For each part, the transform from its file's coordinates to the bed's. It may mirror.
pub fn layout(parts: &[Part], settings: &Settings) -> Vec<DAffine3> {
    let placed = parts.iter().zip(placements(parts, settings));
    placed.map(|(part, placement)| placed_at(part.model, &placement, settings)).collect()
}

/// Where each part stands on its plate: as it says itself, or as `settings.parts` says, or where
/// there is room.
pub fn placements(parts: &[Part], settings: &Settings) -> Vec<Placement> {
    let own = own_placements(parts, settings);
    let poses = poses(parts, settings);
    let mut placements = poses.clone();
    // A build in which every part has its place need not be measured.
    let arranger = LazyCell::new(|| Arranger::new(parts, &poses, settings, &[]));
    for (plate, on_plate) in by_plate(parts.len(), settings) {
        let (loose, staying): (Vec<usize>, Vec<usize>) =
            on_plate.iter().partition(|&&index| own[index].is_none());
        match (&loose[..], &staying[..]) {
            ([], _) => {}
            (&[only], []) => {
                if is_centred_in_excluded_area(parts[only].model, &poses[only], settings)
                    && let Some(found) = arranger.alone(plate, only)
                {
                    placements[only] = found;
                }
            }
            _ => {
                let found = arranger.side_by_side(plate, &loose, &staying);
                for (&index, found) in loose.iter().zip(found) {
                    // The job's own X and Y move the whole group.
                    placements[index].x += found.x;
                    placements[index].y += found.y;
                }
            }
        }
    }
    placements
}

fn is_centred_in_excluded_area(model: &Model, pose: &Placement, settings: &Settings) -> bool {
    let bed = Bed::of(&settings.printer);
    let is_centred = pose.x == 0.0 && pose.y == 0.0;
    is_centred
        && !bed.excluded.is_empty()
        && excluded_under(model, placed_at(model, pose, settings), &bed).is_some()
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

/// The pairs of parts that keep a plate from being printed object by object.
pub(crate) fn clashes(parts: &[Part], placements: &[Placement], settings: &Settings) -> Vec<Clash> {
    let mut clashes = Vec::new();
    for (plate, on_plate) in by_plate(parts.len(), settings) {
        let room = Room::of(settings, plate, &[]);
        let Some(head) = room.head() else { continue };
        let standing = |&index: &usize| {
            let placement = &placements[index];
            let footprint = Footprint::of(parts[index].model, placement, index, settings);
            room.standing(&footprint, Point::new(placement.x, placement.y))
        };
        let objects: Vec<Standing> = on_plate.iter().map(standing).collect();
        let first_layer = settings.first_layer_height;
        let order = Sequencer { objects: &objects, head, first_layer }.order();
        for clash in order.err().unwrap_or_default() {
            let finished = on_plate[clash.finished];
            clashes.push(Clash { finished, printing: on_plate[clash.printing], ..clash });
        }
    }
    clashes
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
