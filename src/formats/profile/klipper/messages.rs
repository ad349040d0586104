//! What the import of a Klipper config can say: its errors and its warnings. An argument called
//! `section` or `option` is one of Klipper's names.

use crate::message::messages;

messages! { "klipper":
    // These follow the file's name.
    error(MalformedFile) bad_line(text: &str, line: u32) [line(line)] =
        "has \"{text}\" on line {line}, which is neither option: value nor a [section]. \
         Correct it there.";
    error(MalformedFile) not_a_number(option: &str, value: &str, line: u32) [line(line)] =
        "has \"{value}\" for {option} on line {line}. Write a plain number, with a decimal point.";
    error(LimitExceeded) includes_too_deep(limit: usize) =
        "is included through over {limit} other files.";

    error(MalformedFile) missing_option(option: &str, section: &str) =
        "The Klipper config has no {option} in [{section}]. Give the whole of printer.cfg.";
    error(MalformedFile) option_may_be_included(option: &str, section: &str, files: Vec<String>) =
        "The Klipper config has no {option} in [{section}]. It includes {files}, which Beadwork \
         was not given. Give those files together with it.";
    phrase in_config() = "From the Klipper config,";

    warning includes_not_followed(files: Vec<String>) =
        "The Klipper config includes {files}, which Beadwork was not given. If the bed, the \
         extruder or the limits are set there, give those files together with it.";
    warning unknown_bed(kinematics: &str) [setting("printer.width")] =
        "The Klipper config does not give the size of its {kinematics} printer. \
         Set [[printer.width]], [[printer.depth]] and [[printer.height]] yourself.";
    warning bed_out_of_reach(axis: &str, least: f64) [setting("gcode.prime")] =
        "The printer's {axis} goes down only to {least}, and Beadwork's bed starts at 0. \
         Keep the print clear of that edge, and turn [[gcode.prime]] off.";
    warning unknown_extruder() [setting("printer.nozzle")] =
        "The Klipper config gives no nozzle_diameter and filament_diameter in [extruder]. \
         Check [[printer.nozzle]] and [[filament.diameter]].";
    warning other_nozzle(config: f64, profile: f64) [setting("printer.nozzle")] =
        "The Klipper config has a {config} mm nozzle, and the profile is for {profile} mm. \
         The config's was taken, so check [[lineWidth]] and [[layerHeight]].";
    warning macro_not_called(name: &str) [setting("gcode.start")] =
        "The Klipper config has a macro {name}, which the start code does not call. \
         If your prints need it, add it to [[gcode.start]] with the parameters that it takes.";

    phrase left_to_klipper() =
        "Beadwork takes only the bed, the extruder and the limits of motion.";
}
