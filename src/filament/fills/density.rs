//! Makes the density that is laid the one that was asked for.
//!
//! The links along the walls add plastic, and in a small object a whole number of lines fits only
//! roughly. So a few layers are filled as a trial, the lines are moved apart until those hold the
//! right amount, and the beads' width makes up the rest. All layers of a height range then use that
//! one pitch, and so stand on one another.

use super::area::{Fill, FillArea};
use super::input::{LayerInput, ObjectExtent};
use super::patterns::fill_of;
use super::porosity::covered_area;
use crate::geometry::Region;
use crate::work::parallel;
use std::sync::OnceLock;

/// About this many layers are filled in a trial, and there are at most this many trials.
const TRIAL_LAYERS: usize = 8;
const MOST_TRIALS: usize = 6;
/// The pitch changes by no more than this factor, since skins must still bridge the lines.
const PITCH_RANGE: f64 = 1.7;
/// In mm. It keeps the pitch of a density near zero within the range of a region.
const WIDEST_PITCH: f64 = 10_000.0;
/// The most by which the beads are made thicker or thinner.
const FLOW_RANGE: f64 = 0.1;
/// An error this small is left.
const CLOSE_ENOUGH: f64 = 0.01;

/// How to lay a pattern so that it has its density.
#[derive(Clone, Copy)]
pub struct Calibration {
    /// The distance between parallel lines, in mm.
    pub pitch: f64,
    /// The share of the usual bead.
    pub flow: f64,
}

/// The calibration for layers that share their settings, or none if they stay hollow.
pub fn calibrate(layers: &[LayerInput], object: &ObjectExtent) -> Option<Calibration> {
    let LayerInput { settings, bead, .. } = *layers.last()?;
    let infill = &settings.infill;
    let fill = fill_of(infill.pattern);
    let without_trial = |pitch: f64| Some(Calibration { pitch, flow: 1.0 });
    if fill.as_ref().is_some_and(|fill| !fill.follows_density) || infill.is_solid() {
        return without_trial(bead.spacing());
    } else if let Some(gap) = infill.gap {
        return without_trial(bead.width + gap);
    } else if infill.density <= 0.0 {
        return None;
    }
    let nominal = (bead.spacing() * 100.0 / infill.density).min(WIDEST_PITCH);
    let samples = trial_layers(layers);
    let Some(fill) = fill.filter(|_| !samples.is_empty()) else {
        return without_trial(nominal);
    };

    let sample_area: f64 = samples.iter().flat_map(|layer| layer.areas).map(Region::area).sum();
    let wanted = sample_area * infill.density / 100.0;
    let laid_share = |pitch: f64| {
        let laid = parallel::each(&samples, |layer| trial(&fill, layer, object, pitch));
        laid.iter().sum::<f64>() / wanted
    };
    Some(search(nominal, bead.spacing(), laid_share))
}

/// A few of the layers that have infill, spread evenly.
fn trial_layers<'a>(layers: &'a [LayerInput<'a>]) -> Vec<&'a LayerInput<'a>> {
    let has_infill = |layer: &&LayerInput| layer.areas.iter().any(|area| !area.is_empty());
    let filled: Vec<&LayerInput> = layers.iter().filter(has_infill).collect();
    // An odd stride takes in both directions of a raster that turns.
    let stride = (filled.len() / TRIAL_LAYERS) | 1;
    filled.into_iter().skip(stride / 2).step_by(stride).collect()
}

/// The area that the pattern covers in one layer at this pitch.
fn trial(fill: &Fill, layer: &LayerInput, object: &ObjectExtent, pitch: f64) -> f64 {
    let once_per_layer = &OnceLock::new();
    let covered = |region: &Region| {
        let paths = (fill.lay)(&FillArea { region, layer, object, pitch, once_per_layer });
        covered_area(&paths, layer.bead)
    };
    layer.areas.iter().filter(|area| !area.is_empty()).map(covered).sum()
}

/// Looks for the pitch at which `laid_share`, what is laid over what is wanted, is 1.
fn search(nominal: f64, spacing: f64, laid_share: impl Fn(f64) -> f64) -> Calibration {
    let error = |share: f64| (share - 1.0).abs();
    let narrowest = (nominal / PITCH_RANGE).max(spacing);
    let mut pitch = nominal;
    let mut best_pitch = nominal;
    let mut best_share = f64::INFINITY;
    for _ in 0..MOST_TRIALS {
        let share = laid_share(pitch);
        if error(share) < error(best_share) {
            best_pitch = pitch;
            best_share = share;
        }
        // The links do not thin out with the lines, so the pitch must change by more than the
        // share.
        let next = (pitch * share.powf(1.2)).clamp(narrowest, nominal * PITCH_RANGE);
        if error(share) < CLOSE_ENOUGH || next == pitch {
            break;
        }
        pitch = next;
    }
    let is_close = error(best_share) < CLOSE_ENOUGH;
    let flow =
        if is_close { 1.0 } else { best_share.recip().clamp(1.0 - FLOW_RANGE, 1.0 + FLOW_RANGE) };
    Calibration { pitch: best_pitch, flow }
}
