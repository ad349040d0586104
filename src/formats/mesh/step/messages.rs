//! What the STEP reader can say. Each sentence follows the file's name, which the caller adds.

use crate::message::{Message, messages};

messages! { "step":
    error(TruncatedFile) cut_off() =
        "is cut off before the end of its data. Export or download it again.";
    error(MalformedFile) bad_statement(text: &str) =
        "has \"{text}\", which is no statement of a STEP file. Export it again.";
    error(MalformedFile) repeated_entity(id: u64) = "has two entities #{id}. Export it again.";
    error(MalformedFile) missing_entity(id: u64) =
        "refers to the entity #{id}, which is not in it. Export it again.";
    error(MalformedFile) bad_entity(id: u64, kind: &str, wanted: Message) =
        "is damaged in the entity #{id} ({kind}), which lacks {wanted}. Export it again.";
    phrase a_number() = "a usable number";
    phrase a_list() = "a list of the right length";
    phrase a_reference() = "a reference";
    phrase a_direction() = "a direction";
    phrase sound_knots() = "knots that fit its points";
    error(UnknownFormat) unknown_entity(id: u64, kind: &str) =
        "uses {kind} (#{id}), which Beadwork cannot mesh. Export it as 3MF or STL.";
    error(LimitExceeded) nested_too_deep(id: u64, limit: usize) =
        "nests the entity #{id} more than {limit} deep, or inside itself. Export it again.";
    error(LimitExceeded) too_many_solids(limit: usize) =
        "places more than the limit of {limit} solids. Export only the parts to be printed.";
    error(LimitExceeded) face_too_large(metres: f64) =
        "has a curved face that is longer than {metres} m. Check its unit, and export it again.";
    error(LimitExceeded) too_much_work() =
        "takes more work to mesh than a file of its size is allowed. Export it as 3MF or STL.";
    error(EmptyFile) no_solids() =
        "has no solids with exact faces, at most sketches or facets. Export it as 3MF or STL.";
    error(EmptyFile) only_references() =
        "is an assembly whose parts are in other files. Export it as a single file.";
    warning parts_elsewhere(count: usize) =
        "refers to {count:part} in other files, left out. Export it as a single file.";
    warning surfaces_left_out(count: usize) =
        "has {count:surface} with no thickness beside its solids, left out.";
    warning facets_left_out(count: usize) =
        "has {count:shape} made of facets or trimmed surfaces, left out. Export it as 3MF or STL.";
    warning no_unit() = "states no unit of length, and is read in millimetres.";
    warning faces_patched(count: usize, part: &str, id: u64) =
        "has {count:face} of \"{part}\" that could not be meshed truly, the first #{id}. Any \
         gaps are closed with flat patches. Check the preview, or export it as 3MF or STL.";
}
