//! The plastic of a print as a stack of flat regions.

use super::unroll::unroll;
use super::{Origin, is_included, voids};
use crate::geometry::{Join, Point, Region, Stroke, StrokePoint};
use crate::settings::{Include, SolidStyle, bead};
use crate::toolpath::{Figure, Move, MoveKind, Role, Toolpath, figures, median, traces};
use crate::work::progress::{Progress, Stage};
use glam::Vec3;

/// How far, in mm, an outline may move when points are dropped.
const TOLERANCE: f64 = 0.005;
/// Layers whose tops differ by less, in mm, are one slab.
const SAME_LEVEL: f64 = 0.01;
/// Beads closer than this, in mm, have fused.
const HAIRLINE: f64 = 0.05;

/// Slabs rise without gaps, and the first and last are empty.
pub struct Slab {
    pub bottom: f64,
    pub top: f64,
    pub region: Region,
}

impl Slab {
    pub fn middle(&self) -> f64 {
        self.bottom.midpoint(self.top)
    }
}

pub struct Line {
    pub stroke: Stroke,
    pub role: Role,
}

/// The moves of a layer, and the heights between which its plastic lies.
struct Course<'a> {
    start: Vec3,
    moves: &'a [Move],
    bottom: f64,
    top: f64,
}

/// Returns the slabs, and the usual width of a bead.
pub fn slabs(
    toolpath: &Toolpath,
    origin: Origin,
    style: SolidStyle,
    include: &Include,
    progress: Progress,
) -> (Vec<Slab>, f64) {
    let is_wanted = |step: &Move| step.kind == MoveKind::Bead && is_included(step.role, include);
    let courses = courses(toolpath, is_wanted);
    let widths: Vec<f32> = courses
        .iter()
        .flat_map(|course| course.moves.iter().filter(|step| is_wanted(step)).take(50))
        .map(|bead| bead.width)
        .collect();

    let mut slabs = empty_slabs(&courses);
    let mut members: Vec<Vec<&Course>> = slabs.iter().map(|_| Vec::new()).collect();
    for course in &courses {
        let [first, end] = [course.bottom, course.top].map(|z| slabs.partition_point(|slab| slab.middle() < z));
        members[first..end].iter_mut().for_each(|members| members.push(course));
    }
    // On a mandrel, beads are united at their true size, and the slabs then shrunk to that of the bare mandrel.
    let stretches: Vec<f64> =
        slabs.iter().map(|slab| toolpath.mandrel.map_or(1.0, |mandrel| mandrel.stretch(slab.top))).collect();
    let lines_of = |slab: usize| -> Vec<Line> {
        let all = members[slab].iter().flat_map(|course| lines(course, origin, style));
        let mut lines: Vec<Line> = all.filter(|line| is_included(line.role, include)).collect();
        let Some(mandrel) = toolpath.mandrel else { return lines };
        lines.iter_mut().flat_map(|line| &mut line.stroke.points).for_each(|point| point.at.x *= stretches[slab]);
        unroll(lines, mandrel.girth() * stretches[slab])
    };
    let shrunk = |slab: usize, region: Region| {
        if stretches[slab] == 1.0 { region } else { region.mapped(|at| at / Point::new(stretches[slab], 1.0)) }
    };
    let regions = match style {
        SolidStyle::Printed => progress.map(Stage::Rebuilding, slabs.len(), |slab| {
            shrunk(slab, Region::under(lines_of(slab).iter().map(|line| (&line.stroke, Join::Round))).closed(HAIRLINE))
        }),
        SolidStyle::Part => voids::close_infill(progress.map(Stage::Rebuilding, slabs.len(), |slab| {
            voids::survey(&lines_of(slab), origin).mapped(|region| shrunk(slab, region))
        })),
    };
    slabs.iter_mut().zip(regions).for_each(|(slab, region)| slab.region = region.simplified(TOLERANCE));
    (slabs, median(widths).map_or(0.4, |width| f64::from(width).max(0.1)))
}

fn courses(toolpath: &Toolpath, is_wanted: impl Fn(&Move) -> bool) -> Vec<Course<'_>> {
    let mut courses: Vec<Course> = Vec::new();
    let (mut at, mut part_top) = (Vec3::ZERO, f64::MIN);
    let levels =
        [None].into_iter().chain(toolpath.layers.iter().map(|layer| Some((layer.z, layer.height)))).chain([None]);
    for (moves, level) in toolpath.runs().zip(levels) {
        let start = std::mem::replace(&mut at, moves.last().map_or(Vec3::NAN, |step| step.to));
        at = if at.is_nan() { start } else { at };
        let Some(bead) = moves.iter().find(|step| is_wanted(step)) else { continue };
        let (top, height) = level.unwrap_or((bead.to.z, bead.height));
        let (top, height) = (f64::from(top), f64::from(height).max(2.0 * SAME_LEVEL));
        let mut bottom = top - height;
        if moves.iter().any(|step| step.kind == MoveKind::Bead && step.role.is_part()) {
            // The part stands on itself, whatever support layers came between and whatever heights are stated.
            let rise = top - std::mem::replace(&mut part_top, top);
            bottom = if (2.0 * SAME_LEVEL..(1.9 * height).max(0.35)).contains(&rise) { top - rise } else { bottom };
        }
        courses.push(Course { start, moves, bottom, top });
    }
    courses
}

fn empty_slabs(courses: &[Course]) -> Vec<Slab> {
    let mut levels: Vec<f64> =
        courses.iter().flat_map(|course| [course.bottom, course.top]).map(|z| (z * 1000.0).round() / 1000.0).collect();
    levels.sort_unstable_by(f64::total_cmp);
    levels.dedup_by(|next, kept| *next - *kept < SAME_LEVEL);
    if let [first, second, ..] = levels[..] {
        levels.insert(0, 2.0 * first - second);
        levels.push(levels[levels.len() - 1] + second - first);
    }
    levels.windows(2).map(|pair| Slab { bottom: pair[0], top: pair[1], region: Region::EMPTY }).collect()
}

fn lines(course: &Course, origin: Origin, style: SolidStyle) -> Vec<Line> {
    let Course { start, moves, .. } = *course;
    // As printed, a bead is the rectangle that holds its plastic.
    let as_rectangle = style == SolidStyle::Printed || origin.rectangular_beads;
    let width = |bead: &Move| {
        (f64::from(bead.width) - if as_rectangle { bead::overlap(bead.height.into()) } else { 0.0 }).max(HAIRLINE)
    };
    let line = |start: Vec3, moves: &[Move], closed: bool| {
        let mut points: Vec<StrokePoint> = Vec::new();
        for trace in traces(start, moves) {
            let mut last_length = 0.0;
            points.push(StrokePoint { at: trace.from.truncate().into(), width: 0.0 });
            for (from, bead) in trace.segments() {
                // At a corner the longer bead has more say.
                let length = f64::from(from.distance(bead.to));
                if let Some(corner) = points.last_mut() {
                    corner.width += (width(bead) - corner.width) * length / (length + last_length);
                }
                points.push(StrokePoint { at: bead.to.truncate().into(), width: width(bead) });
                last_length = length;
            }
        }
        if closed {
            points.push(points[0]);
        }
        Line { stroke: Stroke { points }.simplified(TOLERANCE / 2.0), role: moves[0].role }
    };
    if style == SolidStyle::Printed {
        return traces(start, moves).map(|trace| line(trace.from, trace.beads, false)).collect();
    }
    // Paste runs from the inside into the outer wall without a break, and only that wall tells where air is.
    let is_outer = |step: &Move| matches!(step.role, Role::OuterWall | Role::OverhangWall);
    let (mut lines, mut at) = (Vec::new(), start);
    for moves in moves.chunk_by(|a, b| [a.kind, b.kind] != [MoveKind::Bead; 2] || is_outer(a) == is_outer(b)) {
        let start = std::mem::replace(&mut at, moves[moves.len() - 1].to);
        lines.extend(figures(start, moves).into_iter().map(|Figure { moves: range, closed, .. }| {
            line(range.start.checked_sub(1).map_or(start, |before| moves[before].to), &moves[range], closed)
        }));
    }
    lines
}
