//! Why a toolpath cannot be rebuilt. The caller puts the file's name before each sentence.

use crate::message::messages;

messages! { "rebuild":
    error(NothingToPrint) no_beads_for_solid() [setting("include")] =
        "has no beads to make a solid from. To use its skirt, support or purge lines, include \
         them.";
    error(NothingToPrint) too_little_plastic() [setting("solid.resolution")] =
        "has too little plastic to make a solid from at this resolution.";
    error(LimitExceeded) too_fine() [setting("solid.resolution")] =
        "is too large to rebuild this finely. Raise [[solid.resolution]].";
    warning walls_thickened(resolution: f64) [setting("solid.resolution")] =
        "is rebuilt at a resolution of {resolution} mm, so its thinnest walls are thickened to \
         that.";

    error(NothingToPrint) no_beads_for_points() [setting("include")] =
        "has no beads to take points from. To use its other moves, include them.";
    error(LimitExceeded) too_many_points(millions: f64, limit: usize) [setting("pointSpacing")] =
        "would give {millions} million points, and the limit is {limit} million. Raise \
         [[pointSpacing]].";
}
