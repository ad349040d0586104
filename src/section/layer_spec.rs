//! A layer of a part, with the settings that a step reads of it.

use super::Bead;
use super::LayerSpan;
use crate::settings::Settings;
use std::sync::Arc;

/// One layer of one part. `S` is what one step reads of the settings that hold in it.
#[derive(Clone, PartialEq)]
pub struct LayerSpec<S> {
    /// Counted from the part's base.
    pub index: usize,
    /// Counted from the bed, so with the layers of a raft.
    pub number: usize,
    pub span: LayerSpan,
    pub line_width: f64,
    /// Whether only the outer wall is laid, as in a vase.
    pub is_vase: bool,
    pub settings: S,
}

/// A spec with all of its settings. Those of one height range share them.
pub type FullLayerSpec = LayerSpec<Arc<Settings>>;

impl<S> LayerSpec<S> {
    pub fn bead(&self) -> Bead {
        Bead { width: self.line_width.max(self.span.height), height: self.span.height }
    }

    pub fn with<T>(&self, settings: T) -> LayerSpec<T> {
        let Self { index, number, span, line_width, is_vase, .. } = *self;
        LayerSpec { index, number, span, line_width, is_vase, settings }
    }
}

/// The specs, each with what `read` takes from it.
pub fn by_layer<T>(specs: &[FullLayerSpec], read: impl Fn(&FullLayerSpec) -> T) -> Vec<LayerSpec<T>> {
    specs.iter().map(|spec| spec.with(read(spec))).collect()
}

/// The specs, with what `read` takes from the settings of each height range.
pub fn by_range<T>(specs: &[FullLayerSpec], read: fn(&Settings) -> T) -> Vec<LayerSpec<Arc<T>>> {
    let narrowed = ranges(specs).flat_map(|range| {
        let settings = Arc::new(read(&range[0].settings));
        range.iter().map(move |spec| spec.with(settings.clone()))
    });
    narrowed.collect()
}

/// The runs of specs that share their settings.
pub fn ranges<S>(specs: &[LayerSpec<Arc<S>>]) -> impl Iterator<Item = &[LayerSpec<Arc<S>>]> {
    specs.chunk_by(|a, b| Arc::ptr_eq(&a.settings, &b.settings))
}
