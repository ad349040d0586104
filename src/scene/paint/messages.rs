//! What can be wrong with the code of a painted triangle.

use crate::message::messages;

messages! { "paint":
    error(MalformedFile) code_cut_off() = "The paint of a triangle is cut off.";
    error(MalformedFile) code_too_long() = "The paint of a triangle goes on after its last piece.";
    error(MalformedFile) code_not_hexadecimal() =
        "The paint of a triangle is not written in hexadecimal digits.";
    error(MalformedFile) code_has_fourth_side() =
        "The paint of a triangle splits a side that no triangle has.";
    error(LimitExceeded) code_too_deep(most: usize) =
        "The paint of a triangle splits it more than {most} times over.";
}
