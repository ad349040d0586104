//! Makes the density that is laid the one that was asked for.
//!
//! The links along the walls add plastic, and in a small part a whole number of lines fits only roughly. So a few
//! layers are filled as a trial, the lines are moved apart until those hold the right amount, and the beads' width
//! makes up the rest. All layers then use that one pitch, and so stand on one another.

use super::{Field, Frame, LayerInput, covered, fill_of};
use crate::geometry::Region;
use crate::work::parallel;

const TRIAL_LAYERS: usize = 8;
const TRIES: usize = 6;
/// The lines of a narrow part are moved apart by no more than this, since skins must still bridge them.
const WIDEST: f64 = 1.7;
/// The most by which the beads are made thicker or thinner.
const FLOW_RANGE: f64 = 0.1;
/// An error this small is left.
const CLOSE_ENOUGH: f64 = 0.01;

#[derive(Clone, Copy)]
pub struct Dose {
    pub pitch: f64,
    /// The share of the usual bead.
    pub flow: f64,
}

/// The dose for layers that share their settings, or none if they stay hollow.
pub fn dose(layers: &[LayerInput], frame: &Frame) -> Option<Dose> {
    let last = layers.last()?;
    let (infill, bead) = (&last.settings.infill, last.bead);
    let fill = fill_of(infill.pattern);
    let plain = |pitch: f64| Some(Dose { pitch, flow: 1.0 });
    if fill.as_ref().is_some_and(|fill| !fill.follows_density) || infill.is_solid() {
        return plain(bead.spacing());
    } else if let Some(gap) = infill.gap {
        return plain(bead.width + gap);
    } else if infill.density <= 0.0 {
        return None;
    }
    let nominal = (bead.spacing() * 100.0 / infill.density).min(10_000.0);
    let filled: Vec<&LayerInput> =
        layers.iter().filter(|layer| layer.areas.iter().any(|area| !area.is_empty())).collect();
    let Some(fill) = fill.filter(|_| !filled.is_empty()) else { return plain(nominal) };

    // An odd stride takes in both directions of a raster that turns.
    let stride = (filled.len() / TRIAL_LAYERS) | 1;
    let trials: Vec<&LayerInput> = filled.into_iter().skip(stride / 2).step_by(stride).collect();
    let wanted = trials.iter().flat_map(|layer| layer.areas).map(Region::area).sum::<f64>() * infill.density / 100.0;
    let excess = |pitch: f64| {
        let laid = |&layer: &&LayerInput| -> f64 {
            let shared = &Default::default();
            let areas = layer.areas.iter().filter(|area| !area.is_empty());
            areas.map(|area| covered(&(fill.lay)(&Field { area, layer, shared, frame, pitch }), layer.bead)).sum()
        };
        parallel::each(&trials, laid).iter().sum::<f64>() / wanted
    };
    let (mut pitch, mut best) = (nominal, (nominal, f64::INFINITY));
    for _ in 0..TRIES {
        let excess = excess(pitch);
        if (excess - 1.0).abs() < (best.1 - 1.0).abs() {
            best = (pitch, excess);
        }
        let next = (pitch * excess.powf(1.2)).clamp((nominal / WIDEST).max(bead.spacing()), nominal * WIDEST);
        if (excess - 1.0).abs() < CLOSE_ENOUGH || next == pitch {
            break;
        }
        pitch = next;
    }
    let is_close = (best.1 - 1.0).abs() < CLOSE_ENOUGH;
    Some(Dose {
        pitch: best.0,
        flow: if is_close { 1.0 } else { best.1.recip().clamp(1.0 - FLOW_RANGE, 1.0 + FLOW_RANGE) },
    })
}
