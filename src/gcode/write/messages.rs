//! What the writer has to say. Only the user's own code can be at fault here.

use crate::message::messages;

messages! { "gcode":
    /// Stands where a file's name would, before an error of the reader.
    phrase in_user_code(key: &str) [setting(key)] = "The start or end code";
}
