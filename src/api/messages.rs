//! What the jobs say of arguments that do not go together.

use crate::message::messages;

messages! { "decode":
    error(InvalidSetting) rebuilt_from_gcode_only(name: &str) [file(name), setting("output")] =
        "{name} is not G-code, and solids and points are rebuilt only from that.";
}
