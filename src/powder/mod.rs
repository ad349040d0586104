//! From meshes to the scan vectors of a laser powder-bed machine.

mod scan;
mod support;
mod view;

pub use view::decode;

use crate::formats::cli::{self, Record};
use crate::geometry::{Bounds, Join, Region};
use crate::io::text::rounded;
use crate::message::Message;
use crate::message::{Result, fail};
use crate::scene::{Bed, Part};
use crate::section::bodies::{self, Body, layers_in};
use crate::settings::Settings;
use crate::toolpath::print::Print;
use crate::work::cache::Cache;
use crate::work::progress::{Progress, Stage};
use view::{Labelled, View};

/// Bytes of a vector in the larger of the two formats, roughly.
const VECTOR_BYTES: f64 = 36.0;

pub fn print(
    parts: &[Part],
    settings: &Settings,
    cache: &Cache,
    progress: Progress,
    mut warnings: Vec<Message>,
) -> Result<Print> {
    let (powder, height) = (&settings.powder, settings.layer_height);
    let base_layers = layers_in(powder.base_height, settings);
    let lift = |is_supported: bool| base_layers + if is_supported { layers_in(powder.elevation, settings) } else { 0 };
    let bodies = bodies::cut(parts, settings, lift, cache, progress.within(0.0, 0.2), &mut warnings)?;
    check_apart(&bodies, height)?;
    let vectors =
        bodies.iter().flat_map(|body| &body.sections).map(|section| scan::estimate(section, powder)).sum::<f64>();
    crate::io::limits::check_size(
        (vectors * VECTOR_BYTES) as usize,
        "Use thicker layers, a wider hatch distance or larger islands.",
    )?;
    warnings.extend(bodies.iter().filter_map(|body| scan::about_thin_walls(body, settings).map(Message::unnamed)));

    let blocks = support::blocks(&bodies, base_layers, settings, progress.within(0.2, 0.4), &mut warnings);
    let base = base(&bodies, &blocks, base_layers, settings);
    let (support_id, base_id) = (bodies.len() as u32 + 1, bodies.len() as u32 + 2);
    let mut labels: Vec<_> = bodies.iter().map(|body| (body.model.name.clone(), Labelled::Part)).collect();
    if base_layers > 0 || bodies.iter().any(Body::is_supported) {
        labels.extend([("Support".to_owned(), Labelled::Support), ("Base".to_owned(), Labelled::Base)]);
        labels.truncate(labels.len() - usize::from(base_layers == 0));
    }

    let view = View::new(powder, (1..).zip(labels.iter().map(|label| label.1)).collect(), vectors);
    let layers = progress.within(0.4, 0.97).map(Stage::Paths, bodies::layer_count(&bodies), |layer| {
        let mut records: Vec<Record> =
            blocks.iter().flat_map(|blocks| blocks.scan(layer, support_id, powder)).collect();
        if layer < base_layers {
            records.extend(scan::scan(&base, layer, base_id, powder));
        }
        records.extend((1..).zip(&bodies).flat_map(|(id, body)| scan::scan(body.section(layer), layer, id, powder)));
        let z = (layer + 1) as f64 * height;
        (cli::encode_layer(powder.format, z, &records), view.layer(layer, z, height, &records))
    });
    progress.report(Stage::Writing, 0.97);
    let (encoded, seen): (Vec<_>, Vec<_>) = layers.into_iter().unzip();
    let Bounds { min, max } = Bounds::of(seen.iter().flat_map(|layer| layer.extremes()));
    let header = cli::Header {
        format: powder.format,
        labels: labels.into_iter().map(|label| label.0).collect(),
        low: min.extend(0.0),
        high: max.extend(encoded.len() as f64 * height),
    };
    let (toolpath, summary) = view.finish(seen, warnings);
    if !summary.roles.iter().any(|total| total.role.is_part()) {
        fail!(
            NothingToPrint,
            "Nothing in the model is wider than the beam. Scale it up, or lower powder.beamCompensation."
        );
    }
    progress.report(Stage::Writing, 1.0);
    let elevations = bodies::elevations(&bodies, settings);
    Ok(Print { file: cli::write(&header, encoded), extension: "cli", summary, toolpath, supports: None, elevations })
}

/// Where parts overlap, the powder would be melted twice.
fn check_apart(bodies: &[Body], height: f64) -> Result<()> {
    let pairs = (0..bodies.len()).flat_map(|b| (0..b).map(move |a| (&bodies[a], &bodies[b])));
    for (a, b) in pairs.filter(|(a, b)| a.footprint.overlaps(b.footprint)) {
        if let Some(layer) = a.sections.iter().zip(&b.sections).position(|(a, b)| a.intersection(b).area() > 0.1) {
            let (a, b, z) = (&a.model.name, &b.model.name, rounded((layer + 1) as f64 * height));
            fail!(DoesNotFit, "{a} and {b} overlap at a height of {z} mm. Move them apart.");
        }
    }
    Ok(())
}

/// What stands on the base, grown by its margin.
fn base(bodies: &[Body], blocks: &[support::Blocks], layers: usize, settings: &Settings) -> Region {
    let standing =
        bodies.iter().map(|body| body.section(layers)).chain(blocks.iter().filter_map(|blocks| blocks.at(layers)));
    let grown = Region::union_of(standing).offset(settings.powder.base_margin, Join::Round);
    grown.intersection(&Bed::of(&settings.printer).area(0.0))
}
