//! Hollowing: from an object's sections to the cavity inside it, with its drain holes.
//!
//! A point is in the cavity if a ball round it, with the wall's thickness as its radius, fits in
//! the object. Each level of the ball is a disc, so the cavity is what all nearby sections have in
//! common, each shrunk by its disc. To save time, layers are taken in bands of several.
//!
//! ```text
//!       .--.        two bands up: shrunk a little
//!     /      \      one band up: shrunk more
//!    |   +----|     the cavity's own band: shrunk by the whole wall
//!     \      /
//!       '--'
//! ```

use super::disjoint_sets::DisjointSets;
use super::drains::{ChamberSection, DrainHole, drain_holes};
use super::messages;
use crate::geometry::{Join, Region};
use crate::message::{Message, Result};
use crate::section::bodies::Body;
use crate::settings::Settings;
use crate::work::progress::{Progress, Stage};
use std::collections::BTreeMap;

/// A band is about this many times thinner than the wall.
const BANDS_PER_WALL: f64 = 8.0;
/// In mm. Nobody sees the cavity, so its outline need not be exact.
const TOLERANCE: f64 = 0.02;
/// Resin does not run out of a slit narrower than this, in mm.
const NARROWEST: f64 = 0.8;

/// The empty space in one object. It may consist of several chambers that do not connect.
pub struct Cavity {
    layers_per_band: usize,
    /// The outline in each band, from the plate up.
    bands: Vec<Region>,
    pub holes: Vec<DrainHole>,
}

/// One connected area of the cavity in one band.
struct BandArea {
    band: usize,
    outline: Region,
}

impl Cavity {
    pub fn of(body: &Body, settings: &Settings, progress: Progress) -> Result<Self> {
        let hollow = &settings.resin.hollow;
        let band_height = hollow.thickness / BANDS_PER_WALL;
        let layers_per_band = ((band_height / settings.layer_height).round() as usize).max(1);
        let eroded = erode(body, layers_per_band, settings, progress)?;

        let mut bands = vec![Region::EMPTY; eroded.len()];
        let mut holes = Vec::new();
        for chamber in chambers(&eroded) {
            let sections = chamber.iter().map(|area| ChamberSection {
                layer: area.band * layers_per_band + layers_per_band / 2,
                outline: &area.outline,
            });
            let own_holes = drain_holes(&sections.collect::<Vec<_>>(), body, settings);
            // A chamber that cannot be drained stays solid, unless the user wants no holes at all.
            if hollow.holes > 0 && own_holes.is_empty() {
                continue;
            }
            holes.extend(own_holes);
            for area in &chamber {
                bands[area.band] = bands[area.band].union(&area.outline);
            }
        }
        Ok(Self { layers_per_band, bands, holes })
    }

    /// The outline in a layer, or none above the last band.
    pub fn at(&self, layer: usize) -> Option<&Region> {
        self.bands.get(layer / self.layers_per_band)
    }

    /// What the user should know of this cavity, which is that of the object with this index.
    pub fn warning(&self, index: usize, name: &str) -> Option<Message> {
        let warning = if self.bands.iter().all(Region::is_empty) {
            messages::stays_solid(name)
        } else if self.holes.is_empty() {
            messages::no_drain_hole(name)
        } else if self.holes.iter().all(DrainHole::ends_on_plate) {
            messages::drain_holes_sealed(name)
        } else {
            return None;
        };
        Some(warning.for_object(index))
    }
}

/// For each band, what lies deeper in the object than the wall is thick.
fn erode(
    body: &Body,
    layers_per_band: usize,
    settings: &Settings,
    progress: Progress,
) -> Result<Vec<Region>> {
    let wall = settings.resin.hollow.thickness;
    let band_height = layers_per_band as f64 * settings.layer_height;
    let count = body.sections.len() / layers_per_band;
    // The ball reaches this many bands up and down.
    let reach = (wall / band_height - 1e-9).ceil() as usize;

    // What is solid in every layer of a band.
    let solid = progress.within(0.0, 0.3).try_map(Stage::Sections, count, |band| {
        let sections = &body.sections[band * layers_per_band..][..layers_per_band];
        let mut common = sections[0].clone();
        for section in &sections[1..] {
            common = common.intersection(section);
        }
        common.simplified(TOLERANCE)
    })?;
    progress.within(0.3, 1.0).try_map(Stage::Sections, count, |band| {
        if band < reach || band + reach >= count {
            return Region::EMPTY;
        }
        let mut cavity = solid[band].offset(-wall - TOLERANCE, Join::Round);
        for away in 1..=reach {
            if cavity.is_empty() {
                break;
            }
            let gap = (away - 1) as f64 * band_height;
            let disc_radius = (wall * wall - gap.powi(2)).sqrt();
            let both = solid[band - away].intersection(&solid[band + away]).simplified(TOLERANCE);
            cavity = cavity.intersection(&both.offset(-disc_radius - TOLERANCE, Join::Round));
        }
        cavity.simplified(TOLERANCE).opened(NARROWEST).intersection(&cavity)
    })
}

/// The areas of each connected space, from the bottom up.
fn chambers(bands: &[Region]) -> Vec<Vec<BandArea>> {
    let mut areas = Vec::new();
    for (band, region) in bands.iter().enumerate() {
        areas.extend(region.islands().map(|outline| BandArea { band, outline }));
    }
    // Each area joins those that it overlaps in the band below.
    let mut connected = DisjointSets::of(areas.len());
    for (index, area) in areas.iter().enumerate() {
        for (earlier_index, earlier) in areas[..index].iter().enumerate().rev() {
            if earlier.band + 1 < area.band {
                break;
            }
            if earlier.band < area.band && overlap(&earlier.outline, &area.outline) {
                connected.join(earlier_index, index);
            }
        }
    }
    let mut chambers: BTreeMap<usize, Vec<BandArea>> = BTreeMap::new();
    for (index, area) in areas.into_iter().enumerate() {
        chambers.entry(connected.root(index)).or_default().push(area);
    }
    chambers.into_values().collect()
}

fn overlap(a: &Region, b: &Region) -> bool {
    a.bounds().overlaps(b.bounds()) && !a.intersection(b).is_empty()
}
