//! Where the layers lie.

use super::adaptive::{Limits, Profile};
use super::{FullLayerSpec, ModelKey};
use crate::io::limits;
use crate::message::Result;
use crate::settings::{AdhesionStyle, Settings};
use crate::work::cache::Cache;
use crate::work::progress::Progress;
use glam::DAffine3;
use std::sync::Arc;

/// The space that one layer fills.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LayerSpan {
    pub top: f64,
    pub height: f64,
}

impl LayerSpan {
    /// The plane on which the layer is cut, so that it errs as much above as below.
    pub fn middle(self) -> f64 {
        self.top - self.height / 2.0
    }

    pub fn bottom(self) -> f64 {
        self.top - self.height
    }
}

#[derive(PartialEq)]
struct HeightSettings {
    first: f64,
    usual: f64,
    /// The spans of the height ranges that have a layer height, each with that height.
    fixed: Vec<((f64, f64), f64)>,
    adaptive: Option<Limits>,
    /// The height of the machine.
    ceiling: f64,
}

/// The layers of a part whose highest point is `top`, each with the settings of its height range.
pub fn specs(
    (model, transform): (&ModelKey, DAffine3),
    top: f64,
    settings: &Arc<Settings>,
    cache: &Cache,
) -> Result<Vec<FullLayerSpec>> {
    let heights = HeightSettings {
        first: settings.first_layer_height,
        usual: settings.layer_height,
        fixed: settings.ranges.iter().filter_map(|range| Some((range.span(), range.layer_height()?))).collect(),
        adaptive: settings.slicing.adaptive.then(|| Limits::of(settings)),
        ceiling: settings.printer.height,
    };
    let spans = cache.step((model.clone(), transform, top, heights), Progress::SILENT, spans);
    limits::check_layers(spans.len()).map_err(|error| error.about(&model.0.name))?;

    let raft = if settings.adhesion.style == AdhesionStyle::Raft { settings.adhesion.raft_layers as usize } else { 0 };
    let holding = |span: &LayerSpan| -> Vec<_> {
        settings.ranges.iter().filter(|range| (range.span().0..range.span().1).contains(&span.middle())).collect()
    };
    let mut specs: Vec<FullLayerSpec> = Vec::new();
    for run in spans.chunk_by(|a, b| holding(a) == holding(b)) {
        let own =
            holding(&run[0]).into_iter().try_fold(settings.clone(), |own, range| own.within(range).map(Arc::new))?;
        let spec = |(&span, index): (&LayerSpan, usize)| FullLayerSpec {
            index,
            number: raft + index,
            span,
            line_width: own.width_of_layer(raft + index),
            is_vase: own.walls.vase && index >= own.skin.bottom.max(1) as usize,
            settings: own.clone(),
        };
        specs.extend(run.iter().zip(specs.len()..).map(spec));
    }
    Ok(specs)
}

/// Adaptive, or as high as the settings and the height ranges say.
fn spans((model, transform, top, settings): &(ModelKey, DAffine3, f64, HeightSettings), _: Progress) -> Vec<LayerSpan> {
    let fixed = &settings.fixed;
    let mut profile = settings.adaptive.map(|limits| {
        let stops: Vec<f64> = fixed.iter().map(|((from, _), _)| *from).chain([*top]).collect();
        Profile::of(&model.0.mesh, *transform, &stops, limits)
    });
    stack(settings, |bottom| {
        let in_range = fixed.iter().rev().find(|((from, to), height)| (*from..*to).contains(&(bottom + height / 2.0)));
        match (in_range, &mut profile) {
            (None, Some(profile)) => profile.height_from(bottom),
            _ => Some(in_range.map_or(settings.usual, |range| range.1)).filter(|height| bottom + height / 2.0 < *top),
        }
    })
}

/// The first layer, and then one on another for as long as `height_from` gives a height.
fn stack(settings: &HeightSettings, mut height_from: impl FnMut(f64) -> Option<f64>) -> Vec<LayerSpan> {
    let first = LayerSpan { top: settings.first, height: settings.first };
    // Rounding keeps the errors of the sum from deciding whether a layer's middle is inside the model.
    let next = |below: &LayerSpan| {
        height_from(below.top).map(|height| LayerSpan { top: ((below.top + height) * 1e9).round() / 1e9, height })
    };
    let mut spans: Vec<LayerSpan> = std::iter::successors(Some(first), next).take(limits::LAYERS + 1).collect();
    // Rounding up to a whole layer must not take the nozzle out of the machine.
    if let Some(last) = spans.last_mut().filter(|last| last.top > settings.ceiling) {
        last.height -= last.top - settings.ceiling;
        last.top = settings.ceiling;
    }
    spans
}
