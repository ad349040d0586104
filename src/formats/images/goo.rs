//! Elegoo's `.goo`, version 3.0: a header with two previews, and then each layer's settings and
//! its run-length coded image. Numbers are big-endian, a pixel has a byte of grey, and speeds are
//! in mm/min.

use super::exposures::{Exposures, Frame, PixelRun, exposure};
use super::info::{ImagesInfo, LayerLocation, checked_frame};
use super::messages;
use crate::io::bytes::Reader;
use crate::io::text;
use crate::message::Result;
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
/// Of the light.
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

/// The last byte of a layer's image.
fn checksum(runs: &[u8]) -> u8 {
    !runs.iter().fold(0, |sum: u8, &byte| sum.wrapping_add(byte))
}

/// A run's first byte has its kind, the number of further bytes of length, and the lowest four bits
/// of the length.
pub fn encode(runs: &[PixelRun]) -> Vec<u8> {
    let mut bytes = vec![LAYER_START];
    for &(grey, count) in runs {
        let kind = match grey {
            0 => BLACK,
            u8::MAX => WHITE,
            _ => GREY,
        };
        for length in
            (0..count).step_by(LONGEST_RUN as usize).map(|done| LONGEST_RUN.min(count - done))
        {
            let further = 4 - (length >> 4).leading_zeros() as usize / 8;
            bytes.push(kind << 6 | (further as u8) << 4 | length as u8 & 15);
            if kind == GREY {
                bytes.push(grey);
            }
            bytes.extend(&(length >> 4).to_be_bytes()[4 - further..]);
        }
    }
    bytes.push(checksum(&bytes[1..]));
    bytes
}

/// `None` if the image is damaged. A `STEP`, which `encode` never writes, changes the grey of the
/// run before it.
pub fn decode(bytes: &[u8]) -> Option<Vec<PixelRun>> {
    let [LAYER_START, encoded @ .., sum] = bytes else { return None };
    let mut rest = encoded.iter().copied();
    let mut grey = 0u8;
    let mut runs = Vec::new();
    while let Some(first) = rest.next() {
        let kind = first >> 6;
        // Of a step, its sign and whether it has a count. Otherwise, the further bytes of length.
        let mode = first >> 4 & 3;
        let low = first & 15;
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
            _ => {
                let mut high = 0;
                for _ in 0..mode {
                    high = high << 8 | u32::from(rest.next()?);
                }
                high << 4 | u32::from(low)
            }
        };
        runs.push((grey, count));
    }
    (checksum(encoded) == *sum).then_some(runs)
}

/// The values as the file has them.
fn floats(values: &[f64]) -> impl Iterator<Item = u8> + '_ {
    values.iter().flat_map(|&value| (value as f32).to_be_bytes())
}

/// A text field of a fixed length, which ends in at least one zero.
fn padded(text: &str, length: usize) -> impl Iterator<Item = u8> + '_ {
    text.bytes().take(length - 1).chain(std::iter::repeat(0)).take(length)
}

pub fn write(job: Exposures) -> Vec<u8> {
    let settings = job.settings;
    let resin = &settings.resin;
    // Each a distance and a speed.
    let up = [resin.lift, resin.lift_speed * 60.0];
    let down = [resin.lift, resin.return_speed * 60.0];
    // After the light goes off, after the lift, and before the light comes on.
    let waits = [0.0, 0.0, resin.rest];
    let mut file = job.empty_file(LAYER_SETTINGS_BYTES + 8, HEADER_BYTES + 11);

    file.extend([VERSION, MAGIC].concat());
    // The program, its version, the date, the machine, its type and the resin's profile.
    let machine = to_json(&settings.machine);
    let texts = [
        "Beadwork",
        env!("CARGO_PKG_VERSION"),
        "",
        machine.as_str().unwrap_or(""),
        "DLP",
        "Beadwork",
    ];
    for (text, length) in texts.into_iter().zip([32, 24, 24, 32, 32, 32]) {
        file.extend(padded(text, length));
    }
    // The levels of anti-aliasing, grey and blur. They only record how the images were made.
    file.extend([if resin.antialias { 8 } else { 1 }, 1, 0].map(u16::to_be_bytes).concat());
    for side in PREVIEWS {
        file.extend(job.picture(side, side).in_565().flat_map(u16::to_be_bytes));
        file.extend(DELIMITER);
    }

    file.extend((job.layers.len() as u32).to_be_bytes());
    file.extend([job.frame.columns, job.frame.rows].map(u16::to_be_bytes).concat());
    file.extend([resin.display.mirror_x, resin.display.mirror_y].map(u8::from));
    file.extend(floats(&[
        job.size.x,
        job.size.y,
        settings.printer.height,
        settings.layer_height,
        resin.exposure,
    ]));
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
    // The volume in mm³, the weight, the price and its currency.
    file.extend(floats(&[job.resin_ml * 1000.0, job.resin_ml * DENSITY, 0.0]));
    file.extend(padded("$", 8));
    file.extend((HEADER_BYTES as u32).to_be_bytes());
    // Greys run to 255, and there are no transition layers.
    file.extend([1, 0, 0]);

    for (index, layer) in job.layers.into_iter().enumerate() {
        let z = (index + 1) as f64 * settings.layer_height;
        // No pause, and the height that one would have.
        file.extend([0, 0]);
        file.extend(floats(&[settings.printer.height]));
        let exposing = [z, exposure(resin, index), 0.0];
        let unused_stage = [0.0; 2];
        for values in [&exposing[..], &waits, &up, &unused_stage, &down, &unused_stage] {
            file.extend(floats(values));
        }
        file.extend(FULL_POWER.to_be_bytes());
        file.extend(DELIMITER);
        file.extend((layer.len() as u32).to_be_bytes());
        file.extend(layer);
        file.extend(DELIMITER);
    }
    file.extend([&[0; 3], MAGIC].concat());
    file
}

/// The header's facts, and where each layer's image lies. The fields are in the order of `write`.
pub fn read(bytes: &[u8]) -> Result<(ImagesInfo, Vec<LayerLocation>)> {
    if !bytes.starts_with(b"V3") {
        return Err(messages::unknown_goo_version(&text::excerpt(&bytes[..4])));
    }
    let name = Reader::new(bytes, 12).take(32)?.split(|&byte| byte == 0).next().unwrap_or_default();
    let mut file = Reader::new(bytes, NUMBERS);
    let float_after = |file: &mut Reader, skipped: usize| -> Result<f64> {
        file.skip(skipped)?;
        // By way of the shortest decimal, so that 0.05 stays 0.05.
        Ok(file.read(f32::from_be_bytes)?.to_string().parse().unwrap_or(f64::NAN))
    };
    let layers = file.read(u32::from_be_bytes)?;
    let Frame { columns, rows } = checked_frame(
        file.read(u16::from_be_bytes)?.into(),
        file.read(u16::from_be_bytes)?.into(),
    )?;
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
        slicer: Some(text::excerpt(name)).filter(|name| !name.is_empty()),
    };
    // After the weight, the price and its currency, the header says where the layers start.
    file.skip(16)?;
    let mut file = Reader::new(bytes, file.read(u32::from_be_bytes)? as usize);

    let mut locations = Vec::new();
    for layer in 1..=layers {
        file.skip(LAYER_SETTINGS_BYTES)?;
        if file.take(2)? != DELIMITER {
            return Err(messages::damaged_layer(layer as usize));
        }
        let length = file.read(u32::from_be_bytes)?;
        locations.push(LayerLocation { span: file.skip(length as usize)?, is_deflated: false });
        file.skip(DELIMITER.len())?;
    }
    Ok((info, locations))
}
