//! One layer of one object: where it lies, and the settings that hold in it.
//!
//! A cached step is given each layer with only the settings that it reads, so that a change of any
//! other setting does not redo it. `by_layer` and `by_range` narrow the settings down to those.

use super::bead::Bead;
use super::roles::{LayerPlace, Widths};
use super::span::LayerSpan;
use crate::settings::Settings;
use crate::toolpath::Role;
use std::sync::Arc;

/// One layer of one object. `S` is what one step reads of the settings that hold in it.
#[derive(Clone, PartialEq)]
pub struct LayerSpec<S> {
    /// Counted from the object's base.
    pub index: usize,
    /// Counted from the bed, so with the layers of a raft.
    pub number: usize,
    pub span: LayerSpan,
    pub widths: Widths,
    /// Whether only the outer wall is laid, as in a vase.
    pub is_vase: bool,
    pub settings: S,
}

/// A layer with all of its settings. The layers of one height range share them.
pub type FullLayerSpec = LayerSpec<Arc<Settings>>;

impl<S> LayerSpec<S> {
    /// The usual bead of a role in this layer.
    pub fn bead(&self, role: Role) -> Bead {
        Bead::new(self.widths.of(role), self.span.height)
    }

    pub fn place(&self) -> LayerPlace {
        LayerPlace { number: self.number, is_base: self.index == 0 }
    }

    /// The same layer with other settings.
    pub fn with<T>(&self, settings: T) -> LayerSpec<T> {
        let Self { index, number, span, widths, is_vase, .. } = *self;
        LayerSpec { index, number, span, widths, is_vase, settings }
    }
}

/// The layers, each with what `read` takes from it.
pub fn by_layer<T>(
    specs: &[FullLayerSpec],
    read: impl Fn(&FullLayerSpec) -> T,
) -> Vec<LayerSpec<T>> {
    specs.iter().map(|spec| spec.with(read(spec))).collect()
}

/// The layers, with what `read` takes from the settings of each height range.
pub fn by_range<T>(specs: &[FullLayerSpec], read: fn(&Settings) -> T) -> Vec<LayerSpec<Arc<T>>> {
    let mut narrowed = Vec::with_capacity(specs.len());
    for range in ranges(specs) {
        let settings = Arc::new(read(&range[0].settings));
        narrowed.extend(range.iter().map(|spec| spec.with(settings.clone())));
    }
    narrowed
}

/// The runs of layers that share their settings.
pub fn ranges<S>(specs: &[LayerSpec<Arc<S>>]) -> impl Iterator<Item = &[LayerSpec<Arc<S>>]> {
    specs.chunk_by(|lower, upper| Arc::ptr_eq(&lower.settings, &upper.settings))
}
