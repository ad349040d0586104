//! Requests that the chosen machine cannot meet.

use crate::message::messages;

messages! { "slice":
    error(InvalidArgument) cell_needs_resin() =
        "Only a resin machine repeats a unit cell. Choose one, or leave the cell out.";
    error(InvalidArgument) no_beads_to_check() =
        "Only a print of beads can be checked against its model, not one of resin or powder.";
    error(InvalidSetting) no_such_plate(plate: u32, count: u32) [setting("plate")] =
        "There is no plate {plate}: the project has {count:plate}.";
    error(NothingToPrint) empty_plate(plate: u32) =
        "Plate {plate} has nothing to print. Put a part on it, or make one printable.";
}
