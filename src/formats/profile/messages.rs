//! What an import can say: its errors, its warnings, and the reasons for which it leaves keys out.
//! An argument called `key` is the other slicer's, and one called `path` is a setting of ours.

use crate::message::{Message, messages};

messages! { "profile":
    // Files. All but the first follow the file's name.
    error(InvalidArgument) no_files() = "Give at least one profile to import.";
    error(EmptyFile) empty_file() = "is empty. Export the profile again.";
    error(UnknownFormat) no_presets() =
        "holds no printer, print or filament preset. \
         Give a PrusaSlicer .ini, or an OrcaSlicer .json or bundle.";
    error(MalformedFile) bad_line(text: &str, line: u32) [line(line)] =
        "has \"{text}\" on line {line}, which is neither key = value nor a [section]. \
         Correct it there.";
    error(UnknownFormat) no_embedded_settings() =
        "is G-code without its printer's settings. Only PrusaSlicer, Orca and Bambu Studio leave \
         them in a file. Give a whole file that one of those has sliced, or a profile.";
    error(TruncatedFile) embedded_cut_off() =
        "is cut off in the middle of its settings. Export or download it again.";
    phrase in_entry(name: &str) = "holds {name}, which";

    // Presets. `kind` is a `Kind`'s name.
    error(InvalidArgument) unknown_preset(kind: &str, name: &str) =
        "The files have no {kind} preset \"{name}\".";
    error(InvalidArgument) misspelt_preset(kind: &str, name: &str, nearest: &str) =
        "The files have no {kind} preset \"{name}\". Did you mean \"{nearest}\"?";
    error(MalformedFile) inherits_from_itself(name: &str) =
        "The preset \"{name}\" inherits from itself. Correct its \"inherits\".";
    error(LimitExceeded) inherits_too_deep(name: &str, limit: usize) =
        "The preset \"{name}\" inherits through over {limit} others.";
    error(UnknownFormat) no_known_keys() =
        "The profile has no setting of PrusaSlicer or OrcaSlicer that Beadwork knows.";
    error(UnknownFormat) resin_printer() =
        "The profile is for a resin printer. Only those of filament printers can be imported.";
    warning preset_guessed(count: usize, kind: &str, name: &str) =
        "There are {count} {kind} presets, and \"{name}\" was taken. \
         Choose another if that is not yours.";
    warning missing_parent(name: &str) =
        "The profile inherits from \"{name}\", which is in none of the files, so that preset's \
         values are missing. Import its file too, or check the settings.";
    warning several_extruders() =
        "The profile has several extruders. The first one's values were taken.";
    warning not_carried(key: &str, value: &str, reason: Message) =
        "{key} = {value} was not carried over. {reason}";

    // Why any key may be left out
    phrase no_such_setting() = "Beadwork has no such setting.";
    phrase no_such_choice(path: &str) [setting(path)] = "[[{path}]] has no such choice.";
    phrase covered_by(path: &str, value: f64) [setting(path)] =
        "[[{path}]] ({value}) holds for this too.";
    phrase parent_not_given() = "This preset is in none of the files.";
    phrase not_a_flag() = "It must be 0 or 1.";
    phrase not_a_number() = "It is not a number.";
    phrase decimal_comma() = "It has two values for one extruder. Write decimals with a point.";
    phrase percentage_of_nothing() = "The profile does not say what it is a percentage of.";
    /// In place of a password or the like.
    phrase hidden_value() = "(hidden)";

    // Why a printer's key is left out
    phrase no_z_offset() = "Beadwork has no Z offset. Set it on the printer before you print.";
    phrase no_volumetric_e() =
        "Beadwork gives E in mm of filament. Turn volumetric E off with M200 D0.";
    phrase not_corners() [setting("printer.excluded")] =
        "It is not a list of corners such as 0x0,18x0,18x28. \
         Check the bed's size and [[printer.excluded]].";
    phrase no_bed_area() [setting("printer.width")] =
        "It encloses no area. Enter the bed's size yourself.";
    phrase unknown_firmware() [setting("gcode.flavour")] =
        "Beadwork does not write for this firmware. Check [[gcode.flavour]].";
    phrase unknown_thumbnail_format() [setting("gcode.thumbnails")] =
        "Only PNG, QOI, JPG and COLPIC thumbnails are written, so the printer may show none.";
    phrase no_firmware_retraction() [setting("retraction.length")] =
        "Beadwork retracts by itself. Check [[retraction.length]].";
    phrase klipper_limit() =
        "Klipper's limit is in printer.cfg. It only caps the other accelerations here.";

    // Why a print's key is left out
    phrase one_skin_pattern() [setting("skin.pattern")] =
        "[[skin.pattern]] holds for both top and bottom.";
    phrase no_partial_brim() [setting("adhesion.style")] =
        "Beadwork's brim goes round every outline or none. Choose it in [[adhesion.style]].";
    phrase one_adhesion_style(style: &str) [setting("adhesion.style")] =
        "[[adhesion.style]] is one of them only, and the {style} was taken.";

    // What would have shown in the print
    warning not_honoured(what: Message, key: &str, value: &str) =
        "The profile asks for {what}, which Beadwork does not do ({key} = {value}).";
    warning other_pattern(pattern: &str, path: &str) [setting(path)] =
        "Beadwork has no \"{pattern}\" pattern, so another is used. Check [[{path}]].";
    phrase script() = "a script that reworks the file";
    phrase substitutions() = "replacements in the finished G-code";
    phrase role_code() = "code at each change between walls, infill and the like";
    phrase fuzzy_skin() = "fuzzy skin";
    phrase draft_shield() = "a draught shield";
    phrase reshaped_overhangs() = "overhangs to be filled in underneath";
    phrase polyholes() = "round holes to be made polygons";
    phrase hole_compensation() = "holes of another size than the model's";
    phrase shrinkage() = "the model to be scaled against shrinkage";
    phrase slicing_mode() = "holes to be closed, or overlaps left empty";
    phrase combined_infill() = "infill in thicker layers than the walls";
    phrase extra_wall() = "an extra wall on every other layer";
    phrase restart_extra() = "another length to be fed after a retraction than was pulled back";
    phrase extruder_offset() = "the whole print to be shifted by the nozzle's offset";
    phrase adaptive_advance() = "a pressure advance that changes with the flow";
    phrase input_shaping() = "its own input shaping to be sent to the printer";
    phrase smooth_time_lapse() = "a smooth time-lapse, with a tower";
    phrase clump_detection() = "the nozzle to be probed for clumps";
    phrase first_layer_scan() = "the first layer to be scanned";

    // Custom code
    warning no_start_code(machine: &str) [setting("gcode.start")] =
        "The profile has no start code. That of the machine \"{machine}\" is used: \
         check that it suits your printer.";
    warning does_not_home() [setting("gcode.start")] =
        "The start code has neither G28 nor a macro. \
         Add G28 to [[gcode.start]], unless your printer homes by itself before each print.";
    phrase only_for_code() = "Beadwork has no such setting, but keeps it for the profile's G-code.";
    phrase needs_imported_printer() [setting("gcode.language")] =
        "A filament's code is run only with the code of an imported printer.";
}
