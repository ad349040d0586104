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
        let indices = layers_of(pause, tops);
        match (&indices[..], pause.height) {
            ([], Some(height)) => {
                let top = tops.iter().copied().fold(0.0, f64::max);
                warnings.push(messages::pause_above_top(rounded(height), rounded(top)));
            }
            ([], None) => {
                warnings.push(messages::pause_above_print(pause.layer as usize, tops.len()))
            }
            _ => {}
        }
        for index in indices {
            if kinds[index] != Some(PauseKind::FilamentChange) {
                kinds[index] = Some(pause.kind);
            }
        }
    }
    kinds
}

/// A number is of one layer of the file. A height is reached again by each object that is printed
/// on its own and is that tall.
fn layers_of(pause: &Pause, tops: &[f64]) -> Vec<usize> {
    let is_paused = |&index: &usize| {
        let Some(height) = pause.height else { return index + 1 == pause.layer as usize };
        let reaches = |index: usize| tops[index] >= height - HEIGHT_TOLERANCE;
        let starts_on_bed = index == 0 || tops[index] <= tops[index - 1];
        reaches(index) && (starts_on_bed || !reaches(index - 1))
    };
    (0..tops.len()).filter(is_paused).collect()
}
