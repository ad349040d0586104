//! The warnings about what a toolpath was asked to hold, and cannot.

use crate::message::messages;

messages! { "toolpath":
    warning pause_above_print(number: usize, layers: usize)
        [setting("gcode.pauses"), layer(number - 1)] =
        "The pause before layer {number} is left out, because the print ends with layer {layers}.";
    warning pause_above_top(height: f64, top: f64) [setting("gcode.pauses")] =
        "The pause at {height} mm is left out, because the print ends at {top} mm.";
    warning flavour_has_no_arcs() [setting("gcode.arcs")] =
        "The MakerBot flavour has no arcs, so curves are written as straight moves.";
    warning acceleration_lowered(asked: u32, limit: u32) [setting("motion.acceleration")] =
        "Accelerations of up to {asked} mm/s² were lowered to the printer's own limit of \
         {limit} mm/s², which is [[motion.acceleration]].";
    error(DoesNotFit) no_way_round(x: f64, y: f64) [setting("printer.excluded")] =
        "The nozzle cannot get to X{x} Y{y} without crossing an area of [[printer.excluded]]. \
         Move the parts to one side of that area.";
    warning acceleration_not_sent() [setting("motion.acceleration")] =
        "The profile's accelerations are left out, since they could be above this printer's \
         max_accel. Every move has that instead. To use them, import your printer.cfg as well, or \
         give its max_accel as [[motion.acceleration]].";
    warning acceleration_stays() [setting("motion.acceleration")] =
        "Klipper takes your accelerations in place of its max_accel, and keeps the last one until \
         it restarts. To have the limit kept and set back, import your printer.cfg, or give it as \
         [[motion.acceleration]] with [[motion.planner]] on Klipper.";
}
