//! Finds room on the bed: objects go in, and a placement for each comes out.
//!
//! The largest goes first. Each takes the best corner of the area that the no-fit polygons of those
//! before it leave free. Strategies are tried from the roomiest to the tightest, until one holds
//! every object. What does not fit even then is lined up beside the bed.

use super::outline::{DIRECTIONS, Outline, QUARTER};
use crate::geometry::{Bounds, Point, Region, Winding, convex_hull, nearest_on_segment};
use crate::scene::{Bed, Part};
use crate::settings::{AdhesionStyle, Placement, Settings};
use glam::Vec3Swizzles;

/// Air between objects, in mm, when there is room for it and when there is not.
const ROOMY_GAP: f64 = 6.0;
const TIGHT_GAP: f64 = 2.0;
/// The work grows with the square of the number of objects. More than these are packed by their
/// boxes.
const MANY: usize = 60;
/// The most objects that are put on one bed.
const MOST: usize = 1000;
/// The furthest that a placement can move an object, in mm.
const REACH: f64 = 2000.0;

/// Where objects gather.
#[derive(Clone, Copy, PartialEq)]
enum Gravity {
    Centre,
    /// Packs a full bed more tightly.
    Front,
}

/// One way to try to pack the bed.
#[derive(Clone, Copy)]
struct Strategy {
    /// Between objects.
    gap: f64,
    /// Kept free along the bed's edge.
    margin: f64,
    may_turn: bool,
    gravity: Gravity,
}

/// Where an outline goes.
#[derive(Clone, Copy)]
struct Spot {
    /// How far it is turned, in steps of which `DIRECTIONS` make a circle.
    steps: usize,
    /// Of the outline's origin from the bed's centre.
    shift: Point,
}

impl Spot {
    fn place(self, outline: &Outline) -> Outline {
        outline.turned(self.steps).moved(self.shift)
    }
}

/// New placements for the objects that are `loose`. The others stay where they are, and are kept
/// clear of.
pub fn pack(
    parts: &[Part],
    poses: &[Placement],
    loose: &[bool],
    may_turn: bool,
    settings: &Settings,
) -> Vec<Option<Placement>> {
    let hulls: Vec<Vec<Point>> =
        parts.iter().zip(poses).map(|(part, pose)| centred_hull(part, pose)).collect();
    let outline = |index: usize| match &hulls[index] {
        hull if parts.len() > MANY => Outline::around(&Bounds::of(hull.iter().copied()).corners()),
        hull => Outline::around(hull),
    };
    let (mut order, staying): (Vec<usize>, Vec<usize>) =
        (0..parts.len()).partition(|&index| loose[index]);
    let in_place =
        |&index: &usize| outline(index).moved(Point::new(poses[index].x, poses[index].y));
    let obstacles: Vec<Outline> = staying.iter().map(in_place).collect();
    order.sort_by_cached_key(|&index| -(outline(index).area() * 100.0) as i64);
    let outlines: Vec<Outline> = order.iter().map(|&index| outline(index)).collect();

    let bed = Bed::of(&settings.printer);
    let spots = best_spots(&outlines, &obstacles, &bed, &strategies(may_turn, settings));
    let mut overflow = Overflow::new(bed.bounds.size());
    let mut placements = vec![None; parts.len()];
    for ((index, spot), outline) in order.into_iter().zip(spots).zip(&outlines) {
        let spot = spot.unwrap_or_else(|| Spot { steps: 0, shift: overflow.next(outline) });
        placements[index] = Some(placement(spot, &hulls[index], &poses[index]));
    }
    placements
}

/// A placement gives the middle of the box round the object, which moves as the object turns.
fn placement(spot: Spot, hull: &[Point], pose: &Placement) -> Placement {
    let degrees = (spot.steps * 360 / DIRECTIONS) as f64;
    let rotation = Point::from_angle(degrees.to_radians());
    let turned = Bounds::of(hull.iter().map(|&point| rotation.rotate(point)));
    let middle = spot.shift + turned.min.midpoint(turned.max);
    let middle = middle.clamp(Point::splat(-REACH), Point::splat(REACH));
    // Adding zero turns -0 into 0.
    let Point { x, y } = (middle * 100.0).round() / 100.0 + 0.0;
    Placement { x, y, rotate_z: (pose.rotate_z + degrees) % 360.0, ..pose.clone() }
}

/// The convex hull of an object's shadow, with the middle of its box on the origin.
fn centred_hull(part: &Part, pose: &Placement) -> Vec<Point> {
    let transform = pose.pose();
    let points = part
        .model
        .mesh
        .vertices
        .iter()
        .map(|vertex| transform.transform_point3(vertex.as_dvec3()).xy());
    let Bounds { min, max } = Bounds::of(points.clone());
    // What is larger than any bed is cut down, to stay within the range of a region.
    convex_hull(points.map(|point| (point - min.midpoint(max)).clamp_length_max(REACH * 2.0)))
}

/// The roomiest first.
fn strategies(may_turn: bool, settings: &Settings) -> Vec<Strategy> {
    let around = match settings.adhesion.style {
        AdhesionStyle::Brim => settings.adhesion.brim_width,
        AdhesionStyle::Raft => settings.adhesion.raft_margin,
        _ => 0.0,
    };
    let roomy = Strategy {
        gap: ROOMY_GAP.max(2.0 * around + TIGHT_GAP),
        margin: around.max(ROOMY_GAP),
        may_turn: false,
        gravity: Gravity::Centre,
    };
    // The least margin covers the rounding of a placement.
    let tight = Strategy { gap: TIGHT_GAP, margin: 0.01, ..roomy };
    let turning: &[bool] = if may_turn { &[false, true] } else { &[false] };
    let mut strategies = Vec::new();
    for spacing in [roomy, tight] {
        for &may_turn in turning {
            for gravity in [Gravity::Centre, Gravity::Front] {
                strategies.push(Strategy { may_turn, gravity, ..spacing });
            }
        }
    }
    strategies
}

/// The bed less a margin, with its centre on the origin.
fn usable_outline(bed: &Bed, margin: f64) -> Outline {
    match bed.radius() {
        Some(radius) => Outline::within_circle(radius - margin),
        None => {
            let half = (bed.bounds.size() / 2.0 - margin).max(Point::ZERO);
            Outline::around(&Bounds { min: -half, max: half }.corners())
        }
    }
}

/// The spots of the first strategy that holds all, or else of the one that covers most.
fn best_spots(
    outlines: &[Outline],
    obstacles: &[Outline],
    bed: &Bed,
    strategies: &[Strategy],
) -> Vec<Option<Spot>> {
    let mut best = Vec::new();
    let mut most_covered = f64::MIN;
    for (index, strategy) in strategies.iter().enumerate() {
        let room = usable_outline(bed, strategy.margin);
        let area_with_gap = |outline: &Outline| outline.grown(strategy.gap / 2.0).area();
        let is_hopeless = outlines.iter().map(area_with_gap).sum::<f64>() > area_with_gap(&room);
        if is_hopeless && index + 1 < strategies.len() {
            continue;
        }
        let mut spots = place_all(outlines, obstacles, &room, strategy);
        if obstacles.is_empty() {
            centre(&mut spots, outlines, &room);
        }
        if spots.iter().all(Option::is_some) {
            return spots;
        }
        let placed = outlines.iter().zip(&spots).filter(|(_, spot)| spot.is_some());
        let covered: f64 = placed.map(|(outline, _)| outline.area()).sum();
        if covered > most_covered {
            best = spots;
            most_covered = covered;
        }
    }
    best
}

/// An outline in one of its turns.
struct Orientation {
    steps: usize,
    outline: Outline,
    /// The shifts at which it lies on the bed, and clear of others.
    free: Region,
}

/// The ways to turn an outline, on an empty bed.
fn orientations(outline: &Outline, room: &Outline, may_turn: bool) -> Vec<Orientation> {
    let orientation = |steps: usize| {
        let outline = outline.turned(steps);
        let free = Region::enclosed_by([room.inner_fit_polygon(&outline)], Winding::Positive);
        Orientation { steps, outline, free }
    };
    let turns = if may_turn { useful_turns(outline, room) } else { vec![0] };
    turns.into_iter().map(orientation).collect()
}

/// Gives each outline in turn the best spot that is left, if there is one.
fn place_all(
    outlines: &[Outline],
    obstacles: &[Outline],
    room: &Outline,
    strategy: &Strategy,
) -> Vec<Option<Spot>> {
    let mut taken = obstacles.to_vec();
    // Copies of a shape share their free areas, from which the first `avoided` of `taken` are cut.
    let mut choices: Vec<Orientation> = Vec::new();
    let mut avoided = 0;
    let mut spots = Vec::new();
    for (index, outline) in outlines.iter().enumerate().take(MOST) {
        if index == 0 || outlines[index - 1] != *outline {
            choices = orientations(outline, room, strategy.may_turn);
            avoided = 0;
        }
        for Orientation { outline, free, .. } in
            choices.iter_mut().filter(|choice| !choice.free.is_empty())
        {
            let no_fit =
                taken[avoided..].iter().map(|other| other.no_fit_polygon(outline, strategy.gap));
            *free = free.difference(&Region::enclosed_by(no_fit, Winding::Positive));
        }
        avoided = taken.len();

        let candidates = choices.iter().filter_map(|choice| best_spot(choice, strategy.gravity));
        let spot = candidates.min_by_key(|&(cost, _)| cost).map(|(_, spot)| spot);
        if let Some(spot) = spot {
            taken.push(spot.place(outline));
        }
        spots.push(spot);
    }
    spots.resize(outlines.len(), None);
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

/// Moves the group to the middle of the bed, if it fits there.
fn centre(spots: &mut [Option<Spot>], outlines: &[Outline], room: &Outline) {
    let placed =
        spots.iter().zip(outlines).filter_map(|(&spot, outline)| Some(spot?.place(outline)));
    let placed: Vec<Outline> = placed.collect();
    let Bounds { min, max } =
        Bounds::of(placed.iter().flat_map(|outline| outline.bounds().corners()));
    let middle = min.midpoint(max);
    if placed.iter().all(|outline| room.holds(&outline.moved(-middle))) {
        for spot in spots.iter_mut().flatten() {
            spot.shift -= middle;
        }
    }
}

/// Columns to the right of the bed, for the objects that do not fit on it.
struct Overflow {
    /// Of the bed, and so of a column.
    depth: f64,
    /// The front left of the next object, from the middle of the bed's front edge.
    corner: Point,
    /// The right edge of all so far.
    right: f64,
}

impl Overflow {
    fn new(bed: Point) -> Self {
        Self { depth: bed.y, corner: Point::new(bed.x / 2.0 + ROOMY_GAP, 0.0), right: 0.0 }
    }

    /// Where the middle of the next object goes.
    fn next(&mut self, outline: &Outline) -> Point {
        let size = outline.bounds().size();
        if self.corner.y > 0.0 && self.corner.y + size.y > self.depth {
            self.corner = Point::new(self.right + ROOMY_GAP, 0.0);
        }
        let middle = self.corner + size / 2.0 - Point::Y * self.depth / 2.0;
        self.right = self.right.max(self.corner.x + size.x);
        self.corner.y += size.y + ROOMY_GAP;
        middle
    }
}
