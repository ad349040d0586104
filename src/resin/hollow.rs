//! The cavity of a part.
//!
//! A point is in the cavity if a ball as large as the wall is thick fits round it. Each level of the ball is a disc, so
//! the cavity is what all nearby sections have in common, each shrunk by its disc. Layers are taken in bands.

use super::drains::{Hole, drains};
use super::image::Groups;
use crate::geometry::{Join, Region};
use crate::message::Message;
use crate::section::bodies::Body;
use crate::settings::Settings;
use crate::work::progress::{Progress, Stage};
use std::collections::BTreeMap;

const BANDS_PER_WALL: f64 = 8.0;
/// Nobody sees the cavity, so its outline need not be exact.
const TOLERANCE: f64 = 0.02;
/// Resin does not run out of a slit narrower than this, in mm.
const NARROWEST: f64 = 0.8;

#[derive(Default)]
pub struct Cavity {
    layers_per_band: usize,
    bands: Vec<Region>,
    pub holes: Vec<Hole>,
}

/// One island of a band.
type Piece = (usize, Region);

impl Cavity {
    pub fn of(body: &Body, settings: &Settings, progress: Progress, warnings: &mut Vec<Message>) -> Self {
        let (hollow, name) = (&settings.resin.hollow, &body.model.name);
        let layers_per_band = ((hollow.thickness / BANDS_PER_WALL / settings.layer_height).round() as usize).max(1);
        let bands = erode(body, layers_per_band, settings, progress);
        let mut cavity = Self { layers_per_band, bands: vec![Region::EMPTY; bands.len()], holes: Vec::new() };
        for chamber in chambers(&bands) {
            let spaces = chamber.iter().map(|(band, piece)| (band * layers_per_band + layers_per_band / 2, piece));
            let holes = drains(&spaces.collect::<Vec<_>>(), body, settings);
            if hollow.holes == 0 || !holes.is_empty() {
                cavity.holes.extend(holes);
                chamber.iter().for_each(|(band, piece)| cavity.bands[*band] = cavity.bands[*band].union(piece));
            }
        }
        if cavity.bands.iter().all(Region::is_empty) {
            warnings.push(Message::unnamed(format!(
                "{name} stays solid: it has no room for a cavity and a drain hole within its walls."
            )));
        } else if hollow.holes == 0 {
            warnings.push(Message::unnamed(format!(
                "{name} is hollow and has no drain hole, so liquid resin stays shut in it."
            )));
        } else if cavity.holes.iter().all(Hole::ends_on_plate) {
            warnings.push(Message::unnamed(format!(
                "The plate seals the drain holes of {name}, so it will suck at the vat. Turn on support to raise it."
            )));
        }
        cavity
    }

    pub fn at(&self, layer: usize) -> Option<&Region> {
        self.bands.get(layer.checked_div(self.layers_per_band)?)
    }
}

fn erode(body: &Body, layers_per_band: usize, settings: &Settings, progress: Progress) -> Vec<Region> {
    let (wall, step) = (settings.resin.hollow.thickness, layers_per_band as f64 * settings.layer_height);
    let (count, reach) = (body.sections.len() / layers_per_band, (wall / step - 1e-9).ceil() as usize);
    let cores = progress.within(0.0, 0.3).map(Stage::Sections, count, |band| {
        let sections = &body.sections[band * layers_per_band..][..layers_per_band];
        sections[1..].iter().fold(sections[0].clone(), |core, next| core.intersection(next)).simplified(TOLERANCE)
    });
    progress.within(0.3, 1.0).map(Stage::Sections, count, |band| {
        if band < reach || band + reach >= count {
            return Region::EMPTY;
        }
        let mut cavity = cores[band].offset(-wall - TOLERANCE, Join::Round);
        for away in 1..=reach {
            if cavity.is_empty() {
                break;
            }
            let disc = (wall * wall - ((away - 1) as f64 * step).powi(2)).sqrt();
            let both = cores[band - away].intersection(&cores[band + away]).simplified(TOLERANCE);
            cavity = cavity.intersection(&both.offset(-disc - TOLERANCE, Join::Round));
        }
        cavity.simplified(TOLERANCE).opened(NARROWEST).intersection(&cavity)
    })
}

/// The pieces of each connected space, from the bottom up.
fn chambers(bands: &[Region]) -> Vec<Vec<Piece>> {
    let pieces: Vec<Piece> =
        bands.iter().enumerate().flat_map(|(band, area)| area.islands().map(move |piece| (band, piece))).collect();
    let mut groups = Groups::of(pieces.len());
    for (index, (band, piece)) in pieces.iter().enumerate() {
        for (other, (other_band, under)) in pieces[..index].iter().enumerate().rev() {
            if other_band + 1 < *band {
                break;
            }
            if other_band < band && under.bounds().overlaps(piece.bounds()) && !under.intersection(piece).is_empty() {
                groups.join(other, index);
            }
        }
    }
    let mut chambers: BTreeMap<usize, Vec<Piece>> = BTreeMap::new();
    pieces
        .into_iter()
        .enumerate()
        .for_each(|(index, piece)| chambers.entry(groups.first(index)).or_default().push(piece));
    chambers.into_values().collect()
}
