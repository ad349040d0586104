//! The order of the print: which islands of which object, in which layer and filament, come when.
//!
//! Islands on the bed go in. They are stacked by height in one or more `passes`, `route` orders
//! them within each height, and out comes one list, in which pauses have their place too. Motion
//! follows that list and decides nothing about order, so another way to order a print is another
//! way to make the list.

mod passes;
mod paste_order;
mod route;
mod tour;

pub use passes::{Pass, order_objects, stack_each_object};
pub use paste_order::order_for_paste;
pub use route::{order_paths, route};

use super::motion_settings::MotionSpec;
use super::path::{Island, Path, PlacedIsland};
use crate::geometry::Region;
use crate::settings::PauseKind;
use crate::toolpath::{Layer, Move};
use std::collections::BTreeMap;
use std::sync::Arc;

/// All that happens in a print, in order.
pub struct Schedule<'a> {
    pub entries: Vec<Entry<'a>>,
}

pub enum Entry<'a> {
    /// A layer of the G-code begins. It has at least one batch.
    LayerChange,
    /// The nozzle leaves what is finished, and goes down to the bed for another pass.
    NextPass,
    /// The machine stops for its user before it prints this layer.
    Pause(PauseKind),
    Print(Box<Batch<'a>>),
}

/// Islands of one layer of one object, in one filament, that are printed one after another.
pub struct Batch<'a> {
    /// The index of the object on the plate.
    pub object: u16,
    pub spec: MotionSpec,
    pub filament: u8,
    /// The object's section in the layer below. Walls beyond it hang over air.
    pub below: Option<&'a Region>,
    /// In the order of printing, as are their paths and the points of those.
    pub islands: Vec<Island>,
}

impl Batch<'_> {
    /// Whether an island differs from those of the batch only in its paths.
    fn takes(&self, placed: &PlacedIsland) -> bool {
        self.object == placed.object
            && self.filament == placed.filament
            && self.below.is_some() == placed.below.is_some()
            && Arc::ptr_eq(&self.spec.settings, &placed.spec.settings)
            && self.spec.with(()) == placed.spec.with(())
    }
}

/// Gathers the islands whose tops lie at one height, from the bed up. Objects with different layer
/// heights so take turns, and the nozzle never goes below anything that is printed.
pub fn stack_by_height<'a>(
    islands: impl IntoIterator<Item = PlacedIsland<'a>>,
) -> Vec<Vec<PlacedIsland<'a>>> {
    let mut by_micrometre: BTreeMap<i64, Vec<PlacedIsland>> = BTreeMap::new();
    for placed in islands.into_iter().filter(|placed| placed.island.has_paths()) {
        let top = (placed.spec.span.top * 1000.0).round() as i64;
        by_micrometre.entry(top).or_default().push(placed);
    }
    by_micrometre.into_values().collect()
}

impl<'a> Schedule<'a> {
    /// Finishes each pass before the next, and in it each height. Its layers are routed already,
    /// and `pauses` has the pause, if any, before each layer of the print.
    pub fn of_passes(
        passes: Vec<Vec<Vec<PlacedIsland<'a>>>>,
        pauses: &[Option<PauseKind>],
    ) -> Self {
        let mut entries = Vec::new();
        let layers = passes.into_iter().flat_map(|layers| layers.into_iter().enumerate());
        for (index, (index_in_pass, layer)) in layers.enumerate() {
            entries.push(Entry::LayerChange);
            if index > 0 && index_in_pass == 0 {
                entries.push(Entry::NextPass);
            }
            if let Some(&Some(kind)) = pauses.get(index) {
                entries.push(Entry::Pause(kind));
            }
            for placed in layer {
                match entries.last_mut() {
                    Some(Entry::Print(batch)) if batch.takes(&placed) => {
                        batch.islands.push(placed.island)
                    }
                    _ => {
                        let PlacedIsland { island, object, filament, spec, below } = placed;
                        let batch = Batch { object, spec, filament, below, islands: vec![island] };
                        entries.push(Entry::Print(Box::new(batch)));
                    }
                }
            }
        }
        Self { entries }
    }

    /// The list, cut at each layer change.
    pub fn layers(&self) -> Vec<ScheduledLayer<'_>> {
        let runs = self.entries.split(|entry| matches!(entry, Entry::LayerChange));
        runs.filter(|entries| !entries.is_empty()).map(ScheduledLayer::of).collect()
    }
}

/// What happens between two layer changes.
pub struct ScheduledLayer<'a> {
    /// Whether it is the first of a pass that follows another.
    pub begins_pass: bool,
    pause: Option<PauseKind>,
    pub batches: Vec<&'a Batch<'a>>,
}

impl<'a> ScheduledLayer<'a> {
    fn of(entries: &'a [Entry<'a>]) -> Self {
        let mut layer = Self { begins_pass: false, pause: None, batches: Vec::new() };
        for entry in entries {
            match entry {
                Entry::NextPass => layer.begins_pass = true,
                Entry::Pause(kind) => layer.pause = Some(*kind),
                Entry::Print(batch) => layer.batches.push(batch),
                Entry::LayerChange => {}
            }
        }
        layer
    }

    /// The height of the nozzle.
    pub fn top(&self) -> f64 {
        self.batches[0].spec.span.top
    }

    /// Every island in order, each with its batch.
    pub fn islands(&self) -> impl DoubleEndedIterator<Item = (&'a Batch<'a>, &'a Island)> {
        self.batches
            .iter()
            .flat_map(|&batch| batch.islands.iter().map(move |island| (batch, island)))
    }

    pub fn first_path(&self) -> Option<&'a Path> {
        self.islands().flat_map(|(_, island)| island.paths()).next()
    }

    /// The layer of the toolpath that has these moves.
    pub fn with_moves(&self, moves: Vec<Move>) -> Layer {
        let mut layer = Layer::new(self.top(), self.batches[0].spec.span.height, moves);
        layer.pause_before = self.pause;
        layer
    }
}
