//! Resin printing: objects go in, and a file of layer images comes out.
//!
//! The objects are cut into sections, hollowed and given supports. Only then is each layer drawn,
//! encoded and dropped, a few at a time, because all images together would not fit in memory.

mod batches;
mod cells;
mod disjoint_sets;
mod drains;
mod expose;
mod hollow;
mod image;
mod lattices;
mod messages;
mod object;
mod raster;
mod support;

use crate::formats::images::{Exposures, Frame};
use crate::io::text::rounded;
use crate::message::{Message, Result};
use crate::scene::placed::PlacedObject;
use crate::scene::{Bed, Model};
use crate::section::bodies::{self, Body};
use crate::settings::Settings;
use crate::toolpath::print::Print;
use crate::toolpath::{Summary, Toolpath, UnsupportedPatch};
use crate::work::cache::Cache;
use crate::work::progress::{Progress, Stage};
use cells::UnitCell;
use expose::{EncodedLayers, encode_layers};
use glam::{DAffine3, DVec2};
use hollow::Cavity;
use image::Image;
use object::ResinObject;
use raster::PixelGrid;
use support::Supports;

/// The summary lists no more islands than this.
const LISTED_ISLANDS: usize = 1000;

/// The whole print. `cell_mesh` is the user's own unit cell, for porous objects.
pub fn print(
    objects: &[PlacedObject],
    cell_mesh: Option<&Model>,
    settings: &Settings,
    cache: &Cache,
    progress: Progress,
    mut warnings: Vec<Message>,
) -> Result<Print> {
    let grid = PixelGrid::of(&settings.resin.display, Bed::of(&settings.printer).bounds);
    let cell = UnitCell::of(cell_mesh, settings, progress.within(0.0, 0.02), &mut warnings)?;
    let lift = |is_supported: bool| if is_supported { support::lift(settings) } else { 0 };
    let cutting = progress.within(0.02, 0.2);
    let bodies = bodies::cut(objects, settings, lift, cache, cutting, &mut warnings)?;
    let count = bodies::layer_count(&bodies);
    let hollowing = progress.within(0.2, 0.3);
    let objects = hollowed(&bodies, cell.as_ref(), settings, hollowing, &mut warnings)?;
    let supports = Supports::under(&objects, count, &grid, settings, progress.within(0.3, 0.6))?;

    let draw = |layer: usize| draw_layer(layer, &objects, &supports, &grid);
    let EncodedLayers { layers, volume, mut islands } =
        encode_layers(count, draw, &grid, settings, progress.within(0.6, 0.97))?;
    warnings.extend(island_warning(&islands, &bodies, settings));
    islands.truncate(LISTED_ISLANDS);

    // The file's thumbnails show the objects on their supports.
    let support_mesh = supports.mesh();
    let mut shown: Vec<_> = bodies.iter().map(|body| (body.model.mesh(), body.transform)).collect();
    if let Some(mesh) = &support_mesh {
        shown.push((mesh, DAffine3::IDENTITY));
    }
    let exposures = Exposures {
        settings,
        name: &bodies[0].model.name,
        frame: Frame { columns: grid.columns, rows: grid.rows },
        size: grid.pitch * DVec2::new(grid.columns.into(), grid.rows.into()),
        layers,
        resin_ml: volume / 1000.0,
        scene: shown,
    };
    let summary = Summary {
        resin_ml: Some(exposures.resin_ml),
        islands: Some(islands),
        ..Summary::without_filament(count, exposures.seconds(), warnings)
    };
    let file = exposures.into_file();
    progress.report(Stage::Writing, 1.0);
    Ok(Print {
        text: None,
        file,
        extension: settings.resin.format.extension(),
        summary,
        toolpath: Toolpath::of_empty_layers(count, settings.layer_height),
        supports: support_mesh,
        elevations: bodies::elevations(&bodies, settings),
    })
}

/// Each body with its cavity, if hollowing is on.
fn hollowed<'a>(
    bodies: &'a [Body],
    cell: Option<&'a UnitCell>,
    settings: &Settings,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<Vec<ResinObject<'a>>> {
    let mut objects = Vec::new();
    for (index, body) in bodies.iter().enumerate() {
        let mut object = ResinObject { body, cavity: None, cell };
        if settings.resin.hollow.enabled {
            let cavity = Cavity::of(body, settings, progress.nth(index, bodies.len()))?;
            warnings.extend(cavity.warning(index, &body.model.name));
            object.cavity = Some(cavity);
        }
        objects.push(object);
    }
    Ok(objects)
}

/// All that is lit in a layer.
fn draw_layer(
    layer: usize,
    objects: &[ResinObject],
    supports: &Supports,
    grid: &PixelGrid,
) -> Image {
    let mut image = supports.draw(layer, grid);
    for (index, object) in objects.iter().enumerate() {
        let carved = object.carve(object.envelope(layer, grid), layer, grid);
        image = image.union(&supports.without_debris(carved, index, layer));
    }
    image
}

fn island_warning(
    islands: &[UnsupportedPatch],
    bodies: &[Body],
    settings: &Settings,
) -> Option<Message> {
    let layer = islands.first()?.layer;
    let height = rounded((layer + 1) as f64 * settings.layer_height);
    let remedy = if bodies.iter().all(Body::is_supported) {
        messages::turn_on_automatic_support()
    } else {
        messages::turn_on_support()
    };
    Some(messages::islands(islands.len(), layer, height, remedy))
}
