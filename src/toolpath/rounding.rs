//! The resolution of G-code's numbers.
//!
//! Planners round as the file does, so that the view and the totals describe the file exactly.

use crate::settings::Process;
use glam::{DVec3, Vec3};

/// Rounds to a number of decimals.
#[inline(always)]
pub(super) fn round_to(value: f64, decimals: u32) -> f32 {
    let scale = f64::from(10u32.pow(decimals));
    (nearest_whole(value * scale) / scale) as f32
}

/// As `f64::round`, for which neither wasm nor plain x86-64 has an instruction.
pub(crate) fn nearest_whole(value: f64) -> f64 {
    (value + 0.5f64.copysign(value)) as i64 as f64
}

/// Rounds a speed in mm/s to the whole millimetres per minute of F.
pub(super) fn round_speed(speed: f64) -> f32 {
    (nearest_whole(speed * 60.0).max(1.0) / 60.0) as f32
}

/// A position as the file states it: to three decimals, without the noise of an `f32`.
pub(crate) fn as_written(position: Vec3) -> DVec3 {
    (position.as_dvec3() * 1000.0).round() / 1000.0
}

/// The decimals of E. A piston moves only microns for a millimetre of bead, so it needs more.
pub(crate) fn e_decimals(process: Process) -> u32 {
    if process == Process::Filament { 5 } else { 7 }
}

/// Rounds a dwell to whole milliseconds.
pub(crate) fn round_dwell(seconds: f64) -> f64 {
    (seconds * 1000.0).round() / 1000.0
}
