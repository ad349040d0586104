//! Where the layers of an object lie, and which settings hold in each.
//!
//! Layers are stacked from the bed up. Each takes the height of the range that it lies in, or that
//! of the layer profile, or an adaptive one, or else the object's layer height.

use super::adaptive::{HeightLimits, SlopeProfile};
use super::layer_spec::FullLayerSpec;
use super::roles::{LayerPlace, Roles};
use super::span::LayerSpan;
use crate::io::limits;
use crate::message::{Result, whole_engine};
use crate::scene::{Mesh, ModelKey, Volume, outer_surface};
use crate::settings::{AdhesionStyle, HeightRange, LayerPoint, Settings};
use crate::work::cache::{Cache, Shared};
use crate::work::progress::Progress;
use glam::DAffine3;
use std::ops::Range;
use std::sync::Arc;

/// All that decides where the layers lie.
#[derive(PartialEq)]
struct Input {
    model: ModelKey,
    /// Where volumes give the object another surface than that of `model`.
    surface: Option<Shared<Mesh>>,
    transform: DAffine3,
    /// The object's highest point.
    top: f64,
    first_height: f64,
    usual_height: f64,
    fixed_heights: Vec<FixedHeight>,
    /// From the bed up.
    profile: Vec<LayerPoint>,
    adaptive: Option<HeightLimits>,
    /// The height of the machine.
    ceiling: f64,
}

/// A height range that has a layer height of its own.
#[derive(PartialEq)]
struct FixedHeight {
    range: Range<f64>,
    layer_height: f64,
}

fn heights_of(range: &HeightRange) -> Range<f64> {
    let (from, to) = range.span();
    from..to
}

/// The layers of an object whose highest point is `top`.
pub fn spans(
    model: &ModelKey,
    volumes: &[Volume],
    transform: DAffine3,
    top: f64,
    settings: &Settings,
    cache: &Cache,
) -> Result<Vec<LayerSpan>> {
    let fixed_heights = settings.ranges.iter().filter_map(|range| {
        Some(FixedHeight { range: heights_of(range), layer_height: range.layer_height()? })
    });
    let mut profile = settings.slicing.layer_profile.clone();
    profile.sort_by(|a, b| a.z.total_cmp(&b.z));
    let input = Input {
        model: model.clone(),
        surface: if settings.slicing.adaptive { surface_of(volumes, cache)? } else { None },
        transform,
        top,
        first_height: settings.first_layer_height,
        usual_height: settings.layer_height,
        fixed_heights: fixed_heights.collect(),
        profile,
        adaptive: settings.slicing.adaptive.then(|| HeightLimits::of(settings)),
        ceiling: settings.printer.height,
    };
    let spans = cache.step(input, Progress::SILENT, |input, _| stack_layers(input));
    limits::check_layers(spans.len()).map_err(|failure| failure.about(model.name()))?;
    Ok(spans)
}

/// The surface of an object whose shape is more than one solid.
fn surface_of(volumes: &[Volume], cache: &Cache) -> Result<Option<Shared<Mesh>>> {
    let shaping = volumes.iter().filter(|volume| volume.gives_shape());
    let shapes: Vec<_> =
        shaping.map(|volume| (ModelKey(volume.model.clone()), volume.kind)).collect();
    if shapes.len() < 2 {
        return Ok(None);
    }
    whole_engine!(Ok(cache.step(shapes, Progress::SILENT, |shapes, _| {
        let volumes = shapes.iter().map(|(model, kind)| Volume::new(model.0.clone(), *kind));
        outer_surface(&volumes.collect::<Vec<_>>()).map(Shared::new)
    })))
}

/// Stops one layer past the limit, so that a thin layer height cannot use up the memory.
fn stack_layers(input: &Input) -> Vec<LayerSpan> {
    let mut slopes = input.adaptive.map(|limits| {
        let range_starts = input.fixed_heights.iter().map(|fixed| fixed.range.start);
        let stops: Vec<f64> = range_starts.chain([input.top]).collect();
        let mesh = input.surface.as_deref().unwrap_or(&input.model.mesh);
        SlopeProfile::of(mesh, input.transform, &stops, limits)
    });
    let mut last = LayerSpan { top: input.first_height, height: input.first_height };
    let mut spans = Vec::new();
    while spans.len() < limits::LAYERS {
        let Some(height) = height_from(last.top, input, slopes.as_mut()) else { break };
        spans.push(last);
        // Rounding keeps the errors of the sum from deciding whether a middle is inside the model.
        last = LayerSpan { top: ((last.top + height) * 1e9).round() / 1e9, height };
    }
    // Rounding up to a whole layer must not take the nozzle out of the machine.
    if last.top > input.ceiling {
        last.height -= last.top - input.ceiling;
        last.top = input.ceiling;
    }
    spans.push(last);
    spans
}

/// The height of the layer that starts at `bottom`, or none if the object ends there.
fn height_from(bottom: f64, input: &Input, slopes: Option<&mut SlopeProfile>) -> Option<f64> {
    let holds = |fixed: &&FixedHeight| fixed.range.contains(&(bottom + fixed.layer_height / 2.0));
    let height = match (input.fixed_heights.iter().rfind(holds), slopes) {
        (Some(fixed), _) => fixed.layer_height,
        (None, _) if !input.profile.is_empty() => height_in_profile(&input.profile, bottom),
        (None, Some(slopes)) => return slopes.height_from(bottom),
        (None, None) => input.usual_height,
    };
    (bottom + height / 2.0 < input.top).then_some(height)
}

/// The profile's height at the bottom of a layer. Beyond its ends it stays as it is there.
fn height_in_profile(profile: &[LayerPoint], bottom: f64) -> f64 {
    // Two points at one height are a step, and a layer that starts on it takes the upper side.
    let z = bottom + 1e-4;
    let next = profile.partition_point(|point| point.z <= z);
    let lower = &profile[next.saturating_sub(1)];
    let upper = profile.get(next).unwrap_or(lower);
    let share = if upper.z > lower.z { (z - lower.z) / (upper.z - lower.z) } else { 0.0 };
    // Layers lie on whole micrometres, as G-code states them.
    ((lower.height + share * (upper.height - lower.height)) * 1e3).round() / 1e3
}

/// Gives each layer the settings of the height ranges that its middle lies in.
pub fn specs(spans: &[LayerSpan], settings: &Arc<Settings>) -> Result<Vec<FullLayerSpec>> {
    let has_raft = settings.adhesion.style == AdhesionStyle::Raft;
    let raft_layers = if has_raft { settings.adhesion.raft_layers as usize } else { 0 };
    let ranges_of = |span: &LayerSpan| -> Vec<&HeightRange> {
        settings.ranges.iter().filter(|range| heights_of(range).contains(&span.middle())).collect()
    };

    let mut specs = Vec::with_capacity(spans.len());
    for run in spans.chunk_by(|lower, upper| ranges_of(lower) == ranges_of(upper)) {
        let mut own = settings.clone();
        for range in ranges_of(&run[0]) {
            own = Arc::new(own.within(range)?);
        }
        let roles = Roles::of(&own);
        for &span in run {
            let index = specs.len();
            let number = raft_layers + index;
            specs.push(FullLayerSpec {
                index,
                number,
                span,
                widths: roles.widths(LayerPlace { number, is_base: index == 0 }),
                is_vase: own.walls.vase && index >= own.skin.bottom.max(1) as usize,
                settings: own.clone(),
            });
        }
    }
    Ok(specs)
}
