//! A few layers under each object and its supports, which even out the bed and peel off.
//!
//! Objects are planned as if they stood on the bed. Here all their islands are lifted, and those of
//! the rafts are added under them.
//!
//! ```text
//!     ████████   ┃ ┃      an object, and its support
//!                ┃ ┃      the gap, which only supports fill
//!   ═════════════════     a dense top layer
//!   ─ ─ ─ ─ ─ ─ ─ ─ ─     sparser ones
//! ```

use crate::filament::motion_settings::{MotionSettings, MotionSpec};
use crate::filament::path::{Path, PlacedIsland};
use crate::filament::{messages, supports};
use crate::geometry::{Join, Region};
use crate::io::text::rounded;
use crate::message::Result;
use crate::scene::Bed;
use crate::section::{LayerPlace, LayerSpan};
use crate::toolpath::Role;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The share of plastic in the lower layers, and in the one that the object stands on.
const BASE_DENSITY: f64 = 0.6;
const TOP_DENSITY: f64 = 0.9;
/// How far, in mm, a raft keeps from other objects. It keeps half as far from their rafts.
const CLEARANCE: f64 = 0.5;

/// Lifts the islands, and adds the rafts under them.
pub fn put_on_rafts(islands: &mut Vec<PlacedIsland>, settings: &MotionSettings) -> Result<()> {
    lift_islands(islands, settings)?;
    let specs = raft_specs(settings);
    for (object, raft) in outlines(islands, settings) {
        for spec in &specs {
            let from_top = specs.len() - 1 - spec.index;
            let role = if from_top == 0 { Role::SupportInterface } else { Role::Support };
            let density = if from_top == 0 { TOP_DENSITY } else { BASE_DENSITY };
            // The top lines cross those of the object's first layer.
            let angle = settings.skin.angle + 90.0 * (from_top + 1) as f64;
            for outline in raft.islands() {
                let paths =
                    Path::all(role, supports::lines(&outline, angle, density, spec.bead(role)));
                islands.push(PlacedIsland::adhesion(object, spec, outline, paths));
            }
        }
    }
    Ok(())
}

/// Fails if that makes the print too tall.
fn lift_islands(islands: &mut [PlacedIsland], settings: &MotionSettings) -> Result<()> {
    let adhesion = &settings.adhesion;
    let lift = adhesion.lift(settings.first_layer_height, settings.layer_height);
    for PlacedIsland { island, spec, .. } in islands.iter_mut() {
        spec.span.top += lift;
        // A support need not come off the raft, so its first bead fills the gap.
        if spec.index == 0 && island.paths().all(|path| !path.role.is_part()) {
            let width = spec.bead(Role::Support).width;
            spec.span.height = (spec.span.height + adhesion.raft_gap).min(width);
        }
    }
    let top = islands.iter().map(|placed| placed.spec.span.top).fold(0.0, f64::max);
    if top > settings.printer.height + 1e-6 {
        return Err(messages::raft_too_high(rounded(top), settings.printer.height));
    }
    Ok(())
}

/// The layers of a raft, from the bed up. They have the job's settings.
fn raft_specs(settings: &MotionSettings) -> Vec<MotionSpec> {
    let shared = Arc::new(settings.clone());
    let spec = |index: usize| {
        let height = if index == 0 { settings.first_layer_height } else { settings.layer_height };
        let top = settings.first_layer_height + settings.layer_height * index as f64;
        MotionSpec {
            index,
            number: index,
            span: LayerSpan { top, height },
            widths: settings.roles.widths(LayerPlace { number: index, is_base: index == 0 }),
            is_vase: false,
            settings: shared.clone(),
        }
    };
    (0..settings.adhesion.raft_layers as usize).map(spec).collect()
}

/// The raft of each object: its footprint, and as much of the margin as the others leave free.
fn outlines(islands: &[PlacedIsland], settings: &MotionSettings) -> BTreeMap<u16, Region> {
    let mut footprints: BTreeMap<u16, Vec<&Region>> = BTreeMap::new();
    for placed in islands.iter().filter(|placed| placed.spec.index == 0) {
        footprints.entry(placed.object).or_default().push(&placed.island.outline);
    }
    let margin = settings.adhesion.raft_margin.max(settings.line_width);
    let mut later_footprints = Region::union_of(footprints.values().flatten().copied());
    let mut free = Bed::of(&settings.printer).area(0.0);
    let mut rafts = BTreeMap::new();
    for (object, outlines) in footprints {
        let footprint = Region::union_of(outlines);
        later_footprints = later_footprints.difference(&footprint);
        let reserved = later_footprints.offset(CLEARANCE, Join::Round);
        let with_margin =
            footprint.offset(margin, Join::Round).intersection(&free).difference(&reserved);
        let raft = with_margin.union(&footprint);
        free = free.difference(&raft.offset(CLEARANCE / 2.0, Join::Round));
        rafts.insert(object, raft);
    }
    rafts
}
