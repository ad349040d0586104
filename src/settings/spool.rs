//! What follows from the filament that is loaded: the name of its type, and its pressure advance on
//! this printer.

use super::presets::Material;
use super::slice::Settings;
use super::tree::to_json;
use crate::io::text::one_line;

/// The nozzle, in mm, for which a printer states its pressure advance.
const REFERENCE_NOZZLE: f64 = 0.4;
/// The advance falls with this power of the nozzle's diameter. It fits the values that Prusa
/// publishes for the MK4 from 0.4 to 0.8 mm, and errs on the low side for finer nozzles.
const NOZZLE_EXPONENT: f64 = 1.5;

impl Settings {
    /// What printers, hosts and makers' code call the filament, such as `PETG` or `PA6-CF`.
    pub(crate) fn filament_type(&self) -> String {
        let stated = one_line(&self.filament.type_name);
        match self.material {
            _ if !stated.trim().is_empty() => stated.trim().to_owned(),
            Material::PlaSilk => "PLA".to_owned(),
            material => to_json(&material).as_str().unwrap_or("").to_owned(),
        }
    }

    /// The printer's pressure advance, fitted to the filament and the nozzle. `None` if the printer
    /// states none.
    pub(crate) fn estimated_advance(&self) -> Option<f64> {
        let for_nozzle = (REFERENCE_NOZZLE / self.printer.nozzle).powf(NOZZLE_EXPONENT);
        Some(self.printer.pressure_advance? * self.filament.advance_share / 100.0 * for_nozzle)
    }
}
