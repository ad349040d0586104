//! What the reader of CLI files can say. Each sentence follows the file's name.

use crate::message::messages;

messages! { "cli":
    error(TruncatedFile) cut_off_in_header() =
        "is cut off in its header. Export or download it again.";
    error(TruncatedFile) no_geometry_end() =
        "is cut off: it has no $$GEOMETRYEND. Export or download it again.";
    error(MalformedFile) no_units() =
        "has no $$UNITS in its header, so its size is unknown. Export it again.";
    error(MalformedFile) bad_command_before_layers(name: &str, parameters: &str) =
        "has \"$${name}/{parameters}\" before its first layer, whose numbers do not fit. \
         Export it again.";
    error(MalformedFile) bad_command(name: &str, parameters: &str, number: usize)
        [layer(number - 1)] =
        "has \"$${name}/{parameters}\" after $$LAYER number {number}, whose numbers do not fit. \
         Export it again.";
    error(MalformedFile) bad_record(kind: u16, offset: usize) =
        "has a record of kind {kind} at byte {offset} that cannot be read. Export it again.";
    warning fewer_layers_than_stated(stated: f64, held: usize) =
        "states {stated} layers and has {held}. It may be cut off.";
}
