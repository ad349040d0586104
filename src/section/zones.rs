//! Joins the regions of an object that one step of planning cannot tell apart.
//!
//! Regions that differ only in their infill are one area to the walls, which run round them all,
//! and one to the skins. Each step says what makes two regions alike, and gets the zones that are
//! left.
//!
//! ```text
//!   ╔═════╦═══════════╗
//!   ║ ╱╱╱ ║ ╱╱╱ ╳╳╳╳╳ ║      three regions: two wall groups, the second with two zones of infill
//!   ╚═════╩═══════════╝
//! ```

use super::bead::Bead;
use super::layer_spec::{FullLayerSpec, LayerSpec};
use super::regions::PrintRegion;
use super::volumes::{HAIRLINE, Sections, union_in_layer};
use crate::geometry::{Join, Region};
use crate::toolpath::Role;
use crate::work::cache::{Cache, Shared};
use crate::work::parallel;
use crate::work::progress::Progress;

/// Whether a step treats one layer of two regions in the same way.
pub type IsAlike = fn(&FullLayerSpec, &FullLayerSpec) -> bool;

/// Regions that share their walls.
pub struct WallGroup {
    /// What the walls run round in each layer.
    pub areas: Sections,
    /// At least one. The first speaks for all in what they have alike.
    pub regions: Vec<PrintRegion>,
}

/// The zones of a wall group. `S` is what one step reads of the settings.
#[derive(PartialEq)]
pub struct Zones<S> {
    /// The layers of the zone that has all that the others do not claim.
    pub main: Vec<LayerSpec<S>>,
    pub others: Vec<Zone<S>>,
}

#[derive(PartialEq)]
pub struct Zone<S> {
    pub specs: Vec<LayerSpec<S>>,
    /// What it claims in each layer.
    pub areas: Sections,
}

impl WallGroup {
    /// A region on its own.
    pub fn of(region: PrintRegion) -> Self {
        Self { areas: region.areas.clone(), regions: vec![region] }
    }

    /// Divides an object with these sections and regions.
    pub fn all(
        whole: &Sections,
        regions: Vec<PrintRegion>,
        is_alike: IsAlike,
        cache: &Cache,
    ) -> Vec<Self> {
        let groups = grouped(regions, |a, b| are_alike(a, b, is_alike));
        let mut shares = vec![whole.clone()];
        if let [first, _, ..] = &groups[..] {
            let areas: Vec<Sections> = groups.iter().map(|group| united(group, cache)).collect();
            let beads = first[0].specs.iter().map(|spec| spec.bead(Role::OuterWall)).collect();
            shares = cache.step((whole.clone(), areas, beads), Progress::SILENT, wall_shares);
        }
        groups.into_iter().zip(shares).map(|(regions, areas)| Self { areas, regions }).collect()
    }

    pub fn specs(&self) -> &[FullLayerSpec] {
        &self.regions[0].specs
    }

    /// Its zones, each with what `read` takes from its layers.
    pub fn zones<S>(
        &self,
        is_alike: IsAlike,
        read: impl Fn(&[FullLayerSpec]) -> Vec<LayerSpec<S>>,
        cache: &Cache,
    ) -> Zones<S> {
        let mut others = Vec::new();
        for group in grouped(&self.regions, |a, b| are_alike(a, b, is_alike)).into_iter().skip(1) {
            let areas = united(group.iter().copied(), cache);
            others.push(Zone { specs: read(&group[0].specs), areas });
        }
        Zones { main: read(self.specs()), others }
    }
}

impl<S> Zones<S> {
    /// The other zones that claim anything in a layer, each with that area.
    pub fn claims(&self, layer: usize) -> impl Iterator<Item = (&LayerSpec<S>, &Region)> {
        let all = self.others.iter().map(move |zone| (&zone.specs[layer], &zone.areas[layer]));
        all.filter(|(_, area)| !area.is_empty())
    }

    /// What the other zones leave of an area.
    pub fn unclaimed(&self, area: &Region, layer: usize) -> Region {
        let mut rest = area.clone();
        for (_, claimed) in self.claims(layer) {
            rest = rest.difference(claimed).opened(HAIRLINE);
        }
        rest
    }
}

fn are_alike(first: &PrintRegion, second: &PrintRegion, is_alike: IsAlike) -> bool {
    first.specs.iter().zip(&second.specs).all(|(a, b)| is_alike(a, b))
}

/// Each item joins the first group whose first item it is like.
fn grouped<T>(items: impl IntoIterator<Item = T>, is_like: impl Fn(&T, &T) -> bool) -> Vec<Vec<T>> {
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        match groups.iter_mut().find(|group| is_like(&group[0], &item)) {
            Some(group) => group.push(item),
            None => groups.push(vec![item]),
        }
    }
    groups
}

/// All that some regions cover, without the cracks between them.
fn united<'a>(regions: impl IntoIterator<Item = &'a PrintRegion>, cache: &Cache) -> Sections {
    let areas: Vec<Sections> = regions.into_iter().map(|region| region.areas.clone()).collect();
    cache.step(areas, Progress::SILENT, |areas, _| {
        let of_layer = |layer: usize| union_in_layer(areas, layer).closed(2.0 * HAIRLINE);
        Shared::new(parallel::map(areas[0].len(), of_layer))
    })
}

/// The areas of several wall groups, as their walls should find them.
fn wall_shares(
    (whole, areas, beads): &(Sections, Vec<Sections>, Vec<Bead>),
    _: Progress,
) -> Vec<Sections> {
    let layers = parallel::map(whole.len(), |layer| {
        let own: Vec<&Region> = areas.iter().map(|areas| &areas[layer]).collect();
        shares_of_layer(&whole[layer], &own, beads[layer])
    });
    let mut shares = vec![Vec::with_capacity(whole.len()); areas.len()];
    for layer in layers {
        for (share, area) in shares.iter_mut().zip(layer) {
            share.push(area);
        }
    }
    shares.into_iter().map(Shared::new).collect()
}

fn shares_of_layer(whole: &Region, areas: &[&Region], bead: Bead) -> Vec<Region> {
    // A strip that is too narrow for a bead goes to the group beside it.
    let mut shares: Vec<Region> = areas.iter().map(|area| area.opened(bead.width)).collect();
    let mut strips = whole.difference(&Region::union_of(&shares));
    for share in &mut shares {
        let reach = share.offset(bead.width, Join::Sharp);
        *share = share.union(&strips.intersection(&reach));
        strips = strips.difference(&reach);
    }
    for (share, area) in shares.iter_mut().zip(areas) {
        let own = share.union(&strips.intersection(area)).closed(HAIRLINE).opened(HAIRLINE);
        // Walls keep their round sides within their area. Those of two groups must overlap as
        // neighbouring beads do, or they would barely touch.
        *share = own.offset(bead.overlap() / 2.0, Join::Sharp).intersection(whole);
    }
    shares
}
