//! Makes an object porous, by repeating a unit cell over its layer images.
//!
//! The cell is a built-in lattice or the user's mesh. It is drawn once for each of its own layers,
//! and those small images are tiled over the object's (Volpato et al., "RP3", 2023, section 2.5).

use super::image::{Image, Pixel, Run};
use super::lattices::{self, Lattice};
use super::messages;
use super::raster::PixelGrid;
use crate::geometry::{Bounds, Point};
use crate::io::limits::DISPLAY_PIXELS;
use crate::io::text::rounded;
use crate::message::{Message, Result};
use crate::scene::Model;
use crate::section::bodies::{layers_in, spans};
use crate::section::section;
use crate::settings::{CellOperation, CellShape, ResinDisplay, Settings, Slicing};
use crate::work::progress::{Progress, Stage};
use glam::{DAffine3, DVec3, DVec4, Vec3Swizzles};

/// The side of a built-in cell, in mm, if none is given.
const USUAL_SIZE: f64 = 4.0;
/// The longest side of any cell, in mm. It is also the limit of `resin.cells.size`.
const LARGEST_SIZE: f64 = 30.0;
/// With fewer pixels or layers to a side, a cell has no room for both a strut and a pore.
const FEWEST_STEPS: f64 = 4.0;

/// A cell's images, stretched to whole pixels and layers so that every copy is the same.
pub struct UnitCell {
    grid: PixelGrid,
    layers: Vec<Image>,
    operation: CellOperation,
}

impl UnitCell {
    /// The cell that the settings ask for, if any. A mesh takes the place of their shape.
    pub fn of(
        mesh: Option<&Model>,
        settings: &Settings,
        progress: Progress,
        warnings: &mut Vec<Message>,
    ) -> Result<Option<Self>> {
        if let Some(mesh) = mesh {
            return Self::of_mesh(mesh, settings, progress, warnings).map(Some);
        }
        let lattice: Lattice = match settings.resin.cells.shape {
            CellShape::None => return Ok(None),
            CellShape::Mesh => return Err(messages::no_cell_mesh()),
            CellShape::Cubic => lattices::cubic,
            CellShape::Diagonal => lattices::diagonal,
            CellShape::Octet => lattices::octet,
            CellShape::Gyroid => lattices::gyroid,
        };
        Self::of_lattice(lattice, settings, progress).map(Some)
    }

    fn of_lattice(lattice: Lattice, settings: &Settings, progress: Progress) -> Result<Self> {
        let cells = &settings.resin.cells;
        let size = DVec3::splat(cells.size.unwrap_or(USUAL_SIZE));
        let Some(display) = cell_display(size, settings) else {
            return Err(messages::cell_too_small(FEWEST_STEPS));
        };
        let count = layers_in(size.z, settings);
        let grid = PixelGrid::of(&display, square(1.0));
        let threshold = lattices::threshold(lattice, cells.density / 100.0);
        let layers = progress.try_map(Stage::Sections, count, |layer| {
            let z = (layer as f64 + 0.5) / count as f64;
            draw_where_negative(&grid, |point| lattice(point.extend(z)) - threshold)
        })?;
        Ok(Self { grid, layers, operation: cells.operation })
    }

    fn of_mesh(
        model: &Model,
        settings: &Settings,
        progress: Progress,
        warnings: &mut Vec<Message>,
    ) -> Result<Self> {
        let cells = &settings.resin.cells;
        warnings.extend_from_slice(model.messages());
        let (low, high) = model.mesh.bounds(DAffine3::IDENTITY);
        let own_size = high - low;
        let longest = own_size.max_element();
        if cells.size.is_none() && longest > LARGEST_SIZE {
            return Err(messages::cell_mesh_too_large(&model.name, rounded(longest), LARGEST_SIZE));
        }
        let size = own_size * cells.size.map_or(1.0, |size| size / longest);
        let Some(display) = cell_display(size, settings) else {
            return Err(messages::cell_mesh_too_small(&model.name, FEWEST_STEPS));
        };
        let count = layers_in(size.z, settings);

        // It is cut as large as a cell can be, so the sections' tolerance is lost in the pixels.
        let enlarge = DAffine3::from_scale(LARGEST_SIZE / own_size);
        let transform = enlarge * DAffine3::from_translation(-low);
        let spans = spans(count, LARGEST_SIZE / count as f64);
        let sections = section(model, transform, &spans, &Slicing::default(), progress, warnings)?;
        let grid = PixelGrid::of(&display, square(LARGEST_SIZE));
        let layers = sections.iter().map(|section| grid.draw(section)).collect();
        Ok(Self { grid, layers, operation: cells.operation })
    }

    /// What is left of `target` in a layer. `corner` is a column and a row at which cells meet.
    pub fn carve(&self, target: &Image, layer: usize, corner: Point) -> Image {
        let tiled = self.tiled_over(target, layer, corner);
        match self.operation {
            CellOperation::Intersect => target.intersection(&tiled),
            CellOperation::Subtract => target.difference(&tiled),
        }
    }

    /// The cell's image, repeated in each row from the target's first lit pixel to its last.
    fn tiled_over(&self, target: &Image, layer: usize, corner: Point) -> Image {
        let cell = &self.layers[layer % self.layers.len()];
        let width = i32::from(self.grid.columns);
        let height = i32::from(self.grid.rows);
        let corner = corner.round().as_ivec2();
        let mut tiled = Image::default();
        for in_row in target.runs().chunk_by(|a, b| a.row == b.row) {
            let row = in_row[0].row;
            let from = i32::from(in_row[0].start);
            let to = i32::from(in_row[in_row.len() - 1].end);
            let pattern = cell.row((i32::from(row) - corner.y).rem_euclid(height) as u16);
            let first_left = from - (from - corner.x).rem_euclid(width);
            for left in (first_left..to).step_by(width as usize) {
                let place = |column: u16| (left + i32::from(column)).clamp(from, to) as u16;
                for &Run { start, end, grey, .. } in pattern {
                    tiled.push(Run { row, start: place(start), end: place(end), grey });
                }
            }
        }
        tiled
    }
}

fn square(side: f64) -> Bounds {
    Bounds { min: Point::ZERO, max: Point::splat(side) }
}

/// The part of the display that a cell of this size takes, or none if the cell is too small.
fn cell_display(size: DVec3, settings: &Settings) -> Option<ResinDisplay> {
    let display = &settings.resin.display;
    let step = DVec3::new(
        settings.printer.width / f64::from(display.pixels_x),
        settings.printer.depth / f64::from(display.pixels_y),
        settings.layer_height,
    );
    let steps = (size / step).round();
    if !steps.cmpge(DVec3::splat(FEWEST_STEPS)).all() {
        return None;
    }
    let pixels = steps.xy().min(Point::splat(DISPLAY_PIXELS.into())).as_u16vec2();
    Some(ResinDisplay { pixels_x: pixels.x, pixels_y: pixels.y, ..display.clone() })
}

/// Lights where a function is negative. A pixel's share is judged from the values at its corners.
fn draw_where_negative(grid: &PixelGrid, function: impl Fn(Point) -> f64) -> Image {
    let centre = |column: u16, row: u16| grid.centre_of(Pixel { column, row });
    let to_corner = (centre(0, 0) - centre(1, 1)) / 2.0;
    let corner_values = |row: u16| -> Vec<f64> {
        (0..=grid.columns).map(|column| function(centre(column, row) + to_corner)).collect()
    };
    let mut image = Image::default();
    let mut above = corner_values(0);
    for row in 0..grid.rows {
        let below = corner_values(row + 1);
        for (start, (upper, lower)) in (0..).zip(above.windows(2).zip(below.windows(2))) {
            let values = DVec4::new(upper[0], upper[1], lower[0], lower[1]);
            let mean = values.element_sum() / 4.0;
            let spread = (values.max_element() - values.min_element()).max(1e-12);
            let share = 0.5 - mean / spread;
            // The cast clamps a share beyond 0 or 1 to black or white.
            image.push(Run { row, start, end: start + 1, grey: (share * 255.0 + 0.5) as u8 });
        }
        above = below;
    }
    image
}
