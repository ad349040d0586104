//! Looks over the planned layers for what would spoil the print, and says so.
//!
//! What makes printing pointless or harmful is an error: nothing to print, or objects that overlap.
//! What a user may have meant, such as an island in mid-air, is a warning.

use super::messages;
use super::motion_settings::MotionSettings;
use super::path::{Island, Islands};
use crate::geometry::{Point, Region};
use crate::io::text::rounded;
use crate::message::{Message, Result};
use crate::section::SlicedObject;
use crate::settings::AdhesionStyle;
use crate::toolpath::Layer;
use crate::work::parallel;

/// A print with less than this, in mm², on the bed is easily knocked off.
const SMALL_BASE: f64 = 20.0;
/// A print lower than this, in mm, stands whatever its base.
const LOW_PRINT: f64 = 10.0;
/// Islands smaller than this, in mm², are surface texture that the next layer joins to the wall.
const SMALL_ISLAND: f64 = 0.5;
/// Objects that share less than this, in mm², in every layer only touch.
const TOUCHING: f64 = 0.1;
/// A warning names no more ranges of height than this.
const MOST_SPANS: usize = 6;

type Object = SlicedObject<MotionSettings>;

/// For each layer of an object, whether any of its regions has a path there.
pub fn layers_with_paths<'a>(regions: impl IntoIterator<Item = &'a Islands>) -> Vec<bool> {
    let mut prints = Vec::new();
    for layers in regions {
        prints.resize(layers.len(), false);
        for (prints, islands) in prints.iter_mut().zip(layers.iter()) {
            *prints |= islands.iter().any(Island::has_paths);
        }
    }
    prints
}

/// Reviews one of the objects of a plate. `prints` tells which of its layers have paths.
pub fn review(
    index: usize,
    plate: &[&Object],
    prints: &[bool],
    warnings: &mut Vec<Message>,
) -> Result<()> {
    let object = plate[index];
    let name = (plate.len() > 1).then(|| messages::of_object(object.model.name()));
    let last = check_printable(&object.sections, prints, object.settings.line_width).map_err(
        |failure| {
            let failure = failure.for_object(index);
            name.iter().cloned().fold(failure, |failure, name| failure.in_context(name))
        },
    )?;

    let mut found = Vec::new();
    let top_of = |layer: usize| rounded(object.specs[layer].span.top);
    let empty: Vec<usize> = (0..last).filter(|&layer| !prints[layer]).collect();
    if let Some(&first) = empty.first() {
        found.push(messages::empty_layers(empty.len(), first, top_of(first)));
    }
    if !object.settings.is_supported {
        if let Some(layer) = first_floating_layer(object, plate, last) {
            found.push(messages::starts_in_air(layer, top_of(layer)));
        }
        let is_held_down =
            matches!(object.settings.adhesion.style, AdhesionStyle::Brim | AdhesionStyle::Raft);
        let is_tall = object.specs[last].span.top > LOW_PRINT;
        if is_tall && object.sections[0].area() < SMALL_BASE && !is_held_down {
            found.push(messages::small_base());
        }
    }
    for mut warning in found {
        if let Some(name) = &name {
            warning = warning.in_context(name.clone());
        }
        warnings.push(warning.for_object(index));
    }
    Ok(())
}

/// The first layer, up to `last`, with an island that rests on no object at all.
fn first_floating_layer(object: &Object, plate: &[&Object], last: usize) -> Option<usize> {
    let near: Vec<_> = plate.iter().filter(|other| other.bounds.overlaps(object.bounds)).collect();
    let floats = |layer: usize| {
        let under = object.specs[layer].span.bottom() - 1e-3;
        let is_held = |island: &Region| {
            near.iter()
                .filter_map(|other| other.section_at(under))
                .any(|below| island.overlaps(below))
        };
        let mut islands = object.sections[layer].islands();
        layer > 0 && islands.any(|island| island.area() > SMALL_ISLAND && !is_held(&island))
    };
    parallel::map(last + 1, floats).iter().position(|&floats| floats)
}

/// Returns the last layer that has a path. Without one, tells thin walls from odd settings.
pub fn check_printable(sections: &[Region], prints: &[bool], line_width: f64) -> Result<usize> {
    if let Some(last) = prints.iter().rposition(|&prints| prints) {
        Ok(last)
    } else if sections.iter().any(|section| !section.opened(line_width).is_empty()) {
        Err(messages::settings_leave_nothing())
    } else {
        Err(messages::too_thin())
    }
}

/// Objects that overlap would be printed twice over, so they are refused. Each comes centred, with
/// the shift to its place.
pub fn check_apart(objects: &[(SlicedObject, Point)]) -> Result<()> {
    for (index, (later, later_shift)) in objects.iter().enumerate() {
        for (earlier, earlier_shift) in &objects[..index] {
            let shift = *later_shift - *earlier_shift;
            if !earlier.bounds.overlaps(later.bounds.shifted(shift)) {
                continue;
            }
            let overlaps = parallel::map(earlier.specs.len(), |layer| {
                let other = later.section_at(earlier.specs[layer].span.middle());
                let shared =
                    other.map(|other| earlier.sections[layer].intersection(&other.shifted(shift)));
                shared.is_some_and(|shared| shared.area() > TOUCHING)
            });
            if let Some(layer) = overlaps.iter().position(|&overlaps| overlaps) {
                let z = rounded(earlier.specs[layer].span.top);
                return Err(messages::objects_overlap(earlier.model.name(), later.model.name(), z)
                    .for_object(index));
            }
        }
    }
    Ok(())
}

/// `too_cold` has, for each layer, the longest cooling time that is over the limit.
pub fn report_cooling(layers: &[Layer], too_cold: &[Option<f64>], warnings: &mut Vec<Message>) {
    let Some(longest) = too_cold.iter().flatten().copied().reduce(f64::max) else { return };
    let heights: Vec<Option<f64>> = layers
        .iter()
        .zip(too_cold)
        .map(|(layer, time)| time.map(|_| rounded(layer.z.into())))
        .collect();
    let mut spans = Vec::new();
    for run in heights.split(Option::is_none) {
        match *run {
            [Some(first), .., Some(last)] => spans.push(messages::between_heights(first, last)),
            [Some(only)] => spans.push(messages::at_height(only)),
            _ => {}
        }
    }
    if spans.len() > MOST_SPANS {
        spans.splice(MOST_SPANS - 1..spans.len() - 1, [messages::and_more()]);
    }
    let count = too_cold.iter().flatten().count();
    warnings.push(messages::cooling_limit_missed(count, spans, rounded(longest)));
}

/// `broken` has the index and the height of each layer in which a vase is not one loop.
pub fn report_vase(broken: Vec<(usize, f64)>, warnings: &mut Vec<Message>) {
    if let Some(&(layer, z)) = broken.first() {
        warnings.push(messages::vase_is_broken(broken.len(), layer, rounded(z)));
    }
}
