//! The errors of reading binary G-code. The caller puts the file's name before each.

use crate::message::messages;

messages! { "bgcode":
    error(TruncatedFile) cut_off() = "is cut off. Export or download it again.";
    error(UnknownFormat) unknown_version() =
        "is binary G-code of a version that Beadwork does not know. Export it as plain G-code.";
    error(MalformedFile) damaged(byte: usize) =
        "is damaged at byte {byte}. Export or download it again.";
}
