//! Keeps travel out of the bed's excluded areas: finished moves go in, and those that would cross
//! an area come out in pieces that go round it.
//!
//! Beads need none of this, since nothing is planned in those areas.

use super::pauses;
use crate::geometry::Point;
use crate::message::Result;
use crate::scene::Bed;
use crate::scene::route::Router;
use crate::settings::Settings;
use crate::toolpath::layer::Toolpath;
use crate::toolpath::messages;
use crate::toolpath::moves::{Move, MoveKind};
use crate::toolpath::rounding::as_written;
use glam::{Vec3, Vec3Swizzles};

/// Pauses get their detours in between, since they park where the print does, and travel too.
pub(super) fn keep_out(toolpath: &mut Toolpath, settings: &Settings) -> Result<()> {
    let router = Router::of(Bed::of(&settings.printer));
    move_parking(&mut toolpath.lead_out, &router);
    pauses::insert_detours(toolpath, settings);
    reroute(toolpath, &router)
}

/// Moves the place where the nozzle parks to the nearest one that is not excluded.
fn move_parking(lead_out: &mut [Move], router: &Router) {
    if let [.., lift, park] = lead_out
        && lift.to.xy() != park.to.xy()
    {
        let place = router.nearest_free(park.to.xy().as_dvec2());
        park.to = place.map_or(lift.to, |place| at_height(place, park.to.z));
    }
}

/// Reroutes every travel but the first, whose start only the start code knows.
fn reroute(toolpath: &mut Toolpath, router: &Router) -> Result<()> {
    let lead_in = &mut toolpath.lead_in;
    let first_known = first_across(lead_in).map_or(lead_in.len(), |index| index + 1);
    let mut at = lead_in[..first_known].last().map(|step| step.to).unwrap_or_default();
    let mut rest = lead_in.split_off(first_known);
    reroute_run(&mut rest, &mut at, router)?;
    lead_in.extend(rest);

    for layer in &mut toolpath.layers {
        let split = reroute_run(&mut layer.moves, &mut at, router)?;
        if let Some(detour) = &mut layer.detour {
            let added_before = |end: usize| split.iter().filter(|&&index| index < end).count();
            detour.parked_after += added_before(detour.parked_after);
            detour.move_count += added_before(detour.move_count);
        }
    }
    reroute_run(&mut toolpath.lead_out, &mut at, router).map(drop)
}

/// Reroutes the first travel, from where the start code has left the nozzle. From beyond a frame
/// round the bed there is no way, and it stays straight.
pub(crate) fn reroute_approach(lead_in: &mut Vec<Move>, from: Point, router: &Router) {
    let Some(index) = first_across(lead_in) else { return };
    let travel = lead_in[index];
    let turns = router.turns(from, travel.to.xy().as_dvec2()).unwrap_or_default();
    let pieces = turns.iter().map(|&turn| Move { to: at_height(turn, travel.to.z), ..travel });
    lead_in.splice(index..index, pieces);
}

/// The index of a lead-in's first move in X or Y. Those before it are planned at the origin.
fn first_across(lead_in: &[Move]) -> Option<usize> {
    lead_in.iter().position(|step| step.to.x != 0.0 || step.to.y != 0.0)
}

/// `at` is where the nozzle is, before and after. Returns, for each move that it has added, the
/// former index of the travel that was split.
fn reroute_run(moves: &mut Vec<Move>, at: &mut Vec3, router: &Router) -> Result<Vec<usize>> {
    let mut split = Vec::new();
    let mut rerouted = Vec::with_capacity(moves.len());
    for (index, &step) in moves.iter().enumerate() {
        let from = std::mem::replace(at, step.to);
        if step.kind == MoveKind::Travel && from.xy() != step.to.xy() {
            let [start, end] = [from, step.to].map(|place| place.xy().as_dvec2());
            let no_way = || messages::no_way_round(end.x.round(), end.y.round());
            for turn in router.turns(start, end).ok_or_else(no_way)? {
                // A travel that also climbs does so first, and one that descends does so last.
                let to = at_height(turn, from.z.max(step.to.z));
                rerouted.push(Move { to, filament: 0.0, ..step });
                split.push(index);
            }
        }
        rerouted.push(step);
    }
    *moves = rerouted;
    Ok(split)
}

fn at_height(place: Point, z: f32) -> Vec3 {
    as_written(place.as_vec2().extend(z)).as_vec3()
}
