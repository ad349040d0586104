//! From a way to draw each layer to the encoded layers of the file.
//!
//! Each image is looked at once, on its way to the encoder, and is then dropped. So this is also
//! where the resin is measured and the islands are found.

use super::batches::in_batches;
use super::image::{Image, Pixel};
use super::messages;
use super::raster::PixelGrid;
use crate::formats::images::{Frame, encode_layer};
use crate::io::limits;
use crate::message::Result;
use crate::settings::{ResinFormat, Settings};
use crate::toolpath::UnsupportedPatch;
use crate::work::progress::{Progress, Stage};

/// All layers as the file holds them, and what was found on them.
#[derive(Default)]
pub struct EncodedLayers {
    pub layers: Vec<Vec<u8>>,
    /// Of the cured resin, in mm³.
    pub volume: f64,
    /// The patches with nothing beneath them, lowest first.
    pub islands: Vec<UnsupportedPatch>,
}

/// What is kept of one image.
struct EncodedLayer {
    bytes: Vec<u8>,
    lit_pixels: f64,
    /// To compare with the layer above.
    cured: Image,
}

pub fn encode_layers(
    count: usize,
    draw: impl Fn(usize) -> Image + Sync,
    grid: &PixelGrid,
    settings: &Settings,
    progress: Progress,
) -> Result<EncodedLayers> {
    let encode = |layer: usize| encode_image(&draw(layer), grid, settings);
    let mut all = EncodedLayers::default();
    let mut file_size = 0;
    let mut below: Option<Image> = None;
    for (layer, encoded) in in_batches(count, Stage::Writing, progress, encode).enumerate() {
        progress.check_stop()?;
        file_size += encoded.bytes.len();
        limits::check_output_size(file_size, messages::make_file_smaller)?;
        all.layers.push(encoded.bytes);
        all.volume += encoded.lit_pixels * grid.pixel_area() * settings.layer_height;
        if let Some(below) = &below {
            for patch in encoded.cured.unsupported_islands(below) {
                let Some(Pixel { column, row }) = patch.central_pixel() else { continue };
                let area_mm2 = patch.lit_pixels() * grid.pixel_area();
                all.islands.push(UnsupportedPatch { layer, column, row, area_mm2 });
            }
        }
        below = Some(encoded.cured);
    }
    if all.volume == 0.0 {
        return Err(messages::nothing_lit());
    }
    Ok(all)
}

fn encode_image(image: &Image, grid: &PixelGrid, settings: &Settings) -> EncodedLayer {
    let PixelGrid { columns, rows, .. } = *grid;
    let format = settings.resin.format;
    // A `.photons` file has one bit for each pixel.
    let has_greys = settings.resin.antialias && format != ResinFormat::Photons;
    let cured = image.cured();
    let shown = if has_greys { image } else { &cured };
    let bytes = encode_layer(format, Frame { columns, rows }, &shown.run_lengths(columns, rows));
    EncodedLayer { bytes, lit_pixels: shown.lit_pixels(), cured }
}
