//! The fan curve: a layer's moves and its time go in, and the moves get their fan speeds.
//!
//! ```text
//! maxFan ────╮
//!             ╲
//! fan          ╰──────  (or off, unless it is always on)
//!       maxFanTime  fanTime  ─► the layer's time
//! ```
//!
//! Moves come with the speed of their role, which the curve only raises over air. Up to
//! `fullFanLayer`, all speeds are a rising share of that.

use super::moves::Move;
use super::role::Role;
use crate::settings::Cooling;

/// From a percentage to the 0 to 255 of `M106`.
pub fn fan_value(percent: f64) -> u8 {
    (percent * 2.55).round() as u8
}

/// Whether the fan depends on more than the role, in the layer with this index.
pub fn has_fan_curve(cooling: &Cooling, layer: usize) -> bool {
    let varies = cooling.max_fan.is_some() || !cooling.always_on || ramp(cooling, layer) < 1.0;
    varies && layer >= cooling.off_layers as usize
}

/// `moves` lie in the layer with this index, which takes `seconds` before it is slowed down.
pub fn follow_fan_curve(moves: &mut [Move], cooling: &Cooling, layer: usize, seconds: f64) {
    let usual = fan_value(percent_for(cooling, seconds));
    let least = fan_value(cooling.fan);
    let share = ramp(cooling, layer);
    for step in moves {
        let is_over_air =
            step.fan > least || matches!(step.role, Role::Bridge | Role::OverhangWall);
        let full = if is_over_air { step.fan.max(usual) } else { usual };
        step.fan = (f64::from(full) * share).round() as u8;
    }
}

fn percent_for(cooling: &Cooling, seconds: f64) -> f64 {
    let most = cooling.max_fan.unwrap_or(cooling.fan).max(cooling.fan);
    let quick = cooling.max_fan_time.unwrap_or(cooling.min_layer_time);
    if seconds <= quick {
        most
    } else if seconds < cooling.fan_time {
        most + (cooling.fan - most) * (seconds - quick) / (cooling.fan_time - quick)
    } else if cooling.always_on {
        cooling.fan
    } else {
        0.0
    }
}

/// The share of its speed that the fan has reached in a layer.
fn ramp(cooling: &Cooling, layer: usize) -> f64 {
    let off = f64::from(cooling.off_layers);
    let full = f64::from(cooling.full_fan_layer);
    if full <= off { 1.0 } else { ((layer as f64 + 1.0 - off) / (full - off)).clamp(0.0, 1.0) }
}
