//! What can be wrong with a project file, or with the settings that are given for its parts.

use crate::message::messages;

messages! { "project":
    error(UnknownFormat) newer_version(name: &str, found: &str, known: u64) [file(name)] =
        "{name} is a project of version {found}, and this Beadwork reads version {known}. Update \
         Beadwork.";
    warning changed_elsewhere(name: &str) [file(name)] =
        "{name} was changed by another program, so its settings are left out.";
    error(MalformedFile) damaged_cell() = "The unit cell is damaged. Save the project again.";
    phrase entry_of(name: &str) [file(name)] = "The project in {name}";
    phrase in_file(name: &str) [file(name)] = "In {name}:";

    error(InvalidArgument) nothing_to_save() = "Give at least one model to save.";
    error(InvalidSetting) part_is_no_object(index: usize, value: &str) [object(index)] =
        "parts.{index} must be an object of settings, not {value}.";
    error(InvalidSetting) no_such_part(index: usize, count: usize) [setting("parts")] =
        "There are settings for parts.{index}, but only {count:part}, counted from 0.";
}
