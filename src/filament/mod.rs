//! From meshes to a toolpath. Each step is a function from one plain type to the next, and is kept in the cache.

mod adhesion;
mod assembly;
mod body;
mod deposition;
mod fills;
mod grid;
mod motion;
mod paste;
mod path;
mod review;
mod route;
mod skins;
mod supports;
mod temperature;
mod walls;
mod workload;

use crate::geometry::{Bounds, Point, Region};
use crate::message::{Message, Result};
use crate::scene::layout::{self, layout};
use crate::scene::{Bed, Model, Part};
use crate::section::SlicedObject;
use crate::settings::{Process, Settings};
use crate::toolpath::{Pores, Toolpath};
use crate::work::cache::{Cache, Shared};
use crate::work::progress::{Progress, Stage};
use assembly::Build;
use fills::Porosity;
use glam::DAffine3;
use motion::MotionSettings;
use path::Placed;

/// Plans every move of a print, from priming the nozzle to parking it.
pub fn plan(
    parts: &[Part],
    settings: &Settings,
    cache: &Cache,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<(Toolpath, Option<Pores>)> {
    let (settings, bed) = (&settings.for_process(), Bed::of(&settings.printer));
    let transforms = layout(parts, settings);
    layout::check_fit(parts, &transforms, settings)?;
    let mut centred = Vec::new();
    for (index, (part, transform)) in parts.iter().zip(transforms).enumerate() {
        let (own, progress) =
            (settings.of_part(index)?.into_owned(), progress.within(0.0, 0.2).nth(index, parts.len()));
        progress.report(Stage::Sections, 0.0);
        centred.push(SlicedObject::cut_centred((part.model, transform), own, cache, progress, warnings)?);
    }
    workload::check_expected(centred.iter().map(|(solid, _)| solid))?;
    review::check_apart(&centred)?;
    let centred: Vec<(SlicedObject, Point)> =
        centred.into_iter().map(|(solid, shift)| (solid.compensated(bed.shifted(-shift), cache), shift)).collect();
    let solids: Vec<SlicedObject> = centred.iter().map(|(solid, shift)| solid.shifted(*shift, cache)).collect();

    let supports = supports::supports(&centred, &solids, bed, cache, progress.within(0.2, 0.3));
    let (mut bodies, mut porosity) = (Vec::new(), Porosity::default());
    for (index, (solid, shift)) in centred.iter().enumerate() {
        let progress = progress.within(0.3, 0.9).nth(index, parts.len());
        let (pieces, own) = match settings.printer.process {
            Process::Deposition => (deposition::tracks(solid, cache, progress), Porosity::default()),
            _ => body::body(solid, cache, progress),
        };
        bodies.push(Placed { pieces, shift: *shift });
        porosity = porosity.and(own);
    }

    progress.report(Stage::Route, 0.9);
    let moving = solids.iter().map(|solid| solid.reading(MotionSettings::of)).collect();
    let build = Build { solids: moving, bodies, supports, settings: MotionSettings::of(settings) };
    let (toolpath, found) = cache.step(build, progress, assembly::assemble)?;
    warnings.extend(found);
    Ok((temperature::heated(&toolpath, &solids, settings), porosity.pores()))
}

/// Plans a model that repeats along X, as one wrapped round a cylinder does. The paths reach a little beyond the turn
/// from 0 to `period`, so that its edges get no walls. The moves have no temperature.
pub fn plan_repeating(
    model: &Model,
    transform: DAffine3,
    period: f64,
    settings: &Settings,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<Toolpath> {
    let cache = &Cache::default();
    let mut solid =
        SlicedObject::cut((model, transform), settings.clone(), cache, progress.within(0.0, 0.3), warnings)?;
    let margin = 10.0 * settings.line_width;
    let window = Region::rectangle(Bounds {
        min: Point::new(-margin, solid.bounds.min.y - 1.0),
        max: Point::new(period + margin, solid.bounds.max.y + 1.0),
    });
    let repeated = |section: &Region| {
        let copies = [-period, 0.0, period].map(|shift| section.mapped(|point| point + Point::X * shift));
        Region::union_of(&copies).intersection(&window).closed(settings.line_width / 10.0)
    };
    solid.sections = Shared::new(solid.sections.iter().map(repeated).collect());
    let (pieces, _) = body::body(&solid, cache, progress.within(0.3, 1.0));
    review::check_printable(&solid.sections, &pieces, settings.line_width)?;
    let solid = solid.reading(MotionSettings::of);
    let mut levels = route::levels(assembly::islands(0, &solid, &Placed { pieces, shift: Point::ZERO }, true));
    route::route(&mut levels, Point::ZERO, settings.travel.order);
    Ok(motion::motion(None, &levels, &solid.settings, warnings))
}
