//! A raster in which no bead is laid beside one that has cooled for too long (the problem of
//! Nakonetchnei et al., "Hotfill", 2022).
//!
//! A free raster finishes one side of a hole before it comes back for the other. This one sweeps
//! the area in bands, and takes the widest bands that keep the limit. Lines too long to go there
//! and back in time all run one way.

use super::area::{Fill, FillArea};
use super::timing::BeadTiming;
use super::{solid, zigzag};
use crate::filament::motion::cooling_time::longest_wait;
use crate::filament::path::Path;
use crate::geometry::{Lines, Region, Stroke, Sweep, swept_zigzag};
use crate::toolpath::Role;

pub const FILL: Fill =
    Fill { lay, pore: zigzag::pore, follows_density: true, follows_height: false };

/// The numbers of lines in a band that are tried. Wide bands need the fewest travels.
const BANDS: [usize; 11] = [usize::MAX, 64, 32, 24, 16, 12, 8, 6, 4, 2, 1];

pub fn infill_timing<'a>(area: &FillArea<'a>) -> BeadTiming<'a> {
    let timing = area.layer.settings.timing.as_ref().expect("this pattern has a timing");
    timing.of_beads(Role::Infill, area.bead(), area.layer.is_base)
}

fn lay(area: &FillArea) -> Vec<Path> {
    let timing = infill_timing(area);
    let lines = area.lines(area.angle(), area.stagger());
    let mut paths = Vec::new();
    for patch in area.centres().islands() {
        let strokes = best_sweep(&patch, lines, area.bead().width, &timing);
        paths.extend(Path::sequence(Role::Infill, strokes, Some(lines)));
    }
    paths
}

/// As the infill, for lines that touch.
pub fn skin(area: &Region, angle: f64, timing: &BeadTiming) -> Vec<Path> {
    let mut paths = Vec::new();
    for patch in area.islands() {
        let mut fitted_lines = None;
        let strokes = solid::cover(&patch, angle, timing.bead, |centres, lines| {
            fitted_lines = Some(lines);
            best_sweep(centres, lines, lines.spacing + timing.bead.overlap(), timing)
        });
        paths.extend(Path::sequence(timing.role, strokes, fitted_lines));
    }
    paths
}

/// The strokes of the first sweep that keeps the limit, or else of the one that comes nearest.
fn best_sweep(centres: &Region, lines: Lines, width: f64, timing: &BeadTiming) -> Vec<Stroke> {
    let both_ways = BANDS.map(|band| Sweep { band, one_way: false });
    let one_way = BANDS.map(|band| Sweep { band, one_way: true });
    let mut best = Vec::new();
    let mut best_wait = f64::INFINITY;
    for sweep in both_ways.into_iter().chain(one_way) {
        let strokes = swept_zigzag(centres, lines, sweep, width);
        let wait = longest_wait(timing.timed_beads(&strokes), lines);
        if wait < best_wait {
            best = strokes;
            best_wait = wait;
        }
        if best_wait <= timing.cooling_limit() {
            break;
        }
    }
    best
}
