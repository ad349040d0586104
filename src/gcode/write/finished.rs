//! Keeps a maker's code from striking what is finished, when objects are printed one by one. The
//! blocks of each layer go in, and an error that names the object may come out.
//!
//! The planned moves are clear by their order. Only such code can take the head anywhere else.

use super::messages;
use super::target::Target;
use crate::gcode::read::replay;
use crate::gcode::template::LayerBlocks;
use crate::geometry::{Outline, Point, convex_hull};
use crate::message::Result;
use crate::scene::head::{Head, Plastic};
use crate::toolpath::custom_code::Effects;
use crate::toolpath::{Layer, Move, MoveKind, Toolpath};
use glam::{Vec3, Vec3Swizzles};

struct Finished<'a> {
    name: &'a str,
    /// Its skirt, brim or raft, and all that is above those.
    plastic: Vec<Plastic>,
}

/// Refuses the first block of a layer that would carry the head into a finished object.
pub fn check_code(toolpath: &Toolpath, blocks: &[LayerBlocks], target: &Target) -> Result<()> {
    let head = Head::of(&target.settings);
    let layers = &toolpath.layers;
    let mut finished = Vec::new();
    for (index, layer) in layers.iter().enumerate().filter(|(_, layer)| layer.pass_start > 0) {
        let below = &layers[index - 1];
        if index == layer.pass_start {
            finished.push(Finished::of(&layers[below.pass_start..index], target));
        }
        let Some(&before) = layer.arrival(index).last().or(below.moves.last()) else { continue };
        let risen = Move { to: before.to.with_z(layer.z), ..before };
        let to_parking = &layer.moves[..layer.detour.map_or(0, |detour| detour.parked_after)];
        let parked = *to_parking.last().unwrap_or(&before);
        let blocks = &blocks[index];
        let pause = blocks.pause.as_deref().unwrap_or("");
        for (code, at) in [(&*blocks.before, before), (&blocks.after, risen), (pause, parked)] {
            let way = way_of(code, at, target);
            if let Some(object) = finished.iter().find(|object| object.is_struck(&way, &head)) {
                return Err(messages::code_strikes(object.name, index + 1));
            }
        }
    }
    Ok(())
}

/// The places through which some code takes the nozzle after the move `at`, and the way back.
fn way_of(code: &str, at: Move, target: &Target) -> Vec<Vec3> {
    if !Effects::of(code, &target.settings.temperature).moves_across {
        return Vec::new();
    }
    // Code that the reader refuses has no way to check.
    let moves = replay(code.as_bytes(), Some(at), b"").unwrap_or_default();
    let mut way: Vec<Vec3> = [at].iter().chain(&moves).map(|step| step.to).collect();
    let end = way[way.len() - 1];
    way.extend([end, at.to].map(|place| place.with_z(end.z.max(at.to.z))));
    way
}

impl<'a> Finished<'a> {
    fn of(layers: &[Layer], target: &Target<'a>) -> Self {
        let adhesion_top = target.settings.adhesion_top() + 1e-3;
        let low_count = layers.partition_point(|layer| f64::from(layer.z) < adhesion_top);
        let (low, high) = layers.split_at(low_count);
        let part = layers[0].moves.last().map_or(0, |step| usize::from(step.part));
        let plastic = [low, high].into_iter().filter_map(plastic_of).collect();
        Self { name: target.part_names[part], plastic }
    }

    fn is_struck(&self, way: &[Vec3], head: &Head) -> bool {
        way.windows(2).any(|ends| {
            let nozzle = Outline::around(&[ends[0].xy().as_dvec2(), ends[1].xy().as_dvec2()]);
            let z = ends[0].z.min(ends[1].z).into();
            self.plastic.iter().any(|plastic| head.strike(&nozzle, z, plastic).is_some())
        })
    }
}

/// `None` if there are no layers.
fn plastic_of(layers: &[Layer]) -> Option<Plastic> {
    let hull_of = |layer: &Layer| {
        let beads = layer.moves.windows(2).filter(|pair| pair[1].kind == MoveKind::Bead);
        convex_hull(beads.flatten().map(|step| Point::from(step.to.xy())))
    };
    let hull = convex_hull(layers.iter().flat_map(hull_of));
    Some(Plastic { outline: Outline::around(&hull), top: layers.last()?.z.into() })
}
