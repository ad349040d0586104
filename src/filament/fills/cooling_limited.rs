//! A raster in which no bead is laid beside one that has cooled for too long (the problem of Nakonetchnei et al.,
//! "Hotfill", 2022).
//!
//! A free raster finishes one side of a hole before it comes back for the other. This one sweeps the area in bands, and
//! takes the widest bands that keep the limit. Lines too long to go there and back in time all run one way.

use super::{Field, Fill, solid, zigzag};
use crate::filament::motion::reheat::{Laid, oldest_neighbour};
use crate::filament::motion::{self, MotionSettings};
use crate::filament::path::{LayerSpec, Path};
use crate::geometry::{Lines, Region, Stroke, Sweep, swept_zigzag};
use crate::settings::{Pattern, Settings};
use crate::toolpath::Role;
use std::sync::Arc;

pub const FILL: Fill = Fill { lay, pore: zigzag::pore, follows_density: true };

const BANDS: [usize; 11] = [usize::MAX, 64, 32, 24, 16, 12, 8, 6, 4, 2, 1];

/// This pattern alone depends on how fast the machine moves.
pub type Timing = Arc<MotionSettings>;

pub fn timing(settings: &Settings) -> Option<Timing> {
    (settings.infill.pattern == Pattern::CoolingLimited).then(|| Arc::new(MotionSettings::of(settings)))
}

pub fn timed_course(field: &Field) -> LayerSpec {
    field.spec.with(field.spec.settings.timing.clone().expect("this pattern has a timing"))
}

fn lay(field: &Field) -> Vec<Path> {
    let spec = &timed_course(field);
    let lines = field.lines(field.angle(), field.stagger());
    let of_patch = |patch: Region| {
        let strokes = sweep(&patch, lines, field.bead().width, Role::Infill, spec);
        Path::sequence(Role::Infill, strokes, Some(lines))
    };
    field.centres().islands().flat_map(of_patch).collect()
}

/// As the infill, for lines that touch.
pub fn skin(area: &Region, role: Role, angle: f64, spec: &LayerSpec) -> Vec<Path> {
    let of_patch = |patch: Region| {
        let mut fitted = None;
        let strokes = solid::cover(&patch, angle, spec.bead(), |centres, lines| {
            fitted = Some(lines);
            sweep(centres, lines, lines.spacing + spec.bead().overlap(), role, spec)
        });
        Path::sequence(role, strokes, fitted)
    };
    area.islands().flat_map(of_patch).collect()
}

fn sweep(centres: &Region, lines: Lines, width: f64, role: Role, spec: &LayerSpec) -> Vec<Stroke> {
    let both_ways = BANDS.map(|band| Sweep { band, one_way: false });
    let one_way = BANDS.map(|band| Sweep { band, one_way: true });
    let mut best = (f64::INFINITY, Vec::new());
    for sweep in both_ways.into_iter().chain(one_way) {
        let strokes = swept_zigzag(centres, lines, sweep, width);
        let oldest = oldest_neighbour(timed(&strokes, role, spec), lines);
        if oldest < best.0 {
            best = (oldest, strokes);
        }
        if best.0 <= spec.settings.infill.cooling_limit {
            break;
        }
    }
    best.1
}

/// The beads with their times, if the nozzle stops at every corner and retracts for every travel. It is never slower.
fn timed(strokes: &[Stroke], role: Role, spec: &LayerSpec) -> Vec<Laid> {
    let settings = &spec.settings;
    let seconds = |length: f64, speed: f64, acceleration: Option<u16>| {
        let acceleration = f64::from(acceleration.unwrap_or(settings.printer.acceleration));
        let peak = speed.min((length * acceleration).sqrt()).max(1e-6);
        length / peak + peak / acceleration
    };
    let melted =
        settings.filament.max_flow / (spec.bead().spacing() * spec.span.height * settings.filament.flow / 100.0);
    let speed = motion::speed(role, spec).min(melted);
    let retraction = &settings.retraction;
    let pause = 2.0 * (retraction.length / retraction.speed + retraction.z_hop / settings.printer.z_speed)
        + 2.0 * seconds(settings.travel.wipe, settings.speed.travel, settings.acceleration.travel);

    let (mut laid, mut clock) = (Vec::<Laid>::new(), 0.0);
    for stroke in strokes {
        if let Some(last) = laid.last() {
            clock +=
                pause + seconds(last.to.distance(stroke.start()), settings.speed.travel, settings.acceleration.travel);
        }
        for (a, b) in stroke.segments() {
            let start = clock;
            clock += seconds(a.at.distance(b.at), speed, motion::acceleration(role, spec));
            laid.push(Laid { from: a.at, to: b.at, start, end: clock });
        }
    }
    laid
}
