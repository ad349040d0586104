//! Lays paths, and the links between them, as one unbroken line of paste.
//!
//! Both become straight segments. The first segments of a layer climb to it on a ramp, since a
//! nozzle that rose on the spot would leave a blob.
//!
//! ```text
//!            ..--''‾‾‾‾‾‾‾   this layer
//!   _____..''                the one below
//!        └── ramp ─┘
//! ```

use crate::filament::motion_settings::MotionSpec;
use crate::filament::path::Path;
use crate::geometry::{Point, Stroke};
use crate::settings::bead;
use crate::toolpath::{Pen, Role};
use glam::Vec3Swizzles;

/// A bead that tapers is laid in steps of this share of the line width.
const WIDTH_STEP: f64 = 0.15;
/// The least share of a bead that a link lays.
const THINNEST_LINK: f64 = 0.1;
/// The climb to a layer takes this many line widths, if its first path is so long.
const RAMP_LENGTH: f64 = 3.0;

/// A straight bead from where the last one ends.
#[derive(Clone, Copy)]
pub struct Segment {
    to: Point,
    role: Role,
    width: f64,
    height: f64,
    speed: f64,
}

pub fn of_path(path: &Path, spec: &MotionSpec) -> Vec<Segment> {
    let role = path.role;
    let height = spec.span.height;
    let speed = spec.role(role).speed;
    let stroke = path.stroke.with_width_steps(WIDTH_STEP * spec.bead(role).width);
    let segments = stroke.segments().map(|(from, to)| {
        let width = from.width.midpoint(to.width);
        Segment { to: to.at, role, width, height, speed }
    });
    segments.collect()
}

/// The link by way of `corners` to the start of `next`. The flow stays what it is, and the nozzle
/// hurries, so that it lays only a thin film.
pub fn of_link(from: Point, corners: Vec<Point>, next: &Path, spec: &MotionSpec) -> Vec<Segment> {
    let width = spec.bead(next.role).width;
    let height = spec.span.height;
    let speed = spec.role(next.role).speed;
    let to = next.stroke.start();
    // A step shorter than half a bead is just the start of the path.
    if corners.is_empty() && from.distance(to) < width / 2.0 {
        return vec![Segment { to, role: next.role, width, height, speed }];
    }
    let film = height * (speed / spec.settings.travel_speed).clamp(THINNEST_LINK, 1.0);
    let speed = speed * bead::area(width, height) / bead::area(width, film);
    let role = if next.role.is_part() { Role::GapFill } else { next.role };
    let segment = |to: Point| Segment { to, role, width, height: film, speed };
    corners.into_iter().chain([to]).map(segment).collect()
}

/// Lays the segments from where the pen is, and climbs to `z` along the first of them.
pub fn lay(pen: &mut Pen, segments: &[Segment], z: f64, spec: &MotionSpec) {
    let base = f64::from(pen.position().z);
    let rise = z - base;
    let points = [pen.at()].into_iter().chain(segments.iter().map(|segment| segment.to));
    let length = Stroke::line(points, 0.0).length();
    let ramp = (RAMP_LENGTH * spec.bead(Role::OuterWall).width).min(length);
    // The Z axis must keep up.
    let fastest_on_ramp = spec.settings.printer.z_speed * ramp / rise;
    let on_ramp =
        |segment: Segment| Segment { speed: segment.speed.min(fastest_on_ramp), ..segment };
    let ramp_z = |along: f64| base + rise * along / ramp;

    let mut from = pen.at();
    let mut before = 0.0;
    for &segment in segments {
        let after = before + from.distance(segment.to);
        let starts_on_ramp = rise > 1e-3 && before < ramp;
        if !starts_on_ramp {
            lay_segment(pen, segment, z);
        } else if after <= ramp {
            lay_segment(pen, on_ramp(segment), ramp_z(after));
        } else {
            let top_of_ramp = from.move_towards(segment.to, ramp - before);
            lay_segment(pen, on_ramp(Segment { to: top_of_ramp, ..segment }), ramp_z(ramp));
            lay_segment(pen, segment, z);
        }
        from = segment.to;
        before = after;
    }
}

/// Leaves out a segment that the file would state with no length.
fn lay_segment(pen: &mut Pen, Segment { to, role, width, height, speed }: Segment, z: f64) {
    if Pen::rounded(to, z).xy() != pen.position().xy() {
        pen.rising_bead(to.extend(z), role, width, height, speed);
    }
}
