//! Opens a file of layer images. Opening reads the header and finds where each layer lies. A layer
//! is decoded only when it is asked for, since all of them together can take gigabytes.

use super::exposures::{Frame, PixelRun};
use super::info::{ImagesInfo, LayerLocation};
use super::{goo, messages, photons, sl1};
use crate::io::limits::{FileKind, check_input_size, check_layers};
use crate::io::{archive, text};
use crate::message::Result;
use crate::settings::ResinFormat;
use crate::work::progress::{Progress, Stage};
use std::ops::Range;

/// All that is needed to decode any layer from its own bytes.
#[derive(Clone, Debug)]
pub struct Index {
    pub info: ImagesInfo,
    locations: Vec<LayerLocation>,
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

impl Index {
    /// Reads and checks a file's header. `name` is for messages only.
    pub fn of(bytes: &[u8], name: &str) -> Result<Self> {
        check_input_size(name, bytes.len() as u64, FileKind::Gcode)?;
        let name = text::one_line(name);
        let (info, locations) = Self::read(bytes).map_err(|error| error.about(&name))?;
        Ok(Self { info, locations, name })
    }

    fn read(bytes: &[u8]) -> Result<(ImagesInfo, Vec<LayerLocation>)> {
        let (info, locations) = match bytes {
            [] => return Err(messages::empty_file()),
            _ if photons::is_photons(bytes) => photons::read(bytes)?,
            _ if goo::is_goo(bytes) => goo::read(bytes)?,
            _ if archive::is_zip(bytes) => sl1::read(bytes)?,
            _ => return Err(messages::unknown_format()),
        };
        check_layers(locations.len())?;
        if locations.is_empty() {
            return Err(messages::no_layers());
        }
        let sizes = [info.pixel_width, info.pixel_height, info.layer_height];
        if !sizes.iter().all(|size| (1e-4..100.0).contains(size)) {
            return Err(messages::bad_pixel_size());
        }
        let totals = [info.exposure, info.bottom_exposure, info.seconds, info.resin_ml];
        if !totals.iter().all(|total| total.is_finite()) {
            return Err(messages::bad_totals());
        }
        Ok((info, locations))
    }

    /// A layer's pixels. `fetch` gets bytes of the file, so the file need not be in memory.
    pub fn decode<B: AsRef<[u8]>>(
        &self,
        layer: usize,
        fetch: impl FnOnce(Range<usize>) -> B,
    ) -> Result<Vec<u8>> {
        Ok(match self.unpack(layer, fetch)? {
            Unpacked::Pixels(pixels) => pixels,
            Unpacked::Runs(runs) => paint(&runs, self.frame()),
        })
    }

    fn frame(&self) -> Frame {
        Frame { columns: self.info.columns, rows: self.info.rows }
    }

    fn unpack<B: AsRef<[u8]>>(
        &self,
        layer: usize,
        fetch: impl FnOnce(Range<usize>) -> B,
    ) -> Result<Unpacked> {
        let frame = self.frame();
        let Some(location) = self.locations.get(layer) else {
            return Err(messages::no_such_layer(layer, self.locations.len()).about(&self.name));
        };
        let bytes = fetch(location.span.clone());
        // Runs that overflow the image are a sign of damage.
        let fitting = |runs: Vec<PixelRun>| {
            let pixels: u64 = runs.iter().map(|&(_, count)| u64::from(count)).sum();
            (pixels <= frame.pixels() as u64).then_some(Unpacked::Runs(runs))
        };
        let unpacked = match self.info.format {
            ResinFormat::Photons => fitting(photons::decode(bytes.as_ref())),
            ResinFormat::Sl1 => {
                sl1::decode(bytes.as_ref(), location.is_deflated, frame).map(Unpacked::Pixels)
            }
            ResinFormat::Goo => goo::decode(bytes.as_ref()).and_then(fitting),
        };
        unpacked.ok_or_else(|| messages::damaged_layer(layer + 1).about(&self.name))
    }
}

/// A layer as its format holds it.
enum Unpacked {
    Pixels(Vec<u8>),
    /// Black may be missing at the end.
    Runs(Vec<PixelRun>),
}

impl<'a> LayerImages<'a> {
    /// The format is told by the content. `name` is for messages only.
    pub(crate) fn from_file(bytes: &'a [u8], name: &str) -> Result<Self> {
        Ok(Self { bytes, index: Index::of(bytes, name)? })
    }

    pub fn info(&self) -> &ImagesInfo {
        &self.index.info
    }

    /// A byte of brightness for each pixel, row by row, as the display gets them. Layers are
    /// counted from 0.
    pub(crate) fn pixels(&self, layer: usize) -> Result<Vec<u8>> {
        self.index.decode(layer, |span| &self.bytes[span])
    }

    /// The same as a grey PNG file.
    pub(crate) fn to_png(&self, layer: usize) -> Result<Vec<u8>> {
        let columns = self.info().columns.into();
        let rows = self.info().rows.into();
        Ok(sl1::to_png(columns, rows, png::ColorType::Grayscale, &self.pixels(layer)?))
    }

    /// The resin that the lit pixels of all layers cure. A grey pixel counts by its brightness.
    pub(crate) fn cured_ml(&self, progress: Progress) -> Result<f64> {
        let info = self.info();
        let in_row = |row: &[u8]| u64::from(row.iter().map(|&grey| u32::from(grey)).sum::<u32>());
        let light = |layer: usize| {
            Ok(match self.index.unpack(layer, |span| &self.bytes[span])? {
                Unpacked::Pixels(pixels) => {
                    pixels.chunks(info.columns.into()).map(in_row).sum::<u64>()
                }
                Unpacked::Runs(runs) => {
                    runs.iter().map(|&(grey, count)| u64::from(grey) * u64::from(count)).sum()
                }
            })
        };
        let layers = progress.try_map(Stage::Reading, info.layers, light)?;
        let total: u64 = layers.into_iter().sum::<Result<_>>()?;
        Ok(total as f64 / 255.0 * info.pixel_width * info.pixel_height * info.layer_height / 1000.0)
    }
}

/// Runs as pixels. Black ones are passed over, since the image starts black.
fn paint(runs: &[PixelRun], frame: Frame) -> Vec<u8> {
    let mut pixels = vec![0; frame.pixels()];
    let mut at = 0;
    for &(grey, count) in runs {
        if grey > 0 {
            pixels[at..at + count as usize].fill(grey);
        }
        at += count as usize;
    }
    pixels
}
