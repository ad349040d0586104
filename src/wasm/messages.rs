//! What the boundary says of arguments that are not what the package's types describe.

use crate::message::messages;

messages! { "wasm":
    error(InvalidArgument) not_an_index() =
        "The index of a part must be a whole number, counted from 0.";
    error(InvalidArgument) settings_not_json() =
        "The settings must be a plain object that JSON can hold.";
    error(InvalidArgument) not_a_file() =
        "A file must be given as a Uint8Array, an ArrayBuffer or {{ bytes, name }}.";
    error(InvalidArgument) placement_of_project(name: &str) [file(name), setting("parts")] =
        "{name} is a project of several parts. Place them with settings.parts.";
    error(InvalidArgument) bad_size_arguments() =
        "Give a name, a size in bytes, and \"model\", \"gcode\" or \"settings\".";
    error(InvalidArgument) bad_layer_index() =
        "A layer must be given as a whole number, counted from 0.";
    error(InvalidArgument) bad_preset_name(kind: &str) =
        "options.{kind} must be the name of a preset.";
    error(InvalidArgument) no_such_split() = "A model is split into \"objects\" or \"volumes\".";
    error(InvalidArgument) nothing_to_join() = "Give at least one model to join.";
    error(InvalidArgument) volumes_of_project() =
        "Only a single part has volumes to list. Open the project, and give one of its models.";
    error(InvalidArgument) repeated_file_name(name: &str) =
        "Each file in a zip needs a name of its own, and \"{name}\" is none.";
}
