//! Supports: the objects on the bed go in, and the islands that hold their overhangs come out.
//!
//! ```text
//! overhangs ─► space ─┬─► block ────────────┬─► trim
//!   obstacle ──┘      └─► branches ─► tree ─┘
//! ```
//!
//! `space` works out what each layer must hold and keep clear of. A style then builds in it from
//! the top down, and `trim` goes back up to take out whatever would start on air.

mod block;
mod branches;
mod obstacle;
mod overhangs;
mod paths;
mod settings;
mod space;
mod tree;
mod trim;

pub use paths::lines;

use super::path::{Island, Islands, ShiftedIslands};
use crate::geometry::{Bounds, Point};
use crate::message::Result;
use crate::scene::Bed;
use crate::section::SlicedObject;
use crate::settings::SupportStyle;
use crate::work::cache::{Cache, Shared};
use crate::work::progress::Progress;
use obstacle::Obstacle;
use paths::SupportIsland;
use settings::SupportSettings;
use space::SupportSpace;

/// The supports of each object. They keep clear of every object, and of the supports of the objects
/// before it. `centred` has each object on the origin, with the shift to its place in `on_bed`.
///
/// Most objects have room all round. Their supports are planned as if they were alone, and so stay
/// in the cache when they are moved.
pub fn supports(
    centred: &[(SlicedObject, Point)],
    on_bed: &[SlicedObject],
    bed: &Bed,
    cache: &Cache,
    progress: Progress,
) -> Result<Vec<Option<ShiftedIslands>>> {
    let mut obstacles: Vec<Obstacle> = on_bed.iter().map(Obstacle::of_object).collect();
    let mut all = Vec::with_capacity(centred.len());
    for (index, (object, shift)) in centred.iter().enumerate() {
        let support = &object.settings.support;
        if support.style == SupportStyle::None {
            all.push(None);
            continue;
        }
        let clearance = support.xy_gap + 2.0 * object.settings.line_width;
        let has_room = |bounds: Bounds| {
            let bounds = bounds.grown(clearance).shifted(*shift);
            let mut others = obstacles.iter().enumerate().filter(|&(other, _)| other != index);
            bed.holds(bounds) && !others.any(|(_, other)| other.bounds.overlaps(bounds))
        };

        let mut progress = progress.nth(index, centred.len());
        let mut alone = None;
        if has_room(object.bounds.grown(support.diameter)) {
            let itself = vec![Obstacle::of_object(object)];
            let input = (object.narrowed(SupportSettings::of), Bed::ENDLESS, itself);
            alone = Some(cache.try_step(input, progress.within(0.0, 0.9), plan)?);
            progress = progress.within(0.9, 1.0);
        }
        // Branches may have spread farther than the room that was seen.
        let placed = match alone.filter(|planned| planned.bounds.is_none_or(has_room)) {
            Some(planned) => ShiftedIslands { islands: planned.islands, shift: *shift },
            None => {
                let input =
                    (on_bed[index].narrowed(SupportSettings::of), bed.clone(), obstacles.clone());
                let planned = cache.try_step(input, progress, plan)?;
                ShiftedIslands { islands: planned.islands, shift: Point::ZERO }
            }
        };
        if index + 1 < centred.len() {
            obstacles.push(Obstacle::of_supports(&placed, object, cache));
        }
        all.push(Some(placed));
    }
    Ok(all)
}

/// The supports of one object.
#[derive(Clone)]
struct PlannedSupports {
    islands: Islands,
    /// None if the object needs no support.
    bounds: Option<Bounds>,
}

fn plan(
    (object, bed, obstacles): &(SlicedObject<SupportSettings>, Bed, Vec<Obstacle>),
    progress: Progress,
) -> Result<PlannedSupports> {
    let space = SupportSpace::of(object, bed.clone(), obstacles, progress.nth(0, 2))?;
    let settings = space.settings;
    let (mut layers, line_gap) = if settings.style == SupportStyle::Block {
        let pitch = object.settings.line_width * 100.0 / settings.density;
        (block::blocks(&space, progress.nth(1, 2))?, pitch)
    } else {
        (tree::trees(&space, progress.nth(1, 2))?, settings.spacing)
    };
    trim::trim_unsupported(&mut layers, &space, line_gap, progress)?;

    let finished =
        |layer: Vec<SupportIsland>| layer.into_iter().filter_map(SupportIsland::finished).collect();
    let layers: Vec<Vec<Island>> = layers.into_iter().map(finished).collect();
    let bounds = Bounds::of(layers.iter().flatten().flat_map(|island| island.outline.corners()));
    let bounds = bounds.min.is_finite().then_some(bounds);
    Ok(PlannedSupports { islands: Shared::new(layers), bounds })
}
