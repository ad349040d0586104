//! Writes a resin machine's file in the format that the settings name. Layers are encoded one by
//! one as they are drawn, and `into_file` then puts the header round them.

use super::exposures::{Exposures, Frame, PixelRun};
use super::{goo, photons, sl1};
use crate::settings::ResinFormat;

/// One layer's image as the format stores it. `runs` cover every pixel, in reading order.
pub fn encode_layer(format: ResinFormat, frame: Frame, runs: &[PixelRun]) -> Vec<u8> {
    match format {
        ResinFormat::Photons => photons::encode(runs),
        ResinFormat::Sl1 => sl1::encode(frame, runs),
        ResinFormat::Goo => goo::encode(runs),
    }
}

impl Exposures<'_> {
    pub fn into_file(self) -> Vec<u8> {
        match self.settings.resin.format {
            ResinFormat::Photons => photons::write(self),
            ResinFormat::Sl1 => sl1::write(self),
            ResinFormat::Goo => goo::write(self),
        }
    }
}
