//! Blocks of zigzag.

use super::{INTERFACE_DENSITY, Layer, Site, TOLERANCE, lines};
use crate::filament::path::Path;
use crate::geometry::{Join, Region, Stroke};
use crate::toolpath::Role;
use crate::work::progress::{Progress, Stage};

pub fn blocks(site: &Site, progress: Progress) -> Vec<Layer> {
    let density = site.settings.density / 100.0;
    let tops = progress.nth(0, 2).map(Stage::Supports, site.specs.len(), |layer| top(site, layer, density));
    let areas = areas(site, &tops);
    progress.nth(1, 2).map(Stage::Supports, areas.len(), |layer| {
        let bead = site.specs[layer].bead(Role::Support);
        let near_above = Region::union_of(tops[layer..].iter().take(site.settings.interface_layers as usize));
        let block = |outline: Region| {
            let interface = outline.intersection(&near_above).opened(2.0 * bead.width);
            // A dense first layer holds on to the bed. The others keep one direction, and so make walls that tear off.
            let density = if layer == 0 { density.max(INTERFACE_DENSITY) } else { density };
            let mut paths = Path::all(Role::SupportInterface, lines(&interface, 90.0, INTERFACE_DENSITY, bead));
            for patch in outline.difference(&interface).islands() {
                let mut strokes = lines(&patch, 0.0, density, bead);
                if strokes.len() < 2 && patch.bounds().size().y < 3.0 * bead.spacing() / density {
                    // A column so thin that one or two lines cross it would topple.
                    let centres = patch.offset(-bead.width / 2.0, Join::Round).simplified(TOLERANCE);
                    strokes = centres.rings().map(|ring| Stroke::ring(&ring, bead.width)).collect();
                }
                paths.extend(Path::all(Role::Support, strokes));
            }
            (outline, paths)
        };
        areas[layer].islands().map(block).collect()
    })
}

/// What a layer must hold, with a margin that reaches past the side gap and puts a line under the smallest overhang.
fn top(site: &Site, layer: usize, density: f64) -> Region {
    let bead = site.specs[layer].bead(Role::Support);
    let half_pitch = (bead.spacing() / density / 2.0).clamp(bead.width, 3.0 * bead.width);
    site.contacts[layer].offset(half_pitch.max(site.settings.xy_gap + bead.width), Join::Round).simplified(TOLERANCE)
}

/// From the top down, each layer carries the one above and its own top.
fn areas(site: &Site, tops: &[Region]) -> Vec<Region> {
    let (count, bed) = (site.specs.len(), site.bed.area(0.0));
    let mut shadows = vec![Region::EMPTY; count];
    for layer in (0..count).filter(|_| site.settings.bed_only) {
        shadows[layer] = shadows[layer.saturating_sub(1)].union(&site.keep_out[layer]);
    }
    let mut areas = vec![Region::EMPTY; count + 1];
    for layer in (0..count).rev() {
        let (width, keep_out) = (site.specs[layer].bead(Role::Support).width, &site.keep_out[layer]);
        let leaning = leaning(&areas[layer + 1], keep_out, &site.ground[layer], width);
        let carried = Region::union_of([&areas[layer + 1], &tops[layer].difference(&shadows[layer]), &leaning]);
        areas[layer] = carried.intersection(&bed).difference(keep_out).without_specks(width * width);
    }
    areas.pop();
    areas
}

/// A narrow block that a steep slope would cut away leans out from it, until it comes to a place where it can stand.
fn leaning(above: &Region, keep_out: &Region, ground: &Region, width: f64) -> Region {
    let squeezed = above.intersection(keep_out).difference(ground).without_specks(TOLERANCE * width);
    if squeezed.is_empty() {
        return squeezed;
    }
    let wide = above.simplified(TOLERANCE / 2.0).opened(4.0 * width).offset(TOLERANCE, Join::Sharp);
    let narrow = squeezed.difference(&wide).offset(4.0 * width, Join::Sharp).intersection(above);
    narrow.offset(width / 2.0, Join::Round).simplified(TOLERANCE)
}
