//! What the writer has to say.

use crate::message::messages;

messages! { "gcode":
    /// Stands where a file's name would, before an error of the reader.
    phrase in_user_code(key: &str) [setting(key)] = "The start or end code";
    phrase in_layer_code() [setting("gcode.afterLayer")] = "The code of a layer or a pause";

    error(DoesNotFit) code_strikes(name: &str, layer: usize) [setting("sequence")] =
        "In layer {layer}, the printer's code for a layer change, a pause or the next object would \
         carry the print head into {name}, which is finished. Change that code, move the parts, or \
         print layer by layer.";

    warning advance_set_by_code(stated: f64) [setting("filament.pressureAdvance")] =
        "[[filament.pressureAdvance]] ({stated}) is not used, because [[gcode.filamentStart]] sets \
         another. Take that command out of the code to use yours.";
    warning too_large_for_klipper(area: f64, limit: f64) [setting("lineWidth")] =
        "A bead has a cross-section of {area} mm². With this [[printer.nozzle]], Klipper stops the \
         print above {limit} mm², unless max_extrude_cross_section allows more. Use narrower lines \
         or thinner layers.";
}
