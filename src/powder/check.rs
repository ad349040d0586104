//! Looks through the objects' sections for what a powder bed cannot build: objects that overlap,
//! and walls that are thinner than the beam.

use super::messages;
use crate::geometry::{Join, Region};
use crate::io::text::rounded;
use crate::message::{Message, Result};
use crate::section::bodies::Body;
use crate::settings::Settings;

/// An overlap or a lost wall with less area than this, in mm², is not worth a word.
const NOTICED_AREA: f64 = 0.1;
/// Thin walls are looked for in one layer of this many, because that takes two offsets.
const CHECKED_EVERY: usize = 10;

/// Fails if two objects overlap, because the powder there would be melted twice.
pub fn check_apart(bodies: &[Body], layer_height: f64) -> Result<()> {
    for (index, second) in bodies.iter().enumerate() {
        for first in bodies[..index].iter().filter(|it| it.footprint.overlaps(second.footprint)) {
            let mut pairs = first.sections.iter().zip(&second.sections);
            if let Some(layer) = pairs.position(|(a, b)| a.intersection(b).area() > NOTICED_AREA) {
                let z = rounded((layer + 1) as f64 * layer_height);
                let [first, second] = [first, second].map(|body| body.model.name());
                return Err(messages::objects_overlap(first, second, index, layer, z));
            }
        }
    }
    Ok(())
}

/// Beam compensation takes away whatever is narrower than the melted track.
pub fn warn_of_thin_walls(bodies: &[Body], settings: &Settings, warnings: &mut Vec<Message>) {
    let width = 2.0 * settings.powder.beam_compensation;
    for (index, body) in bodies.iter().enumerate() {
        let mut checked = (0..body.sections.len()).step_by(CHECKED_EVERY);
        if let Some(layer) = checked.find(|&layer| loses_a_wall(body.section(layer), width)) {
            let z = rounded((layer + 1) as f64 * settings.layer_height);
            warnings.push(messages::thin_walls(body.model.name(), width, index, layer, z));
        }
    }
}

fn loses_a_wall(section: &Region, track_width: f64) -> bool {
    if track_width <= 0.0 {
        return false;
    }
    // It is grown back by more than it shrank, so that the tips of corners do not count.
    let shrunk = section.offset(-track_width / 2.0, Join::Sharp);
    let kept = shrunk.offset(2.0 * track_width, Join::Sharp);
    !section.difference(&kept).without_specks(NOTICED_AREA).is_empty()
}
