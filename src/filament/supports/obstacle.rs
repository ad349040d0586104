//! What supports must keep clear of: an object, or the supports of another.
//!
//! Objects may have different layer heights, so an obstacle is asked by height and not by layer.

use crate::filament::path::{Island, ShiftedIslands};
use crate::geometry::{Bounds, Region};
use crate::section::{LayerSpan, Sections, SlicedObject};
use crate::work::cache::{Cache, Shared};
use crate::work::progress::Progress;

/// Heights that differ by less than this, in mm, are the same.
pub const HEIGHT_TOLERANCE: f64 = 1e-4;

/// Something that is printed, layer by layer.
#[derive(Clone, PartialEq)]
pub struct Obstacle {
    pub bounds: Bounds,
    spans: Vec<LayerSpan>,
    sections: Sections,
}

impl Obstacle {
    pub fn of_object(object: &SlicedObject) -> Self {
        let spans = object.specs.iter().map(|spec| spec.span).collect();
        Self { bounds: object.bounds, spans, sections: object.sections.clone() }
    }

    /// Their sections come from the cache, so that unchanged supports give an equal obstacle.
    pub fn of_supports(supports: &ShiftedIslands, object: &SlicedObject, cache: &Cache) -> Self {
        let (sections, bounds) = cache.step(supports.clone(), Progress::SILENT, |supports, _| {
            let outline = |island: &Island| island.outline.shifted(supports.shift);
            let layers = supports.islands.iter();
            let sections: Vec<Region> =
                layers.map(|layer| layer.iter().map(outline).collect()).collect();
            let bounds = Bounds::of(sections.iter().flat_map(Region::corners));
            (Shared::new(sections), bounds)
        });
        Self { bounds, sections, ..Self::of_object(object) }
    }

    /// The sections of the layers that reach in between two heights.
    pub fn between(&self, low: f64, high: f64) -> impl Iterator<Item = &Region> {
        let first = self.spans.partition_point(|span| span.top <= low + HEIGHT_TOLERANCE);
        let layers = self.spans.iter().zip(self.sections.iter()).skip(first);
        let is_low_enough = move |span: &LayerSpan| span.bottom() < high - HEIGHT_TOLERANCE;
        layers.take_while(move |(span, _)| is_low_enough(span)).map(|(_, section)| section)
    }
}
