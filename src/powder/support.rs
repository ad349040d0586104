//! From the objects' sections to block supports: a grid of single-track walls under each overhang,
//! which draws the heat off and holds the object down. They touch it both above and below.
//!
//! An overhang is what a layer has beyond the one below it, grown by δ = d / tan θ for the layer
//! height d and the support angle θ (Volpato et al., "RP3", 2023, section 2.4).
//!
//! ```text
//!   ####################    layer
//!   ########<-δ->|||||||    the layer below, and the block beside it
//!   ########     |||||||
//! ```

use super::messages;
use crate::formats::cli::{Record, Sense, Shape};
use crate::geometry::chessboard::raster;
use crate::geometry::{Join, Point, Region};
use crate::io::text::rounded;
use crate::message::{Message, Result};
use crate::section::bodies::Body;
use crate::settings::{Powder, SupportStyle};
use crate::work::progress::{Progress, Stage};

/// In mm. Supports are cut off, so their outlines need not be exact.
const TOLERANCE: f64 = 0.02;
/// The ring that a slope adds in one layer is narrower than a track. To be held, it is widened by
/// this much, in mm.
const WIDENING: f64 = 0.15;
/// A gap in a block that is narrower than this, in mm, is closed. Its two rims would melt the same
/// powder.
const NARROWEST_GAP: f64 = 0.4;
/// Overhangs and blocks smaller than this, in mm², are the roughness of a mesh.
const SPECK_AREA: f64 = 0.01;
/// The directions of a block's walls, in degrees. Neither lies square to the recoater.
const WALL_ANGLES: [f64; 2] = [45.0, 135.0];

/// The supports of one object.
pub struct BlockSupport {
    /// The blocks' outline in each layer.
    areas: Vec<Region>,
    /// The share of a block that is wall.
    density: f64,
}

impl BlockSupport {
    /// The outline in a layer, or none above the object.
    pub fn at(&self, layer: usize) -> Option<&Region> {
        self.areas.get(layer)
    }

    /// The grid and the rim, as open lines: in a CLI file, closed ones bound a solid.
    pub fn scan(&self, layer: usize, id: u32, powder: &Powder) -> Vec<Record> {
        let Some(area) = self.at(layer) else { return Vec::new() };
        // Walls of width w in both directions, p apart, leave (1 − w/p)² open.
        let pitch = powder.hatch_distance / (1.0 - (1.0 - self.density).sqrt());
        let open_line = |points| Record { id, shape: Shape::Polyline(Sense::Open, points) };
        let mut records = Vec::new();
        for angle in WALL_ANGLES {
            let walls = raster(area, Point::ZERO, angle, pitch);
            records.extend(walls.into_iter().map(|(from, to)| open_line(vec![from, to])));
        }
        for mut rim in area.rings() {
            rim.push(rim[0]);
            records.push(open_line(rim));
        }
        records
    }
}

/// The supports of the objects that ask for them. They stand on the base, or on an object.
pub fn block_supports(
    bodies: &[Body],
    base_layers: usize,
    layer_height: f64,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<Vec<BlockSupport>> {
    let mut styles = bodies.iter().map(|body| body.support.style);
    if styles.any(|style| matches!(style, SupportStyle::Column | SupportStyle::Tree)) {
        warnings.push(messages::only_block_supports());
    }
    let mut supports = Vec::new();
    for (index, body) in bodies.iter().enumerate() {
        let mut own = None;
        if body.is_supported() {
            let progress = progress.nth(index, bodies.len());
            let areas = block_areas(body, bodies, base_layers, layer_height, progress)?;
            own = Some(BlockSupport { areas, density: body.support.density / 100.0 });
        }
        let mut layers = base_layers + 1..body.sections.len();
        if let Some(layer) = layers.find(|&layer| starts_on_powder(body, own.as_ref(), layer)) {
            let z = rounded((layer + 1) as f64 * layer_height);
            warnings.push(messages::starts_on_powder(body.model.name(), index, layer, z));
        }
        supports.extend(own);
    }
    Ok(supports)
}

/// Whether a layer has an island with neither the object nor its support beneath.
fn starts_on_powder(body: &Body, support: Option<&BlockSupport>, layer: usize) -> bool {
    let blocks = support.and_then(|support| support.at(layer - 1));
    let is_held = |island: &Region| {
        island.overlaps(body.section(layer - 1)) || blocks.is_some_and(|area| island.overlaps(area))
    };
    let mut islands = body.section(layer).islands();
    islands.any(|island| island.area() > 10.0 * SPECK_AREA && !is_held(&island))
}

/// The outline of one object's blocks in each of its layers.
fn block_areas(
    body: &Body,
    bodies: &[Body],
    base_layers: usize,
    layer_height: f64,
    progress: Progress,
) -> Result<Vec<Region>> {
    let support = &body.support;
    let count = body.sections.len();

    // What is solid in each layer, of this object and of any that stands near it.
    let reach = body.footprint.grown(WIDENING);
    let near: Vec<&Body> = bodies.iter().filter(|other| other.footprint.overlaps(reach)).collect();
    let solids = progress.nth(0, 3).try_map(Stage::Supports, count, |layer| {
        Region::union_of(near.iter().map(|other| other.section(layer)))
    })?;
    let overhangs = progress.nth(1, 3).try_map(Stage::Supports, count, |layer| {
        if layer <= base_layers { Region::EMPTY } else { overhang(body, layer, layer_height) }
    })?;
    let areas = if support.bed_only {
        project_down(&overhangs, &running_union(&solids), base_layers)
    } else {
        project_down(&overhangs, &solids, base_layers)
    };

    // The side gap is kept from walls, but not from the slope that a block holds up.
    let slope_layers = (support.xy_gap / layer_height).ceil() as usize + 1;
    progress.nth(2, 3).try_map(Stage::Supports, count, |layer| {
        if areas[layer].is_empty() {
            return Region::EMPTY;
        }
        let near_solid = solids[layer].simplified(TOLERANCE).offset(support.xy_gap, Join::Round);
        let slopes = Region::union_of(overhangs.iter().skip(layer + 1).take(slope_layers));
        let clear_of_walls = areas[layer].difference(&near_solid.difference(&slopes));
        clear_of_walls.closed(NARROWEST_GAP).difference(&solids[layer]).without_specks(SPECK_AREA)
    })
}

/// For each layer, what is solid in it or anywhere below. No block there could reach the plate.
fn running_union(solids: &[Region]) -> Vec<Region> {
    let mut unions = Vec::with_capacity(solids.len());
    let mut so_far = Region::EMPTY;
    for solid in solids {
        so_far = so_far.union(solid).simplified(TOLERANCE / 4.0);
        unions.push(so_far.clone());
    }
    unions
}

/// Carries each overhang down from layer to layer, until it meets an obstacle or the base.
fn project_down(overhangs: &[Region], obstacles: &[Region], base_layers: usize) -> Vec<Region> {
    let mut areas = vec![Region::EMPTY; overhangs.len()];
    for layer in (base_layers..overhangs.len() - 1).rev() {
        let above = &areas[layer + 1];
        let new = &overhangs[layer + 1];
        let carried =
            if new.is_empty() { above.clone() } else { above.union(new).closed(NARROWEST_GAP) };
        let free = carried.difference(&obstacles[layer]).without_specks(SPECK_AREA);
        areas[layer] = free.simplified(TOLERANCE / 2.0);
    }
    areas
}

/// What needs holding up in a layer, with the user's blockers and enforcers applied.
fn overhang(body: &Body, layer: usize, layer_height: f64) -> Region {
    let section = body.section(layer);
    let below = body.section(layer - 1);
    let beyond = |distance: f64| section.difference(&below.offset(distance, Join::Round));
    let (blocked, enforced) = body.marked((layer as f64 + 0.5) * layer_height);
    let too_shallow = if body.support.automatic {
        beyond(layer_height / body.support.angle.to_radians().tan())
    } else {
        Region::EMPTY
    };
    // Under an enforcer, any slope at all counts.
    let forced = if enforced.is_empty() {
        Region::EMPTY
    } else {
        beyond(TOLERANCE / 2.0).intersection(&enforced)
    };
    let hanging = too_shallow.union(&forced).without_specks(SPECK_AREA);
    hanging.offset(WIDENING, Join::Round).intersection(section).difference(&blocked)
}
