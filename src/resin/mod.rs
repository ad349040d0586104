//! From meshes to the layer images of a resin machine. Images are made, encoded and dropped a few at a time.

mod cells;
mod drains;
mod hollow;
mod image;
mod screen;
mod solid;
mod support;

use crate::formats::images::{self, Exposures, Frame};
use crate::io::text::{counted, rounded};
use crate::message::Message;
use crate::message::{Result, fail};
use crate::scene::{Bed, Mesh, Model, Part};
use crate::section::bodies::{self, Body};
use crate::settings::{ResinFormat, Settings};
use crate::toolpath::print::Print;
use crate::toolpath::{Island, Summary, Toolpath};
use crate::work::cache::Cache;
use crate::work::parallel;
use crate::work::progress::{Progress, Stage};
use glam::DAffine3;
use hollow::Cavity;
use image::Image;
use screen::Screen;
use solid::Solid;
use support::Scaffold;

/// Layers that are in memory at once.
const BATCH: usize = 16;
/// The summary lists no more islands than this.
const LISTED_ISLANDS: usize = 1000;

pub fn print(
    parts: &[Part],
    cell: Option<&Model>,
    settings: &Settings,
    cache: &Cache,
    progress: Progress,
    mut warnings: Vec<Message>,
) -> Result<Print> {
    let screen = Screen::of(&settings.resin.display, Bed::of(&settings.printer).bounds);
    let tile = cells::Tile::of(cell, settings, progress.within(0.0, 0.02), &mut warnings)?;
    let lift = |is_supported: bool| if is_supported { support::lift(settings) } else { 0 };
    let bodies = bodies::cut(parts, settings, lift, cache, progress.within(0.02, 0.2), &mut warnings)?;
    let count = bodies::layer_count(&bodies);

    let mut solids = Vec::new();
    for (index, body) in bodies.iter().enumerate() {
        let progress = progress.within(0.2, 0.3).nth(index, bodies.len());
        let cavity = settings.resin.hollow.enabled.then(|| Cavity::of(body, settings, progress, &mut warnings));
        solids.push(Solid::new(body, cavity, tile.as_ref()));
    }
    let scaffold = Scaffold::under(&solids, count, &screen, settings, progress.within(0.3, 0.6));
    let supports = scaffold.mesh();

    let draw = |layer: usize| {
        solids.iter().enumerate().fold(scaffold.draw(layer, &screen), |image, (part, solid)| {
            image.union(&scaffold.trim(solid.carve(solid.envelope(layer, &screen), layer, &screen), part, layer))
        })
    };
    let Exposed { layers, volume, islands } = expose(count, draw, &screen, settings, progress.within(0.6, 0.97))?;
    warnings.extend(about_islands(&islands, &bodies, settings).map(Message::unnamed));

    let placed = bodies.iter().map(|body| (body.model.mesh(), body.transform));
    let exposures = Exposures {
        settings,
        name: &bodies[0].model.name,
        frame: Frame { columns: screen.columns, rows: screen.rows },
        size: screen.pitch * glam::DVec2::new(screen.columns.into(), screen.rows.into()),
        layers,
        resin_ml: volume / 1000.0,
        scene: placed.chain(supports.iter().map(|mesh: &Mesh| (mesh, DAffine3::IDENTITY))).collect(),
    };
    let summary = Summary {
        resin_ml: Some(exposures.resin_ml),
        islands: Some(islands.into_iter().take(LISTED_ISLANDS).collect()),
        ..Summary::without_filament(count, exposures.seconds(), warnings)
    };
    let file = exposures.into_file();
    progress.report(Stage::Writing, 1.0);
    Ok(Print {
        file,
        extension: settings.resin.format.extension(),
        summary,
        toolpath: Toolpath::of_empty_layers(count, settings.layer_height),
        supports,
        elevations: bodies::elevations(&bodies, settings),
    })
}

/// The encoded layers, and what was seen on them.
#[derive(Default)]
struct Exposed {
    layers: Vec<Vec<u8>>,
    /// In mm³.
    volume: f64,
    islands: Vec<Island>,
}

fn expose(
    count: usize,
    draw: impl Fn(usize) -> Image + Sync,
    screen: &Screen,
    settings: &Settings,
    progress: Progress,
) -> Result<Exposed> {
    let (format, pixel_area) = (settings.resin.format, screen.pitch.element_product());
    let has_greys = settings.resin.antialias && format != ResinFormat::Photons;
    let frame = Frame { columns: screen.columns, rows: screen.rows };
    let encode = |layer: usize| {
        let image = draw(layer);
        let cured = image.cured();
        let shown = if has_greys { &image } else { &cured };
        (images::encode_layer(format, frame, &shown.stream(screen.columns, screen.rows)), shown.light(), cured)
    };
    let (mut exposed, mut below, mut bytes) = (Exposed::default(), None, 0);
    for (layer, (encoded, light, cured)) in in_batches(count, Stage::Writing, progress, encode).enumerate() {
        bytes += encoded.len();
        crate::io::limits::check_size(bytes, "Use thicker layers or larger cells, or turn anti-aliasing off.")?;
        exposed.layers.push(encoded);
        exposed.volume += light * pixel_area * settings.layer_height;
        for island in below.iter().flat_map(|below| cured.islands_on(below)) {
            let area_mm2 = island.light() * pixel_area;
            exposed.islands.extend(island.heart().map(|(column, row)| Island { layer, column, row, area_mm2 }));
        }
        below = Some(cured);
    }
    if exposed.volume == 0.0 {
        fail!(NothingToPrint, "No pixel is lit: the model is thinner than a pixel, or the cells leave nothing of it.");
    }
    Ok(exposed)
}

fn about_islands(islands: &[Island], bodies: &[Body], settings: &Settings) -> Option<String> {
    let z = rounded((islands.first()?.layer + 1) as f64 * settings.layer_height);
    let advice = if bodies.iter().all(Body::is_supported) {
        "Turn on automatic support, or take away the blockers there"
    } else {
        "Turn on support, or rotate the model"
    };
    let count = counted(islands.len(), "island");
    Some(format!("The layers have {count} with nothing beneath, the first at a height of {z} mm. {advice}."))
}

/// Maps `0..count` in order, a batch in parallel whenever the one before is used up.
fn in_batches<'a, T: Send + 'a>(
    count: usize,
    stage: Stage,
    progress: Progress<'a>,
    work: impl Fn(usize) -> T + Sync + 'a,
) -> impl Iterator<Item = T> + 'a {
    (0..count).step_by(BATCH).flat_map(move |first| {
        progress.report(stage, first as f64 / count as f64);
        parallel::each(first..count.min(first + BATCH), &work)
    })
}
