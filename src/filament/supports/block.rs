//! Block supports: the whole of each overhang is carried straight down, and filled with a zigzag.
//!
//! The lines keep one direction, and so make thin walls that tear off. The top layers are a denser
//! interface, whose lines lie across those walls.

use super::paths::{INTERFACE_DENSITY, SupportIsland, lines};
use super::settings::TOLERANCE;
use super::space::SupportSpace;
use crate::filament::path::Path;
use crate::geometry::{Join, Region, Stroke};
use crate::message::Result;
use crate::section::Bead;
use crate::toolpath::Role;
use crate::work::progress::{Progress, Stage};

/// A block narrower than this, in bead widths, may lean out from a slope.
const NARROW: f64 = 4.0;

/// The islands of each layer.
pub fn blocks(space: &SupportSpace, progress: Progress) -> Result<Vec<Vec<SupportIsland>>> {
    let count = space.layer_count();
    let density = space.settings.density / 100.0;
    let tops =
        progress.nth(0, 2).try_map(Stage::Supports, count, |layer| top(space, layer, density))?;
    let areas = areas(space, &tops, progress)?;
    progress.nth(1, 2).try_map(Stage::Supports, count, |layer| {
        let bead = space.bead(layer);
        let interface_bead = space.specs[layer].bead(Role::SupportInterface);
        let near_top = Region::union_of(space.within_interface(&tops, layer));
        // A dense first layer holds on to the bed.
        let density = if layer == 0 { density.max(INTERFACE_DENSITY) } else { density };

        let mut islands = Vec::new();
        for outline in areas[layer].islands() {
            let interface = outline.intersection(&near_top).opened(2.0 * interface_bead.width);
            let interface_lines = lines(&interface, 90.0, INTERFACE_DENSITY, interface_bead);
            let mut paths = Path::all(Role::SupportInterface, interface_lines);
            for patch in outline.difference(&interface).islands() {
                paths.extend(Path::all(Role::Support, body(&patch, density, bead)));
            }
            islands.push(SupportIsland { outline, paths });
        }
        islands
    })
}

/// A zigzag. A patch so thin that only one or two lines cross it would topple, and gets a loop.
fn body(patch: &Region, density: f64, bead: Bead) -> Vec<Stroke> {
    let strokes = lines(patch, 0.0, density, bead);
    let is_thin = strokes.len() < 2 && patch.bounds().size().y < 3.0 * bead.spacing() / density;
    if !is_thin {
        return strokes;
    }
    let centres = patch.offset(-bead.width / 2.0, Join::Round).simplified(TOLERANCE);
    centres.rings().map(|ring| Stroke::ring(&ring, bead.width)).collect()
}

/// What a layer must hold, with a margin that reaches past the side gap and puts a line under the
/// smallest overhang.
fn top(space: &SupportSpace, layer: usize, density: f64) -> Region {
    let bead = space.bead(layer);
    let half_pitch = (bead.spacing() / density / 2.0).clamp(bead.width, 3.0 * bead.width);
    let margin = half_pitch.max(space.settings.xy_gap + bead.width);
    space.contacts[layer].offset(margin, Join::Round).simplified(TOLERANCE)
}

/// From the top down, each layer carries the one above and its own top.
fn areas(space: &SupportSpace, tops: &[Region], progress: Progress) -> Result<Vec<Region>> {
    let count = space.layer_count();
    // Where a support would come down on the object, if it may stand only on the bed.
    let mut over_object = vec![Region::EMPTY; count];
    if space.settings.bed_only {
        for layer in 0..count {
            progress.check_stop()?;
            over_object[layer] = over_object[layer.saturating_sub(1)].union(&space.keep_out[layer]);
        }
    }

    let bed = space.bed.area(0.0);
    // One more, empty, lies above the highest.
    let mut areas = vec![Region::EMPTY; count + 1];
    for layer in (0..count).rev() {
        progress.check_stop()?;
        let width = space.bead(layer).width;
        let keep_out = &space.keep_out[layer];
        let above = &areas[layer + 1];
        let own_top = tops[layer].difference(&over_object[layer]);
        let leaning = leaning(above, keep_out, &space.ground[layer], width);
        let carried = Region::union_of([above, &own_top, &leaning]);
        areas[layer] =
            carried.intersection(&bed).difference(keep_out).without_specks(width * width);
    }
    areas.pop();
    Ok(areas)
}

/// A narrow block that a steep slope would cut away leans out from it, by half a bead in each
/// layer, until it comes to a place where it can stand.
fn leaning(above: &Region, keep_out: &Region, ground: &Region, width: f64) -> Region {
    let squeezed =
        above.intersection(keep_out).difference(ground).without_specks(TOLERANCE * width);
    if squeezed.is_empty() {
        return squeezed;
    }
    let wide =
        above.simplified(TOLERANCE / 2.0).opened(NARROW * width).offset(TOLERANCE, Join::Sharp);
    let narrow = squeezed.difference(&wide).offset(NARROW * width, Join::Sharp).intersection(above);
    narrow.offset(width / 2.0, Join::Round).simplified(TOLERANCE)
}
