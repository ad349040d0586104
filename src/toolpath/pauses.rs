//! Which layers the print stops before.
//!
//! The settings list pauses by layer number, in any order. Planners need the opposite: for each
//! layer, its pause if it has one, to put in `Layer::pause_before`.

use super::messages;
use crate::message::Message;
use crate::settings::{Pause, PauseKind};

/// The pause before each of `layer_count` layers. A pause above the last layer gives a warning.
///
/// A layer has at most one pause, and a filament change wins, since it also stops the print.
pub(crate) fn pauses_by_layer(
    pauses: &[Pause],
    layer_count: usize,
    warnings: &mut Vec<Message>,
) -> Vec<Option<PauseKind>> {
    let mut kinds = vec![None; layer_count];
    for pause in pauses {
        let number = pause.layer as usize;
        match kinds.get_mut(number - 1) {
            Some(Some(PauseKind::FilamentChange)) => {}
            Some(kind) => *kind = Some(pause.kind),
            None => warnings.push(messages::pause_above_print(number, layer_count)),
        }
    }
    kinds
}
