//! What is printed on the bed before the objects: the priming line, and a skirt or brim.
//!
//! The lowest islands of all that is printed together go in, since it shares these. Rafts are whole
//! layers, and have a file of their own.
//!
//! ```text
//!   ╭───────────╮       ╭╭───╮╮╭╭───╮╮
//!   │ ███   ███ │       ││███││││███││
//!   ╰───────────╯       ╰╰───╯╯╰╰───╯╯
//!   a skirt, round all  a brim, touching each
//! ```

pub mod raft;

use super::messages;
use super::motion_settings::MotionSettings;
use super::path::{Path, PlacedIsland};
use crate::geometry::{
    Boundary, Bounds, Join, Region, Stroke, Winding, clip, convex_hull, ring_edges,
};
use crate::message::Message;
use crate::scene::Bed;
use crate::scene::layout::{PRIMING_CHORD, PRIMING_CLEARANCE, PRIMING_INSET};
use crate::section::{Bead, LayerPlace};
use crate::settings::{Adhesion, AdhesionStyle};
use crate::toolpath::Role;

/// How far, in mm, the priming line keeps from the bed's corners.
const PRIMING_CORNER: f64 = 10.0;
/// Long enough to refill a nozzle that has oozed while it heated.
const PRIMING_LENGTH: f64 = 120.0;
/// A shorter one, squeezed between excluded areas, would not fill the nozzle.
const SHORTEST_PRIMING: f64 = 30.0;
/// The places that are tried for it lie this far apart.
const PRIMING_STEP: f64 = 0.5;
/// A skirt goes round everything up to this layer, so that no low overhang is printed onto it.
const SKIRT_LAYERS: usize = 3;

pub struct AdhesionPaths {
    /// The loops of the skirt or brim.
    pub skirt: Vec<Path>,
    /// The box round those and the first layer.
    pub taken: Bounds,
}

pub fn adhesion(
    layers: &[Vec<PlacedIsland>],
    settings: &MotionSettings,
    warnings: &mut Vec<Message>,
) -> AdhesionPaths {
    let bead = skirt_bead(settings);
    let footprint = shadow_of_lowest(1, layers);
    let loops = match settings.adhesion.style {
        AdhesionStyle::None | AdhesionStyle::Raft => Vec::new(),
        AdhesionStyle::Skirt => {
            skirt(&shadow_of_lowest(SKIRT_LAYERS, layers), bead, &settings.adhesion)
        }
        AdhesionStyle::Brim => brim(&footprint, bead, &settings.adhesion),
    };
    let bed = Bed::of(&settings.printer);
    let skirt = Path::all(Role::Skirt, clipped_to_bed(&loops, &bed, bead, warnings));
    let taken = Bounds::of(loops.iter().chain([&footprint]).flat_map(Region::corners));
    AdhesionPaths { skirt, taken }
}

/// The priming line, if one is wanted and there is room beside what is `taken`.
pub fn priming(
    taken: Bounds,
    settings: &MotionSettings,
    warnings: &mut Vec<Message>,
) -> Option<Stroke> {
    if !settings.is_primed {
        return None;
    }
    let line = priming_line(&Bed::of(&settings.printer), taken, skirt_bead(settings));
    if line.is_none() {
        warnings.push(messages::no_room_to_prime());
    }
    line
}

fn skirt_bead(settings: &MotionSettings) -> Bead {
    Bead::new(settings.roles.get(Role::Skirt, LayerPlace::BED).width, settings.first_layer_height)
}

/// All that the lowest `count` layers of any object cover.
fn shadow_of_lowest(count: usize, layers: &[Vec<PlacedIsland>]) -> Region {
    let islands = layers.iter().flatten().filter(|placed| placed.spec.number < count);
    Region::union_of(islands.map(|placed| &placed.island.outline))
}

/// The areas whose edges are the loops of a skirt, from the inside out.
fn skirt(inside: &Region, bead: Bead, adhesion: &Adhesion) -> Vec<Region> {
    let hull = Region::enclosed_by([convex_hull(inside.corners())], Winding::Positive);
    let first = adhesion.skirt_distance + bead.width / 2.0;
    let distance = |index: u32| first + f64::from(index) * bead.spacing();
    (0..adhesion.skirt_loops).map(|index| hull.offset(distance(index), Join::Round)).collect()
}

/// The same for a brim. Holes get none: it would be hard to cut out.
fn brim(footprint: &Region, bead: Bead, adhesion: &Adhesion) -> Vec<Region> {
    let spacing = bead.spacing();
    let count = (adhesion.brim_width / spacing).round().max(1.0) as usize;
    let mut loops = vec![footprint.without_holes().offset(spacing - bead.width / 2.0, Join::Round)];
    for inner in 0..count - 1 {
        loops.push(loops[inner].offset(spacing, Join::Round).simplified(0.01));
    }
    loops
}

/// The strokes round the areas, as far as they lie on the bed.
fn clipped_to_bed(
    loops: &[Region],
    bed: &Bed,
    bead: Bead,
    warnings: &mut Vec<Message>,
) -> Vec<Stroke> {
    let usable = Boundary::of(&bed.area(bead.width / 2.0));
    let mut strokes = Vec::new();
    let mut is_cut_off = false;
    for ring in loops.iter().flat_map(Region::rings) {
        let mut stroke = Stroke::ring(&ring, bead.width);
        // A long side may cross an excluded area between its ends, so it is given one there.
        let ends = ring_edges(&ring).enumerate();
        let mut exits = ends.filter_map(|(side, edge)| Some((side, usable.first_outside(edge)?)));
        if !bed.excluded.is_empty()
            && let Some(place) = exits.next()
        {
            stroke.start_at(place);
        }
        match stroke.points.iter().position(|point| !usable.contains(point.at)) {
            Some(outside) => {
                // `clip` takes strokes that start outside.
                stroke.start_at((outside, 0.0));
                strokes.extend(clip(&usable, &stroke));
                is_cut_off = true;
            }
            None => strokes.push(stroke),
        }
    }
    if is_cut_off {
        warnings.push(messages::skirt_cut_off());
    }
    strokes
}

/// A wide line along the first edge of the bed that is clear of the print, trying the front first.
fn priming_line(bed: &Bed, taken: Bounds, bead: Bead) -> Option<Stroke> {
    let corners = match bed.radius() {
        // On a round bed the lines are chords of 60°.
        Some(radius) => {
            Bounds::of([bed.centre()]).grown(PRIMING_CHORD * (radius - PRIMING_INSET)).corners()
        }
        None => bed.bounds.grown(-PRIMING_INSET).corners(),
    };
    for (side, &corner) in corners.iter().enumerate() {
        let (direction, side_length) = (corners[(side + 1) % 4] - corner).normalize_and_length();
        let margin = match bed.radius() {
            Some(radius) => (side_length - radius + PRIMING_INSET) / 2.0,
            None => PRIMING_CORNER,
        };
        if side_length <= 2.0 * margin {
            continue;
        }
        let ends = [margin, side_length - margin].map(|along| corner + direction * along);
        let Some(free) = longest_free(Stroke::line(ends, 2.0 * bead.width), bed) else { continue };
        let end = free.start() + direction * free.length().min(PRIMING_LENGTH);
        let line = Stroke::line([free.start(), end], 2.0 * bead.width);
        if !line.bounds().grown(PRIMING_CLEARANCE).overlaps(taken) {
            return Some(line);
        }
    }
    None
}

/// The longest stretch of a line that is clear of the excluded areas, if it is enough to prime on.
fn longest_free(line: Stroke, bed: &Bed) -> Option<Stroke> {
    if bed.excluded.is_empty() {
        return Some(line);
    }
    let around = Region::rectangle(bed.bounds.grown(PRIMING_CORNER));
    let free = around.difference(&bed.excluded.offset(PRIMING_CLEARANCE, Join::Round));
    let boundary = Boundary::of(&free);
    let direction = (line.end() - line.start()).normalize();
    let mut longest = None;
    let mut most_steps = (SHORTEST_PRIMING / PRIMING_STEP) as u32;
    let mut free_steps = 0;
    let place = |step: u32| line.start() + direction * PRIMING_STEP * f64::from(step);
    for step in 1..=(line.length() / PRIMING_STEP) as u32 {
        free_steps = if boundary.contains(place(step)) { free_steps + 1 } else { 0 };
        if free_steps > most_steps {
            most_steps = free_steps;
            longest = Some([place(step + 1 - free_steps), place(step)]);
        }
    }
    longest.map(|ends| Stroke::line(ends, line.points[0].width))
}
