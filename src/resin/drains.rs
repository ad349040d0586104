//! From one chamber of a cavity to the holes that let the liquid resin out of it.
//!
//! Holes sit as low in the chamber as they can, and far apart. They go down where the wall beneath
//! is thin, because the underside shows least, and else sideways through the nearest wall.

use super::image::Image;
use super::raster::PixelGrid;
use crate::geometry::{Join, Point, Region, Winding, nearest_on_segment};
use crate::section::bodies::Body;
use crate::settings::Settings;
use std::ops::Range;

/// Places tried for a hole along each outline.
const TRIES: usize = 12;
/// The least wall between two holes, in mm.
const WALL_BETWEEN: f64 = 1.0;

/// A chamber's outline in one layer.
pub struct ChamberSection<'a> {
    pub layer: usize,
    pub outline: &'a Region,
}

/// A round hole, either upright or level.
pub struct DrainHole {
    /// Where it starts in the cavity.
    start: Point,
    /// Where it ends, if it is level. Otherwise it goes straight down.
    side_exit: Option<Point>,
    radius: f64,
    layers: Range<usize>,
}

impl DrainHole {
    /// Whether the build plate covers its opening.
    pub fn ends_on_plate(&self) -> bool {
        self.side_exit.is_none() && self.layers.start == 0
    }

    /// The pixels that it takes out of a layer, if it passes through that.
    pub fn draw(&self, layer: usize, grid: &PixelGrid) -> Option<Image> {
        if !self.layers.contains(&layer) {
            return None;
        }
        let Self { start, radius, .. } = *self;
        let Some(exit) = self.side_exit else { return Some(grid.disc(start, radius).collect()) };
        // A layer cuts a level cylinder in a rectangle. `rise` is -1 at its bottom, 1 at its top.
        let layers_up = (layer - self.layers.start) as f64 + 0.5;
        let rise = 2.0 * layers_up / self.layers.len() as f64 - 1.0;
        let side = (exit - start).normalize_or_zero().perp() * radius * (1.0 - rise * rise).sqrt();
        let rectangle = [start - side, exit - side, exit + side, start + side];
        Some(grid.draw(&Region::enclosed_by([rectangle], Winding::NonZero)).cured())
    }
}

/// As many holes as the settings ask for, or as fit. The chamber is given from the bottom up.
pub fn drain_holes(chamber: &[ChamberSection], body: &Body, settings: &Settings) -> Vec<DrainHole> {
    let wanted = settings.resin.hollow.holes as usize;
    let radius = settings.resin.hollow.hole_diameter / 2.0;
    let mut holes: Vec<DrainHole> = Vec::new();
    for drill in [drill_down, drill_sideways] {
        for section in chamber {
            if holes.len() >= wanted {
                return holes;
            }
            let mut starts = some_corners(&section.outline.offset(-radius, Join::Round));
            while holes.len() < wanted {
                let room = |start: &Point| distance_to_nearest(&holes, *start);
                starts.retain(|start| room(start) > 2.0 * radius + WALL_BETWEEN);
                starts.sort_by(|a, b| room(a).total_cmp(&room(b)));
                let Some(farthest) = starts.pop() else { break };
                holes.extend(drill(farthest, section.layer, body, settings));
            }
        }
    }
    holes
}

/// An upright hole, if it comes out of the object within a few wall thicknesses.
fn drill_down(start: Point, layer: usize, body: &Body, settings: &Settings) -> Option<DrainHole> {
    let hollow = &settings.resin.hollow;
    let radius = hollow.hole_diameter / 2.0;
    let longest = layers_covering(2.5 * hollow.thickness + hollow.hole_diameter, settings);
    let is_outside = |&below: &usize| below == 0 || !body.section(below).contains(start);
    let exit_layer = (layer.saturating_sub(longest)..layer).rfind(is_outside)?;
    // On a slope, a hole's rim comes out later than its middle, so it goes on by its radius.
    let lowest = exit_layer.saturating_sub(layers_covering(radius, settings));
    Some(DrainHole { start, side_exit: None, radius, layers: lowest..layer + 1 })
}

/// A level hole to the nearest point of the outline, if it stays above the plate.
fn drill_sideways(
    start: Point,
    layer: usize,
    body: &Body,
    settings: &Settings,
) -> Option<DrainHole> {
    let radius = settings.resin.hollow.hole_diameter / 2.0;
    let exit = body
        .section(layer)
        .edges()
        .map(|(a, b)| a.lerp(b, nearest_on_segment(start, a, b)))
        .min_by(|a, b| a.distance_squared(start).total_cmp(&b.distance_squared(start)))?;
    let half_height = layers_covering(radius, settings);
    let layers = layer.checked_sub(half_height)?..layer + half_height;
    // As above, it goes on by its radius.
    let side_exit = Some(exit + (exit - start).normalize_or_zero() * radius);
    Some(DrainHole { start, side_exit, radius, layers })
}

fn layers_covering(height: f64, settings: &Settings) -> usize {
    (height / settings.layer_height).ceil() as usize
}

fn distance_to_nearest(holes: &[DrainHole], point: Point) -> f64 {
    holes.iter().map(|hole| hole.start.distance(point)).fold(f64::MAX, f64::min)
}

/// At most `TRIES` corners, from all round the region.
fn some_corners(region: &Region) -> Vec<Point> {
    let stride = region.corners().count().div_ceil(TRIES).max(1);
    region.corners().step_by(stride).collect()
}
