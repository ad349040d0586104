//! Elegoo's `.goo`, version 3.0: big-endian, with a byte of grey for each pixel, and speeds in mm/min.

use super::exposures::{Exposures, Frame, exposure};
use super::open::{Entry, ImagesInfo, checked_frame};
use crate::io::bytes::Reader;
use crate::message::{Result, fail};
use crate::settings::{ResinFormat, to_json};

const VERSION: &[u8] = b"V3.0";
const MAGIC: &[u8] = b"\x07\0\0\0DLP\0";
const DELIMITER: &[u8] = b"\r\n";
const LAYER_START: u8 = 0x55;
/// Sides of the two square pictures.
const PREVIEWS: [usize; 2] = [116, 290];
/// Where the numbers start, after the texts and the pictures.
const NUMBERS: usize = 195_310;
const HEADER_BYTES: usize = 195_477;
/// A layer's height, times and motion, up to the delimiter before its image.
const LAYER_SETTINGS_BYTES: usize = 64;
const FULL_POWER: u16 = 255;
/// Of a usual resin, in g/ml. It is only for the weight on the machine's screen.
const DENSITY: f64 = 1.1;
const LONGEST_RUN: u32 = (1 << 28) - 1;

/// The kinds of run, in the top two bits of its first byte.
const BLACK: u8 = 0;
const GREY: u8 = 1;
const STEP: u8 = 2;
const WHITE: u8 = 3;

pub fn is_goo(bytes: &[u8]) -> bool {
    bytes.starts_with(b"V") && bytes.get(4..12) == Some(MAGIC)
}

fn checksum(runs: &[u8]) -> u8 {
    !runs.iter().fold(0, |sum: u8, &byte| sum.wrapping_add(byte))
}

/// A run's first byte has its kind, the number of further bytes of length, and the lowest four bits of the length.
pub fn encode(stream: &[(u8, u32)]) -> Vec<u8> {
    let mut bytes = vec![LAYER_START];
    for &(grey, count) in stream {
        let kind = match grey {
            0 => BLACK,
            u8::MAX => WHITE,
            _ => GREY,
        };
        for length in (0..count).step_by(LONGEST_RUN as usize).map(|done| LONGEST_RUN.min(count - done)) {
            let further = 4 - (length >> 4).leading_zeros() as usize / 8;
            bytes.push(kind << 6 | (further as u8) << 4 | length as u8 & 15);
            bytes.extend((kind == GREY).then_some(grey));
            bytes.extend(&(length >> 4).to_be_bytes()[4 - further..]);
        }
    }
    bytes.push(checksum(&bytes[1..]));
    bytes
}

pub fn decode(bytes: &[u8]) -> Option<Vec<(u8, u32)>> {
    let [LAYER_START, encoded @ .., sum] = bytes else { return None };
    let (mut rest, mut grey, mut runs) = (encoded.iter().copied(), 0u8, Vec::new());
    while let Some(first) = rest.next() {
        let (kind, mode, low) = (first >> 6, first >> 4 & 3, first & 15);
        grey = match kind {
            BLACK => 0,
            GREY => rest.next()?,
            STEP if mode & 2 == 0 => grey.wrapping_add(low),
            STEP => grey.wrapping_sub(low),
            _ => u8::MAX,
        };
        let count = match kind {
            STEP if mode & 1 == 0 => 1,
            STEP => rest.next()?.into(),
            _ => (0..mode).try_fold(0, |high, _| Some(high << 8 | u32::from(rest.next()?)))? << 4 | u32::from(low),
        };
        runs.push((grey, count));
    }
    (checksum(encoded) == *sum).then_some(runs)
}

fn floats(values: &[f64]) -> impl Iterator<Item = u8> + '_ {
    values.iter().flat_map(|&value| (value as f32).to_be_bytes())
}

fn padded(text: &str, length: usize) -> impl Iterator<Item = u8> + '_ {
    text.bytes().take(length - 1).chain(std::iter::repeat(0)).take(length)
}

pub fn write(job: Exposures) -> Vec<u8> {
    let (settings, resin) = (job.settings, &job.settings.resin);
    let up = [resin.lift, resin.lift_speed * 60.0];
    let down = [resin.lift, resin.return_speed * 60.0];
    // After the light goes off, after the lift, and before the light comes on.
    let waits = [0.0, 0.0, resin.rest];
    let mut file = job.empty_file(LAYER_SETTINGS_BYTES + 8, HEADER_BYTES + 11);

    file.extend([VERSION, MAGIC].concat());
    let machine = to_json(&settings.machine);
    let texts = ["Beadwork", env!("CARGO_PKG_VERSION"), "", machine.as_str().unwrap_or(""), "DLP", "Beadwork"];
    texts.iter().zip([32, 24, 24, 32, 32, 32]).for_each(|(text, length)| file.extend(padded(text, length)));
    // The levels of anti-aliasing, grey and blur. They only record how the images were made.
    file.extend([if resin.antialias { 8 } else { 1 }, 1, 0].map(u16::to_be_bytes).concat());
    for side in PREVIEWS {
        file.extend(job.picture(side, side).in_565().flat_map(u16::to_be_bytes));
        file.extend(DELIMITER);
    }

    file.extend((job.layers.len() as u32).to_be_bytes());
    file.extend([job.frame.columns, job.frame.rows].map(u16::to_be_bytes).concat());
    file.extend([resin.display.mirror_x, resin.display.mirror_y].map(u8::from));
    file.extend(floats(&[job.size.x, job.size.y, settings.printer.height, settings.layer_height, resin.exposure]));
    // The waits count, and not the light-off time that follows.
    file.push(1);
    file.extend(floats(&[&[0.0][..], &waits, &waits, &[resin.bottom_exposure]].concat()));
    file.extend(resin.bottom_layers.to_be_bytes());
    // For bottom layers and for the rest, and then a second stage of each, which is not used.
    file.extend(floats(&[&up[..], &up, &down, &down, &[0.0; 8]].concat()));
    file.extend([FULL_POWER; 2].map(u16::to_be_bytes).concat());
    // The header's settings count, and not each layer's.
    file.push(0);
    file.extend((job.seconds().round() as u32).to_be_bytes());
    file.extend(floats(&[job.resin_ml * 1000.0, job.resin_ml * DENSITY, 0.0]).chain(padded("$", 8)));
    file.extend((HEADER_BYTES as u32).to_be_bytes());
    // Greys run to 255, and there are no transition layers.
    file.extend([1, 0, 0]);

    for (index, layer) in job.layers.into_iter().enumerate() {
        let z = (index + 1) as f64 * settings.layer_height;
        // No pause, and the height that one would have.
        file.extend([0, 0].into_iter().chain(floats(&[settings.printer.height])));
        file.extend(floats(
            &[&[z, exposure(resin, index), 0.0][..], &waits, &up, &[0.0; 2], &down, &[0.0; 2]].concat(),
        ));
        file.extend(
            [&FULL_POWER.to_be_bytes(), DELIMITER, &(layer.len() as u32).to_be_bytes(), &layer, DELIMITER].concat(),
        );
    }
    file.extend([&[0; 3], MAGIC].concat());
    file
}

pub fn read(bytes: &[u8]) -> Result<(ImagesInfo, Vec<Entry>)> {
    if !bytes.starts_with(b"V3") {
        let version = crate::io::text::excerpt(&bytes[..4]);
        fail!(UnknownFormat, "is a .goo file of version {version}, and Beadwork reads V3.0. Export it as that.");
    }
    let name = Reader::new(bytes, 12).take(32)?.split(|&byte| byte == 0).next().unwrap_or_default();
    let mut file = Reader::new(bytes, NUMBERS);
    let float_after = |file: &mut Reader, skipped: usize| -> Result<f64> {
        file.skip(skipped)?;
        // By way of the shortest decimal, so that 0.05 stays 0.05.
        Ok(file.read(f32::from_be_bytes)?.to_string().parse().unwrap_or(f64::NAN))
    };
    let layers = file.read(u32::from_be_bytes)?;
    let Frame { columns, rows } =
        checked_frame(file.read(u16::from_be_bytes)?.into(), file.read(u16::from_be_bytes)?.into())?;
    let info = ImagesInfo {
        format: ResinFormat::Goo,
        layers: layers as usize,
        columns,
        rows,
        pixel_width: float_after(&mut file, 2)? / f64::from(columns),
        pixel_height: float_after(&mut file, 0)? / f64::from(rows),
        layer_height: float_after(&mut file, 4)?,
        exposure: float_after(&mut file, 0)?,
        bottom_exposure: float_after(&mut file, 1 + 7 * 4)?,
        bottom_layers: file.read(u32::from_be_bytes)?,
        seconds: file.skip(16 * 4 + 5).and_then(|_| file.read(u32::from_be_bytes))?.into(),
        resin_ml: float_after(&mut file, 0)? / 1000.0,
        slicer: Some(crate::io::text::excerpt(name)).filter(|name| !name.is_empty()),
    };
    file.skip(16)?;
    let mut file = Reader::new(bytes, file.read(u32::from_be_bytes)? as usize);

    let mut entries = Vec::new();
    for layer in 1..=layers {
        file.skip(LAYER_SETTINGS_BYTES)?;
        if file.take(2)? != DELIMITER {
            fail!(MalformedFile, "is damaged in layer {layer}. Export or download it again.");
        }
        let length = file.read(u32::from_be_bytes)?;
        entries.push(Entry { span: file.skip(length as usize)?, is_deflated: false });
        file.skip(DELIMITER.len())?;
    }
    Ok((info, entries))
}
