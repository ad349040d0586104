//! A few layers under each part and its supports, which even out the bed and peel off.

use crate::filament::messages;
use crate::filament::motion_settings::{MotionSettings, MotionSpec};
use crate::filament::path::{Path, PlacedIsland};
use crate::filament::supports;
use crate::geometry::{Join, Region};
use crate::io::text::rounded;
use crate::message::Result;
use crate::scene::Bed;
use crate::section::LayerPlace;
use crate::section::LayerSpan;
use crate::settings::{Adhesion, AdhesionStyle};
use crate::toolpath::Role;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The share of plastic in the lower layers, and in the one that the part stands on.
const BASE_DENSITY: f64 = 0.6;
const TOP_DENSITY: f64 = 0.9;
/// Rafts that come this near to one another, in mm, leave a gap.
const RAFT_GAP: f64 = 0.5;

/// How far, in mm, the parts are raised.
pub fn lift(adhesion: &Adhesion, first_layer_height: f64, layer_height: f64) -> f64 {
    let raft = first_layer_height + layer_height * f64::from(adhesion.raft_layers - 1);
    if adhesion.style == AdhesionStyle::Raft { raft + adhesion.raft_gap } else { 0.0 }
}

/// Lifts the islands, and adds the rafts under them.
pub fn put_on_rafts(islands: &mut Vec<PlacedIsland>, settings: &MotionSettings) -> Result<()> {
    let (adhesion, shared) = (&settings.adhesion, Arc::new(settings.clone()));
    let spec = |index: usize| {
        let height = if index == 0 { settings.first_layer_height } else { settings.layer_height };
        let top = settings.first_layer_height + settings.layer_height * index as f64;
        let widths = settings.roles.widths(LayerPlace { number: index, is_base: index == 0 });
        MotionSpec {
            index,
            number: index,
            span: LayerSpan { top, height },
            widths,
            is_vase: false,
            settings: shared.clone(),
        }
    };
    let specs: Vec<MotionSpec> = (0..adhesion.raft_layers as usize).map(spec).collect();
    let lift = lift(adhesion, settings.first_layer_height, settings.layer_height);

    let mut footprints: BTreeMap<u16, Vec<Region>> = BTreeMap::new();
    for island in islands.iter_mut() {
        let is_support = island.island.paths().all(|path| !path.role.is_part());
        let spec = &mut island.spec;
        spec.span.top += lift;
        if spec.index == 0 {
            footprints.entry(island.object).or_default().push(island.island.outline.clone());
            // A support need not come off the raft, so its first bead fills the gap.
            if is_support {
                spec.span.height = (spec.span.height + adhesion.raft_gap).min(spec.bead(Role::Support).width);
            }
        }
    }
    let top = islands.iter().map(|island| island.spec.span.top).fold(0.0, f64::max);
    if top > settings.printer.height + 1e-6 {
        let (top, height) = (rounded(top), settings.printer.height);
        return Err(messages::raft_too_high(top, height));
    }

    let mut left = Region::union_of(footprints.values().flatten());
    let mut free = Bed::of(&settings.printer).area(0.0);
    for (part, outlines) in footprints {
        let footprint = Region::union_of(&outlines);
        left = left.difference(&footprint);
        let margin = adhesion.raft_margin.max(settings.line_width);
        let raft =
            footprint.offset(margin, Join::Round).intersection(&free).difference(&left.offset(RAFT_GAP, Join::Round));
        let raft = raft.union(&footprint);
        free = free.difference(&raft.offset(RAFT_GAP / 2.0, Join::Round));
        for spec in &specs {
            let from_top = specs.len() - 1 - spec.index;
            let (role, density) =
                if from_top == 0 { (Role::SupportInterface, TOP_DENSITY) } else { (Role::Support, BASE_DENSITY) };
            // The top lines cross those of the part's first layer.
            let angle = settings.skin.angle + 90.0 * (from_top + 1) as f64;
            let island = |outline: Region| {
                let paths = Path::all(role, supports::lines(&outline, angle, density, spec.bead(role)));
                PlacedIsland::adhesion(part, spec, outline, paths)
            };
            islands.extend(raft.islands().map(island));
        }
    }
    Ok(())
}
