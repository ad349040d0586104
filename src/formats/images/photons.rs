//! Anycubic's `.photons`: big-endian, with one bit for each pixel. There is no specification; the layout is the one
//! that UVtools reads.

use super::exposures::{Exposures, Frame, seconds};
use super::open::{Entry, ImagesInfo, checked_frame};
use crate::io::bytes::Reader;
use crate::message::{Result, fail};
use crate::settings::{Resin, ResinFormat};

const MAGIC: [u8; 6] = [0, 0, 0, 2, 0, 49];
const PREVIEW: [usize; 2] = [224, 168];
const LONGEST_RUN: u32 = 128;

pub fn is_photons(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC)
}

/// A run is one byte, written from its top bit down: seven bits of its length less one, lowest first, then its colour.
pub fn encode(stream: &[(u8, u32)]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(stream.iter().map(|run| run.1.div_ceil(LONGEST_RUN) as usize).sum());
    for &(grey, count) in stream {
        let run = |length: u32| ((length - 1) as u8).reverse_bits() | u8::from(grey > 0);
        bytes.extend(std::iter::repeat_n(run(LONGEST_RUN), (count / LONGEST_RUN) as usize));
        bytes.extend(Some(count % LONGEST_RUN).filter(|&rest| rest > 0).map(run));
    }
    bytes
}

pub fn decode(bytes: &[u8]) -> Vec<(u8, u32)> {
    bytes.iter().map(|byte| ((byte & 1) * u8::MAX, u32::from((byte & !1).reverse_bits()) + 1)).collect()
}

pub fn write(job: Exposures) -> Vec<u8> {
    let (resin, Frame { columns, rows }, [width, height]) = (&job.settings.resin, job.frame, PREVIEW);
    let mut file = job.empty_file(28, 102 + 2 * width * height);
    file.extend(MAGIC);
    let pixel = job.size.x / f64::from(columns);
    file.extend(
        [pixel, job.settings.layer_height, resin.exposure, resin.rest, resin.bottom_exposure]
            .map(f64::to_be_bytes)
            .concat(),
    );
    file.extend(resin.bottom_layers.to_be_bytes());
    file.extend([resin.lift, resin.lift_speed, resin.return_speed, job.resin_ml].map(f64::to_be_bytes).concat());
    // Nobody knows what 42, 10 and 44944 mean.
    file.extend([width as u32, 42, height as u32, 10].map(u32::to_be_bytes).concat());
    file.extend(job.picture(width, height).in_565().flat_map(u16::to_le_bytes));
    file.extend((job.layers.len() as u32).to_be_bytes());
    for layer in job.layers {
        let bits = (layer.len() as u32 + 4) * 8;
        file.extend([44944, 0, 0, columns.into(), rows.into(), bits].map(u32::to_be_bytes).concat());
        // The size once more, with the bits in the order of the runs'.
        file.extend([columns, rows].map(|count| count.reverse_bits().to_le_bytes()).concat());
        file.extend(layer);
    }
    file
}

pub fn read(bytes: &[u8]) -> Result<(ImagesInfo, Vec<Entry>)> {
    let mut file = Reader::new(bytes, MAGIC.len());
    let (pixel, layer_height) = (file.read(f64::from_be_bytes)?, file.read(f64::from_be_bytes)?);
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

    let (mut entries, mut first_size) = (Vec::new(), None);
    for layer in 1..=file.read(u32::from_be_bytes)? {
        file.skip(12)?;
        let size = (file.read(u32::from_be_bytes)?, file.read(u32::from_be_bytes)?);
        let length = (file.read(u32::from_be_bytes)? / 8).checked_sub(4);
        let Some(length) = length.filter(|_| size == *first_size.get_or_insert(size)) else {
            fail!(MalformedFile, "is damaged in layer {layer}. Export or download it again.");
        };
        file.skip(4)?;
        entries.push(Entry { span: file.skip(length as usize)?, is_deflated: false });
    }
    let (columns, rows) = first_size.unwrap_or((1, 1));
    let Frame { columns, rows } = checked_frame(columns, rows)?;
    let info = ImagesInfo {
        format: resin.format,
        layers: entries.len(),
        columns,
        rows,
        pixel_width: pixel,
        pixel_height: pixel,
        layer_height,
        exposure: resin.exposure,
        bottom_exposure: resin.bottom_exposure,
        bottom_layers: resin.bottom_layers,
        seconds: seconds(&resin, entries.len()),
        resin_ml,
        slicer: None,
    };
    Ok((info, entries))
}
