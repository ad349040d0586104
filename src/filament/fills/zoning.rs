//! Shares the sparse area of an island among its zones of infill, and joins those by a rib.
//!
//! Two open patterns seldom end at the same places, so their lines would turn in the air and barely
//! touch. One bead of infill along their border is to both what a wall is: they overlap it, and
//! rest on the one below. Solid infill is such an edge already.
//!
//! ```text
//!   ╱ ╱ ╱ ┃╳╳╳╳╳
//!   ╱ ╱ ╱ ┃╳╳╳╳╳      ┃ the rib
//! ```

use super::area::WALL_OVERLAP;
use super::input::FillSettings;
use crate::geometry::{Boundary, Join, Region, Stroke, clip};
use crate::section::Zones;
use crate::settings::Infill;
use crate::toolpath::Role;
use std::sync::Arc;

/// A shorter rib, in bead widths, is only a blob.
const SHORTEST_RIB: f64 = 3.0;

/// The sparse area of one island, divided.
pub struct Division {
    /// That of each zone, the main one first.
    pub shares: Vec<Region>,
    pub ribs: Vec<Stroke>,
}

pub fn divide(sparse: &Region, zones: &Zones<Arc<FillSettings>>, layer: usize) -> Division {
    let mut shares = vec![zones.unclaimed(sparse, layer)];
    shares.extend(zones.others.iter().map(|zone| sparse.intersection(&zone.areas[layer])));
    let main = &zones.main[layer];
    let others = zones.others.iter().map(|zone| &zone.specs[layer]);
    let infills: Vec<&Infill> =
        [main].into_iter().chain(others).map(|spec| &spec.settings.infill).collect();

    let bead = main.bead(Role::Infill);
    let mut ribs = Vec::new();
    for (index, zone) in zones.others.iter().enumerate() {
        // Each border is left to the later of its two zones.
        let own = 1 + index;
        let earlier = (0..own).filter(|&other| needs_rib(infills[own], infills[other]));
        let neighbours: Vec<&Region> = earlier.map(|other| &shares[other]).collect();
        if shares[own].is_empty() || neighbours.iter().all(|share| share.is_empty()) {
            continue;
        }
        let both = Region::union_of(neighbours.into_iter().chain([&shares[own]]));
        let room = both
            .closed(bead.width / 4.0)
            .offset((WALL_OVERLAP - 0.5) * bead.spacing(), Join::Round);
        let room = Boundary::of(&room);
        for ring in zone.areas[layer].rings() {
            ribs.extend(within(&room, Stroke::ring(&ring, bead.width)));
        }
    }
    ribs.retain(|rib| rib.length() >= SHORTEST_RIB * bead.width);

    if !ribs.is_empty() {
        let taken = Region::under(ribs.iter().map(|rib| (rib, Join::Sharp)));
        for share in &mut shares {
            *share = share.difference(&taken);
        }
    }
    Division { shares, ribs }
}

fn needs_rib(a: &Infill, b: &Infill) -> bool {
    let is_hollow = |infill: &Infill| infill.density <= 0.0 && infill.gap.is_none();
    !(a.is_solid() || b.is_solid() || (is_hollow(a) && is_hollow(b)))
}

/// The pieces of a loop that lie in an area.
fn within(area: &Boundary, mut ring: Stroke) -> Vec<Stroke> {
    let samples = ring.in_steps(ring.points[0].width).points;
    let Some(outside) = samples.iter().find(|sample| !area.contains(sample.at)) else {
        return vec![ring];
    };
    ring.start_at(ring.nearest(outside.at));
    clip(area, &ring)
}
