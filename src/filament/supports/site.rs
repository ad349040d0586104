//! What the supports of one part must hold, and what they must keep clear of.

use super::overhangs::overhangs;
use super::{SlicedObject, SupportSettings, TOLERANCE};
use crate::filament::path::ShiftedIslands;
use crate::geometry::{Bounds, Join, Region};
use crate::scene::Bed;
use crate::section::{LayerSpan, Sections};
use crate::settings::Support;
use crate::work::cache::{Cache, Shared};
use crate::work::progress::{Progress, Stage};
use std::sync::Arc;

type LayerSpec = crate::section::LayerSpec<Arc<SupportSettings>>;

/// How many layers more than the vertical gap a support may start above a slope, from which the side gap keeps it.
const LANDING_LAYERS: f64 = 2.0;

/// Something that is printed, layer by layer.
#[derive(Clone, PartialEq)]
pub struct Obstacle {
    pub bounds: Bounds,
    spans: Vec<LayerSpan>,
    layers: Sections,
}

impl Obstacle {
    pub fn part(solid: &crate::section::SlicedObject) -> Self {
        let spans = solid.specs.iter().map(|spec| spec.span).collect();
        Self { bounds: solid.bounds, spans, layers: solid.sections.clone() }
    }

    pub fn support(support: &ShiftedIslands, of: &crate::section::SlicedObject, cache: &Cache) -> Self {
        let (layers, bounds) = cache.step(support.clone(), Progress::SILENT, |ShiftedIslands { islands, shift }, _| {
            let outlines =
                islands.iter().map(|layer| layer.iter().map(|piece| piece.outline.shifted(*shift)).collect());
            let layers: Vec<Region> = outlines.collect();
            let bounds = Bounds::of(layers.iter().flat_map(Region::corners));
            (Shared::new(layers), bounds)
        });
        Self { bounds, layers, ..Self::part(of) }
    }

    fn between(&self, low: f64, high: f64) -> impl Iterator<Item = &Region> {
        const SLACK: f64 = 1e-4;
        let first = self.spans.partition_point(|span| span.top <= low + SLACK);
        let layers = self.spans.iter().zip(self.layers.iter()).skip(first);
        layers.take_while(move |(span, _)| span.bottom() < high - SLACK).map(|layer| layer.1)
    }
}

/// Each list has an entry for each spec, up to the highest support.
pub struct Site<'a> {
    pub settings: &'a Support,
    pub specs: &'a [LayerSpec],
    pub bed: Bed,
    /// What the top of a support in this layer must hold.
    pub contacts: Vec<Region>,
    /// Where no support may be.
    pub keep_out: Vec<Region>,
    /// What a support that starts in this layer can stand on.
    pub ground: Vec<Region>,
}

impl<'a> Site<'a> {
    pub fn of(solid: &'a SlicedObject, bed: Bed, obstacles: &[Obstacle], progress: Progress) -> Self {
        let settings = &solid.settings.support;
        let gap = |span: LayerSpan| (settings.z_gap / span.height).round() * span.height;
        let mut contacts: Vec<Region> = Vec::new();
        for (spec, overhang) in solid.specs.iter().zip(overhangs(solid, progress.nth(0, 2))) {
            let is_clear = |under: &LayerSpec| under.span.top + gap(under.span) < spec.span.bottom() + 1e-4;
            if let Some(layer) = solid.specs[..spec.index].iter().rposition(is_clear).filter(|_| !overhang.is_empty()) {
                contacts.resize(contacts.len().max(layer + 1), Region::EMPTY);
                contacts[layer] = contacts[layer].union(&overhang);
            }
        }

        let specs = &solid.specs[..contacts.len()];
        let height = specs.last().map_or(0.0, |spec| spec.span.top);
        // No branch leans by more than 60°, and so none gets farther than twice its height.
        let reach = solid.bounds.grown(2.0 * height + settings.diameter + 10.0);
        let near: Vec<&Obstacle> = obstacles.iter().filter(|obstacle| obstacle.bounds.overlaps(reach)).collect();
        let between = |low: f64, high: f64| {
            let layers: Vec<Region> = near
                .iter()
                .flat_map(|obstacle| obstacle.between(low, high))
                .map(|layer| layer.simplified(TOLERANCE))
                .collect();
            Region::union_of(&layers)
        };
        let layers = progress.nth(1, 2).map(Stage::Supports, specs.len(), |layer| {
            let span = specs[layer].span;
            let beside = between(span.bottom(), span.top).offset(settings.xy_gap + 2.0 * TOLERANCE, Join::Round);
            let over_or_under =
                between(span.bottom() - gap(span), span.top + gap(span)).offset(2.0 * TOLERANCE, Join::Sharp);
            let ground = between(span.bottom() - gap(span) - (1.0 + LANDING_LAYERS) * span.height, span.bottom());
            (beside.union(&over_or_under).simplified(TOLERANCE / 2.0), ground)
        });
        let (keep_out, ground) = layers.into_iter().unzip();
        Self { settings, specs, bed, contacts, keep_out, ground }
    }
}
