//! What can be wrong with a project file, or with the settings that are given for its parts.

use crate::message::messages;

messages! { "project":
    error(UnknownFormat) newer_version(name: &str, found: &str, known: u64) [file(name)] =
        "{name} is a project of version {found}, and this Beadwork reads up to {known}. Update \
         Beadwork.";
    warning changed_elsewhere(name: &str) [file(name)] =
        "{name} was changed by another program, so its settings are left out.";
    error(MalformedFile) damaged_cell() = "The unit cell is damaged. Save the project again.";
    error(MalformedFile) damaged_volume(name: &str) =
        "The volume {name} is damaged. Save the project again.";
    error(NothingToPrint) nothing_on_plate(name: &str, plate: u32) [file(name)] =
        "{name} has nothing to print on plate {plate}.";
    warning objects_left_out(name: &str, count: usize) [file(name)] =
        "{name} is taken as one model, without the {count:object} on other plates or not to be \
         printed.";
    warning settings_left_out(name: &str) [file(name)] =
        "{name} is taken as one model, without its author's print settings. Open it alone and \
         give it no placement to have those.";
    warning settings_for_filament(name: &str) [file(name)] =
        "The print settings in {name} are for filament, so they are left out.";
    phrase entry_of(name: &str) [file(name)] = "The project in {name}";
    phrase in_file(name: &str) [file(name)] = "In {name}:";

    error(InvalidArgument) nothing_to_save() = "Give at least one model to save.";
    error(InvalidSetting) part_is_no_object(index: usize, value: &str) [object(index)] =
        "parts.{index} must be an object of settings, not {value}.";
    error(InvalidSetting) no_such_part(index: usize, count: usize) [setting("parts")] =
        "There are settings for parts.{index}, but only {count:part}, counted from 0.";
}
