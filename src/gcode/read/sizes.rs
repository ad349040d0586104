//! Layer heights and bead sizes, where the file does not state them.

use super::layers::cover;
use crate::message::Message;
use crate::settings::{Filament, bead};
use crate::toolpath::{Layer, Mandrel, Move, MoveKind, Toolpath, median, true_shift, with_starts};
use crate::work::parallel;
use glam::{Vec3, Vec3Swizzles};
use std::f64::consts::FRAC_PI_4;

const USUAL_HEIGHT: f32 = 0.2;
/// For machines that only switch the extruder on and off.
const UNMETERED_WIDTH: f32 = 0.5;
/// Below this length, in mm, the rounding of a move's numbers swamps its width.
const SHORT: f32 = 0.1;
/// In mm. Anything more is a purge into the air, not a bead.
const WIDEST: f64 = 20.0;

/// Returns the filament's diameter.
pub fn complete(toolpath: &mut Toolpath, stated_diameter: Option<f64>, flow: f64, warnings: &mut Vec<Message>) -> f64 {
    complete_heights(&mut toolpath.layers);
    let diameter = stated_diameter.unwrap_or_else(|| likely_diameter(&toolpath.layers));
    if stated_diameter.is_none() && diameter != 1.75 {
        warnings.push(Message::unnamed(format!(
            "does not state its filament's diameter. Its beads suggest {diameter} mm; set filamentDiameter \
             if that is wrong."
        )));
    }
    let heights: Vec<Option<f32>> =
        [None].into_iter().chain(toolpath.layers.iter().map(|layer| Some(layer.height))).chain([None]).collect();
    let (mandrel, filament) = (toolpath.mandrel, Filament { diameter, flow, ..Filament::default() });
    parallel::each(toolpath.runs_mut().into_iter().zip(heights), |((before, moves), height)| {
        complete_beads(before.to, moves, height, &filament, mandrel);
    });
    diameter
}

fn complete_heights(layers: &mut [Layer]) {
    let rise = |from: f32, to: f32| ((to - from) * 1000.0).round() / 1000.0;
    let usual = median(layers.windows(2).map(|pair| rise(pair[0].z, pair[1].z)).filter(|&rise| rise > 0.0).collect());
    let bases = bases(layers, usual.unwrap_or(USUAL_HEIGHT));
    for (layer, below) in layers.iter_mut().zip(bases) {
        let on_the_bed = layer.z < below;
        let height = rise(if on_the_bed { 0.0 } else { below }, layer.z);
        // A Z offset, or a slicer that gives the middle of a layer, makes the first height unlikely.
        let likely = match usual {
            Some(usual) if on_the_bed => 0.6 * usual..=(2.5 * usual).max(0.4),
            Some(usual) => 0.001..=(4.0 * usual).max(0.6),
            None => 0.02..=2.0,
        };
        if layer.height == 0.0 {
            layer.height =
                if likely.contains(&height) { height } else { usual.unwrap_or(USUAL_HEIGHT) }.min(WIDEST as f32);
        }
    }
}

/// The top of the layer that each one stands on. That is the one before it, unless support has layers of its own
/// between those of the part, which shows as uneven steps.
fn bases(layers: &[Layer], usual: f32) -> Vec<f32> {
    let mut bases: Vec<f32> = [f32::MAX].into_iter().chain(layers.iter().map(|layer| layer.z)).collect();
    let uneven =
        layers.windows(2).filter(|pair| pair[1].height == 0.0 && (pair[1].z - pair[0].z - usual).abs() > 0.015);
    if uneven.count() * 10 <= layers.len() {
        return bases;
    }
    let mut recent = std::collections::VecDeque::new();
    for (layer, base) in layers.iter().zip(&mut bases) {
        let own = cover(layer);
        let holds = |(z, earlier): &&(f32, rustc_hash::FxHashMap<_, _>)| {
            *z < layer.z && 3 * own.keys().filter(|cell| earlier.contains_key(*cell)).count() > 2 * own.len()
        };
        *base = recent.iter().find(holds).map_or(*base, |(z, _)| *z);
        recent.truncate(2);
        recent.push_front((layer.z, own));
    }
    bases
}

/// Of the two common filaments, 1.75 mm unless its beads would be narrower than any nozzle lays.
fn likely_diameter(layers: &[Layer]) -> f64 {
    let sample = layers.iter().step_by(layers.len() / 20 + 1).flat_map(|layer| {
        let beads = with_starts(Vec3::ZERO, &layer.moves)
            .skip(1)
            .filter(|(_, step)| step.kind == MoveKind::Bead && step.filament > 0.0);
        beads.take(500).map(|(from, bead)| {
            bead.filament * (FRAC_PI_4 * 1.75 * 1.75) as f32 / from.xy().distance(bead.to.xy()) / layer.height
        })
    });
    let widths: Vec<f32> = sample.collect();
    if widths.len() >= 50 && median(widths).is_some_and(|width| (0.11..0.19).contains(&width)) { 2.85 } else { 1.75 }
}

/// Completes beads that are in no layer of a flat print, or whose sizes are known.
pub fn meter(from: Vec3, moves: &mut [Move], filament: &Filament) {
    complete_beads(from, moves, None, filament, None);
}

fn complete_beads(
    mut from: Vec3,
    moves: &mut [Move],
    layer_height: Option<f32>,
    filament: &Filament,
    mandrel: Option<Mandrel>,
) {
    let (filament_area, mut last_width) = (filament.area(), None);
    for step in moves {
        let (start, end) = (std::mem::replace(&mut from, step.to), step.to);
        let length = || true_shift(mandrel, start, end).xy().length();
        if step.kind != MoveKind::Bead {
            last_width = None;
            continue;
        }
        if step.height == 0.0 {
            step.height = layer_height.unwrap_or(step.to.z.clamp(0.1, 0.6));
        }
        if step.filament == 0.0 {
            step.width = if step.width > 0.0 { step.width } else { UNMETERED_WIDTH.max(step.height) };
            let area = bead::area(step.width.into(), step.height.into()).max(0.0) * filament.flow / 100.0;
            step.filament = (area * f64::from(length()) / filament_area) as f32;
        } else if step.width == 0.0 {
            let area = f64::from(step.filament) * filament_area / f64::from(length());
            step.width = last_width
                .filter(|_| length() < SHORT)
                .unwrap_or(bead::width(area, step.height.into()).min(WIDEST) as f32);
        }
        last_width = Some(step.width);
    }
}
