//! What every reader of layer images returns: the facts in the header, and where each layer lies.
//! No pixels are in it, so it is small whatever the size of the file.

use super::exposures::Frame;
use super::messages;
use crate::io::limits::DISPLAY_PIXELS;
use crate::message::Result;
use crate::settings::ResinFormat;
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
pub struct LayerLocation {
    pub span: Range<usize>,
    /// By the zip round them.
    pub is_deflated: bool,
}

/// The size that a file states for its images, if it is one that a display can have.
pub fn checked_frame(columns: u32, rows: u32) -> Result<Frame> {
    if columns.min(rows) == 0 || columns.max(rows) > DISPLAY_PIXELS {
        return Err(messages::bad_image_size(columns, rows, DISPLAY_PIXELS));
    }
    Ok(Frame { columns: columns as u16, rows: rows as u16 })
}
