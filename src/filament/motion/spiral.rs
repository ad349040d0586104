//! The wall of a vase, as one line that rises by a layer on each turn and so has no seam.
//!
//! ```text
//!   ____________   the rim: a last, flat turn that thins out
//!   __..--''''''
//!   __..--''''''   each turn rises by one layer
//!   ______..--''   the first grows out of the flat floor
//! ```

use crate::filament::motion_settings::MotionSpec;
use crate::filament::path::Path;
use crate::filament::schedule::ScheduledLayer;
use crate::geometry::Stroke;
use crate::section::RoleSettings;
use crate::toolpath::{Pen, Role};

/// The first and the last turn taper, in steps of this length in mm.
const TAPER_STEP: f64 = 2.0;
/// The thin end of a taper, as a share of the layer.
const THINNEST: f64 = 0.1;

/// The one loop of a layer that is part of a spiral.
#[derive(Clone, Copy)]
pub struct Turn<'a> {
    pub stroke: &'a Stroke,
    pub role: Role,
    /// Whether the layer below is flat.
    pub is_first: bool,
    /// Whether the layer above is flat, or there is none.
    is_last: bool,
}

/// The path of a layer in vase mode, if it is a single loop.
fn only_loop<'a>(layer: &ScheduledLayer<'a>) -> Option<&'a Path> {
    let [batch] = layer.batches[..] else { return None };
    let [island] = &batch.islands[..] else { return None };
    let mut paths = island.paths();
    let path = paths.next()?;
    (batch.spec.is_vase && path.stroke.is_closed() && paths.next().is_none()).then_some(path)
}

/// Whether a layer is meant for a vase, but has more than one loop.
pub fn is_broken(layer: &ScheduledLayer) -> bool {
    layer.batches.iter().any(|batch| batch.spec.is_vase) && only_loop(layer).is_none()
}

impl<'a> Turn<'a> {
    /// The lowest layer of a print has none to rise from, and is always flat.
    pub fn in_layer(layers: &[ScheduledLayer<'a>], index: usize) -> Option<Self> {
        let below = &layers[index.checked_sub(1)?];
        let path = only_loop(&layers[index])?;
        Some(Self {
            stroke: &path.stroke,
            role: path.role,
            is_first: only_loop(below).is_none(),
            is_last: layers.get(index + 1).and_then(only_loop).is_none(),
        })
    }

    /// Lays the turn from its start, where the pen is, on the layer below.
    pub fn lay(self, pen: &mut Pen, spec: &MotionSpec) {
        let tapers = self.is_first || self.is_last;
        let mut stroke =
            if tapers { self.stroke.in_steps(TAPER_STEP) } else { self.stroke.clone() };
        let RoleSettings { speed, flow, .. } = spec.role(self.role);
        if flow != 100.0 {
            spec.bead(self.role).scale_flow(&mut stroke, flow / 100.0);
        }
        let span = spec.span;
        let length = stroke.length();
        // Each segment's end, with the share of the turn that is done at its middle and its end.
        let segments = || {
            stroke.segments().scan(0.0, |done, (from, to)| {
                let before = *done;
                *done += from.at.distance(to.at) / length;
                Some((to, f64::midpoint(before, *done), *done))
            })
        };
        for (to, middle, done) in segments() {
            let share = if self.is_first { middle.max(THINNEST) } else { 1.0 };
            let end = to.at.extend(span.bottom() + span.height * done);
            pen.rising_bead(end, Role::OuterWall, to.width, span.height * share, speed);
        }
        if self.is_last {
            for (to, middle, _) in segments() {
                let height = span.height * (1.0 - middle).max(THINNEST);
                pen.bead(to.at, Role::OuterWall, to.width, height, speed);
            }
        }
    }
}
