//! Block supports: a grid of single-track walls under each overhang, which draws the heat off and holds the part down.
//!
//! An overhang is what a layer has beyond the one below it, grown by δ = d / tan θ (Volpato et al., "RP3", 2023,
//! section 2.4). The blocks touch the part, above and below.

use crate::formats::cli::{Record, Sense, Shape};
use crate::geometry::chessboard::raster;
use crate::geometry::{Join, Point, Region};
use crate::io::text::rounded;
use crate::message::Message;
use crate::section::bodies::Body;
use crate::settings::{Powder, Settings, SupportStyle};
use crate::work::progress::{Progress, Stage};

/// Supports are cut off, so their outlines need not be exact.
const TOLERANCE: f64 = 0.02;
/// The ring that a slope adds in one layer is narrower than a track. It is widened by this, in mm, to be held.
const WIDENING: f64 = 0.15;
/// A gap in a block that is narrower than this, in mm, is closed. Its two rims would melt the same powder.
const CRACK: f64 = 0.4;
/// Overhangs and blocks smaller than this, in mm², are the roughness of a mesh.
const SPECK: f64 = 0.01;

/// The supports of one part.
pub struct Blocks {
    areas: Vec<Region>,
    /// The share of a block that is wall.
    density: f64,
}

pub fn blocks(
    bodies: &[Body],
    floor: usize,
    settings: &Settings,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Vec<Blocks> {
    if bodies.iter().any(|body| matches!(body.support.style, SupportStyle::Column | SupportStyle::Tree)) {
        warnings.push(Message::unnamed("A powder bed has only block supports, so those are used."));
    }
    let mut all = Vec::new();
    for (index, body) in bodies.iter().enumerate() {
        if body.is_supported() {
            let areas = areas(body, bodies, floor, settings.layer_height, progress.nth(index, bodies.len()));
            all.push(Blocks { areas, density: body.support.density / 100.0 });
        }
        let held = all.last().filter(|_| body.is_supported());
        if let Some(layer) = (floor + 1..body.sections.len()).find(|&layer| floats(body, held, layer)) {
            let (name, z) = (&body.model.name, rounded((layer + 1) as f64 * settings.layer_height));
            warnings.push(Message::unnamed(format!(
                "{name} starts on loose powder at a height of {z} mm. Support it there, or rotate it."
            )));
        }
    }
    all
}

fn floats(body: &Body, blocks: Option<&Blocks>, layer: usize) -> bool {
    let beneath = [Some(body.section(layer - 1)), blocks.and_then(|blocks| blocks.at(layer - 1))];
    body.section(layer)
        .islands()
        .any(|island| island.area() > 10.0 * SPECK && !beneath.iter().flatten().any(|on| island.overlaps(on)))
}

fn areas(body: &Body, bodies: &[Body], floor: usize, height: f64, progress: Progress) -> Vec<Region> {
    let (support, count) = (&body.support, body.sections.len());
    let neighbours: Vec<&Body> =
        bodies.iter().filter(|other| other.footprint.overlaps(body.footprint.grown(WIDENING))).collect();
    let solids = progress
        .nth(0, 3)
        .map(Stage::Supports, count, |layer| Region::union_of(neighbours.iter().map(|other| other.section(layer))));
    let overhangs = progress.nth(1, 3).map(Stage::Supports, count, |layer| match layer {
        _ if layer <= floor => Region::EMPTY,
        _ => overhang(body, layer, height),
    });
    let mut shadows = Vec::new();
    if support.bed_only {
        let mut shadow = Region::EMPTY;
        shadows.extend(solids.iter().map(|solid| {
            shadow = shadow.union(solid).simplified(TOLERANCE / 4.0);
            shadow.clone()
        }));
    }

    let mut areas = vec![Region::EMPTY; count];
    for layer in (floor..count - 1).rev() {
        let (above, new) = (&areas[layer + 1], &overhangs[layer + 1]);
        let carried = if new.is_empty() { above.clone() } else { above.union(new).closed(CRACK) };
        let free = carried.difference(shadows.get(layer).unwrap_or(&solids[layer])).without_specks(SPECK);
        areas[layer] = free.simplified(TOLERANCE / 2.0);
    }
    // The side gap is kept from walls, but not from the slope that a block holds up.
    let reach = (support.xy_gap / height).ceil() as usize + 1;
    progress.nth(2, 3).map(Stage::Supports, count, |layer| {
        if areas[layer].is_empty() {
            return Region::EMPTY;
        }
        let near = solids[layer].simplified(TOLERANCE).offset(support.xy_gap, Join::Round);
        let beside = near.difference(&Region::union_of(overhangs.iter().skip(layer + 1).take(reach)));
        areas[layer].difference(&beside).closed(CRACK).difference(&solids[layer]).without_specks(SPECK)
    })
}

fn overhang(body: &Body, layer: usize, height: f64) -> Region {
    let (here, below) = (body.section(layer), body.section(layer - 1));
    let (blocked, enforced) = body.marked((layer as f64 + 0.5) * height);
    let beyond = |distance: f64| here.difference(&below.offset(distance, Join::Round));
    let steep =
        if body.support.automatic { beyond(height / body.support.angle.to_radians().tan()) } else { Region::EMPTY };
    let forced = if enforced.is_empty() { Region::EMPTY } else { beyond(TOLERANCE / 2.0).intersection(&enforced) };
    let hanging = steep.union(&forced).without_specks(SPECK);
    hanging.offset(WIDENING, Join::Round).intersection(here).difference(&blocked)
}

impl Blocks {
    pub fn at(&self, layer: usize) -> Option<&Region> {
        self.areas.get(layer)
    }

    /// The grid and the rim, as open lines: closed ones would bound a solid.
    pub fn scan(&self, layer: usize, id: u32, powder: &Powder) -> Vec<Record> {
        let Some(area) = self.at(layer) else { return Vec::new() };
        // Walls of width w in both directions, p apart, leave (1 − w/p)² open.
        let pitch = powder.hatch_distance / (1.0 - (1.0 - self.density).sqrt());
        // At 45°, no wall lies square to the recoater.
        let grid = [45.0, 135.0].into_iter().flat_map(|angle| raster(area, Point::ZERO, angle, pitch));
        let rims = area.rings().map(|ring| [&ring[..], &ring[..1]].concat());
        let lines = grid.map(|(from, to)| vec![from, to]).chain(rims);
        lines.map(|points| Record { id, shape: Shape::Polyline(Sense::Open, points) }).collect()
    }
}
