//! PNG and JPEG images as height maps.

use crate::io::limits::IMAGE_PIXELS;
use crate::message::{Result, fail};
use crate::scene::Mesh;
use glam::Vec3;
use std::io::Cursor;

/// Larger images are averaged down to about this many points, which is finer than a nozzle can print on a sleeve.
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

fn decode(bytes: &[u8]) -> Option<Image> {
    if bytes.starts_with(b"\x89PNG") {
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().ok()?;
        let pixels = u64::from(reader.info().width) * u64::from(reader.info().height);
        let mut samples = vec![0; reader.output_buffer_size().filter(|_| pixels <= IMAGE_PIXELS as u64)?];
        let frame = reader.next_frame(&mut samples).ok()?;
        samples.truncate(frame.buffer_size());
        return Some(Image { width: frame.width as usize, height: frame.height as usize, samples });
    }
    let options = zune_jpeg::zune_core::options::DecoderOptions::default().set_strict_mode(true);
    let mut decoder =
        zune_jpeg::JpegDecoder::new_with_options(zune_jpeg::zune_core::bytestream::ZCursor::new(bytes), options);
    decoder.decode_headers().ok()?;
    let (width, height) = decoder.dimensions().filter(|(width, height)| width * height <= IMAGE_PIXELS)?;
    Some(Image { width, height, samples: decoder.decode().ok()? })
}

impl Image {
    /// From 0 to 1. What is transparent stays low.
    fn level(&self, column: usize, row: usize, invert: bool) -> f32 {
        let channels = self.samples.len() / (self.width * self.height);
        let pixel = &self.samples[(row * self.width + column) * channels..][..channels];
        let grey = match *pixel {
            [red, green, blue, ..] => 0.299 * f32::from(red) + 0.587 * f32::from(green) + 0.114 * f32::from(blue),
            _ => f32::from(pixel[0]),
        } / 255.0;
        let opacity = if channels.is_multiple_of(2) { f32::from(pixel[channels - 1]) / 255.0 } else { 1.0 };
        opacity * if invert { 1.0 - grey } else { grey }
    }
}

/// A block, a unit wide for each pixel, whose top rises to `rise` where the image is white. It has no underside, which
/// no layer would cut.
pub fn height_map(bytes: &[u8], rise: f32, invert: bool) -> Result<Mesh> {
    let Some(image) = decode(bytes).filter(|image| image.width * image.height > 0) else {
        fail!(
            MalformedFile,
            "is an image that is damaged, or has more than {} million pixels. Save it again, smaller.",
            IMAGE_PIXELS / 1_000_000
        );
    };
    let block = ((image.width * image.height) as f64 / MOST_POINTS).sqrt().ceil() as usize;
    let (columns, rows) = (image.width.div_ceil(block), image.height.div_ceil(block));
    let mean = |column: usize, row: usize| {
        let (xs, ys) =
            (column * block..image.width.min((column + 1) * block), row * block..image.height.min((row + 1) * block));
        let count = xs.len() * ys.len();
        ys.flat_map(|y| xs.clone().map(move |x| (x, y))).map(|(x, y)| image.level(x, y, invert)).sum::<f32>()
            / count as f32
    };
    // A point in the middle of each pixel, a frame of points on the image's edge, and the same frame on the ground.
    let place = |index: usize, count: usize, pixels: usize| {
        ((index as f32 - 1.5) * block as f32).clamp(0.0, pixels as f32).max(if index >= count + 2 {
            pixels as f32
        } else {
            0.0
        })
    };
    let (across, down) = (columns + 4, rows + 4);
    let vertex = |column: usize, row: usize| {
        let on_ground = column.is_multiple_of(across - 1) || row.is_multiple_of(down - 1);
        // Even black has some height, so that the top never meets the ground.
        let z = if on_ground {
            0.0
        } else {
            1e-3 + rise * mean(column.clamp(2, columns + 1) - 2, row.clamp(2, rows + 1) - 2)
        };
        Vec3::new(place(column, columns, image.width), -place(row, rows, image.height), z)
    };
    let vertices = (0..down)
        .flat_map(|row| (0..across).map(move |column| (column, row)))
        .map(|(column, row)| vertex(column, row))
        .collect();
    let cells = (0..down - 1).flat_map(|row| (0..across - 1).map(move |column| (row * across + column) as u32));
    let next_row = across as u32;
    let triangles =
        cells.flat_map(|at| [[at, at + next_row, at + 1], [at + 1, at + next_row, at + next_row + 1]]).collect();
    Ok(Mesh { vertices, triangles })
}
