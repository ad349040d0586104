//! The way from one path to the next: inside the part where that is possible, and retracted where it is not.

use super::comb::Comb;
use crate::filament::motion_settings::MotionSpec;
use crate::filament::path::{Path, Start};
use crate::geometry::{Point, Stroke};
use crate::toolpath::{Pen, Role};

/// On a longer way, in mm, the nozzle would ooze enough to start the next bead empty.
const LONGEST_UNRETRACTED: f64 = 40.0;

/// `comb` is that of the island of `next`, if `last` was in the same part.
pub fn travel<'a>(
    pen: &mut Pen,
    last: Option<&Path>,
    next: &Path,
    spec: &MotionSpec,
    comb: impl FnOnce() -> Option<&'a Comb<'a>>,
) {
    let (settings, from, to) = (&spec.settings, pen.at(), next.stroke.start());
    pen.set_acceleration(settings.travel_acceleration);
    pen.set_travel_speed(settings.travel_speed);
    let is_short = from.distance(to) <= settings.retraction.min_travel;
    // A raster with a cooling limit has no time for detours.
    let may_turn = settings.travel.stay_inside && !(next.cooled_raster.is_some() && next.start == Start::AfterPrevious);
    let way = if is_short { None } else { comb().and_then(|comb| comb.way(from, to, may_turn)) };
    let Some(corners) = way else {
        if let Some(last) = last.filter(|_| !is_short && settings.travel.wipe > 0.0) {
            pen.wipe(&trail(&last.stroke, settings.travel.wipe));
        }
        return pen.travel_by(&[], to, spec.span.top, !is_short);
    };

    // Ooze is hidden inside, but not on a surface that will be seen.
    let shows = |role: Role| matches!(role, Role::TopSkin | Role::Ironing | Role::Bridge);
    let length = Stroke::line([from].into_iter().chain(corners.iter().copied()).chain([to]), 0.0).length();
    let would_show = last.is_some_and(|last| shows(last.role)) || shows(next.role) || next.role == Role::OuterWall;
    let retracts = would_show || length > LONGEST_UNRETRACTED;
    pen.travel_by(&corners, to, spec.span.top, retracts);
}

/// On round a loop, or back along a line.
fn trail(stroke: &Stroke, length: f64) -> Vec<Point> {
    let mut onward = stroke.clone();
    if !stroke.is_closed() {
        onward.points.reverse();
    }
    let end = onward.place_after(length);
    onward.points[1..=end.0].iter().map(|point| point.at).chain([onward.point_at(end).at]).collect()
}
