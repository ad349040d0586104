//! The boolean grid: the places that the nozzle can visit, and which of them are in a region.
//!
//! It is kept in tiles of 64 × 64 pixels. All full tiles are one and the same, and so are all empty
//! ones, so memory grows with the outline's length and not with its area.

use super::csg::Csg;
use super::half_plane::{Fixed, to_fixed, to_mm, units};
use crate::geometry::{Bounds, Point, Region, ones, ring_edges};
use glam::BVec2;

/// The side of a tile, in pixels. A row of it is one machine word.
const TILE: i64 = 64;
/// The indices of the two shared tiles in `Pixels::tiles`.
const EMPTY: u32 = 0;
const FULL: u32 = 1;

/// A column and a row.
pub type Pixel = glam::I64Vec2;

pub struct Pixels {
    /// Of the first pixel. Pixels lie on whole multiples of the step, so every island of every
    /// layer has the same ones.
    origin: Fixed,
    step: i64,
    /// In tiles. The outermost pixels are never set.
    size: Pixel,
    /// For each slot of the grid, row by row, the index of its tile in `tiles`.
    tile_at: Vec<u32>,
    tiles: Vec<[u64; TILE as usize]>,
}

impl Pixels {
    /// `region` must not be empty.
    pub fn of(region: &Region, step: f64) -> Self {
        let bounds = region.bounds();
        let step = units(step);
        let origin = (to_fixed(bounds.min).div_euclid(Fixed::splat(step)) - 1) * step;
        let size = ((to_fixed(bounds.max) - origin) / step + 1) / TILE + 1;
        let tile_at = vec![EMPTY; size.element_product() as usize];
        let mut pixels = Self { origin, step, size, tile_at, tiles: vec![[0; _], [!0; _]] };
        pixels.paint(&Csg::of(region), Pixel::ZERO, size * TILE - 1, true);
        pixels
    }

    /// Clears every pixel within `radius` of the rings: a rectangle along each edge, and a disc
    /// round each corner.
    pub fn shave(&mut self, rings: &[Vec<Point>], radius: f64) {
        for (a, b) in rings.iter().flat_map(|ring| ring_edges(ring)) {
            self.clear_disc(to_fixed(a), units(radius));
            let side = (b - a).perp().normalize_or_zero() * radius;
            let corners = [a - side, b - side, b + side, a + side];
            let bounds = Bounds::of(corners);
            if to_fixed(a) != to_fixed(b) {
                let min = self.nearest(to_fixed(bounds.min));
                let max = self.nearest(to_fixed(bounds.max));
                self.paint(&Csg::convex(&corners.map(to_fixed)), min, max, false);
            }
        }
    }

    /// Gives a value to a shape's pixels from `min` to `max`, by a quadtree that prunes the shape
    /// as it descends.
    fn paint(&mut self, shape: &Csg, min: Pixel, max: Pixel, value: bool) {
        let Some(shape) = shape.pruned(self.position(min), self.position(max)) else { return };
        let first = min / TILE;
        let last = max / TILE;
        if first != last {
            // The box spans several tiles, and is quartered along their borders.
            let middle = ((first + last) / 2 + 1) * TILE;
            for is_far in [[false, false], [true, false], [false, true], [true, true]] {
                let min = Pixel::select(BVec2::from(is_far), middle, min);
                let max = Pixel::select(BVec2::from(is_far), max, max.min(middle - 1));
                if min.cmple(max).all() {
                    self.paint(&shape, min, max, value);
                }
            }
        } else if shape.is_everything() && max - min == Pixel::splat(TILE - 1) {
            let slot = self.slot(min);
            self.tile_at[slot] = if value { FULL } else { EMPTY };
        } else {
            // Within a tile, a row of pixels is one machine word and is evaluated at once.
            for row in min.y..=max.y {
                let start = Pixel::new(first.x * TILE, row);
                let in_shape = shape.row(self.position(start), self.step);
                self.set(start, in_shape & span(min.x - start.x, max.x - start.x), value);
            }
        }
    }

    fn clear_disc(&mut self, centre: Fixed, radius: i64) {
        for row in self.nearest(centre - radius).y..=self.nearest(centre + radius).y {
            let rise = self.position(Pixel::splat(row)).y - centre.y;
            let Some(half_chord) = (radius.pow(2) - rise.pow(2)).checked_isqrt() else { continue };
            let left = self.nearest(centre - half_chord + self.step - 1).x;
            let right = self.nearest(centre + half_chord).x;
            for start in (left / TILE..=right / TILE).map(|tile| tile * TILE) {
                self.set(Pixel::new(start, row), span(left - start, right - start), false);
            }
        }
    }

    /// Gives a value to some of the pixels in one row of a tile.
    fn set(&mut self, start: Pixel, bits: u64, value: bool) {
        let slot = self.slot(start);
        let old = self.word(start);
        let new = if value { old | bits } else { old & !bits };
        if new == old {
            return;
        }
        if self.tile_at[slot] <= FULL {
            // A shared tile is copied before it is changed.
            self.tiles.push(self.tiles[self.tile_at[slot] as usize]);
            self.tile_at[slot] = self.tiles.len() as u32 - 1;
        }
        self.tiles[self.tile_at[slot] as usize][(start.y % TILE) as usize] = new;
    }

    pub fn get(&self, pixel: Pixel) -> bool {
        self.word(pixel) >> (pixel.x % TILE) & 1 == 1
    }

    /// The pixels that are set and have none in front of them. Every ring of the boundary has some.
    pub fn front_edges(&self) -> impl Iterator<Item = Pixel> + '_ {
        let tiles = (0..).zip(&self.tile_at).filter(|&(_, &tile)| tile != EMPTY);
        let rows = tiles.flat_map(|(slot, &tile)| {
            let corner = Pixel::new(slot % self.size.x, slot / self.size.x) * TILE;
            // In a full tile, only the first row can have any.
            let rows = if tile == FULL { 1 } else { TILE };
            (0..rows).map(move |row| corner + Pixel::Y * row)
        });
        rows.filter(|start| start.y > 0).flat_map(|start| {
            let exposed = self.word(start) & !self.word(start - Pixel::Y);
            ones(exposed).map(move |column| start + Pixel::X * column as i64)
        })
    }

    pub fn centre(&self, pixel: Pixel) -> Point {
        to_mm(self.position(pixel))
    }

    fn position(&self, pixel: Pixel) -> Fixed {
        self.origin + pixel * self.step
    }

    /// The pixel at or before a point, or the nearest one that the grid has.
    fn nearest(&self, point: Fixed) -> Pixel {
        ((point - self.origin) / self.step).clamp(Pixel::ZERO, self.size * TILE - 1)
    }

    /// The index in `tile_at` of the tile that holds a pixel.
    fn slot(&self, pixel: Pixel) -> usize {
        (pixel.y / TILE * self.size.x + pixel.x / TILE) as usize
    }

    /// The row of that tile that holds the pixel.
    fn word(&self, pixel: Pixel) -> u64 {
        self.tiles[self.tile_at[self.slot(pixel)] as usize][(pixel.y % TILE) as usize]
    }
}

/// The bits from `first` to `last`. Only `first` may be negative, and only `last` past the word's
/// end.
fn span(first: i64, last: i64) -> u64 {
    (!0 << first.max(0)) & (!0 >> (TILE - 1 - last).max(0))
}
