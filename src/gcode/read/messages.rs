//! The errors and warnings of reading G-code.
//!
//! Each is a sentence without its subject: the caller puts the file's name first.

use crate::message::messages;

messages! { "gcode":
    error(EmptyFile) empty_file() = "is empty. Export or download it again.";
    error(EmptyFile) no_moves() =
        "has no moves. Check that it is G-code, and that the slicer finished writing it.";
    error(UnknownFormat) unknown_format() =
        "is not G-code that Beadwork reads. Use a .gcode, .bgcode or .gcode.3mf file.";

    error(UnknownFormat) archive_without_gcode() =
        "holds no G-code. If it is a project, export the sliced file from its slicer, or slice \
         it here.";
    error(InvalidSetting) no_such_plate(plate: u32, plates: Vec<u32>) [setting("plate")] =
        "has no plate {plate}. Set [[plate]] to one of [{plates}].";

    warning malformed_line(line: u32, text: &str) [line(line)] =
        "has a malformed line {line}, which was skipped: \"{text}\".";
    warning more_malformed_lines(count: usize) = "has {count:malformed line} more.";
    warning undeclared_relative_extrusion(line: u32) [line(line)] =
        "has relative extrusion but never says so with M83. It is read as relative; the printer \
         must be set to that.";
    warning g90_after_m83(line: u32) [line(line)] =
        "has G90 after M83, which makes Marlin 2 extrude absolutely. Its values are read as \
         relative.";
    warning no_plastic() = "has moves, but lays no plastic.";
    warning diameter_guessed(diameter: f64) [setting("filamentDiameter")] =
        "does not state its filament's diameter. Its beads suggest {diameter} mm; set \
         [[filamentDiameter]] if that is wrong.";
}
