//! The error of work that was stopped.

use crate::message::messages;

messages! { "work":
    error(Interrupted) interrupted() = "The call was interrupted.";
}
