//! How much paste the moves take: the E of each bead, and whether the machine holds it all.
//!
//! A piston is far wider than a filament and moves far less, so its E needs finer steps.

use crate::filament::messages;
use crate::filament::motion_settings::MotionSettings;
use crate::io::text::rounded;
use crate::message::Message;
use crate::settings::{Filament, bead};
use crate::toolpath::{MoveKind, Toolpath};
use glam::Vec3Swizzles;

/// The steps of E in a millimetre.
const STEPS_PER_MM: f64 = 1e7;

/// Sets the E of every bead from its volume. Each gets at least one step.
pub fn set_amounts(toolpath: &mut Toolpath, piston: &Filament) {
    for (mut before, moves) in toolpath.runs_mut() {
        for step in moves {
            if step.kind == MoveKind::Bead {
                let length = f64::from(before.to.xy().distance(step.to.xy()));
                let section = bead::area(step.width.into(), step.height.into());
                let volume = section * length * piston.flow / 100.0;
                let steps = (volume / piston.area() * STEPS_PER_MM).round().max(1.0);
                step.filament = (steps / STEPS_PER_MM) as f32;
            }
            before = *step;
        }
    }
}

/// Names the layer in which the paste runs out, if it does.
pub fn capacity_warning(toolpath: &Toolpath, settings: &MotionSettings) -> Option<Message> {
    let capacity = settings.paste.capacity;
    let mut millilitres = 0.0;
    let mut runs_out_in = None;
    for (index, layer) in toolpath.layers.iter().enumerate() {
        let beads = layer.moves.iter().filter(|step| step.kind == MoveKind::Bead);
        let feed: f64 = beads.map(|bead| f64::from(bead.filament)).sum();
        millilitres += feed * settings.filament.area() / 1000.0;
        if millilitres > capacity && runs_out_in.is_none() {
            runs_out_in = Some(index + 1);
        }
    }
    Some(messages::paste_runs_out(rounded(millilitres), capacity, runs_out_in?))
}
