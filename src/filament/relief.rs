//! Plans the relief of a sleeve as a flat print that repeats along X.
//!
//! The sleeve wraps the result round its mandrel. The paths reach a little beyond one turn, so that
//! the cut at its ends gets no walls.

use super::assembly::place_islands;
use super::motion_settings::MotionSettings;
use super::schedule::{Schedule, stack_by_height};
use super::{islands, motion, review};
use crate::geometry::{Bounds, Point, Region};
use crate::message::{Message, Result};
use crate::scene::placed::PlacedObject;
use crate::scene::{Model, Volume, VolumeKind};
use crate::section::{PrintRegion, SlicedObject, WallGroup};
use crate::settings::Settings;
use crate::toolpath::Toolpath;
use crate::work::cache::{Cache, Shared};
use crate::work::progress::Progress;
use glam::DAffine3;

/// How far the paths reach beyond the turn, in line widths.
const MARGIN: f64 = 10.0;

/// One turn runs from X = 0 to `period`. The moves have no temperature.
pub fn plan_relief(
    model: &Model,
    transform: DAffine3,
    period: f64,
    settings: &Settings,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<Toolpath> {
    let cache = &Cache::default();
    let volumes = [Volume::new(model.clone(), VolumeKind::Solid)];
    let placed = PlacedObject::alone(&volumes, transform);
    let cutting = progress.within(0.0, 0.3);
    let (mut object, _) =
        SlicedObject::cut(&placed, transform, settings.clone(), cache, cutting, warnings)?;

    let margin = MARGIN * settings.line_width;
    let window = Region::rectangle(Bounds {
        min: Point::new(-margin, object.bounds.min.y - 1.0),
        max: Point::new(period + margin, object.bounds.max.y + 1.0),
    });
    let repeated = |section: &Region| {
        let copies = [-period, 0.0, period].map(|x| section.mapped(|point| point + Point::X * x));
        Region::union_of(&copies).intersection(&window).closed(settings.line_width / 10.0)
    };
    object.sections = Shared::new(object.sections.iter().map(repeated).collect());

    let group = WallGroup::of(PrintRegion::whole(&object));
    let (islands, _) = islands::islands(&object, &group, cache, progress.within(0.3, 1.0))?;
    let prints = review::layers_with_paths([&islands]);
    review::check_printable(&object.sections, &prints, settings.line_width)?;

    let object = object.narrowed(MotionSettings::of);
    let sections = Some(&object.sections[..]);
    let mut layers =
        stack_by_height(place_islands(0, 0, &object.specs, &islands, Point::ZERO, sections));
    super::schedule::route(&mut layers, Point::ZERO, settings.travel.order, progress)?;
    motion::motion(
        None,
        &Schedule::of_passes(vec![layers], &[]),
        &object.settings,
        progress,
        warnings,
    )
}
