//! Keeps a print within the `max_accel` of its Klipper printer.
//!
//! On Klipper, the command that sets an acceleration replaces the owner's limit until the printer
//! restarts. So no move may ask for more, and the last one asks for the limit itself, which leaves
//! the printer as it was found.

use crate::message::Message;
use crate::settings::{Planner, Settings};
use crate::toolpath::layer::Toolpath;
use crate::toolpath::messages;

/// Does nothing unless the limit is known.
pub(super) fn keep_to_klipper_limit(
    toolpath: &mut Toolpath,
    settings: &Settings,
    warnings: &mut Vec<Message>,
) {
    let is_klipper = settings.motion.planner == Planner::Klipper;
    let Some(limit) = settings.motion.acceleration.filter(|_| is_klipper) else { return };
    let limit = limit as u16;
    let mut highest = 0;
    for (_, moves) in toolpath.runs_mut() {
        for step in moves {
            highest = highest.max(step.acceleration);
            step.acceleration = step.acceleration.min(limit);
        }
    }
    if let Some(last) = toolpath.lead_out.last_mut() {
        last.acceleration = limit;
    }
    if highest > limit {
        warnings.push(messages::acceleration_lowered(highest.into(), limit.into()));
    }
}
