//! Divides each layer of an object into regions that do not overlap, each with its settings.
//!
//! ```text
//!   ┌────────────┬──────┐
//!   │ object     │ both ├─────┐    The modifier claims what is solid inside it. That is a region
//!   │            └──┬───┤     │    with the object's settings and the modifier's over them.
//!   └───────────────┼───┘     │
//!                   └modifier─┘
//! ```
//!
//! Solids claim their space first, in order, and then the modifiers. Regions that end up with the
//! same settings are one. `zones` joins those that differ only in what a step does not read.

use super::heights;
use super::layer_spec::FullLayerSpec;
use super::object::SlicedObject;
use super::span::LayerSpan;
use super::volumes::{Sections, VolumeSections};
use crate::geometry::Region;
use crate::message::{Result, whole_engine};
use crate::scene::{Bed, Keys, Volume, VolumeKind, merge_keys};
use crate::work::cache::{Cache, Shared};
use crate::work::parallel;
use crate::work::progress::Progress;
use std::sync::Arc;

/// The share of an object that is printed with one set of settings.
pub struct PrintRegion {
    /// The object's layers, with this region's settings.
    pub specs: Vec<FullLayerSpec>,
    /// What it covers in each layer.
    pub areas: Sections,
}

impl PrintRegion {
    /// All of an object, as its own settings say.
    pub fn whole(object: &SlicedObject) -> Self {
        Self { specs: object.specs.clone(), areas: object.sections.clone() }
    }
}

/// The space of a solid or a modifier, and what the volume asks of it.
#[derive(PartialEq)]
struct Claim {
    kind: VolumeKind,
    keys: Keys,
    sections: Sections,
}

impl Claim {
    /// A solid takes the place of what was there, and a modifier goes over it.
    fn over(&self, below: &Keys) -> Keys {
        let mut own = if self.kind == VolumeKind::Solid { Keys::new() } else { below.clone() };
        merge_keys(&mut own, &self.keys);
        own
    }
}

/// The regions of an object. Without a volume that has settings, it is a single one.
pub fn regions(
    object: &SlicedObject,
    volumes: &[Volume],
    volume_sections: &VolumeSections,
    bed: &Bed,
    cache: &Cache,
) -> Result<Vec<PrintRegion>> {
    if !volumes.iter().any(Volume::has_own_settings) {
        return Ok(vec![PrintRegion::whole(object)]);
    }

    let mut claims = Vec::new();
    for kind in [VolumeKind::Solid, VolumeKind::Modifier] {
        for (index, volume) in volumes.iter().enumerate().filter(|(_, volume)| volume.kind == kind)
        {
            // A volume that is flush with the object's wall must move with that wall.
            let sections = object.compensated(volume_sections.of_volume(index), bed, cache);
            claims.push(Claim { kind, keys: volume.settings.clone(), sections });
        }
    }
    let input = (object.sections.clone(), claims);
    let shares: Vec<(Keys, Sections)> =
        whole_engine!(Ok(
            cache.step(input, Progress::SILENT, |(whole, claims), _| divide(whole, claims))
        ))?;
    if shares.is_empty() {
        return Ok(vec![PrintRegion::whole(object)]);
    }

    let spans: Vec<LayerSpan> = object.specs.iter().map(|spec| spec.span).collect();
    let mut regions = Vec::new();
    for (overrides, areas) in shares {
        let mut settings = object.settings.overlaid(&overrides)?;
        settings.ranges.clone_from(&object.settings.ranges);
        let specs = heights::specs(&spans, &Arc::new(settings))?;
        regions.push(PrintRegion { specs, areas });
    }
    Ok(regions)
}

/// Lets each claim in turn split every share into what lies inside it and what does not.
fn divide(whole: &Sections, claims: &[Claim]) -> Vec<(Keys, Sections)> {
    let mut shares = vec![(Keys::new(), whole.clone())];
    for claim in claims {
        for (overrides, areas) in std::mem::take(&mut shares) {
            let claimed = claim.over(&overrides);
            if claimed == overrides {
                add_share(&mut shares, overrides, areas);
                continue;
            }
            add_share(
                &mut shares,
                overrides,
                by_layer(&areas, &claim.sections, Region::difference),
            );
            add_share(
                &mut shares,
                claimed,
                by_layer(&areas, &claim.sections, Region::intersection),
            );
        }
    }
    shares
}

/// Joins the areas to the share that has the same overrides, if there is one.
fn add_share(shares: &mut Vec<(Keys, Sections)>, overrides: Keys, areas: Sections) {
    if areas.iter().all(Region::is_empty) {
        return;
    }
    match shares.iter_mut().find(|(known, _)| *known == overrides) {
        Some((_, known)) => *known = by_layer(known, &areas, Region::union),
        None => shares.push((overrides, areas)),
    }
}

fn by_layer(
    first: &[Region],
    second: &[Region],
    boolean: fn(&Region, &Region) -> Region,
) -> Sections {
    Shared::new(parallel::map(first.len(), |layer| boolean(&first[layer], &second[layer])))
}
