//! Puts the planned parts together on the bed, and orders their paths into moves.

use super::adhesion::{self, raft};
use super::motion::{self, MotionSettings};
use super::path::{Island, Placed, PlacedIsland};
use super::{deposition, paste, review, route, workload};
use crate::geometry::{Point, Region, Stroke};
use crate::message::Message;
use crate::message::Result;
use crate::section::SlicedObject;
use crate::settings::{AdhesionStyle, Process};
use crate::toolpath::Toolpath;
use crate::work::cache::Shared;
use crate::work::parallel;
use crate::work::progress::Progress;

#[derive(PartialEq)]
pub struct Build {
    /// Each of these lists has an entry for each part.
    pub solids: Vec<SlicedObject<MotionSettings>>,
    pub bodies: Vec<Placed>,
    pub supports: Vec<Option<Placed>>,
    pub settings: MotionSettings,
}

/// Every move but for its temperature, and the warnings.
pub fn assemble(build: &Build, _: Progress) -> Result<(Shared<Toolpath>, Vec<Message>)> {
    let (Build { solids, bodies, supports, settings }, mut warnings) = (build, Vec::new());
    let mut all = Vec::new();
    for (part, (solid, support)) in solids.iter().zip(supports).enumerate() {
        all.extend(support.iter().flat_map(|support| islands(part, solid, support, false)));
    }
    for (part, (solid, body)) in solids.iter().zip(bodies).enumerate() {
        review::review(solid, &body.pieces, solids, &mut warnings)?;
        all.extend(islands(part, solid, body, true));
    }
    if settings.adhesion.style == AdhesionStyle::Raft {
        raft::put_on_rafts(&mut all, settings)?;
    }

    let mut levels = route::levels(all);
    let helpers = adhesion::adhesion(&levels, settings, &mut warnings);
    let mut at = helpers.priming.as_ref().map_or(Point::ZERO, Stroke::end);
    let mut surround = PlacedIsland::aid(0, &solids[0].specs[0], Region::EMPTY, helpers.surround);
    route::order_paths(&mut surround, &mut at, settings.travel.order);
    route::route(&mut levels, at, settings.travel.order);
    if surround.paths().next().is_some() {
        // A tip too fine to print leaves the first layer to the skirt alone.
        if levels[0][0].spec.number > 0 {
            levels.insert(0, Vec::new());
        }
        levels[0].insert(0, surround);
    }
    let toolpath = match settings.printer.process {
        Process::Deposition => deposition::motion(&levels, settings),
        Process::Paste => paste::motion(&mut levels, settings, &mut warnings),
        _ => motion::motion(helpers.priming.as_ref(), &levels, settings, &mut warnings),
    };
    parallel::each(levels, drop);
    workload::check_moves(toolpath.runs().map(|run| run.len() as f64).sum())?;
    Ok((Shared::new(toolpath), warnings))
}

/// The islands of the part itself or of its supports, from the bed up.
pub fn islands<'a>(
    part: usize,
    solid: &'a SlicedObject<MotionSettings>,
    Placed { pieces, shift }: &Placed,
    is_body: bool,
) -> impl Iterator<Item = PlacedIsland<'a>> + use<'a> {
    let layers = parallel::map(pieces.len(), |layer| {
        let below = layer.checked_sub(1).filter(|_| is_body).map(|below| &solid.sections[below]);
        let island = |piece: &Island| {
            let mut groups = piece.groups.clone();
            let points = groups.iter_mut().flatten().flat_map(|path| &mut path.stroke.points);
            points.for_each(|point| point.at += *shift);
            for lines in groups.iter_mut().flatten().filter_map(|path| path.watched.as_mut()) {
                lines.phase += lines.direction.perp_dot(*shift);
            }
            let (spec, outline) = (solid.specs[layer].clone(), piece.outline.shifted(*shift));
            PlacedIsland { part: part as u16, spec, outline, below, groups }
        };
        pieces[layer].iter().map(island).collect::<Vec<_>>()
    });
    layers.into_iter().flatten()
}
