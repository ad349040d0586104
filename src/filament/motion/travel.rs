//! The way from one path to the next.
//!
//! A short hop goes straight. A longer one is combed inside the island, where ooze is hidden and no
//! retraction is needed. If there is no such way, the nozzle wipes, retracts and goes straight.

use super::comb::Comb;
use crate::filament::motion_settings::MotionSpec;
use crate::filament::path::{Path, Start};
use crate::geometry::{Point, Stroke};
use crate::toolpath::{Pen, Role};

/// On a longer way, in mm, the nozzle would ooze enough to start the next bead empty.
const LONGEST_UNRETRACTED: f64 = 40.0;

/// Takes the pen to the start of `next`. `comb` gives that of its island, if `last` was in the same
/// object.
pub fn travel<'a>(
    pen: &mut Pen,
    last: Option<&Path>,
    next: &Path,
    spec: &MotionSpec,
    comb: impl FnOnce() -> Option<&'a Comb<'a>>,
) {
    let settings = &spec.settings;
    let from = pen.at();
    let to = next.stroke.start();
    let z = spec.span.top;
    pen.set_acceleration(settings.travel_acceleration);
    pen.set_travel_speed(settings.travel_speed);
    if from.distance(to) <= settings.retraction.min_travel {
        pen.travel_by(&[], to, z, false);
        return;
    }

    // A raster with a cooling limit has no time for detours.
    let is_hurried = next.cooled_raster.is_some() && next.start == Start::AfterPrevious;
    let may_turn = settings.travel.stay_inside && !is_hurried;
    if let Some(corners) = comb().and_then(|comb| comb.way(from, to, may_turn)) {
        let way = [from].into_iter().chain(corners.iter().copied()).chain([to]);
        let is_long = Stroke::line(way, 0.0).length() > LONGEST_UNRETRACTED;
        pen.travel_by(&corners, to, z, is_long || ooze_would_show(last, next));
        return;
    }

    if let Some(last) = last
        && settings.travel.wipe > 0.0
    {
        pen.wipe(&wipe_points(&last.stroke, settings.travel.wipe));
    }
    pen.travel_by(&[], to, z, true);
}

/// Ooze is hidden inside an object, but not on a surface that will be seen.
fn ooze_would_show(last: Option<&Path>, next: &Path) -> bool {
    let is_surface =
        |path: &Path| matches!(path.role, Role::TopSkin | Role::Ironing | Role::Bridge);
    last.is_some_and(is_surface) || is_surface(next) || next.role == Role::OuterWall
}

/// The way of a wipe from the end of a stroke: on round a loop, or back along a line.
fn wipe_points(stroke: &Stroke, length: f64) -> Vec<Point> {
    let mut onward = stroke.clone();
    if !stroke.is_closed() {
        onward.points.reverse();
    }
    let end @ (last_corner, _) = onward.place_after(length);
    let corners = onward.points[1..=last_corner].iter().map(|point| point.at);
    corners.chain([onward.point_at(end).at]).collect()
}
