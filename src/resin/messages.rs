//! The errors and warnings of resin prints. `name` is that of a model, and lengths are in mm.
//! Callers add which object a message is about.

use crate::message::{Message, messages};

messages! { "resin":
    error(InvalidArgument) no_cell_mesh() [setting("resin.cells.shape")] =
        "[[resin.cells.shape]] is set to your own mesh, and none was given. Choose a mesh for the \
         cell.";
    error(InvalidSetting) cell_mesh_too_large(name: &str, size: f64, largest: f64)
        [setting("resin.cells.size"), file(name)] =
        "{name} is {size} mm long, and a cell may be {largest} mm. Set [[resin.cells.size]].";
    error(InvalidSetting) cell_mesh_too_small(name: &str, fewest: f64)
        [setting("resin.cells.size"), file(name)] =
        "{name} is less than {fewest} pixels wide or {fewest} layers high. Make \
         [[resin.cells.size]] larger.";
    error(InvalidSetting) cell_too_small(fewest: f64) [setting("resin.cells.size")] =
        "The cell is less than {fewest} pixels wide or {fewest} layers high. Make \
         [[resin.cells.size]] larger.";

    warning stays_solid(name: &str) [setting("resin.hollow.thickness")] =
        "{name} stays solid: it has no room for a cavity and a drain hole within its walls.";
    warning no_drain_hole(name: &str) [setting("resin.hollow.holes")] =
        "{name} is hollow and has no drain hole, so liquid resin stays shut in it.";
    warning drain_holes_sealed(name: &str) [setting("support.style")] =
        "The plate seals the drain holes of {name}, so it will suck at the vat. Turn on support \
         to raise it.";

    error(NothingToPrint) nothing_lit() =
        "No pixel is lit: the model is thinner than a pixel, or the cells leave nothing of it.";
    phrase make_file_smaller() = "Use thicker layers or larger cells, or turn anti-aliasing off.";
    warning islands(count: usize, first_layer: usize, height: f64, remedy: Message)
        [layer(first_layer)] =
        "The layers have {count:island} with nothing beneath, the first at a height of {height} \
         mm. {remedy}";
    phrase turn_on_support() = "Turn on support, or rotate the model.";
    phrase turn_on_automatic_support() =
        "Turn on automatic support, or take away the blockers there.";
}
