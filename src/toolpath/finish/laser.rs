//! Finishing for a deposition machine: time to cool between layers, and the metal in each track.

use crate::settings::Settings;
use crate::toolpath::layer::Toolpath;
use crate::toolpath::metering::meter;
use crate::toolpath::moves::{Move, MoveKind};
use crate::toolpath::rounding::round_dwell;

/// Starts each layer but the first with a dwell: a move that stays where it is, and only takes
/// time. A layer with a pause needs none.
pub(super) fn insert_dwells(toolpath: &mut Toolpath, settings: &Settings) {
    let seconds = round_dwell(settings.deposition.layer_dwell) as f32;
    for (before, layer) in toolpath.layers_mut().into_iter().skip(1) {
        if seconds > 0.0 && layer.detour.is_none() {
            let kind = MoveKind::Travel;
            let dwell = Move { kind, seconds, filament: 0.0, width: 0.0, height: 0.0, ..before };
            layer.moves.insert(0, dwell);
        }
    }
}

/// The file states no amounts, so each track holds what a reader works out from its size.
pub(super) fn meter_tracks(toolpath: &mut Toolpath, settings: &Settings) {
    for (before, moves) in toolpath.runs_mut() {
        for step in moves.iter_mut() {
            step.filament = 0.0;
        }
        meter(before.to, moves, &settings.filament);
    }
}
