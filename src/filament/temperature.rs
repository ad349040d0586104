//! Gives each move its temperature. Nothing else depends on that, so it is the last step.

use super::adhesion::raft;
use crate::section::SlicedObject;
use crate::settings::Settings;
use crate::toolpath::{Layer, Move, Toolpath};
use crate::work::parallel;

pub fn with_temperatures(cold: &Toolpath, solids: &[SlicedObject], settings: &Settings) -> Toolpath {
    let lift = raft::lift(&settings.adhesion, settings.first_layer_height, settings.layer_height);
    let temperature = |layer: usize, part: u16| {
        // A layer's height is rounded as the file states it.
        let (solid, z) = (&solids[usize::from(part)], f64::from(cold.layers[layer].z) - lift - 1e-3);
        match solid.specs.get(solid.layer_at(z)) {
            _ if layer == 0 => settings.temperature.first_layer_nozzle,
            Some(spec) if z > 0.0 => spec.settings.temperature.nozzle,
            _ => settings.temperature.nozzle,
        }
    };
    let layers = parallel::map(cold.layers.len(), |index| {
        let mut layer: Layer = cold.layers[index].clone();
        for moves in layer.moves.chunk_by_mut(|a, b| a.part == b.part) {
            let temperature = temperature(index, moves[0].part);
            moves.iter_mut().for_each(|step| step.temperature = temperature);
        }
        layer
    });
    let at = |moves: &[Move], temperature: u16| moves.iter().map(|&step| Move { temperature, ..step }).collect();
    let first = settings.temperature.first_layer_nozzle;
    let last = layers.iter().rev().find_map(|layer| layer.moves.last()).map_or(first, |step| step.temperature);
    Toolpath { mandrel: None, lead_in: at(&cold.lead_in, first), layers, lead_out: at(&cold.lead_out, last) }
}
