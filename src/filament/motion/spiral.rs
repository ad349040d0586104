//! The wall of a vase, as one line that rises by a layer on each turn.

use crate::filament::path::{LayerSpec, PlacedIsland};
use crate::geometry::Stroke;
use crate::toolpath::{Pen, Role};

/// The first and the last turn taper, in steps of this length in mm.
const TAPER_STEP: f64 = 2.0;
/// The thin end of a taper, as a share of the layer.
const THINNEST: f64 = 0.1;

/// The loop of a level that can be part of a spiral.
pub fn turn<'a>(level: &'a [PlacedIsland]) -> Option<&'a Stroke> {
    let [island] = level else { return None };
    let mut paths = island.paths();
    let only = paths.next().filter(|path| paths.next().is_none() && path.stroke.is_closed());
    only.filter(|_| island.spec.is_vase).map(|path| &path.stroke)
}

/// Rises from the layer below. The first turn grows out of a flat layer, and the last is followed by one that fills
/// the rim up to its level.
pub fn lay(pen: &mut Pen, turn: &Stroke, spec: &LayerSpec, speed: f64, is_first: bool, is_last: bool) {
    let turn = if is_first || is_last { turn.in_steps(TAPER_STEP) } else { turn.clone() };
    let (span, length) = (spec.span, turn.length());
    let steps = || {
        turn.segments().scan(0.0, |done, (a, b)| {
            let before = std::mem::replace(done, *done + a.at.distance(b.at) / length);
            Some((b, before.midpoint(*done), *done))
        })
    };
    for (to, middle, done) in steps() {
        let height = span.height * if is_first { middle.max(THINNEST) } else { 1.0 };
        pen.rising_bead(to.at.extend(span.bottom() + span.height * done), Role::OuterWall, to.width, height, speed);
    }
    for (to, middle, _) in steps().filter(|_| is_last) {
        pen.bead(to.at, Role::OuterWall, to.width, span.height * (1.0 - middle).max(THINNEST), speed);
    }
}
