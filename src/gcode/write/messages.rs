//! What the writer has to say.

use crate::message::messages;

messages! { "gcode":
    /// Stands where a file's name would, before an error of the reader.
    phrase in_user_code(key: &str) [setting(key)] = "The start or end code";

    warning advance_set_by_code(stated: f64) [setting("filament.pressureAdvance")] =
        "[[filament.pressureAdvance]] ({stated}) is not used, because [[gcode.filamentStart]] sets \
         another. Take that command out of the code to use yours.";
    warning too_large_for_klipper(area: f64, limit: f64) [setting("lineWidth")] =
        "A bead has a cross-section of {area} mm². With this [[printer.nozzle]], Klipper stops the \
         print above {limit} mm², unless max_extrude_cross_section allows more. Use narrower lines \
         or thinner layers.";

    warning in_excluded_area(x: f64, y: f64) =
        "The print, its skirt or its priming line comes into the area that the printer's profile \
         excludes, at X{x} Y{y}. The head may strike something there. Move the print or shrink it.";
}
