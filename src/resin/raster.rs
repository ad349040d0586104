//! A grid of pixels over the bed, and the rasteriser that turns regions into images on it.
//!
//! Anti-aliasing is exact. Each edge is cut at the pixels' borders, and each cut notes the signed
//! area to its right. Summing those along a row gives the share of each pixel that is covered.
//!
//! ```text
//!   +-----+-----+-----+
//!   |  \##|#####|#####|     The edge covers part of its own pixel (`own_share`),
//!   |   \#|#####|#####|     and its full height in each pixel to the right
//!   +-----+-----+-----+     (`onward_share`), until an opposite edge cancels it.
//! ```

use super::image::{Image, Pixel, Run};
use crate::geometry::{Bounds, Point, Region};
use crate::settings::ResinDisplay;
use glam::{DAffine2, DMat2, Vec2Swizzles};
use std::ops::Range;

/// The pixels of the machine's display, or of any other image that covers a rectangle.
#[derive(Clone, Copy, Debug)]
pub struct PixelGrid {
    pub columns: u16,
    pub rows: u16,
    /// A pixel's size in mm, along a row and along a column.
    pub pitch: Point,
    /// From the bed to columns and rows. Pixel (0, 0) reaches from 0 to 1.
    bed_to_pixels: DAffine2,
}

/// The part of an edge that lies in one pixel.
struct Crossing {
    row: u16,
    column: u16,
    /// What it adds to the covered share of that pixel.
    own_share: f32,
    /// What it adds to the covered share of every pixel to the right.
    onward_share: f32,
}

impl PixelGrid {
    /// Unmirrored, an image shows the bed from above. A portrait one has X pointing up, as
    /// PrusaSlicer's has.
    pub fn of(display: &ResinDisplay, area: Bounds) -> Self {
        let mut columns = display.pixels_x;
        let mut rows = display.pixels_y;
        let mut pitch = area.size() / Point::new(columns.into(), rows.into());
        let mut axes = DMat2::from_cols(Point::X, Point::NEG_Y);
        if display.portrait {
            std::mem::swap(&mut columns, &mut rows);
            pitch = pitch.yx();
            axes = DMat2::from_cols(Point::NEG_Y, Point::NEG_X);
        }
        let sign = |is_mirrored: bool| if is_mirrored { -1.0 } else { 1.0 };
        let mirror = Point::new(sign(display.mirror_x), sign(display.mirror_y));
        let image_centre = Point::new(columns.into(), rows.into()) / 2.0;
        let bed_to_pixels = DAffine2::from_translation(image_centre)
            * DAffine2::from_mat2(DMat2::from_diagonal(mirror / pitch) * axes)
            * DAffine2::from_translation(-area.min.midpoint(area.max));
        Self { columns, rows, pitch, bed_to_pixels }
    }

    /// In mm².
    pub fn pixel_area(&self) -> f64 {
        self.pitch.element_product()
    }

    /// A point of the bed as a column and a row, with fractions.
    pub fn in_pixels(&self, point: Point) -> Point {
        self.bed_to_pixels.transform_point2(point)
    }

    /// The middle of a pixel, on the bed.
    pub fn centre_of(&self, pixel: Pixel) -> Point {
        let middle = Point::new(pixel.column.into(), pixel.row.into()) + 0.5;
        self.bed_to_pixels.inverse().transform_point2(middle)
    }

    /// The pixels whose middles are within `radius` of a point, as white runs in reading order.
    pub fn disc(&self, centre: Point, radius: f64) -> impl Iterator<Item = Run> + use<> {
        // Pixels need not be square, so in pixels the disc is an ellipse.
        let centre = self.in_pixels(centre) - 0.5;
        let radii = radius / self.pitch;
        let columns = self.columns;
        indices_within(centre.y, radii.y, self.rows).filter_map(move |row| {
            let sine = (f64::from(row) - centre.y) / radii.y;
            let half_chord = radii.x * (1.0 - sine.powi(2)).max(0.0).sqrt();
            let Range { start, end } = indices_within(centre.x, half_chord, columns);
            (start < end).then_some(Run { row, start, end, grey: u8::MAX })
        })
    }

    /// Each pixel is as bright as the exact share of it that the region covers.
    pub fn draw(&self, region: &Region) -> Image {
        let size = Point::new(self.columns.into(), self.rows.into());
        let place = |point: Point| self.in_pixels(point).clamp(Point::ZERO, size);
        let mut crossings = Vec::new();
        for (a, b) in region.edges() {
            add_crossings(place(a), place(b), &mut crossings);
        }
        crossings.sort_unstable_by_key(|at| u32::from(at.row) << 16 | u32::from(at.column));

        let mut image = Image::default();
        for in_row in crossings.chunk_by(|a, b| a.row == b.row) {
            self.draw_row(in_row, &mut image);
        }
        image
    }

    /// Adds the runs of a row, from its crossings in the order of their columns.
    fn draw_row(&self, crossings: &[Crossing], image: &mut Image) {
        let grey = |share: f32| (share.abs() * 255.0 + 0.5) as u8;
        let row = crossings[0].row;
        let mut start = 0;
        let mut covered = 0.0;
        for in_pixel in crossings.chunk_by(|a, b| a.column == b.column) {
            // First the even stretch since the last edge, and then the edge's own pixel.
            let column = in_pixel[0].column;
            image.push(Run { row, start, end: column, grey: grey(covered) });
            start = self.columns.min(column + 1);
            let own_share: f32 = in_pixel.iter().map(|crossing| crossing.own_share).sum();
            image.push(Run { row, start: column, end: start, grey: grey(covered + own_share) });
            covered += in_pixel.iter().map(|crossing| crossing.onward_share).sum::<f32>();
        }
    }
}

/// The whole numbers below `count` that are within `reach` of `middle`.
fn indices_within(middle: f64, reach: f64, count: u16) -> Range<u16> {
    let first = (middle - reach).ceil() as u16;
    let end = ((middle + reach).floor() + 1.0) as u16;
    first..end.min(count)
}

/// Cuts an edge, which is given in pixels, at every border between them.
fn add_crossings(a: Point, b: Point, crossings: &mut Vec<Crossing>) {
    if a.y == b.y {
        return;
    }
    let runs_down = a.y < b.y;
    let sign = if runs_down { 1.0 } else { -1.0 };
    let top = if runs_down { a } else { b };
    let bottom = if runs_down { b } else { a };
    let x_at = |y: f64| (top.x + (bottom.x - top.x) * ((y - top.y) / (bottom.y - top.y))).max(0.0);
    for row in top.y as u16..bottom.y.ceil() as u16 {
        let enter_y = top.y.max(row.into());
        let leave_y = bottom.y.min(f64::from(row) + 1.0);
        let left = x_at(enter_y).min(x_at(leave_y));
        let right = x_at(enter_y).max(x_at(leave_y));
        for column in left as u16..=right as u16 {
            let from = left.max(column.into());
            let to = right.min(f64::from(column) + 1.0);
            // The edge's height in this row is shared among the columns that it passes.
            let in_column = if right > left { (to - from) / (right - left) } else { 1.0 };
            let onward = sign * (leave_y - enter_y) * in_column;
            let own = onward * (f64::from(column) + 1.0 - from.midpoint(to));
            let own_share = own as f32;
            let onward_share = onward as f32;
            crossings.push(Crossing { row, column, own_share, onward_share });
        }
    }
}
