//! What goes into a resin machine's file, whatever its format.

use super::picture::Picture;
use super::{goo, photons, sl1};
use crate::scene::Mesh;
use crate::settings::{Resin, ResinFormat, Settings};
use glam::{DAffine3, DVec2};

/// An SL1 gives this many layers the whole bottom exposure before it starts to fade.
const LAYERS_BEFORE_FADE: f64 = 3.0;

/// The size of an image in pixels.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub columns: u16,
    pub rows: u16,
}

impl Frame {
    pub fn pixels(self) -> usize {
        usize::from(self.columns) * usize::from(self.rows)
    }
}

pub struct Exposures<'a> {
    pub settings: &'a Settings,
    pub name: &'a str,
    pub frame: Frame,
    /// Of an image, in mm.
    pub size: DVec2,
    /// From `encode_layer`.
    pub layers: Vec<Vec<u8>>,
    pub resin_ml: f64,
    /// What the preview picture shows.
    pub scene: Vec<(&'a Mesh, DAffine3)>,
}

/// `stream` is every pixel in reading order, as brightnesses with their counts.
pub fn encode_layer(format: ResinFormat, frame: Frame, stream: &[(u8, u32)]) -> Vec<u8> {
    match format {
        ResinFormat::Photons => photons::encode(stream),
        ResinFormat::Sl1 => sl1::encode(frame, stream),
        ResinFormat::Goo => goo::encode(stream),
    }
}

/// How long a layer is lit.
pub fn exposure(resin: &Resin, layer: usize) -> f64 {
    let (layer, bottom_layers) = (layer as f64, f64::from(resin.bottom_layers));
    let faded = match resin.format {
        ResinFormat::Sl1 => ((layer + 1.0 - LAYERS_BEFORE_FADE) / (bottom_layers + 1.0)).clamp(0.0, 1.0),
        _ => f64::from(layer >= bottom_layers),
    };
    resin.bottom_exposure * (1.0 - faded) + resin.exposure * faded
}

pub fn seconds(resin: &Resin, layers: usize) -> f64 {
    let between = match resin.format {
        ResinFormat::Sl1 => resin.tilt_time,
        _ => resin.lift / resin.lift_speed + resin.lift / resin.return_speed + resin.rest,
    };
    (0..layers).map(|layer| exposure(resin, layer) + between).sum()
}

impl Exposures<'_> {
    pub fn seconds(&self) -> f64 {
        seconds(&self.settings.resin, self.layers.len())
    }

    pub fn into_file(self) -> Vec<u8> {
        match self.settings.resin.format {
            ResinFormat::Photons => photons::write(self),
            ResinFormat::Sl1 => sl1::write(self),
            ResinFormat::Goo => goo::write(self),
        }
    }

    pub(super) fn picture(&self, width: usize, height: usize) -> Picture {
        Picture::of(&self.scene, width, height)
    }

    /// A file with room for the layers, and for this much before each and before all.
    pub(super) fn empty_file(&self, per_layer: usize, header: usize) -> Vec<u8> {
        Vec::with_capacity(header + self.layers.iter().map(|layer| per_layer + layer.len()).sum::<usize>())
    }
}
