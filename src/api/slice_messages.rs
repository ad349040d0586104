//! Requests that the chosen machine cannot meet.

use crate::message::messages;

messages! { "slice":
    error(InvalidArgument) cell_needs_resin() =
        "Only a resin machine repeats a unit cell. Choose one, or leave the cell out.";
    error(InvalidArgument) no_beads_to_check() =
        "Only a print of beads can be checked against its model, not one of resin or powder.";
}
