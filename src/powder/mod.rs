//! Laser powder-bed fusion: objects go in, and a CLI file of scan vectors comes out.
//!
//! The objects are cut into sections, and get block supports and a base. Each layer is then filled
//! with hatches and contours, encoded, and turned into a toolpath for the preview.

mod check;
mod decode;
mod messages;
mod preview;
mod scan;
mod support;

pub use decode::decode;

use crate::formats::cli::{self, Record};
use crate::geometry::{Bounds, Join, Region};
use crate::io::limits;
use crate::message::{Message, Result};
use crate::scene::Bed;
use crate::scene::placed::PlacedObject;
use crate::section::bodies::{self, Body, layers_in};
use crate::settings::{Powder, Settings};
use crate::toolpath::print::Print;
use crate::work::cache::Cache;
use crate::work::progress::{Progress, Stage};
use preview::{LabelKind, Preview, PreviewLayer};
use support::BlockSupport;

/// Bytes of a vector in the larger of the two formats, roughly.
const VECTOR_BYTES: f64 = 36.0;

/// The whole build.
pub fn print(
    objects: &[PlacedObject],
    settings: &Settings,
    cache: &Cache,
    progress: Progress,
    mut warnings: Vec<Message>,
) -> Result<Print> {
    let powder = &settings.powder;
    let height = settings.layer_height;
    let base_layers = layers_in(powder.base_height, settings);
    let elevation_layers = layers_in(powder.elevation, settings);
    let lift = |is_supported: bool| base_layers + if is_supported { elevation_layers } else { 0 };
    let cutting = progress.within(0.0, 0.2);
    let bodies = bodies::cut(objects, settings, lift, cache, cutting, &mut warnings)?;

    check::check_apart(&bodies, height)?;
    let sections = bodies.iter().flat_map(|body| &body.sections);
    let vectors: f64 = sections.map(|section| scan::estimated_vectors(section, powder)).sum();
    limits::check_output_size((vectors * VECTOR_BYTES) as usize, messages::make_file_smaller)?;
    check::warn_of_thin_walls(&bodies, settings, &mut warnings);

    let supporting = progress.within(0.2, 0.4);
    let supports =
        support::block_supports(&bodies, base_layers, height, supporting, &mut warnings)?;
    let base = base_outline(&bodies, &supports, base_layers, settings);
    let contents = Contents { bodies: &bodies, supports, base, base_layers };
    let (names, kinds): (Vec<String>, Vec<LabelKind>) = contents.labels().into_iter().unzip();

    // A layer's records are dropped as soon as they are encoded and shown.
    let preview = Preview::new(powder, (1..).zip(kinds).collect(), vectors);
    let count = bodies::layer_count(&bodies);
    let layers = progress.within(0.4, 0.97).try_map(Stage::Paths, count, |layer| {
        let records = contents.scan(layer, powder);
        let z = (layer + 1) as f64 * height;
        (cli::encode_layer(powder.format, z, &records), preview.layer(layer, z, height, &records))
    })?;
    progress.report(Stage::Writing, 0.97);
    let (encoded, shown): (Vec<_>, Vec<_>) = layers.into_iter().unzip();

    let bounds = Bounds::of(shown.iter().flat_map(PreviewLayer::extremes));
    let header = cli::Header {
        format: powder.format,
        labels: names,
        low: bounds.min.extend(0.0),
        high: bounds.max.extend(count as f64 * height),
    };
    let (toolpath, summary) = preview.finish(shown, warnings);
    if !summary.roles.iter().any(|total| total.role.is_part()) {
        return Err(messages::narrower_than_beam());
    }
    progress.report(Stage::Writing, 1.0);
    Ok(Print {
        text: None,
        file: cli::write(&header, encoded),
        extension: "cli",
        summary,
        toolpath,
        supports: None,
        elevations: bodies::elevations(&bodies, settings),
    })
}

/// All that is melted. The file numbers it from 1: each object, the supports, and the base.
struct Contents<'a> {
    bodies: &'a [Body<'a>],
    supports: Vec<BlockSupport>,
    /// A solid slab between the plate and all else.
    base: Region,
    base_layers: usize,
}

impl Contents<'_> {
    /// The name and the kind of each id, in order.
    fn labels(&self) -> Vec<(String, LabelKind)> {
        let of_body = |body: &Body| (body.model.name.clone(), LabelKind::Part);
        let mut labels: Vec<_> = self.bodies.iter().map(of_body).collect();
        // The base's id follows that of the supports, even if there are none.
        if self.base_layers > 0 || self.bodies.iter().any(Body::is_supported) {
            labels.push(("Support".to_owned(), LabelKind::Support));
        }
        if self.base_layers > 0 {
            labels.push(("Base".to_owned(), LabelKind::Base));
        }
        labels
    }

    /// What the beam scans in a layer, in order.
    fn scan(&self, layer: usize, powder: &Powder) -> Vec<Record> {
        let support_id = self.bodies.len() as u32 + 1;
        let base_id = support_id + 1;
        let mut records = Vec::new();
        for support in &self.supports {
            records.extend(support.scan(layer, support_id, powder));
        }
        if layer < self.base_layers {
            records.extend(scan::scan_solid(&self.base, layer, base_id, powder));
        }
        for (id, body) in (1..).zip(self.bodies) {
            records.extend(scan::scan_solid(body.section(layer), layer, id, powder));
        }
        records
    }
}

/// What stands on the base, grown by its margin and kept on the plate.
fn base_outline(
    bodies: &[Body],
    supports: &[BlockSupport],
    base_layers: usize,
    settings: &Settings,
) -> Region {
    let of_bodies = bodies.iter().map(|body| body.section(base_layers));
    let of_supports = supports.iter().filter_map(|support| support.at(base_layers));
    let standing = Region::union_of(of_bodies.chain(of_supports));
    let grown = standing.offset(settings.powder.base_margin, Join::Round);
    grown.intersection(&Bed::of(&settings.printer).area(0.0))
}
