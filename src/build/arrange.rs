//! Arranging a build: parts and settings go in, and new places come out. `scene::layout` does the
//! packing, and is told here where the start code draws on the bed.

use super::messages;
use crate::gcode::start_beads;
use crate::message::{Error, Message, Result};
use crate::scene::Part;
use crate::scene::layout::{Arranged, Arranger, FilledBed, placements, poses};
use crate::settings::{Placement, Settings};

/// Finds every printable part a new place near the middle of its plate. Parts are turned only if
/// they do not fit otherwise, and those that still do not fit are set beside the bed.
pub fn arrange(parts: &[Part], settings: &Settings) -> Vec<Placement> {
    let beads = start_beads(settings).unwrap_or_default();
    Arranger::new(parts, &poses(parts, settings), settings, &beads).on_own_plates()
}

/// As `arrange`, but what does not fit goes onto new plates. Only a part that is too large for the
/// bed is set beside it.
pub fn arrange_plates(parts: &[Part], settings: &Settings) -> Vec<Arranged> {
    let beads = start_beads(settings).unwrap_or_default();
    Arranger::new(parts, &poses(parts, settings), settings, &beads).spilling()
}

/// The warning that parts are on other plates than the one that `settings` slice, if any are.
pub fn left_out(parts: &[Part], settings: &Settings) -> Option<Message> {
    let plates = (0..parts.len()).filter_map(|index| settings.plate_of(index));
    let count = plates.filter(|&plate| plate != settings.plate).count();
    (count > 0).then(|| messages::other_plates(settings.plate, settings.plate_count(), count))
}

/// Places for as many copies of the part with this index as fit on its plate. The other parts stay
/// where `placements` has them.
pub fn fill_bed(parts: &[Part], settings: &Settings, index: usize) -> Result<FilledBed, Error> {
    Ok(fill_with_copies(parts, settings, index)?)
}

/// As `fill_bed`, with the message of a failure as data.
pub fn fill_with_copies(parts: &[Part], settings: &Settings, index: usize) -> Result<FilledBed> {
    let Some(part) = parts.get(index) else {
        return Err(messages::no_part_to_copy(index, parts.len()));
    };
    let Some(plate) = settings.plate_of(index) else {
        return Err(messages::not_printable(part.model.name()).for_object(index));
    };
    let beads = start_beads(settings)?;
    Ok(Arranger::new(parts, &placements(parts, settings), settings, &beads).fill(index, plate))
}
