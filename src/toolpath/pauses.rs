//! Which layers the print stops before.
//!
//! The settings list pauses by layer number or by height, in any order. Planners need the opposite:
//! for each layer, its pause if it has one, to put in `Layer::pause_before`.

use super::messages;
use crate::io::text::rounded;
use crate::message::Message;
use crate::settings::{Pause, PauseKind};

/// In mm. Other slicers store a layer's height in single precision, so 0.6 may be 0.60000002.
const HEIGHT_TOLERANCE: f64 = 1e-3;

/// The pause before each of the layers with these `tops`. One above the last gives a warning.
///
/// A layer has at most one pause, and a filament change wins, since it also stops the print.
pub(crate) fn pauses_by_layer(
    pauses: &[Pause],
    tops: &[f64],
    warnings: &mut Vec<Message>,
) -> Vec<Option<PauseKind>> {
    let mut kinds = vec![None; tops.len()];
    for pause in pauses {
        let index = match pause.height {
            Some(height) => tops.iter().take_while(|&&top| top < height - HEIGHT_TOLERANCE).count(),
            None => pause.layer as usize - 1,
        };
        match (kinds.get_mut(index), pause.height) {
            (Some(Some(PauseKind::FilamentChange)), _) => {}
            (Some(kind), _) => *kind = Some(pause.kind),
            (None, Some(height)) => {
                let top = tops.iter().copied().fold(0.0, f64::max);
                warnings.push(messages::pause_above_top(rounded(height), rounded(top)));
            }
            (None, None) => warnings.push(messages::pause_above_print(index + 1, tops.len())),
        }
    }
    kinds
}
