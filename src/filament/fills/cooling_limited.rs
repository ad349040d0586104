//! A raster in which no bead is laid beside one that has cooled for too long (the problem of Nakonetchnei et al.,
//! "Hotfill", 2022).
//!
//! A free raster finishes one side of a hole before it comes back for the other. This one sweeps the area in bands, and
//! takes the widest bands that keep the limit. Lines too long to go there and back in time all run one way.

use super::{Field, Fill, solid, zigzag};
use crate::filament::motion::reheat::{Laid, oldest_neighbour};
use crate::filament::motion_settings::MotionSettings;
use crate::filament::path::Path;
use crate::geometry::{Lines, Region, Stroke, Sweep, swept_zigzag};
use crate::section::{Bead, LayerPlace, RoleSettings};
use crate::settings::{Pattern, Settings};
use crate::toolpath::Role;
use std::sync::Arc;

pub const FILL: Fill = Fill { lay, pore: zigzag::pore, follows_density: true, follows_height: false };

const BANDS: [usize; 11] = [usize::MAX, 64, 32, 24, 16, 12, 8, 6, 4, 2, 1];

/// How fast the machine moves, on which this pattern alone depends.
#[derive(PartialEq)]
pub struct Timing(Arc<MotionSettings>);

/// The timing of the beads of one role in one layer.
pub struct BeadTiming<'a> {
    role: Role,
    bead: Bead,
    record: RoleSettings,
    settings: &'a MotionSettings,
}

impl Timing {
    /// None for any other pattern, whose paths a new speed then leaves in the cache.
    pub fn of(settings: &Settings) -> Option<Self> {
        let is_limited = settings.infill.pattern == Pattern::CoolingLimited;
        is_limited.then(|| Self(Arc::new(MotionSettings::of(settings))))
    }

    pub fn of_beads(&self, role: Role, bead: Bead, is_base: bool) -> BeadTiming<'_> {
        // Speed and acceleration are the same in all layers above the base.
        let record = self.0.roles.get(role, LayerPlace { number: usize::from(!is_base), is_base });
        BeadTiming { role, bead, record, settings: &self.0 }
    }
}

pub fn infill_timing<'a>(field: &Field<'a>) -> BeadTiming<'a> {
    let timing = field.layer.settings.timing.as_ref().expect("this pattern has a timing");
    timing.of_beads(Role::Infill, field.bead(), field.layer.is_base)
}

fn lay(field: &Field) -> Vec<Path> {
    let timing = infill_timing(field);
    let lines = field.lines(field.angle(), field.stagger());
    let of_patch = |patch: Region| {
        let strokes = sweep(&patch, lines, field.bead().width, &timing);
        Path::sequence(Role::Infill, strokes, Some(lines))
    };
    field.centres().islands().flat_map(of_patch).collect()
}

/// As the infill, for lines that touch.
pub fn skin(area: &Region, angle: f64, timing: &BeadTiming) -> Vec<Path> {
    let of_patch = |patch: Region| {
        let mut fitted = None;
        let strokes = solid::cover(&patch, angle, timing.bead, |centres, lines| {
            fitted = Some(lines);
            sweep(centres, lines, lines.spacing + timing.bead.overlap(), timing)
        });
        Path::sequence(timing.role, strokes, fitted)
    };
    area.islands().flat_map(of_patch).collect()
}

fn sweep(centres: &Region, lines: Lines, width: f64, timing: &BeadTiming) -> Vec<Stroke> {
    let both_ways = BANDS.map(|band| Sweep { band, one_way: false });
    let one_way = BANDS.map(|band| Sweep { band, one_way: true });
    let mut best = (f64::INFINITY, Vec::new());
    for sweep in both_ways.into_iter().chain(one_way) {
        let strokes = swept_zigzag(centres, lines, sweep, width);
        let oldest = oldest_neighbour(timed(&strokes, timing), lines);
        if oldest < best.0 {
            best = (oldest, strokes);
        }
        if best.0 <= timing.settings.infill.cooling_limit {
            break;
        }
    }
    best.1
}

/// The beads with their times, if the nozzle stops at every corner and retracts for every travel. It is never slower.
fn timed(strokes: &[Stroke], timing: &BeadTiming) -> Vec<Laid> {
    let BeadTiming { bead, record, settings, .. } = timing;
    let seconds = |length: f64, speed: f64, acceleration: Option<u16>| {
        let acceleration = f64::from(acceleration.unwrap_or(settings.printer.acceleration));
        let peak = speed.min((length * acceleration).sqrt()).max(1e-6);
        length / peak + peak / acceleration
    };
    let melted = settings.filament.max_flow / (bead.spacing() * bead.height * settings.filament.flow / 100.0);
    let speed = record.speed.min(melted);
    let retraction = &settings.retraction;
    let pause = 2.0 * (retraction.length / retraction.speed + retraction.z_hop / settings.printer.z_speed)
        + 2.0 * seconds(settings.travel.wipe, settings.travel_speed, settings.travel_acceleration);

    let (mut laid, mut clock) = (Vec::<Laid>::new(), 0.0);
    for stroke in strokes {
        if let Some(last) = laid.last() {
            clock +=
                pause + seconds(last.to.distance(stroke.start()), settings.travel_speed, settings.travel_acceleration);
        }
        for (a, b) in stroke.segments() {
            let start = clock;
            clock += seconds(a.at.distance(b.at), speed, Some(record.acceleration));
            laid.push(Laid { from: a.at, to: b.at, start, end: clock });
        }
    }
    laid
}
