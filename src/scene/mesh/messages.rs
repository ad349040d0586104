//! What repairing and splitting a mesh can say. The caller puts the model's name first, unless the
//! message has it as an argument.

use crate::message::messages;

messages! { "model":
    error(InvalidSetting) no_such_mesh(index: u32, count: usize) [setting("volumes")] =
        "A volume names mesh {index}, but the part's file has {count}, counted from 0.";
    error(NothingToPrint) no_solid_volume(name: &str) =
        "{name} has no solid volume, so there is nothing to print. Add one, or remove it.";
    error(EmptyFile) no_triangles() =
        "has no triangles. Check that something was selected when it was exported.";
    error(LimitExceeded) too_many_shells(name: &str, count: usize, limit: usize) [file(name)] =
        "{name} has {count} shells, and at most {limit} can be split. Print it whole.";
    warning not_finite_faces(count: usize) =
        "has {count:face} with a coordinate that is not a number, left out.";
    warning degenerate_faces(count: usize) = "has {count:face} with no area, left out.";
    warning duplicate_faces(count: usize) = "has {count:face} stored twice, used once.";
    warning stray_faces(count: usize) = "has {count:stray face} round no solid, left out.";
    warning flipped_faces(count: usize) = "has {count:flipped face} turned the right way out.";
    warning non_manifold_edges(count: usize) =
        "has {count:edge} shared by more than two faces. What touches there is joined.";
    warning open_edges(count: usize) =
        "has {count:open edge} round holes in its surface. \
         The holes are closed in each layer; check the preview.";
}
