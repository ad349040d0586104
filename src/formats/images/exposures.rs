//! What goes into a resin machine's file, whatever its format: the encoded layers, the settings,
//! and the meshes for the preview. The exposure times and the print time follow from those.

use super::picture::Picture;
use crate::scene::Mesh;
use crate::settings::{Resin, ResinFormat, Settings};
use glam::{DAffine3, DVec2};

/// An SL1 gives this many layers the whole bottom exposure before it starts to fade.
const LAYERS_BEFORE_FADE: f64 = 3.0;

/// A brightness, and how many pixels in a row have it.
pub type PixelRun = (u8, u32);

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

/// A sliced resin print, ready to be written.
pub struct Exposures<'a> {
    pub settings: &'a Settings,
    /// The model's.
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

/// How long a layer is lit, in seconds. An SL1 fades from the bottom exposure to the usual one, and
/// other machines switch at once.
pub fn exposure(resin: &Resin, layer: usize) -> f64 {
    let layer = layer as f64;
    let bottom_layers = f64::from(resin.bottom_layers);
    let faded = match resin.format {
        ResinFormat::Sl1 => {
            ((layer + 1.0 - LAYERS_BEFORE_FADE) / (bottom_layers + 1.0)).clamp(0.0, 1.0)
        }
        _ => f64::from(layer >= bottom_layers),
    };
    resin.bottom_exposure * (1.0 - faded) + resin.exposure * faded
}

/// The time of a whole print: each layer's exposure, and the peeling after it.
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

    /// The preview, at a size in pixels.
    pub(super) fn picture(&self, width: usize, height: usize) -> Picture {
        Picture::of(&self.scene, width, height)
    }

    /// A file with room for the layers, and for this much before each and before all.
    pub(super) fn empty_file(&self, per_layer: usize, header: usize) -> Vec<u8> {
        Vec::with_capacity(
            header + self.layers.iter().map(|layer| per_layer + layer.len()).sum::<usize>(),
        )
    }
}
