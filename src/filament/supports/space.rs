//! What the supports of one object must hold in each layer, and where they may be.
//!
//! Overhangs and obstacles go in, and three regions for each layer come out. From the side:
//!
//! ```text
//!   ██████████████
//!   ███xxxxxxxxxxx     █ the object
//!   ███x ccccccccc     c contact: the top of a support, a vertical gap under the overhang
//!   ███x               x keep out: the gaps beside, over and under the object
//!   ███xxxxxx
//!   ████████ ◄──────── ground: what a support that starts above can stand on
//! ```

use super::obstacle::{HEIGHT_TOLERANCE, Obstacle};
use super::overhangs::overhangs;
use super::settings::{SupportSettings, TOLERANCE};
use crate::geometry::{Join, Region};
use crate::message::Result;
use crate::scene::Bed;
use crate::section::{Bead, LayerSpan, LayerSpec, SlicedObject};
use crate::settings::Support;
use crate::toolpath::Role;
use crate::work::progress::{Progress, Stage};
use std::sync::Arc;

type SupportSpec = LayerSpec<Arc<SupportSettings>>;

/// Above a slope the side gap keeps a support from starting at the vertical gap. It may start this
/// many layers higher.
const LANDING_LAYERS: f64 = 2.0;

/// Each list has an entry for each layer, up to the highest support.
pub struct SupportSpace<'a> {
    pub settings: &'a Support,
    pub specs: &'a [SupportSpec],
    pub bed: Bed,
    /// What the top of a support in this layer must hold.
    pub contacts: Vec<Region>,
    /// Where no support may be.
    pub keep_out: Vec<Region>,
    /// What a support that starts in this layer can stand on.
    pub ground: Vec<Region>,
}

impl<'a> SupportSpace<'a> {
    pub fn of(
        object: &'a SlicedObject<SupportSettings>,
        bed: Bed,
        obstacles: &[Obstacle],
        progress: Progress,
    ) -> Result<Self> {
        let settings = &object.settings.support;
        let contacts = contacts(&object.specs, overhangs(object, progress.nth(0, 2))?, settings);
        let specs = &object.specs[..contacts.len()];

        // No branch leans by more than 60°, and so none gets farther than twice its height.
        let height = specs.last().map_or(0.0, |spec| spec.span.top);
        let reach = object.bounds.grown(2.0 * height + settings.diameter + 10.0);
        let near: Vec<&Obstacle> =
            obstacles.iter().filter(|obstacle| obstacle.bounds.overlaps(reach)).collect();

        let layers = progress.nth(1, 2).try_map(Stage::Supports, specs.len(), |layer| {
            let span = specs[layer].span;
            (keep_out(&near, span, settings), ground(&near, span, settings))
        })?;
        let (keep_out, ground) = layers.into_iter().unzip();
        Ok(Self { settings, specs, bed, contacts, keep_out, ground })
    }

    pub fn layer_count(&self) -> usize {
        self.specs.len()
    }

    /// The bead of the supports' body in a layer.
    pub fn bead(&self, layer: usize) -> Bead {
        self.specs[layer].bead(Role::Support)
    }

    /// Of a list with an entry for each layer, those for which this layer is interface.
    pub fn within_interface<'b>(
        &self,
        tops: &'b [Region],
        layer: usize,
    ) -> impl Iterator<Item = &'b Region> + use<'b> {
        tops[layer..].iter().take(self.settings.interface_layers as usize)
    }
}

/// The vertical gap, rounded to whole layers of this height.
fn z_gap(span: LayerSpan, settings: &Support) -> f64 {
    (settings.z_gap / span.height).round() * span.height
}

/// Moves each overhang down to the highest layer that leaves the vertical gap under it.
fn contacts(specs: &[SupportSpec], overhangs: Vec<Region>, settings: &Support) -> Vec<Region> {
    let mut contacts: Vec<Region> = Vec::new();
    for (spec, overhang) in specs.iter().zip(overhangs).filter(|(_, overhang)| !overhang.is_empty())
    {
        let underside = spec.span.bottom() + HEIGHT_TOLERANCE;
        let leaves_gap =
            |lower: &SupportSpec| lower.span.top + z_gap(lower.span, settings) < underside;
        if let Some(layer) = specs[..spec.index].iter().rposition(leaves_gap) {
            contacts.resize(contacts.len().max(layer + 1), Region::EMPTY);
            contacts[layer] = contacts[layer].union(&overhang);
        }
    }
    contacts
}

/// The gaps are widened by what simplifying may take from them.
fn keep_out(obstacles: &[&Obstacle], span: LayerSpan, settings: &Support) -> Region {
    let gap = z_gap(span, settings);
    let beside = occupied(obstacles, span.bottom(), span.top);
    let beside = beside.offset(settings.xy_gap + 2.0 * TOLERANCE, Join::Round);
    let over_or_under = occupied(obstacles, span.bottom() - gap, span.top + gap);
    let over_or_under = over_or_under.offset(2.0 * TOLERANCE, Join::Sharp);
    beside.union(&over_or_under).simplified(TOLERANCE / 2.0)
}

fn ground(obstacles: &[&Obstacle], span: LayerSpan, settings: &Support) -> Region {
    let lowest = span.bottom() - z_gap(span, settings) - (1.0 + LANDING_LAYERS) * span.height;
    occupied(obstacles, lowest, span.bottom())
}

/// Where anything is printed between two heights.
fn occupied(obstacles: &[&Obstacle], low: f64, high: f64) -> Region {
    let sections = obstacles.iter().flat_map(|obstacle| obstacle.between(low, high));
    let sections: Vec<Region> = sections.map(|section| section.simplified(TOLERANCE)).collect();
    Region::union_of(&sections)
}
