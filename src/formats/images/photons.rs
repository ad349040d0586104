//! Anycubic's `.photons`: a header with a preview, and then each layer's size and its run-length
//! coded image. Numbers are big-endian, and a pixel is lit or dark. There is no specification; the
//! layout is the one that UVtools reads.

use super::exposures::{Exposures, Frame, PixelRun, seconds};
use super::info::{ImagesInfo, LayerLocation, checked_frame};
use super::messages;
use crate::io::bytes::Reader;
use crate::message::Result;
use crate::settings::{Resin, ResinFormat};

const MAGIC: [u8; 6] = [0, 0, 0, 2, 0, 49];
/// Its width and height.
const PREVIEW: [usize; 2] = [224, 168];
const LONGEST_RUN: u32 = 128;

pub fn is_photons(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC)
}

/// A run is one byte, written from its top bit down: seven bits of its length less one, lowest
/// first, then its colour.
pub fn encode(runs: &[PixelRun]) -> Vec<u8> {
    let length = runs.iter().map(|(_, count)| count.div_ceil(LONGEST_RUN) as usize).sum();
    let mut bytes = Vec::with_capacity(length);
    for &(grey, count) in runs {
        let run = |length: u32| ((length - 1) as u8).reverse_bits() | u8::from(grey > 0);
        bytes.extend(std::iter::repeat_n(run(LONGEST_RUN), (count / LONGEST_RUN) as usize));
        let rest = count % LONGEST_RUN;
        if rest > 0 {
            bytes.push(run(rest));
        }
    }
    bytes
}

/// Every byte is a valid run, so this cannot fail.
pub fn decode(bytes: &[u8]) -> Vec<PixelRun> {
    let run = |byte: &u8| {
        let grey = (byte & 1) * u8::MAX;
        let count = u32::from((byte & !1).reverse_bits()) + 1;
        (grey, count)
    };
    bytes.iter().map(run).collect()
}

pub fn write(job: Exposures) -> Vec<u8> {
    let resin = &job.settings.resin;
    let Frame { columns, rows } = job.frame;
    let [width, height] = PREVIEW;
    let mut file = job.empty_file(28, 102 + 2 * width * height);
    file.extend(MAGIC);
    let pixel = job.size.x / f64::from(columns);
    file.extend(
        [pixel, job.settings.layer_height, resin.exposure, resin.rest, resin.bottom_exposure]
            .map(f64::to_be_bytes)
            .concat(),
    );
    file.extend(resin.bottom_layers.to_be_bytes());
    file.extend(
        [resin.lift, resin.lift_speed, resin.return_speed, job.resin_ml]
            .map(f64::to_be_bytes)
            .concat(),
    );
    // Nobody knows what 42, 10 and 44944 mean.
    file.extend([width as u32, 42, height as u32, 10].map(u32::to_be_bytes).concat());
    file.extend(job.picture(width, height).in_565().flat_map(u16::to_le_bytes));
    file.extend((job.layers.len() as u32).to_be_bytes());
    for layer in job.layers {
        // The length counts the four bytes of size before the runs.
        let bits = (layer.len() as u32 + 4) * 8;
        file.extend(
            [44944, 0, 0, columns.into(), rows.into(), bits].map(u32::to_be_bytes).concat(),
        );
        // The size once more, with the bits in the order of the runs'.
        file.extend([columns, rows].map(|count| count.reverse_bits().to_le_bytes()).concat());
        file.extend(layer);
    }
    file
}

/// The header's facts, and where each layer's image lies. The fields are in the order of `write`.
pub fn read(bytes: &[u8]) -> Result<(ImagesInfo, Vec<LayerLocation>)> {
    let mut file = Reader::new(bytes, MAGIC.len());
    let pixel = file.read(f64::from_be_bytes)?;
    let layer_height = file.read(f64::from_be_bytes)?;
    let resin = Resin {
        exposure: file.read(f64::from_be_bytes)?,
        rest: file.read(f64::from_be_bytes)?,
        bottom_exposure: file.read(f64::from_be_bytes)?,
        bottom_layers: file.read(u32::from_be_bytes)?,
        lift: file.read(f64::from_be_bytes)?,
        lift_speed: file.read(f64::from_be_bytes)?.max(0.01),
        return_speed: file.read(f64::from_be_bytes)?.max(0.01),
        format: ResinFormat::Photons,
        ..Resin::default()
    };
    let resin_ml = file.read(f64::from_be_bytes)?;
    file.skip(16 + 2 * PREVIEW[0] * PREVIEW[1])?;

    // Only the layers state the size of an image, and all must agree.
    let mut locations = Vec::new();
    let mut first_size = None;
    for layer in 1..=file.read(u32::from_be_bytes)? {
        file.skip(12)?;
        let size = (file.read(u32::from_be_bytes)?, file.read(u32::from_be_bytes)?);
        let length = (file.read(u32::from_be_bytes)? / 8).checked_sub(4);
        let Some(length) = length.filter(|_| size == *first_size.get_or_insert(size)) else {
            return Err(messages::damaged_layer(layer as usize));
        };
        file.skip(4)?;
        locations.push(LayerLocation { span: file.skip(length as usize)?, is_deflated: false });
    }
    let (columns, rows) = first_size.unwrap_or((1, 1));
    let Frame { columns, rows } = checked_frame(columns, rows)?;
    let info = ImagesInfo {
        format: resin.format,
        layers: locations.len(),
        columns,
        rows,
        pixel_width: pixel,
        pixel_height: pixel,
        layer_height,
        exposure: resin.exposure,
        bottom_exposure: resin.bottom_exposure,
        bottom_layers: resin.bottom_layers,
        seconds: seconds(&resin, locations.len()),
        resin_ml,
        slicer: None,
    };
    Ok((info, locations))
}
