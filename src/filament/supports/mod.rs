//! Supports: blocks, columns and trees.

mod block;
mod branches;
mod footing;
mod overhangs;
mod site;
mod tree;

use super::path::{Island, Islands, Path, ShiftedIslands, Start};
use crate::geometry::{Bounds, Join, Lines, Point, Region, Stroke, zigzag};
use crate::scene::Bed;
use crate::section::Bead;
use crate::settings::{Settings, Support, SupportStyle};
use crate::work::cache::{Cache, Shared};
use crate::work::progress::Progress;
use site::{Obstacle, Site};

/// Supports are broken off, so their outlines need not be exact.
const TOLERANCE: f64 = 0.05;
/// The share of an interface layer that is plastic. A solid one would not let go of the part.
const INTERFACE_DENSITY: f64 = 0.7;

/// The outline and the paths of each island.
type Layer = Vec<(Region, Vec<Path>)>;

#[derive(PartialEq)]
pub struct SupportSettings {
    support: Support,
    line_width: f64,
}

type SlicedObject = crate::section::SlicedObject<SupportSettings>;

fn read(all: &Settings) -> SupportSettings {
    SupportSettings { support: all.support.clone(), line_width: all.line_width }
}

/// The supports of each part. They keep clear of every part, and of the supports of the parts before it.
///
/// Most parts have room all round. Their supports are planned as if they were alone, and so can move with them.
pub fn supports(
    centred: &[(crate::section::SlicedObject, Point)],
    on_bed: &[crate::section::SlicedObject],
    bed: Bed,
    cache: &Cache,
    progress: Progress,
) -> Vec<Option<ShiftedIslands>> {
    let mut obstacles: Vec<Obstacle> = on_bed.iter().map(Obstacle::part).collect();
    let of_part = |(part, ((solid, shift), on_bed)): (
        usize,
        (&(crate::section::SlicedObject, Point), &crate::section::SlicedObject),
    )| {
        let (support, progress) = (&solid.settings.support, progress.nth(part, centred.len()));
        if support.style == SupportStyle::None {
            return None;
        }
        let has_room = |bounds: Bounds| {
            let bounds = bounds.grown(support.xy_gap + 2.0 * solid.settings.line_width).shifted(*shift);
            let mut others = obstacles.iter().enumerate().filter(|&(index, _)| index != part);
            bed.holds(bounds) && !others.any(|(_, other)| other.bounds.overlaps(bounds))
        };
        let alone = has_room(solid.bounds.grown(support.diameter)).then(|| {
            let input = (solid.narrowed(read), Bed::ENDLESS, vec![Obstacle::part(solid)]);
            cache.step(input, progress.within(0.0, 0.9), scaffold)
        });
        let rest = progress.within(if alone.is_some() { 0.9 } else { 0.0 }, 1.0);
        let placed = match alone.filter(|(_, bounds)| bounds.is_none_or(has_room)) {
            Some((islands, _)) => ShiftedIslands { islands, shift: *shift },
            None => {
                let (islands, _) = cache.step((on_bed.narrowed(read), bed, obstacles.clone()), rest, scaffold);
                ShiftedIslands { islands, shift: Point::ZERO }
            }
        };
        if part + 1 < centred.len() {
            obstacles.push(Obstacle::support(&placed, solid, cache));
        }
        Some(placed)
    };
    centred.iter().zip(on_bed).enumerate().map(of_part).collect()
}

/// The supports of one part, and their bounds if there are any.
fn scaffold(
    (solid, bed, obstacles): &(SlicedObject, Bed, Vec<Obstacle>),
    progress: Progress,
) -> (Islands, Option<Bounds>) {
    let site = Site::of(solid, *bed, obstacles, progress.nth(0, 2));
    let (settings, progress) = (site.settings, progress.nth(1, 2));
    let (mut layers, line_gap) = match settings.style {
        SupportStyle::Block => (block::blocks(&site, progress), solid.settings.line_width * 100.0 / settings.density),
        _ => (tree::trees(&site, progress), settings.spacing),
    };
    footing::found(&mut layers, &site, line_gap);
    let piece = |(outline, mut paths): (Region, Vec<Path>)| {
        // The footing left each loop with a start that is held.
        paths.iter_mut().filter(|path| path.stroke.is_closed()).for_each(|path| path.start = Start::AtFirstPoint);
        (!paths.is_empty()).then(|| Island { outline, groups: vec![paths] })
    };
    let layers: Vec<Vec<Island>> =
        layers.into_iter().map(|layer| layer.into_iter().filter_map(piece).collect()).collect();
    let bounds = Bounds::of(layers.iter().flatten().flat_map(|piece| piece.outline.corners()));
    (Shared::new(layers), bounds.min.is_finite().then_some(bounds))
}

/// Lines that are the same in every layer, so that they stand on those of the layers below.
pub fn lines(area: &Region, angle: f64, density: f64, bead: Bead) -> Vec<Stroke> {
    let (centres, pitch) =
        (area.offset(-bead.width / 2.0, Join::Round).simplified(TOLERANCE / 2.0), bead.spacing() / density);
    let mut strokes = zigzag(&centres, Lines::at_angle(angle, pitch), 4.0 * pitch, bead.width);
    strokes.retain(|stroke| stroke.length() > bead.width);
    strokes
}
