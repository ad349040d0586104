//! The last steps of planning, which fit a toolpath to the machine that will run it.
//!
//! A planned toolpath goes in. It comes out with only the state that the firmware can be told,
//! with the moves of its pauses and dwells, and with its arcs. The G-code writer then has nothing
//! left to decide.

mod acceleration;
mod arcs;
mod excluded;
mod firmware;
mod laser;
mod pauses;
mod standby;

pub(crate) use excluded::reroute_approach;
pub(crate) use standby::{STANDBY_TEMPERATURE, count_standby_moves};

use super::layer::Toolpath;
use crate::message::{Message, Result, whole_engine};
use crate::settings::{Process, Settings};

/// Runs every finishing step. `settings` are as the machine's process reads them.
pub(crate) fn fit_to_machine(
    toolpath: &mut Toolpath,
    settings: &Settings,
    warnings: &mut Vec<Message>,
) -> Result<()> {
    let has_laser = settings.printer.process == Process::Deposition;
    firmware::limit_state(toolpath, settings);
    if settings.printer.excluded.is_empty() {
        pauses::insert_detours(toolpath, settings);
    } else {
        whole_engine!(excluded::keep_out(toolpath, settings))?;
    }
    acceleration::keep_to_klipper_limit(toolpath, settings, warnings);
    if has_laser {
        laser::insert_dwells(toolpath, settings);
    }
    // Arcs are noted by the indices of their moves, so no later step may insert any.
    arcs::fit(toolpath, settings, warnings);
    if has_laser {
        laser::meter_tracks(toolpath, settings);
    }
    if settings.printer.process == Process::Filament {
        standby::approach_at_standby(&mut toolpath.lead_in);
    }
    Ok(())
}
