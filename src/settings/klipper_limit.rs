//! What a file does about Klipper's `max_accel`, which is both the acceleration of every move and
//! the limit that the printer's owner has set. Settings go in, and one of three ways comes out.

use super::gcode::Flavour;
use super::machine::Printer;
use super::motion::Acceleration;
use super::motion_limits::Planner;
use super::slice::Settings;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum KlipperLimit {
    /// In mm/s². The file stays within it, and ends by setting it again.
    Known(f64),
    /// The file sets no acceleration, so every move has the owner's.
    LeftAlone,
    /// The user has typed accelerations without a limit. The last of them stays.
    Replaced,
}

impl Settings {
    /// `None` for another firmware.
    pub(crate) fn klipper_limit(&self) -> Option<KlipperLimit> {
        if self.motion.planner == Planner::Klipper
            && let Some(limit) = self.motion.acceleration
        {
            return Some(KlipperLimit::Known(limit));
        }
        if self.gcode.flavour != Flavour::Klipper {
            return None;
        }
        let stock = self.machine.preset()["printer"]["acceleration"].as_u64();
        let stock = stock.unwrap_or(Printer::default().acceleration.into());
        let is_typed = u64::from(self.printer.acceleration) != stock
            || self.acceleration != Acceleration::default();
        // A profile's accelerations were chosen by someone who has not seen this printer.
        let is_asked_for = is_typed && !self.has_makers_code();
        Some(if is_asked_for { KlipperLimit::Replaced } else { KlipperLimit::LeftAlone })
    }
}
