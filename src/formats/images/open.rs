//! Opens a file of layer images. Opening finds where each layer lies; a layer is decoded only when it is asked for.

use super::{Frame, goo, photons, sl1};
use crate::io::limits::{DISPLAY_PIXELS, FileKind, check_input_size, check_layers};
use crate::io::text;
use crate::message::{Result, fail};
use crate::settings::ResinFormat;
use crate::work::progress::{Progress, Stage};
use serde::Serialize;
use std::ops::Range;

/// What a file of layer images says of itself.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ImagesInfo {
    pub format: ResinFormat,
    pub layers: usize,
    /// Pixels in a row of an image.
    pub columns: u16,
    pub rows: u16,
    /// In mm, along a row.
    pub pixel_width: f64,
    pub pixel_height: f64,
    pub layer_height: f64,
    /// In seconds.
    pub exposure: f64,
    pub bottom_exposure: f64,
    pub bottom_layers: u32,
    pub seconds: f64,
    pub resin_ml: f64,
    /// The program that the file says it is from.
    pub slicer: Option<String>,
}

/// Where the bytes of one layer are.
#[derive(Clone, Debug)]
pub struct Entry {
    pub span: Range<usize>,
    /// By the zip round them.
    pub is_deflated: bool,
}

/// All that is needed to decode any layer from its own bytes.
#[derive(Clone, Debug)]
pub struct Index {
    pub info: ImagesInfo,
    entries: Vec<Entry>,
    name: String,
}

/// A `.photons`, `.sl1`, `.sl1s` or `.goo` file.
#[derive(Clone, Debug)]
pub struct LayerImages<'a> {
    bytes: &'a [u8],
    index: Index,
}

/// Whether a file is for `LayerImages`. Of anything but a zip, the start is enough.
pub fn is_layer_images(bytes: &[u8]) -> bool {
    photons::is_photons(bytes) || goo::is_goo(bytes) || sl1::is_sl1(bytes)
}

pub fn checked_frame(columns: u32, rows: u32) -> Result<Frame> {
    if columns.min(rows) == 0 || columns.max(rows) > DISPLAY_PIXELS {
        fail!(MalformedFile, "has layers of {columns} × {rows} pixels, and 1 to {DISPLAY_PIXELS} a side can be read.");
    }
    Ok(Frame { columns: columns as u16, rows: rows as u16 })
}

impl Index {
    pub fn of(bytes: &[u8], name: &str) -> Result<Self> {
        check_input_size(name, bytes.len() as u64, FileKind::Gcode)?;
        let name = text::one_line(name);
        let (info, entries) = Self::read(bytes).map_err(|error| error.about(&name))?;
        Ok(Self { info, entries, name })
    }

    fn read(bytes: &[u8]) -> Result<(ImagesInfo, Vec<Entry>)> {
        let (info, entries) = match bytes {
            [] => fail!(EmptyFile, "is empty. Export or download it again."),
            _ if photons::is_photons(bytes) => photons::read(bytes)?,
            _ if goo::is_goo(bytes) => goo::read(bytes)?,
            _ if crate::io::archive::is_zip(bytes) => sl1::read(bytes)?,
            _ => fail!(
                UnknownFormat,
                "has no layer images that Beadwork reads. Use a .photons, .sl1, .sl1s or .goo file."
            ),
        };
        check_layers(entries.len())?;
        if entries.is_empty() {
            fail!(EmptyFile, "has no layers. Slice it again.");
        }
        if ![info.pixel_width, info.pixel_height, info.layer_height].iter().all(|size| (1e-4..100.0).contains(size)) {
            fail!(MalformedFile, "states no usable size for its pixels or its layers. Slice it again.");
        }
        if ![info.exposure, info.bottom_exposure, info.seconds, info.resin_ml].iter().all(|total| total.is_finite()) {
            fail!(MalformedFile, "is damaged in its times or its volume. Export or download it again.");
        }
        Ok((info, entries))
    }

    /// `fetch` gets bytes of the file.
    pub fn decode<B: AsRef<[u8]>>(&self, layer: usize, fetch: impl FnOnce(Range<usize>) -> B) -> Result<Vec<u8>> {
        Ok(match self.unpack(layer, fetch)? {
            Unpacked::Pixels(pixels) => pixels,
            Unpacked::Runs(runs) => paint(&runs, self.frame()),
        })
    }

    fn frame(&self) -> Frame {
        Frame { columns: self.info.columns, rows: self.info.rows }
    }

    fn unpack<B: AsRef<[u8]>>(&self, layer: usize, fetch: impl FnOnce(Range<usize>) -> B) -> Result<Unpacked> {
        let (name, frame) = (&self.name, self.frame());
        let Some(entry) = self.entries.get(layer) else {
            fail!(InvalidArgument, "{name} has only {}.", text::counted(self.entries.len(), "layer"));
        };
        let bytes = fetch(entry.span.clone());
        let fitting = |runs: Vec<(u8, u32)>| {
            let pixels: u64 = runs.iter().map(|run| u64::from(run.1)).sum();
            (pixels <= frame.pixels() as u64).then_some(Unpacked::Runs(runs))
        };
        let unpacked = match self.info.format {
            ResinFormat::Photons => fitting(photons::decode(bytes.as_ref())),
            ResinFormat::Sl1 => sl1::decode(bytes.as_ref(), entry.is_deflated, frame).map(Unpacked::Pixels),
            ResinFormat::Goo => goo::decode(bytes.as_ref()).and_then(fitting),
        };
        let Some(unpacked) = unpacked else {
            fail!(MalformedFile, "{name} is damaged in layer {}. Export or download it again.", layer + 1);
        };
        Ok(unpacked)
    }
}

/// A layer as its format holds it.
enum Unpacked {
    Pixels(Vec<u8>),
    /// Each a brightness and a count. Black may be missing at the end.
    Runs(Vec<(u8, u32)>),
}

impl<'a> LayerImages<'a> {
    /// The format is told by the content. `name` is for messages only.
    pub(crate) fn from_file(bytes: &'a [u8], name: &str) -> Result<Self> {
        Ok(Self { bytes, index: Index::of(bytes, name)? })
    }

    pub fn info(&self) -> &ImagesInfo {
        &self.index.info
    }

    /// A byte of brightness for each pixel, row by row, as the display gets them. Layers are counted from 0.
    pub(crate) fn pixels(&self, layer: usize) -> Result<Vec<u8>> {
        self.index.decode(layer, |span| &self.bytes[span])
    }

    /// The same as a grey PNG file.
    pub(crate) fn to_png(&self, layer: usize) -> Result<Vec<u8>> {
        let (columns, rows) = (self.info().columns.into(), self.info().rows.into());
        Ok(sl1::to_png(columns, rows, png::ColorType::Grayscale, &self.pixels(layer)?))
    }

    /// The resin that the lit pixels of all layers cure. A grey pixel counts by its brightness.
    pub(crate) fn cured_ml(&self, progress: Progress) -> Result<f64> {
        let info = self.info();
        let in_row = |row: &[u8]| u64::from(row.iter().map(|&grey| u32::from(grey)).sum::<u32>());
        let light = |layer: usize| {
            Ok(match self.index.unpack(layer, |span| &self.bytes[span])? {
                Unpacked::Pixels(pixels) => pixels.chunks(info.columns.into()).map(in_row).sum::<u64>(),
                Unpacked::Runs(runs) => runs.iter().map(|&(grey, count)| u64::from(grey) * u64::from(count)).sum(),
            })
        };
        let total: u64 = progress.map(Stage::Reading, info.layers, light).into_iter().sum::<Result<_>>()?;
        Ok(total as f64 / 255.0 * info.pixel_width * info.pixel_height * info.layer_height / 1000.0)
    }
}

fn paint(runs: &[(u8, u32)], frame: Frame) -> Vec<u8> {
    let (mut pixels, mut at) = (vec![0; frame.pixels()], 0);
    for &(grey, count) in runs {
        if grey > 0 {
            pixels[at..at + count as usize].fill(grey);
        }
        at += count as usize;
    }
    pixels
}
