//! Keeps the nozzle from oozing on its way to the priming line.
//!
//! It stays at a standby temperature until it is lifted and over the start of that line, where its
//! ooze does no harm. The writer has the machine wait for the full temperature there.

use crate::toolpath::moves::Move;

/// In °C. Warm enough to soften a blob before the nozzle nears the bed, and too cool to ooze.
pub(crate) const STANDBY_TEMPERATURE: u16 = 150;

/// How many moves of a lead-in are made at standby: the lift, and the travel at that height.
pub(crate) fn count_standby_moves(lead_in: &[Move]) -> usize {
    let Some(lift) = lead_in.first() else { return 0 };
    let is_approach = |step: &&Move| step.filament == 0.0 && step.to.z == lift.to.z;
    lead_in.iter().take_while(is_approach).count()
}

pub(super) fn approach_at_standby(lead_in: &mut [Move]) {
    let count = count_standby_moves(lead_in);
    for step in &mut lead_in[..count] {
        step.temperature = STANDBY_TEMPERATURE;
    }
}
