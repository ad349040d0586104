//! What cutting a mesh can find out about it.

use crate::message::messages;

messages! { "section":
    warning overlapping_shells(name: &str) [file(name)] =
        "{name} has overlapping shells. They are united.";
}
