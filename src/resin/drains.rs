//! The holes that let resin out of a cavity.

use super::image::Image;
use super::screen::Screen;
use crate::geometry::{Join, Point, Region, Winding, nearest_on_segment};
use crate::section::bodies::Body;
use crate::settings::Settings;
use std::ops::Range;

/// Places tried for a hole along each outline.
const TRIES: usize = 12;
/// The least wall between two holes, in mm.
const WEB: f64 = 1.0;

pub struct Hole {
    /// Where it starts in the cavity.
    from: Point,
    radius: f64,
    layers: Range<usize>,
    /// Where it ends, if it is level. Otherwise it goes straight down.
    to: Option<Point>,
}

impl Hole {
    pub fn ends_on_plate(&self) -> bool {
        self.to.is_none() && self.layers.start == 0
    }

    pub fn draw(&self, layer: usize, screen: &Screen) -> Option<Image> {
        self.layers.contains(&layer).then(|| {
            let Some(to) = self.to else { return screen.disc(self.from, self.radius).collect() };
            let rise = 2.0 * ((layer - self.layers.start) as f64 + 0.5) / self.layers.len() as f64 - 1.0;
            let side = (to - self.from).normalize_or_zero().perp() * self.radius * (1.0 - rise * rise).sqrt();
            let chord = [self.from - side, to - side, to + side, self.from + side];
            screen.draw(&Region::enclosed_by([chord], Winding::NonZero)).cured()
        })
    }
}

/// Holes low in a chamber, which is given as outlines with their layers, from the bottom up. They go down where the
/// wall beneath is thin, because the underside shows least, and else sideways.
pub fn drains(chamber: &[(usize, &Region)], body: &Body, settings: &Settings) -> Vec<Hole> {
    let hollow = &settings.resin.hollow;
    let in_layers = |length: f64| (length / settings.layer_height).ceil() as usize;
    let (radius, longest) = (hollow.hole_diameter / 2.0, in_layers(2.5 * hollow.thickness + hollow.hole_diameter));
    // On a slope, a hole's rim comes out later than its middle, so each goes on by its radius.
    let down = |layer: usize, from: Point| {
        let mut way = (layer.saturating_sub(longest)..layer).rev();
        let air = way.find(|&layer| layer == 0 || !body.section(layer).contains(from))?;
        Some(Hole { from, radius, layers: air.saturating_sub(in_layers(radius))..layer + 1, to: None })
    };
    let sideways = |layer: usize, from: Point| {
        let feet = body.section(layer).edges().map(|(a, b)| a.lerp(b, nearest_on_segment(from, a, b)));
        let exit = feet.min_by(|a, b| a.distance_squared(from).total_cmp(&b.distance_squared(from)))?;
        let layers = layer.checked_sub(in_layers(radius))?..layer + in_layers(radius);
        Some(Hole { from, radius, layers, to: Some(exit + (exit - from).normalize_or_zero() * radius) })
    };

    let mut holes: Vec<Hole> = Vec::new();
    let bores: [&dyn Fn(usize, Point) -> Option<Hole>; 2] = [&down, &sideways];
    for (bore, &(layer, outline)) in bores.iter().flat_map(|bore| chamber.iter().map(move |space| (bore, space))) {
        if holes.len() >= hollow.holes as usize {
            break;
        }
        let mut spots = spots(&outline.offset(-radius, Join::Round));
        while holes.len() < hollow.holes as usize {
            let room = |spot: &Point| holes.iter().map(|hole| hole.from.distance(*spot)).fold(f64::MAX, f64::min);
            spots.retain(|spot| room(spot) > 2.0 * radius + WEB);
            spots.sort_by(|a, b| room(a).total_cmp(&room(b)));
            let Some(farthest) = spots.pop() else { break };
            holes.extend(bore(layer, farthest));
        }
    }
    holes
}

/// Some corners of a region.
fn spots(region: &Region) -> Vec<Point> {
    region.corners().step_by(region.corners().count().div_ceil(TRIES).max(1)).collect()
}
