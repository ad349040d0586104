//! Gives each move its temperature: that of a first layer, or of its object at its height.
//!
//! Nothing else depends on temperatures. So this is the last step, and a change of them takes all
//! the others from the cache.

use crate::section::SlicedObject;
use crate::settings::Settings;
use crate::toolpath::{Layer, Move, Toolpath};
use crate::work::parallel;

/// In mm. A layer's height is rounded as the file states it, so it is looked up this much lower.
const HEIGHT_ROUNDING: f64 = 1e-3;

/// A copy of a toolpath whose moves have no temperatures yet.
pub fn with_temperatures(
    toolpath: &Toolpath,
    objects: &[SlicedObject],
    settings: &Settings,
) -> Toolpath {
    let lift = settings.raft_lift();
    let first = settings.temperature.first_layer_nozzle;
    let layers = parallel::map(toolpath.layers.len(), |index| {
        let mut layer: Layer = toolpath.layers[index].clone();
        let z = f64::from(layer.z) - lift - HEIGHT_ROUNDING;
        let is_first = index == layer.pass_start;
        for moves in layer.moves.chunk_by_mut(|a, b| a.part == b.part) {
            let object = &objects[usize::from(moves[0].part)];
            let temperature = if is_first { first } else { temperature_at(z, object, settings) };
            for step in moves {
                step.temperature = temperature;
            }
        }
        layer
    });
    let last_move = layers.iter().rev().find_map(|layer| layer.moves.last());
    let last = last_move.map_or(first, |step| step.temperature);
    let lead_in = all_at(first, &toolpath.lead_in);
    let lead_out = all_at(last, &toolpath.lead_out);
    Toolpath { mandrel: None, lead_in, layers, lead_out }
}

/// `z` is measured from the object's base. A raft lies below that, and takes the job's temperature.
fn temperature_at(z: f64, object: &SlicedObject, job: &Settings) -> u16 {
    match object.specs.get(object.layer_at(z)) {
        Some(spec) if z > 0.0 => spec.settings.temperature.nozzle,
        _ => job.temperature.nozzle,
    }
}

fn all_at(temperature: u16, moves: &[Move]) -> Vec<Move> {
    moves.iter().map(|&step| Move { temperature, ..step }).collect()
}
