//! Keeps a print within the `max_accel` of its Klipper printer.
//!
//! On Klipper, the command that sets an acceleration replaces the owner's limit until the printer
//! restarts. Where that limit is known, no move may ask for more, and the writer sets it back at
//! the end. Where it is not, the file sets none, unless the user has asked for one.

use crate::message::Message;
use crate::settings::{KlipperLimit, Settings};
use crate::toolpath::layer::Toolpath;
use crate::toolpath::messages;

/// Does nothing for another firmware.
pub(super) fn keep_to_klipper_limit(
    toolpath: &mut Toolpath,
    settings: &Settings,
    warnings: &mut Vec<Message>,
) {
    let Some(limit) = settings.klipper_limit() else { return };
    let moves = toolpath.runs_mut().into_iter().flat_map(|(_, moves)| moves);
    match limit {
        KlipperLimit::Known(limit) => {
            let mut highest = 0;
            for step in moves {
                highest = highest.max(step.acceleration);
                step.acceleration = step.acceleration.min(limit as u16);
            }
            if f64::from(highest) > limit {
                warnings.push(messages::acceleration_lowered(highest.into(), limit as u32));
            }
        }
        KlipperLimit::LeftAlone => {
            for step in moves {
                step.acceleration = settings.printer.acceleration;
            }
            if settings.has_makers_code() {
                warnings.push(messages::acceleration_not_sent());
            }
        }
        KlipperLimit::Replaced => warnings.push(messages::acceleration_stays()),
    }
}
