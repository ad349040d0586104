//! What the writer has to say.

use crate::message::messages;

messages! { "gcode":
    /// Stands where a file's name would, before an error of the reader.
    phrase in_user_code(key: &str) [setting(key)] = "The start or end code";

    warning in_excluded_area(x: f64, y: f64) =
        "The print, its skirt or its priming line comes into the area that the printer's profile \
         excludes, at X{x} Y{y}. The head may strike something there. Move the print or shrink it.";
}
