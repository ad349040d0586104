//! Where the parts are, coarsely, for supports to keep clear of.

use crate::geometry::{Bounds, Point};
use crate::resin::image::Image;
use crate::resin::{Screen, Solid};
use crate::settings::ResinDisplay;
use crate::work::progress::{Progress, Stage};
use glam::{DVec3, Vec3Swizzles};

/// Side of a pixel, in mm.
const PITCH: f64 = 0.15;
/// About the height of a level, in mm.
const LEVEL: f64 = 0.3;

pub struct Space {
    bed: Bounds,
    screen: Screen,
    level_height: f64,
    /// Lit wherever a part reaches into the pixel.
    levels: Vec<Image>,
    /// For each pixel, the lowest level in which it is lit.
    ceilings: Vec<u16>,
}

impl Space {
    pub fn around(solids: &[Solid], bed: Bounds, layers: usize, layer_height: f64, progress: Progress) -> Self {
        let pixels = (bed.size() / PITCH).min(Point::splat(2048.0)).as_u16vec2();
        let screen = Screen::of(&ResinDisplay { pixels_x: pixels.x, pixels_y: pixels.y, ..Default::default() }, bed);
        let per_level = ((LEVEL / layer_height).round() as usize).max(1);
        let levels = progress.map(Stage::Supports, layers.div_ceil(per_level), |level| {
            let layers = level * per_level..(level + 1) * per_level;
            let images = layers.flat_map(|layer| solids.iter().map(move |solid| solid.envelope(layer, &screen)));
            Image::covered_by(images.flat_map(Image::into_white_runs).collect())
        });
        let mut ceilings = vec![u16::MAX; usize::from(screen.columns) * usize::from(screen.rows)];
        for (level, image) in levels.iter().enumerate().rev() {
            image.runs().iter().for_each(|run| ceilings[run.indices(screen.columns)].fill(level as u16));
        }
        Self { bed, screen, level_height: per_level as f64 * layer_height, levels, ceilings }
    }

    /// Whether a rod from `a` to `b` stays on the bed and touches no part.
    pub fn is_clear(&self, a: DVec3, b: DVec3, radius: f64) -> bool {
        let steps = (a.distance(b) / self.level_height).ceil().max(1.0);
        let touches = |at: DVec3| {
            let level = self.levels.get((at.z / self.level_height) as usize);
            level.is_some_and(|level| self.screen.disc(at.xy(), radius.max(PITCH)).any(|run| level.touches(run)))
        };
        self.bed.contains(a.xy())
            && self.bed.contains(b.xy())
            && !(0..=steps as u32).any(|step| touches(a.lerp(b, f64::from(step) / steps)))
    }

    /// The same for an upright rod from the plate to `top`.
    pub fn is_open_below(&self, top: DVec3, radius: f64) -> bool {
        let level = (top.z / self.level_height) as u16;
        let mut ceilings = self
            .screen
            .disc(top.xy(), radius.max(PITCH))
            .flat_map(|run| &self.ceilings[run.indices(self.screen.columns)]);
        self.bed.contains(top.xy()) && ceilings.all(|&ceiling| ceiling > level)
    }
}
