//! Finds room on one bed: footprints go in, and a spot for each that fits comes out.
//!
//! The largest goes first. Each takes the best corner of the area that the no-fit polygons of those
//! before it leave free. Strategies are tried from the roomiest to the tightest, until one holds
//! every object.

use super::footprint::{Footprint, REACH};
use super::room::{Room, Spacing, Taken};
use crate::geometry::{Bounds, DIRECTIONS, Outline, Point, QUARTER};
use crate::geometry::{Region, Winding, nearest_on_segment};
use crate::settings::Placement;

/// The work grows with the square of the number of objects. More than these are packed by their
/// boxes.
const MANY: usize = 60;
/// The most objects that are put on one bed.
pub const MOST: usize = 1000;

/// Where objects gather.
#[derive(Clone, Copy, PartialEq)]
enum Gravity {
    Centre,
    /// Packs a full bed more tightly.
    Front,
}

/// One way to try to pack the bed.
#[derive(Clone, Copy)]
pub struct Strategy {
    spacing: Spacing,
    may_turn: bool,
    gravity: Gravity,
}

impl Strategy {
    /// Every way to pack with these spacings, in the order in which to try them.
    pub fn all(spacings: &[Spacing], may_turn: bool) -> Vec<Self> {
        let turning: &[bool] = if may_turn { &[false, true] } else { &[false] };
        let mut strategies = Vec::new();
        for &spacing in spacings {
            for &may_turn in turning {
                for gravity in [Gravity::Centre, Gravity::Front] {
                    strategies.push(Self { spacing, may_turn, gravity });
                }
            }
        }
        strategies
    }
}

/// Where a footprint goes.
#[derive(Clone, Copy)]
pub struct Spot {
    /// How far it is turned, in steps of which `DIRECTIONS` make a circle.
    steps: usize,
    /// Of the footprint's origin from the bed's centre.
    shift: Point,
}

impl Spot {
    pub fn unturned(shift: Point) -> Self {
        Self { steps: 0, shift }
    }

    fn take(self, footprint: &Footprint) -> Taken<'_> {
        Taken { footprint, outline: footprint.outline.turned(self.steps).moved(self.shift) }
    }

    /// A placement gives the middle of the box round the object, which moves as the object turns.
    pub fn placement(self, footprint: &Footprint, pose: &Placement) -> Placement {
        let degrees = (self.steps * 360 / DIRECTIONS) as f64;
        let rotation = Point::from_angle(degrees.to_radians());
        let turned = Bounds::of(footprint.hull.iter().map(|&point| rotation.rotate(point)));
        let middle = self.shift + turned.centre();
        let middle = middle.clamp(Point::splat(-REACH), Point::splat(REACH));
        // Adding zero turns -0 into 0.
        let Point { x, y } = (middle * 100.0).round() / 100.0 + 0.0;
        Placement { x, y, rotate_z: (pose.rotate_z + degrees) % 360.0, ..pose.clone() }
    }
}

/// A footprint that stays where it is, and is kept clear of.
pub struct Fixed<'a> {
    pub footprint: &'a Footprint,
    /// From the bed's centre.
    pub at: Point,
}

/// A spot for each of the `loose` footprints that fits: by the first strategy that holds all, or
/// else by the one that covers most.
pub fn pack(
    loose: &[&Footprint],
    fixed: &[Fixed],
    room: &Room,
    strategies: &[Strategy],
) -> Vec<Option<Spot>> {
    let is_crowded = loose.len() + fixed.len() > MANY;
    let simplified =
        |footprint: &Footprint| if is_crowded { footprint.boxed() } else { footprint.clone() };
    let mut queue: Vec<(usize, Footprint)> =
        loose.iter().map(|footprint| simplified(footprint)).enumerate().collect();
    queue.sort_by_cached_key(|(_, footprint)| {
        (!room.needs_own_row(footprint), -(footprint.outline.area() * 100.0) as i64)
    });
    let (order, queue): (Vec<usize>, Vec<Footprint>) = queue.into_iter().unzip();
    let staying: Vec<Footprint> = fixed.iter().map(|fixed| simplified(fixed.footprint)).collect();
    let obstacles = || {
        let spots = fixed.iter().map(|fixed| Spot::unturned(fixed.at));
        spots.zip(&staying).map(|(spot, footprint)| spot.take(footprint)).collect()
    };

    let mut best = Vec::new();
    let mut most_covered = f64::MIN;
    for (index, strategy) in strategies.iter().enumerate() {
        let usable = room.usable(strategy.spacing);
        let half_gap = room.gap(strategy.spacing) / 2.0;
        let needed: f64 = queue.iter().map(|next| next.outline.grown(half_gap).area()).sum();
        // Of strategies that cannot hold all, the last two pack most: one turned, and one not.
        let is_among_last = index + 3 >= strategies.len() && strategy.gravity == Gravity::Front;
        if needed > usable.grown(half_gap).area() && !is_among_last {
            continue;
        }
        let mut spots = place_all(&queue, obstacles(), room, strategy);
        if fixed.is_empty() {
            centre(&mut spots, &queue, room, strategy.spacing);
        }
        let holds_all = spots.iter().all(Option::is_some);
        let placed = queue.iter().zip(&spots).filter(|(_, spot)| spot.is_some());
        let covered: f64 = placed.map(|(footprint, _)| footprint.outline.area()).sum();
        if holds_all || covered > most_covered {
            best = spots;
            most_covered = covered;
        }
        if holds_all {
            break;
        }
    }
    let mut spots = vec![None; loose.len()];
    for (index, spot) in order.into_iter().zip(best) {
        spots[index] = spot;
    }
    spots
}

/// An outline in one of its turns.
struct Orientation {
    steps: usize,
    outline: Outline,
    /// The shifts at which it lies on the bed, and clear of others.
    free: Region,
}

/// The ways to turn a footprint, on an empty bed.
fn orientations(footprint: &Footprint, room: &Room, strategy: &Strategy) -> Vec<Orientation> {
    let usable = room.usable(strategy.spacing);
    let spread = room.spread(footprint, strategy.spacing);
    let orientation = |steps: usize| {
        let outline = footprint.outline.turned(steps);
        let spread = outline.offset(spread);
        let on_bed = Region::enclosed_by([usable.inner_fit_polygon(&spread)], Winding::Positive);
        let free = on_bed.difference(&room.excluded_shifts(&spread, strategy.spacing));
        Orientation { steps, outline, free }
    };
    let mut turns = vec![0];
    if strategy.may_turn {
        turns = useful_turns(&footprint.outline.offset(spread), &usable);
    }
    turns.into_iter().map(orientation).collect()
}

/// Gives each footprint in turn the best spot that is left, if there is one.
fn place_all<'a>(
    queue: &'a [Footprint],
    mut taken: Vec<Taken<'a>>,
    room: &Room,
    strategy: &Strategy,
) -> Vec<Option<Spot>> {
    // Copies of a shape share their free areas, from which the first `avoided` of `taken` are cut.
    let mut choices: Vec<Orientation> = Vec::new();
    let mut avoided = 0;
    let mut spots = Vec::new();
    for (index, footprint) in queue.iter().enumerate().take(MOST) {
        if index == 0 || queue[index - 1] != *footprint {
            choices = orientations(footprint, room, strategy);
            avoided = 0;
        }
        for Orientation { outline, free, .. } in
            choices.iter_mut().filter(|choice| !choice.free.is_empty())
        {
            let crowded = taken[avoided..]
                .iter()
                .flat_map(|other| room.crowded_shifts(footprint, outline, other, strategy.spacing));
            *free = free.difference(&Region::enclosed_by(crowded, Winding::Positive));
        }
        avoided = taken.len();

        let candidates = choices.iter().filter_map(|choice| best_spot(choice, strategy.gravity));
        let spot = candidates.min_by_key(|&(cost, _)| cost).map(|(_, spot)| spot);
        if let Some(spot) = spot {
            taken.push(spot.take(footprint));
        }
        spots.push(spot);
    }
    spots.resize(queue.len(), None);
    spots
}

/// The quarter turns in which the object's box is smallest, or if it is too long for those, any in
/// which it fits.
fn useful_turns(outline: &Outline, room: &Outline) -> Vec<usize> {
    let box_area =
        |&steps: &usize| (outline.turned(steps).bounds().size().element_product() * 10.0) as u64;
    let square = (0..QUARTER).min_by_key(box_area).unwrap_or(0);
    let fits = |steps: &usize| room.inner_fit_polygon(&outline.turned(*steps)).len() > 2;
    let turns: Vec<usize> = (0..4).map(|quarter| square + quarter * QUARTER).filter(fits).collect();
    if turns.is_empty() { (0..DIRECTIONS / 2).filter(fits).take(4).collect() } else { turns }
}

/// A distance, and another that breaks ties. They are in whole hundredths of a millimetre, so that
/// rounding does not choose between equal places.
type Cost = [i64; 2];

fn best_spot(
    Orientation { steps, outline, free }: &Orientation,
    gravity: Gravity,
) -> Option<(Cost, Spot)> {
    let back_right = outline.bounds().max;
    let cost = |shift: Point| {
        let distances = match gravity {
            Gravity::Centre => [shift.length(), shift.y],
            Gravity::Front => [shift.y + back_right.y, shift.x + back_right.x],
        };
        distances.map(|distance| (distance * 100.0).round() as i64)
    };
    // The best is a corner, the point of an edge that is nearest to the centre, or the centre.
    let on_edges = free.edges().map(|(a, b)| a.lerp(b, nearest_on_segment(Point::ZERO, a, b)));
    let centre = free.contains(Point::ZERO).then_some(Point::ZERO);
    let shifts = free.corners().chain(on_edges).chain(centre);
    shifts.map(|shift| (cost(shift), Spot { steps: *steps, shift })).min_by_key(|&(cost, _)| cost)
}

/// Moves the group to the middle of the bed, or else of its usable part, if it fits there.
fn centre(spots: &mut [Option<Spot>], queue: &[Footprint], room: &Room, spacing: Spacing) {
    let mut placed = Vec::new();
    for (spot, footprint) in spots.iter().zip(queue) {
        if let Some(spot) = spot {
            placed.push(spot.take(footprint).outline.offset(room.spread(footprint, spacing)));
        }
    }
    let middle = Bounds::of(placed.iter().flat_map(|outline| outline.bounds().corners())).centre();
    let usable = room.usable(spacing);
    let fits = |&shift: &Point| {
        placed.iter().all(|outline| {
            usable.holds(&outline.moved(shift))
                && !room.excluded_shifts(outline, spacing).contains(shift)
        })
    };
    if let Some(shift) = [-middle, usable.bounds().centre() - middle].into_iter().find(fits) {
        for spot in spots.iter_mut().flatten() {
            spot.shift += shift;
        }
    }
}
