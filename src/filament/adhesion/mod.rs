//! What is printed on the bed before the part: the priming line, and a skirt or brim.

pub mod raft;

use super::messages;
use super::motion_settings::MotionSettings;
use super::path::{Path, PlacedIsland};
use crate::geometry::{Boundary, Bounds, Join, Point, Region, Stroke, Winding, clip, convex_hull};
use crate::message::Message;
use crate::scene::Bed;
use crate::section::{Bead, LayerPlace};
use crate::settings::{Adhesion, AdhesionStyle};
use crate::toolpath::Role;

/// Distances in mm of the priming line: from the bed's edge, from its corners, and from the print.
const PRIMING_INSET: f64 = 3.0;
const PRIMING_CORNER: f64 = 10.0;
const PRIMING_CLEARANCE: f64 = 2.0;
/// Long enough to refill a nozzle that has oozed while it heated.
const PRIMING_LENGTH: f64 = 120.0;
/// A skirt goes round everything up to this layer, so that no low overhang is printed onto it.
const SKIRT_LAYERS: usize = 3;

pub struct Helpers {
    pub priming: Option<Stroke>,
    /// The loops of the skirt or brim.
    pub skirt: Vec<Path>,
}

pub fn adhesion(levels: &[Vec<PlacedIsland>], settings: &MotionSettings, warnings: &mut Vec<Message>) -> Helpers {
    let bead = Bead::new(settings.roles.get(Role::Skirt, LayerPlace::BED).width, settings.first_layer_height);
    let lowest = |layers: usize| {
        let islands = levels.iter().flatten().filter(|island| island.spec.number < layers);
        Region::union_of(islands.map(|placed| &placed.island.outline))
    };
    let footprint = lowest(1);
    let loops = match settings.adhesion.style {
        AdhesionStyle::None | AdhesionStyle::Raft => Vec::new(),
        AdhesionStyle::Skirt => skirt(&lowest(SKIRT_LAYERS), bead, &settings.adhesion),
        AdhesionStyle::Brim => brim(&footprint, bead, &settings.adhesion),
    };
    let bed = Bed::of(&settings.printer);
    let usable = Boundary::of(&bed.area(bead.width / 2.0));
    let rings: Vec<Stroke> = loops.iter().flat_map(Region::rings).map(|ring| Stroke::ring(&ring, bead.width)).collect();
    let is_whole = |ring: &Stroke| ring.points.iter().all(|point| usable.contains(point.at));
    if !rings.iter().all(is_whole) {
        warnings.push(messages::skirt_cut_off());
    }
    let on_bed = |mut ring: Stroke| match ring.points.iter().position(|point| !usable.contains(point.at)) {
        Some(outside) => {
            ring.start_at((outside, 0.0));
            clip(&usable, &ring)
        }
        None => vec![ring],
    };

    let is_primed = settings.is_primed;
    let taken = Bounds::of(loops.iter().chain([&footprint]).flat_map(Region::corners));
    let priming = is_primed.then(|| priming_line(bed, taken, bead)).flatten();
    if is_primed && priming.is_none() {
        warnings.push(messages::no_room_to_prime());
    }
    Helpers { priming, skirt: Path::all(Role::Skirt, rings.into_iter().flat_map(on_bed)) }
}

fn skirt(inside: &Region, bead: Bead, adhesion: &Adhesion) -> Vec<Region> {
    let hull = Region::enclosed_by([convex_hull(inside.corners())], Winding::Positive);
    let distance = |index: u32| adhesion.skirt_distance + bead.width / 2.0 + f64::from(index) * bead.spacing();
    (0..adhesion.skirt_loops).map(|index| hull.offset(distance(index), Join::Round)).collect()
}

fn brim(footprint: &Region, bead: Bead, adhesion: &Adhesion) -> Vec<Region> {
    // Holes get no brim: it would be hard to cut out.
    let base = footprint.without_holes();
    let first = base.offset(bead.spacing() - bead.width / 2.0, Join::Round);
    let loops =
        std::iter::successors(Some(first), |inner| Some(inner.offset(bead.spacing(), Join::Round).simplified(0.01)));
    loops.take((adhesion.brim_width / bead.spacing()).round().max(1.0) as usize).collect()
}

/// A wide line along the first edge of the bed that is clear of the print, trying the front first.
fn priming_line(bed: Bed, taken: Bounds, bead: Bead) -> Option<Stroke> {
    let corners = match bed.radius() {
        // On a round bed the lines are chords of 60°.
        Some(radius) => Bounds::of([bed.centre()]).grown(0.866 * (radius - PRIMING_INSET)).corners(),
        None => bed.bounds.grown(-PRIMING_INSET).corners(),
    };
    let lines = (0..4).filter_map(|side| {
        let (direction, length) = (corners[(side + 1) % 4] - corners[side]).normalize_and_length();
        let margin = bed.radius().map_or(PRIMING_CORNER, |radius| (length - radius + PRIMING_INSET) / 2.0);
        let length = (length - 2.0 * margin).min(PRIMING_LENGTH);
        let start: Point = corners[side] + direction * margin;
        (length > 0.0).then(|| Stroke::line([start, start + direction * length], 2.0 * bead.width))
    });
    lines.into_iter().find(|line| !line.bounds().grown(PRIMING_CLEARANCE).overlaps(taken))
}
