//! Lays one path as beads, with the speed, acceleration, flow and fan of its role.
//!
//! A wall is judged piece by piece against the layer below. The more a piece hangs over air, the
//! nearer its speed comes to that of an overhang, and wholly in the air it takes that role.

use super::overhang::{GradedSegment, IN_AIR, grade_from, graded};
use crate::filament::motion_settings::MotionSpec;
use crate::filament::path::{Island, Path};
use crate::filament::schedule::Batch;
use crate::geometry::{Boundary, Region, Stroke};
use crate::settings::Process;
use crate::toolpath::{Pen, Role};

/// A bead that tapers is laid in steps of this much width, in mm.
const WIDTH_STEP: f64 = 0.06;

fn is_wall(role: Role) -> bool {
    matches!(role, Role::OuterWall | Role::InnerWall)
}

/// The layer below, if the island's walls may reach beyond it.
pub fn hangs_over<'a>(batch: &Batch<'a>, island: &Island) -> Option<&'a Region> {
    let may_slow = batch.spec.settings.printer.process == Process::Filament && !batch.spec.is_vase;
    batch.below.filter(|&below| may_slow && *below != island.outline)
}

/// The role of a path's last bead.
pub fn last_role(path: &Path, batch: &Batch, island: &Island) -> Role {
    let Some(below) = hangs_over(batch, island).filter(|_| is_wall(path.role)) else {
        return path.role;
    };
    let points = path.stroke.with_width_steps(WIDTH_STEP).points;
    let last_segment = Stroke { points: points[points.len() - 2..].to_vec() };
    match graded(&last_segment, &Boundary::of(below)).pop() {
        Some(GradedSegment { grade: IN_AIR, .. }) => Role::OverhangWall,
        _ => path.role,
    }
}

/// Lays a path from its start, where the pen is. `below` is asked for only if the path is a wall.
pub fn lay<'a>(
    pen: &mut Pen,
    path: &Path,
    spec: &MotionSpec,
    below: impl FnOnce() -> Option<&'a Boundary>,
) {
    let own = spec.role(path.role);
    let mut height = spec.span.height;
    let stroke = if path.role == Role::Ironing {
        // Ironing spreads a film on the layer, so its flow is a share of the height.
        height = height * own.flow / 100.0;
        path.stroke.with_width_steps(WIDTH_STEP)
    } else if own.flow != 100.0 {
        let mut scaled = path.stroke.clone();
        spec.bead(path.role).scale_flow(&mut scaled, own.flow / 100.0);
        scaled.with_width_steps(WIDTH_STEP)
    } else {
        path.stroke.with_width_steps(WIDTH_STEP)
    };

    let below = if is_wall(path.role) { below() } else { None };
    let segments = match below {
        Some(below) => graded(&stroke, below),
        None => stroke.segments().map(|(from, to)| GradedSegment { from, to, grade: 0 }).collect(),
    };
    let overhang = spec.role(Role::OverhangWall);
    let slowing_per_grade = (own.speed - overhang.speed).max(0.0) / f64::from(IN_AIR);
    let fanned_grade = grade_from(spec.settings.fan_threshold);
    for GradedSegment { from, to, grade } in segments {
        let role = if grade == IN_AIR { Role::OverhangWall } else { path.role };
        let record = if grade == IN_AIR { &overhang } else { &own };
        pen.set_fan_percent(if grade >= fanned_grade { overhang.fan } else { own.fan });
        pen.set_acceleration(Some(record.acceleration));
        let speed = own.speed - slowing_per_grade * f64::from(grade);
        pen.bead(to.at, role, from.width.midpoint(to.width), height, speed);
    }
}
