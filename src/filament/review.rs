//! Looks over the planned layers for what would spoil the print.

use super::motion::MotionSettings;
use super::path::Island;
use crate::geometry::{Point, Region};
use crate::io::text::{counted, rounded};
use crate::message::Message;
use crate::message::{Result, fail};
use crate::section::SlicedObject;
use crate::settings::AdhesionStyle;
use crate::toolpath::Layer;
use crate::work::parallel;

/// A print with less than this, in mm², on the bed is easily knocked off.
const SMALL_BASE: f64 = 20.0;
/// Islands smaller than this, in mm², are surface texture that the next layer joins to the wall.
const SMALL_ISLAND: f64 = 0.5;
/// A warning names no more ranges of height than this.
const MOST_SPANS: usize = 6;

/// `layers` are those of the `solid`, one of the `build`.
pub fn review(
    solid: &SlicedObject<MotionSettings>,
    layers: &[Vec<Island>],
    build: &[SlicedObject<MotionSettings>],
    warnings: &mut Vec<Message>,
) -> Result<()> {
    let SlicedObject { sections, specs, settings, .. } = solid;
    let about = if build.len() > 1 { format!("{}: ", solid.model.0.name) } else { String::new() };
    let last = check_printable(sections, layers, settings.line_width)
        .map_err(|error| if build.len() > 1 { error.about(about.trim_end()) } else { error })?;
    let mut warn = |warning: String| warnings.push(Message::unnamed(format!("{about}{warning}")));
    let empty: Vec<usize> = (0..last).filter(|&layer| !prints(&layers[layer])).collect();
    if let Some(&first) = empty.first() {
        let (count, z) = (counted(empty.len(), "layer"), rounded(specs[first].span.top));
        warn(format!(
            "There is nothing to print in {count}, the first at {z} mm. The model is too thin there, or has a gap."
        ));
    }
    if !settings.is_supported {
        let near: Vec<_> = build.iter().filter(|other| other.bounds.overlaps(solid.bounds)).collect();
        let floats = |layer: usize| {
            let under = specs[layer].span.bottom() - 1e-3;
            let is_held = |island: &Region| {
                near.iter().filter_map(|other| other.section_at(under)).any(|below| island.overlaps(below))
            };
            layer > 0 && sections[layer].islands().any(|island| island.area() > SMALL_ISLAND && !is_held(&island))
        };
        if let Some(layer) = parallel::map(last + 1, floats).iter().position(|&floats| floats) {
            let z = rounded(specs[layer].span.top);
            warn(format!("Something starts in mid-air at a height of {z} mm. Turn on support, or rotate the model."));
        }
        let is_held_down = matches!(settings.adhesion.style, AdhesionStyle::Brim | AdhesionStyle::Raft);
        if specs[last].span.top > 10.0 && sections[0].area() < SMALL_BASE && !is_held_down {
            warn("The model barely touches the bed. Add a brim or support, or rotate it onto a flat side.".to_owned());
        }
    }
    Ok(())
}

/// `too_cold` has, for each layer, the longest cooling time that is over the limit.
pub fn report_cooling(layers: &[Layer], too_cold: &[Option<f64>], warnings: &mut Vec<Message>) {
    let Some(longest) = too_cold.iter().flatten().copied().reduce(f64::max) else { return };
    let marked: Vec<(f64, bool)> =
        layers.iter().zip(too_cold).map(|(layer, time)| (layer.z.into(), time.is_some())).collect();
    let span = |run: &[(f64, bool)]| match run {
        [(first, _), .., (last, _)] => format!("from {} to {} mm", rounded(*first), rounded(*last)),
        _ => format!("at {} mm", rounded(run[0].0)),
    };
    let mut spans: Vec<String> = marked.split(|layer| !layer.1).filter(|run| !run.is_empty()).map(span).collect();
    if spans.len() > MOST_SPANS {
        spans.splice(MOST_SPANS - 1..spans.len() - 1, ["…".to_owned()]);
    }
    let (count, longest) = (counted(too_cold.iter().flatten().count(), "layer"), rounded(longest));
    warnings.push(Message::unnamed(format!(
        "The cooling limit cannot be met in {count} ({}), where a bead waits up to {longest} s for its neighbour. Print faster, turn the lines, or raise the limit.",
        spans.join(", ")
    )));
}

/// `broken` are the heights at which a vase is not one loop.
pub fn report_vase(broken: Vec<f64>, warnings: &mut Vec<Message>) {
    if let Some(&first) = broken.first() {
        let (count, z) = (counted(broken.len(), "layer"), rounded(first));
        warnings.push(Message::unnamed(format!(
            "Vase mode needs a single outline, which the print lacks in {count}, the first at {z} mm. Those are printed flat, with a seam."
        )));
    }
}

fn prints(layer: &[Island]) -> bool {
    layer.iter().any(|island| island.groups.iter().any(|paths| !paths.is_empty()))
}

/// Returns the last layer that has a path.
pub fn check_printable(build: &[Region], layers: &[Vec<Island>], line_width: f64) -> Result<usize> {
    let Some(last) = layers.iter().rposition(|layer| prints(layer)) else {
        if build.iter().any(|outline| !outline.opened(line_width).is_empty()) {
            fail!(
                NothingToPrint,
                "These settings leave nothing to print. Ask for walls, top and bottom layers or infill."
            );
        }
        fail!(
            NothingToPrint,
            "Nothing in the model is thick enough to print. Scale it up, or if it is only a surface, give it a \
             thickness."
        );
    };
    Ok(last)
}

/// Parts that overlap would be printed twice over, so they are refused. Each comes with the shift to its place.
pub fn check_apart(solids: &[(SlicedObject, Point)]) -> Result<()> {
    let pairs = solids.iter().enumerate().flat_map(|(index, b)| solids[..index].iter().map(move |a| (a, b)));
    let pairs = pairs.map(|((a, from), (b, to))| (a, b, *to - *from));
    for (a, b, shift) in pairs.filter(|(a, b, shift)| a.bounds.overlaps(b.bounds.shifted(*shift))) {
        let overlaps = |layer: usize| {
            let other = b.section_at(a.specs[layer].span.middle());
            other.is_some_and(|other| a.sections[layer].intersection(&other.shifted(shift)).area() > 0.1)
        };
        if let Some(layer) = parallel::map(a.specs.len(), overlaps).iter().position(|&overlaps| overlaps) {
            let (z, a, b) = (rounded(a.specs[layer].span.top), &a.model.0.name, &b.model.0.name);
            fail!(DoesNotFit, "{a} and {b} overlap at a height of {z} mm. Move them apart.");
        }
    }
    Ok(())
}
