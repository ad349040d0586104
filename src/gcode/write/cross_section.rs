//! Foresees Klipper's stop at a bead that is too large for the nozzle: the planned toolpath goes
//! in, and a warning may come out. It is no error, since an owner can raise the limit.

use super::messages;
use super::target::Target;
use crate::io::text::rounded;
use crate::message::Message;
use crate::settings::{Flavour, bead};
use crate::toolpath::Toolpath;

/// Klipper's `max_extrude_cross_section` by default, in squares of the nozzle's diameter.
const USUAL_LIMIT: f64 = 4.0;

pub fn warning(toolpath: &Toolpath, target: &Target) -> Option<Message> {
    let settings = &target.settings;
    if target.flavour() != Flavour::Klipper || !target.melts_filament() {
        return None;
    }
    let limit = USUAL_LIMIT * settings.printer.nozzle.powi(2);
    let areas =
        toolpath.runs().flatten().map(|step| bead::area(step.width.into(), step.height.into()));
    let largest = areas.fold(0.0, f64::max) * settings.filament.flow / 100.0;
    (largest > limit).then(|| messages::too_large_for_klipper(rounded(largest), rounded(limit)))
}
