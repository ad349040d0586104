//! What can be wrong with a build. `size` is a model's longest side in mm, and `scale` is in
//! percent.

use crate::message::messages;

messages! { "build":
    error(InvalidArgument) no_part_to_copy(index: usize, count: usize) =
        "The build has no part {index} to fill the bed with: it has {count:part}, counted from 0.";
    error(InvalidArgument) not_printable(name: &str) =
        "{name} is set not to be printed, so the bed cannot be filled with it. Turn it on first.";

    warning other_plates(plate: u32, plates: u32, count: usize) [setting("plate")] =
        "This is plate {plate} of {plates}, which leaves out {count:part}. Set [[plate]] to slice \
         each of the others.";
    warning maybe_in_metres(name: &str, size: f64, scale: f64) [setting("placement.scale")] =
        "{name} is only {size} mm across. If it was saved in metres, set [[placement.scale]] to \
         {scale}%.";
    warning maybe_in_inches(name: &str, size: f64, scale: f64) [setting("placement.scale")] =
        "{name} is only {size} mm across. If it was saved in inches, set [[placement.scale]] to \
         {scale}%.";
}
