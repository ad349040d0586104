//! PNG and JPEG images as height maps: brightness in, a block with a relief on top out. The top is
//! a regular grid of triangles, so the rest of the engine slices it like any other mesh.

use super::messages;
use crate::io::limits::IMAGE_PIXELS;
use crate::message::Result;
use crate::scene::Mesh;
use glam::Vec3;
use std::io::Cursor;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::options::DecoderOptions;

/// Larger images are averaged down to about this many points, which is finer than a nozzle can
/// print on a sleeve.
const MOST_POINTS: f64 = 400_000.0;

pub fn is_image(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x89PNG") || bytes.starts_with(b"\xFF\xD8\xFF")
}

struct Image {
    width: usize,
    height: usize,
    /// One to four bytes a pixel: grey or red, green and blue, then alpha if the count is even.
    samples: Vec<u8>,
}

/// `None` if the image is damaged or too large.
fn decode(bytes: &[u8]) -> Option<Image> {
    if bytes.starts_with(b"\x89PNG") {
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().ok()?;
        let pixels = u64::from(reader.info().width) * u64::from(reader.info().height);
        let mut samples =
            vec![0; reader.output_buffer_size().filter(|_| pixels <= IMAGE_PIXELS as u64)?];
        let frame = reader.next_frame(&mut samples).ok()?;
        samples.truncate(frame.buffer_size());
        return Some(Image { width: frame.width as usize, height: frame.height as usize, samples });
    }
    let options = DecoderOptions::default().set_strict_mode(true);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    decoder.decode_headers().ok()?;
    let (width, height) =
        decoder.dimensions().filter(|(width, height)| width * height <= IMAGE_PIXELS)?;
    Some(Image { width, height, samples: decoder.decode().ok()? })
}

impl Image {
    /// From 0 to 1. What is transparent stays low.
    fn level(&self, column: usize, row: usize, invert: bool) -> f32 {
        let channels = self.samples.len() / (self.width * self.height);
        let pixel = &self.samples[(row * self.width + column) * channels..][..channels];
        let grey = match *pixel {
            [red, green, blue, ..] => {
                0.299 * f32::from(red) + 0.587 * f32::from(green) + 0.114 * f32::from(blue)
            }
            _ => f32::from(pixel[0]),
        } / 255.0;
        let opacity =
            if channels.is_multiple_of(2) { f32::from(pixel[channels - 1]) / 255.0 } else { 1.0 };
        opacity * if invert { 1.0 - grey } else { grey }
    }

    /// The mean level of one square of `side` by `side` pixels. `column` and `row` count squares.
    fn mean_level(&self, column: usize, row: usize, side: usize, invert: bool) -> f32 {
        let xs = column * side..self.width.min((column + 1) * side);
        let ys = row * side..self.height.min((row + 1) * side);
        let count = xs.len() * ys.len();
        let mut sum = 0.0;
        for y in ys {
            for x in xs.clone() {
                sum += self.level(x, y, invert);
            }
        }
        sum / count as f32
    }
}

/// A block, a unit wide for each pixel, whose top rises to `rise` where the image is white. It has
/// no underside, which no layer would cut.
pub fn height_map(bytes: &[u8], rise: f32, invert: bool) -> Result<Mesh> {
    let Some(image) = decode(bytes).filter(|image| image.width * image.height > 0) else {
        return Err(messages::unreadable_image(IMAGE_PIXELS / 1_000_000));
    };
    // Pixels are averaged in squares of this side.
    let side = ((image.width * image.height) as f64 / MOST_POINTS).sqrt().ceil() as usize;
    let columns = image.width.div_ceil(side);
    let rows = image.height.div_ceil(side);

    // The grid has a point in the middle of each square, a frame of points on the image's edge, and
    // the same frame on the ground.
    let across = columns + 4;
    let down = rows + 4;
    let position = |index: usize, squares: usize, pixels: usize| {
        if index >= squares + 2 {
            return pixels as f32;
        }
        ((index as f32 - 1.5) * side as f32).clamp(0.0, pixels as f32)
    };
    let height = |column: usize, row: usize| {
        let is_on_ground = column.is_multiple_of(across - 1) || row.is_multiple_of(down - 1);
        if is_on_ground {
            return 0.0;
        }
        let column = column.clamp(2, columns + 1) - 2;
        let row = row.clamp(2, rows + 1) - 2;
        // Even black has some height, so that the top never meets the ground.
        1e-3 + rise * image.mean_level(column, row, side, invert)
    };
    let mut vertices = Vec::with_capacity(across * down);
    for row in 0..down {
        for column in 0..across {
            let x = position(column, columns, image.width);
            let y = -position(row, rows, image.height);
            vertices.push(Vec3::new(x, y, height(column, row)));
        }
    }

    let mut triangles = Vec::with_capacity(2 * (across - 1) * (down - 1));
    for row in 0..down - 1 {
        for column in 0..across - 1 {
            let corner = (row * across + column) as u32;
            let below = corner + across as u32;
            triangles.push([corner, below, corner + 1]);
            triangles.push([corner + 1, below, below + 1]);
        }
    }
    Ok(Mesh { vertices, triangles })
}
