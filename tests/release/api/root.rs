//! What the release has at the crate's root.

use super::AutoTraits;
use beadwork::glam::{DAffine3, DVec3, Vec3};
use beadwork::serde::Serialize;
use beadwork::settings::{DecodeSettings, Placement, ResinFormat, Settings, SleeveSettings};
use beadwork::toolpath::{Summary, Toolpath};
use beadwork::{
    Cache, DecodeSummary, Decoded, Deviation, Error, ErrorCode, ImagesInfo, LayerImages, Mesh,
    Model, Part, Print, Progress, Result, Sleeve, Stage, StepTime, can_check_print, check_print,
    decode_gcode, is_gcode, is_layer_images, layout, sleeve_gcode, slice, slice_again,
    slice_with_cell,
};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::{Debug, Display};

signatures! {
    is_layer_images: fn(&[u8]) -> bool;
    layout: fn(&[Part], &Settings) -> Vec<DAffine3>;
    slice: fn(&[Part], &Settings, Progress) -> Result<Print>;
    slice_with_cell: fn(&[Part], Option<&Model>, &Settings, Progress) -> Result<Print>;
    slice_again: fn(&[Part], Option<&Model>, &Settings, &Cache, Progress) -> Result<Print>;
    sleeve_gcode: fn(&SleeveSettings, Option<(&[u8], &str)>, Progress) -> Result<Sleeve>;
    can_check_print: fn(&Settings) -> Result<()>;
    check_print: fn(&[Part], &Settings, &Toolpath, Progress) -> Deviation;
    is_gcode: fn(&[u8]) -> bool;
    decode_gcode: for<'a> fn(&'a [u8], &str, &DecodeSettings, Progress) -> Result<Decoded<'a>>;
}

implements! { Cache: Unpin + Default }
signatures! {
    Cache::clear: fn(&Cache);
}

implements! { DecodeSummary: AutoTraits + Clone + Debug + PartialEq + Serialize }
fields! { DecodeSummary:
    totals: Summary, slicer: Option<String>, plates: Vec<u32>, skipped_commands: u32,
    skipped: BTreeMap<String, u32>,
}

implements! { Decoded<'static>: AutoTraits + Clone + Debug }
fields! { Decoded<'static>:
    summary: DecodeSummary, toolpath: Toolpath, text: Cow<'static, [u8]>, file: Option<Vec<u8>>,
    mesh: Option<Mesh>,
}

implements! { Error: AutoTraits + Clone + Debug + PartialEq + Eq + Display + std::error::Error }
fields! { Error: code: ErrorCode, message: String }

implements! { ErrorCode: AutoTraits + Clone + Copy + Debug + PartialEq + Eq + Serialize }
variants! { error_code_keeps_its_spellings, ErrorCode:
    EmptyFile = "empty_file", TruncatedFile = "truncated_file", UnknownFormat = "unknown_format",
    MalformedFile = "malformed_file", LimitExceeded = "limit_exceeded",
    UnknownSetting = "unknown_setting", InvalidSetting = "invalid_setting",
    InvalidArgument = "invalid_argument", DoesNotFit = "does_not_fit",
    NothingToPrint = "nothing_to_print",
}

implements! { ImagesInfo: AutoTraits + Clone + Debug + PartialEq + Serialize }
fields! { ImagesInfo:
    format: ResinFormat, layers: usize, columns: u16, rows: u16, pixel_width: f64,
    pixel_height: f64, layer_height: f64, exposure: f64, bottom_exposure: f64, bottom_layers: u32,
    seconds: f64, resin_ml: f64, slicer: Option<String>,
}

implements! { LayerImages<'static>: AutoTraits + Clone + Debug }
signatures! {
    LayerImages::open: fn(&'static [u8], &str) -> Result<LayerImages<'static>>;
    LayerImages::info: for<'a> fn(&'a LayerImages<'static>) -> &'a ImagesInfo;
    LayerImages::layer: fn(&LayerImages<'static>, usize) -> Result<Vec<u8>>;
    LayerImages::png: fn(&LayerImages<'static>, usize) -> Result<Vec<u8>>;
    LayerImages::measure_ml: fn(&LayerImages<'static>, Progress) -> Result<f64>;
}

implements! { Mesh: AutoTraits + Clone + Debug + Default + PartialEq }
fields! { Mesh: vertices: Vec<Vec3>, triangles: Vec<[u32; 3]> }
signatures! {
    Mesh::to_stl: fn(&Mesh) -> Vec<u8>;
    Mesh::to_obj: fn(&Mesh) -> Vec<u8>;
    Mesh::to_3mf: fn(&Mesh) -> Vec<u8>;
    Mesh::corners: fn(&Mesh, usize) -> [DVec3; 3];
    Mesh::placed_corners: fn(&Mesh, usize, DAffine3) -> [DVec3; 3];
    Mesh::bounds: fn(&Mesh, DAffine3) -> (DVec3, DVec3);
    Mesh::volume_under: fn(&Mesh, usize, DVec3) -> f64;
}

implements! { Model: AutoTraits + Clone + Debug }
signatures! {
    Model::split: fn(&Model) -> Result<Vec<Model>>;
    Model::read: fn(&[u8], &str) -> Result<Model>;
    Model::name: fn(&Model) -> &str;
    Model::mesh: fn(&Model) -> &Mesh;
    Model::warnings: fn(&Model) -> &[String];
}

implements! { Part<'static>: AutoTraits + Clone + Debug }
fields! { Part<'static>: model: &'static Model, placement: Option<Placement> }

implements! { Progress<'static>: Unpin + Clone + Copy }
signatures! {
    Progress::new: fn(&'static dyn Fn(Stage, f64)) -> Progress<'static>;
}

implements! { Stage: AutoTraits + Clone + Copy + Debug + PartialEq + Eq + Serialize }
variants! { stage_keeps_its_spellings, Stage:
    Reading = "reading", Sections = "sections", Supports = "supports", Paths = "paths",
    Route = "route", Writing = "writing", Rebuilding = "rebuilding",
}

implements! { StepTime: AutoTraits + Clone + Copy + Debug + PartialEq + Serialize }
fields! { StepTime: stage: Stage, seconds: f64 }

implements! { Deviation: AutoTraits + Clone + Debug }
fields! { Deviation: mesh: Mesh, distances: Vec<f32>, mean_mm: f64, lost_percent: f64 }

implements! { Print: AutoTraits + Clone + Debug }
fields! { Print:
    file: Vec<u8>, extension: &'static str, summary: Summary, toolpath: Toolpath,
    supports: Option<Mesh>, elevations: Vec<f64>,
}

implements! { Sleeve: AutoTraits + Clone + Debug }
fields! { Sleeve: print: Print, steps_per_mm: f64, steps_per_degree: f64 }
