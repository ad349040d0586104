//! What the readers of layer images can say. Each sentence follows the file's name.

use crate::message::messages;

messages! { "images":
    error(EmptyFile) empty_file() = "is empty. Export or download it again.";
    error(EmptyFile) no_layers() = "has no layers. Slice it again.";
    error(UnknownFormat) unknown_format() =
        "has no layer images that Beadwork reads. Use a .photons, .sl1, .sl1s or .goo file.";
    error(UnknownFormat) unknown_goo_version(version: &str) =
        "is a .goo file of version {version}, and Beadwork reads V3.0. Export it as that.";
    error(UnknownFormat) zip_without_job(entry: &str) =
        "is a zip package without the {entry} of an .sl1 file. Slice it again.";
    error(MalformedFile) bad_image_size(columns: u32, rows: u32, limit: u32) =
        "has layers of {columns} × {rows} pixels, and 1 to {limit} a side can be read.";
    error(MalformedFile) bad_pixel_size() =
        "states no usable size for its pixels or its layers. Slice it again.";
    error(MalformedFile) bad_totals() =
        "is damaged in its times or its volume. Export or download it again.";
    error(MalformedFile) damaged_layer(number: usize) [layer(number - 1)] =
        "is damaged in layer {number}. Export or download it again.";
    error(MalformedFile) missing_layer(number: usize) [layer(number - 1)] =
        "has no image of layer {number}. Export or download it again.";
    error(InvalidArgument) no_such_layer(index: usize, count: usize) [layer(index)] =
        "has only {count:layer}.";
}
