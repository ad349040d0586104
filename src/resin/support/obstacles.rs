//! The objects as coarse voxels, which tell whether a support would run into one.
//!
//! The voxels are a stack of images, each of which stands for a few layers: a level.

use crate::geometry::{Bounds, Point};
use crate::message::Result;
use crate::resin::image::Image;
use crate::resin::object::ResinObject;
use crate::resin::raster::PixelGrid;
use crate::settings::ResinDisplay;
use crate::work::progress::{Progress, Stage};
use glam::{DVec3, Vec3Swizzles};

/// The side of a voxel, in mm.
const PITCH: f64 = 0.15;
/// About the height of a voxel, in mm.
const LEVEL_HEIGHT: f64 = 0.3;
/// Along each side. A larger bed gets larger voxels.
const MOST_PIXELS: f64 = 2048.0;

pub struct Obstacles {
    bed: Bounds,
    grid: PixelGrid,
    level_height: f64,
    /// Lit wherever an object reaches into the voxel.
    levels: Vec<Image>,
    /// For each pixel, the lowest level in which it is lit.
    ceilings: Vec<u16>,
}

impl Obstacles {
    pub fn of(
        objects: &[ResinObject],
        bed: Bounds,
        layer_count: usize,
        layer_height: f64,
        progress: Progress,
    ) -> Result<Self> {
        let pixels = (bed.size() / PITCH).min(Point::splat(MOST_PIXELS)).as_u16vec2();
        let display = ResinDisplay { pixels_x: pixels.x, pixels_y: pixels.y, ..Default::default() };
        let grid = PixelGrid::of(&display, bed);
        let per_level = ((LEVEL_HEIGHT / layer_height).round() as usize).max(1);
        let levels =
            progress.try_map(Stage::Supports, layer_count.div_ceil(per_level), |level| {
                let mut runs = Vec::new();
                for layer in level * per_level..(level + 1) * per_level {
                    for object in objects {
                        runs.extend(object.envelope(layer, &grid).into_white_runs());
                    }
                }
                Image::covered_by(runs)
            })?;

        // From the top down, so that the lowest level is written last.
        let mut ceilings = vec![u16::MAX; usize::from(grid.columns) * usize::from(grid.rows)];
        for (level, image) in levels.iter().enumerate().rev() {
            for run in image.runs() {
                ceilings[run.indices(grid.columns)].fill(level as u16);
            }
        }
        Ok(Self { bed, grid, level_height: per_level as f64 * layer_height, levels, ceilings })
    }

    /// Whether a rod from `a` to `b` stays on the bed and touches no object.
    pub fn is_clear(&self, a: DVec3, b: DVec3, radius: f64) -> bool {
        let steps = (a.distance(b) / self.level_height).ceil().max(1.0);
        let mut centres = (0..=steps as u32).map(|step| a.lerp(b, f64::from(step) / steps));
        self.bed.contains(a.xy())
            && self.bed.contains(b.xy())
            && !centres.any(|centre| self.touches_disc(centre, radius))
    }

    /// The same for an upright rod from the plate to `top`, but much faster.
    pub fn is_open_below(&self, top: DVec3, radius: f64) -> bool {
        let level = (top.z / self.level_height) as u16;
        let disc = self.grid.disc(top.xy(), radius.max(PITCH));
        let mut ceilings = disc.flat_map(|run| &self.ceilings[run.indices(self.grid.columns)]);
        self.bed.contains(top.xy()) && ceilings.all(|&ceiling| ceiling > level)
    }

    fn touches_disc(&self, centre: DVec3, radius: f64) -> bool {
        let level = (centre.z / self.level_height) as usize;
        let Some(image) = self.levels.get(level) else { return false };
        self.grid.disc(centre.xy(), radius.max(PITCH)).any(|run| image.touches(run))
    }
}
