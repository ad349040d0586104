//! The boolean grid: the places that the nozzle can visit, and which of them are in a region.
//!
//! It is kept in tiles of 64 × 64 pixels. Full and empty tiles take no room, so memory grows with the outline's length.

use super::csg::Csg;
use super::exact::{Spot, point, spot, units};
use crate::geometry::{Bounds, Point, Region, ring_edges};

const TILE: i64 = 64;
/// The places of the two uniform tiles in `Pixels::tiles`.
const EMPTY: u32 = 0;
const FULL: u32 = 1;

/// A column and a row.
pub type Pixel = glam::I64Vec2;

pub struct Pixels {
    /// Pixels lie on whole multiples of the step, so every island of every layer has the same ones.
    origin: Spot,
    step: i64,
    /// In tiles. The outermost pixels are never set.
    size: Pixel,
    /// Row by row, each tile's place in `tiles`.
    places: Vec<u32>,
    tiles: Vec<[u64; TILE as usize]>,
}

impl Pixels {
    /// `region` must not be empty.
    pub fn of(region: &Region, step: f64) -> Self {
        let (bounds, step) = (region.bounds(), units(step));
        let origin = (spot(bounds.min).div_euclid(Spot::splat(step)) - 1) * step;
        let size = ((spot(bounds.max) - origin) / step + 1) / TILE + 1;
        let places = vec![EMPTY; size.element_product() as usize];
        let mut pixels = Self { origin, step, size, places, tiles: vec![[0; _], [!0; _]] };
        pixels.paint(&Csg::of(region), Pixel::ZERO, size * TILE - 1, true);
        pixels
    }

    /// Clears every pixel within `radius` of the rings: a rectangle along each edge, and a disc round each corner.
    pub fn shave(&mut self, rings: &[Vec<Point>], radius: f64) {
        for (a, b) in rings.iter().flat_map(|ring| ring_edges(ring)) {
            self.clear_disc(spot(a), units(radius));
            let side = (b - a).perp().normalize_or_zero() * radius;
            let corners = [a - side, b - side, b + side, a + side];
            let bounds = Bounds::of(corners);
            if spot(a) != spot(b) {
                let (min, max) = (self.nearest(spot(bounds.min)), self.nearest(spot(bounds.max)));
                self.paint(&Csg::convex(&corners.map(spot)), min, max, false);
            }
        }
    }

    /// Gives a value to a shape's pixels from `min` to `max`, by a quadtree that prunes the shape as it descends.
    fn paint(&mut self, shape: &Csg, min: Pixel, max: Pixel, value: bool) {
        let Some(shape) = shape.pruned(self.spot(min), self.spot(max)) else { return };
        let (first, last) = (min / TILE, max / TILE);
        if first != last {
            let middle = ((first + last) / 2 + 1) * TILE;
            for quarter in [[false, false], [true, false], [false, true], [true, true]].map(glam::BVec2::from) {
                let (min, max) =
                    (Pixel::select(quarter, middle, min), Pixel::select(quarter, max, max.min(middle - 1)));
                if min.cmple(max).all() {
                    self.paint(&shape, min, max, value);
                }
            }
        } else if shape.is_everything() && max - min == Pixel::splat(TILE - 1) {
            let slot = self.slot(min);
            self.places[slot] = if value { FULL } else { EMPTY };
        } else {
            // Within a tile, a row of pixels is one machine word and is evaluated at once.
            for row in min.y..=max.y {
                let start = Pixel::new(first.x * TILE, row);
                self.set(start, shape.row(self.spot(start), self.step) & span(min.x - start.x, max.x - start.x), value);
            }
        }
    }

    fn clear_disc(&mut self, centre: Spot, radius: i64) {
        for row in self.nearest(centre - radius).y..=self.nearest(centre + radius).y {
            let Some(reach) = (radius.pow(2) - (self.spot(Pixel::splat(row)).y - centre.y).pow(2)).checked_isqrt()
            else {
                continue;
            };
            let (left, right) = (self.nearest(centre - reach + self.step - 1).x, self.nearest(centre + reach).x);
            for start in (left / TILE..=right / TILE).map(|tile| tile * TILE) {
                self.set(Pixel::new(start, row), span(left - start, right - start), false);
            }
        }
    }

    /// Gives a value to some of the pixels in one row of a tile.
    fn set(&mut self, start: Pixel, bits: u64, value: bool) {
        let (slot, old) = (self.slot(start), self.word(start));
        let new = if value { old | bits } else { old & !bits };
        if new == old {
            return;
        }
        if self.places[slot] <= FULL {
            self.tiles.push(self.tiles[self.places[slot] as usize]);
            self.places[slot] = self.tiles.len() as u32 - 1;
        }
        self.tiles[self.places[slot] as usize][(start.y % TILE) as usize] = new;
    }

    pub fn get(&self, pixel: Pixel) -> bool {
        self.word(pixel) >> (pixel.x % TILE) & 1 == 1
    }

    /// The pixels that are set and have none in front of them. Every ring of the boundary has some.
    pub fn front_edges(&self) -> impl Iterator<Item = Pixel> + '_ {
        let tiles = (0..).zip(&self.places).filter(|&(_, &place)| place != EMPTY);
        let rows = tiles.flat_map(|(slot, &place)| {
            let corner = Pixel::new(slot % self.size.x, slot / self.size.x) * TILE;
            (0..if place == FULL { 1 } else { TILE }).map(move |row| corner + Pixel::Y * row)
        });
        rows.filter(|start| start.y > 0).flat_map(|start| {
            let exposed = self.word(start) & !self.word(start - Pixel::Y);
            let remaining = std::iter::successors(Some(exposed), |bits| Some(bits & bits.wrapping_sub(1)));
            remaining.take_while(|&bits| bits != 0).map(move |bits| start + Pixel::X * i64::from(bits.trailing_zeros()))
        })
    }

    pub fn centre(&self, pixel: Pixel) -> Point {
        point(self.spot(pixel))
    }

    fn spot(&self, pixel: Pixel) -> Spot {
        self.origin + pixel * self.step
    }

    /// The pixel at or before a spot, or the nearest one that the grid has.
    fn nearest(&self, spot: Spot) -> Pixel {
        ((spot - self.origin) / self.step).clamp(Pixel::ZERO, self.size * TILE - 1)
    }

    fn slot(&self, pixel: Pixel) -> usize {
        (pixel.y / TILE * self.size.x + pixel.x / TILE) as usize
    }

    fn word(&self, pixel: Pixel) -> u64 {
        self.tiles[self.places[self.slot(pixel)] as usize][(pixel.y % TILE) as usize]
    }
}

/// The bits from `first` to `last`. Only `first` may be negative, and only `last` past the word's end.
fn span(first: i64, last: i64) -> u64 {
    (!0 << first.max(0)) & (!0 >> (TILE - 1 - last).max(0))
}
