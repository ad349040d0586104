//! What can be wrong with a plate, an object or a volume.

use crate::message::{Message, messages};

messages! { "scene":
    error(InvalidArgument) wrong_object_count(count: usize, most: usize) =
        "Give from 1 to {most} models to slice, not {count}.";
    error(InvalidArgument) volume_takes_no_settings(name: &str) =
        "{name} has settings, which only a solid or a modifier can have.";
    error(InvalidSetting) not_a_volume_key(name: &str, key: &str, allowed: Vec<&str>)
        [setting(key)] =
        "{name} cannot have its own {key}. A volume can have only [[{allowed}]].";
    error(InvalidArgument) no_face_direction() =
        "The direction of a face must be three numbers that are not all zero.";

    error(DoesNotFit) too_large(name: &str, size: Message, room: Message, percent: f64) =
        "{name} is {size}, too large for the printer's bed and height of {room}. Scale it to \
         {percent}% or less, rotate it, or choose a larger printer.";
    error(NothingToPrint) too_small(name: &str, size: Message) =
        "{name} is {size}, too small or too flat to print. If it was saved in metres, scale it by \
         1000 (to 100000%).";
    phrase size(x: f64, y: f64, z: f64) = "{x} × {y} × {z} mm";

    error(DoesNotFit) off_the_bed(name: &str, distance: f64, advice: Message) =
        "{name} reaches {distance} mm beyond the edge of the bed. {advice}.";
    error(DoesNotFit) in_excluded_area(
        name: &str, left: f64, right: f64, front: f64, back: f64, advice: Message
    ) = "{name} reaches into an area of the bed that the printer excludes, within X {left} to \
         {right} and Y {front} to {back}. {advice}.";
    phrase scale_down() = "Scale it down, or choose a larger printer";
    phrase move_to_centre() = "Move it toward the centre";
    phrase arrange_parts() = "Move it, arrange the parts, or print fewer at once";
}
