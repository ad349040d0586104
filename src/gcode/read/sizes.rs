//! Layer heights, the filament's diameter and bead sizes, where the file does not state them.
//!
//! A layer is as high as it lies above the one that it stands on. With that height, a bead's
//! filament gives its width. A zero stands for "not stated" until it is filled in here.

use super::dialect::{THICK_DIAMETER, USUAL_DIAMETER};
use super::levelling::{HeightMap, height_map};
use super::messages;
use crate::message::Message;
use crate::settings::Filament;
use crate::toolpath::metering::{WIDEST_BEAD, complete_beads};
use crate::toolpath::{Layer, MoveKind, Toolpath, median, with_starts};
use crate::work::parallel;
use glam::{Vec3, Vec3Swizzles};
use std::collections::VecDeque;
use std::f64::consts::FRAC_PI_4;

/// In mm, for a print that has too few layers to tell.
const DEFAULT_HEIGHT: f32 = 0.2;
/// A step between layers that differs from the usual one by more, in mm, is uneven.
const UNEVEN_STEP: f32 = 0.015;

/// Fills in every missing size, and returns the filament's diameter.
pub fn complete(
    toolpath: &mut Toolpath,
    stated_diameter: Option<f64>,
    flow: f64,
    warnings: &mut Vec<Message>,
) -> f64 {
    complete_heights(&mut toolpath.layers);
    let diameter = stated_diameter.unwrap_or_else(|| likely_diameter(&toolpath.layers));
    if stated_diameter.is_none() && diameter != USUAL_DIAMETER {
        warnings.push(messages::diameter_guessed(diameter));
    }

    // The lead-in and the lead-out have no layer height.
    let layer_heights = toolpath.layers.iter().map(|layer| Some(layer.height));
    let run_heights: Vec<Option<f32>> =
        [None].into_iter().chain(layer_heights).chain([None]).collect();
    let mandrel = toolpath.mandrel;
    let filament = Filament { diameter, flow, ..Filament::default() };
    parallel::each(
        toolpath.runs_mut().into_iter().zip(run_heights),
        |((before, moves), height)| {
            complete_beads(before.to, moves, height, &filament, mandrel);
        },
    );
    diameter
}

fn complete_heights(layers: &mut [Layer]) {
    let rise = |from: f32, to: f32| ((to - from) * 1000.0).round() / 1000.0;
    let rises = layers.windows(2).map(|pair| rise(pair[0].z, pair[1].z));
    let usual = median(rises.filter(|&rise| rise > 0.0).collect());
    let fallback = usual.unwrap_or(DEFAULT_HEIGHT);
    let bases = bases(layers, fallback);
    for (layer, base) in layers.iter_mut().zip(bases).filter(|(layer, _)| layer.height == 0.0) {
        // So is the first layer of each object, where they are printed one after another.
        let is_on_bed = layer.z < base;
        let height = rise(if is_on_bed { 0.0 } else { base }, layer.z);
        // A Z offset, or a slicer that gives the middle of a layer, makes the first one unlikely.
        let likely = match usual {
            Some(usual) if is_on_bed => 0.6 * usual..=(2.5 * usual).max(0.4),
            Some(usual) => 0.001..=(4.0 * usual).max(0.6),
            None => 0.02..=2.0,
        };
        let height = if likely.contains(&height) { height } else { fallback };
        layer.height = height.min(WIDEST_BEAD as f32);
    }
}

/// A layer that a later one may stand on.
struct Footprint {
    z: f32,
    cells: HeightMap,
}

impl Footprint {
    /// Whether it is lower than `upper`, and under more than two thirds of it.
    fn carries(&self, upper: &Self) -> bool {
        let shared = || upper.cells.keys().filter(|cell| self.cells.contains_key(*cell)).count();
        self.z < upper.z && 3 * shared() > 2 * upper.cells.len()
    }
}

/// The top of the layer that each one stands on. That is the one before it, unless support has
/// layers of its own between those of the part, which shows as uneven steps.
fn bases(layers: &[Layer], usual_height: f32) -> Vec<f32> {
    let mut bases: Vec<f32> =
        [f32::MAX].into_iter().chain(layers.iter().map(|layer| layer.z)).collect();
    let is_uneven = |pair: &&[Layer]| {
        pair[1].height == 0.0 && (pair[1].z - pair[0].z - usual_height).abs() > UNEVEN_STEP
    };
    if layers.windows(2).filter(is_uneven).count() * 10 <= layers.len() {
        return bases;
    }
    // The last three layers, the latest first.
    let mut recent: VecDeque<Footprint> = VecDeque::new();
    for (layer, base) in layers.iter().zip(&mut bases) {
        let own = Footprint { z: layer.z, cells: height_map(layer) };
        if let Some(below) = recent.iter().find(|earlier| earlier.carries(&own)) {
            *base = below.z;
        }
        recent.truncate(2);
        recent.push_front(own);
    }
    bases
}

/// The usual filament, unless its beads would be narrower than any nozzle lays, by just the ratio
/// of its section to the thick one's.
fn likely_diameter(layers: &[Layer]) -> f64 {
    let usual_area = (FRAC_PI_4 * USUAL_DIAMETER * USUAL_DIAMETER) as f32;
    // A sample is enough: up to 500 beads of each of 20 layers.
    let mut widths = Vec::new();
    for layer in layers.iter().step_by(layers.len() / 20 + 1) {
        // The first move is skipped, since its start is in another layer.
        let moves = with_starts(Vec3::ZERO, &layer.moves).skip(1);
        let beads = moves.filter(|(_, step)| step.kind == MoveKind::Bead && step.filament > 0.0);
        for (from, bead) in beads.take(500) {
            let length = from.xy().distance(bead.to.xy());
            widths.push(bead.filament * usual_area / length / layer.height);
        }
    }
    let is_too_narrow = |width: f32| (0.11..0.19).contains(&width);
    if widths.len() >= 50 && median(widths).is_some_and(is_too_narrow) {
        THICK_DIAMETER
    } else {
        USUAL_DIAMETER
    }
}
