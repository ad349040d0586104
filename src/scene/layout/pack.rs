//! Finds room on the bed: largest part first, each at the best corner of the area that the no-fit polygons of those
//! before it leave free. Plans are tried from the most comfortable to the tightest, until one holds every part.

use super::outline::{DIRECTIONS, Outline, QUARTER};
use crate::geometry::{Bounds, Point, Region, Winding, convex_hull, nearest_on_segment};
use crate::scene::Bed;
use crate::scene::Part;
use crate::settings::{AdhesionStyle, Placement, Settings};
use glam::Vec3Swizzles;

/// Air between parts, when there is room for it and when there is not.
const ROOMY_GAP: f64 = 6.0;
const TIGHT_GAP: f64 = 2.0;
/// The work grows with the square of the number of parts. More than these are packed by their boxes.
const MANY: usize = 60;
/// The most parts that are put on one bed.
const MOST: usize = 1000;
/// The furthest that a placement can move a part.
const REACH: f64 = 2000.0;

/// Where parts gather.
#[derive(Clone, Copy, PartialEq)]
enum Gravity {
    Centre,
    /// Packs a full bed more tightly.
    Front,
}

#[derive(Clone, Copy)]
struct Plan {
    gap: f64,
    /// Kept free along the bed's edge.
    margin: f64,
    turns: bool,
    gravity: Gravity,
}

#[derive(Clone, Copy)]
struct Spot {
    steps: usize,
    /// Of the outline's origin from the bed's centre.
    shift: Point,
}

/// New placements for the parts that are `loose`. The others stay where they are, and are kept clear of.
pub fn pack(
    parts: &[Part],
    poses: &[Placement],
    loose: &[bool],
    may_turn: bool,
    settings: &Settings,
) -> Vec<Option<Placement>> {
    let hulls: Vec<Vec<Point>> = parts.iter().zip(poses).map(|(part, pose)| centred_hull(part, pose)).collect();
    let outline = |index: usize| match &hulls[index] {
        hull if parts.len() > MANY => Outline::around(&Bounds::of(hull.iter().copied()).corners()),
        hull => Outline::around(hull),
    };
    let (mut order, staying): (Vec<usize>, Vec<usize>) = (0..parts.len()).partition(|&index| loose[index]);
    let obstacles: Vec<Outline> =
        staying.iter().map(|&index| outline(index).moved(Point::new(poses[index].x, poses[index].y))).collect();
    order.sort_by_cached_key(|&index| -(outline(index).area() * 100.0) as i64);
    let outlines: Vec<Outline> = order.iter().map(|&index| outline(index)).collect();

    let bed = Bed::of(&settings.printer);
    let spots = best_spots(&outlines, &obstacles, bed, &plans(may_turn, settings));
    let mut beside = Beside::new(bed.bounds.size());
    let mut placements = vec![None; parts.len()];
    for ((index, spot), outline) in order.into_iter().zip(spots).zip(&outlines) {
        let Spot { steps, shift } = spot.unwrap_or_else(|| Spot { steps: 0, shift: beside.next(outline) });
        let degrees = (steps * 360 / DIRECTIONS) as f64;
        // A placement gives the middle of the box round the part, which moves as the part turns.
        let turned =
            Bounds::of(hulls[index].iter().map(|&point| Point::from_angle(degrees.to_radians()).rotate(point)));
        let middle = (shift + turned.min.midpoint(turned.max)).clamp(Point::splat(-REACH), Point::splat(REACH));
        let Point { x, y } = (middle * 100.0).round() / 100.0 + 0.0;
        let rotate_z = (poses[index].rotate_z + degrees) % 360.0;
        placements[index] = Some(Placement { x, y, rotate_z, ..poses[index].clone() });
    }
    placements
}

fn centred_hull(part: &Part, pose: &Placement) -> Vec<Point> {
    let transform = pose.pose();
    let points = part.model.mesh.vertices.iter().map(|vertex| transform.transform_point3(vertex.as_dvec3()).xy());
    let Bounds { min, max } = Bounds::of(points.clone());
    // What is larger than any bed is cut down, to stay within the range of a region.
    convex_hull(points.map(|point| (point - min.midpoint(max)).clamp_length_max(REACH * 2.0)))
}

fn plans(may_turn: bool, settings: &Settings) -> Vec<Plan> {
    let around = match settings.adhesion.style {
        AdhesionStyle::Brim => settings.adhesion.brim_width,
        AdhesionStyle::Raft => settings.adhesion.raft_margin,
        _ => 0.0,
    };
    let roomy = (ROOMY_GAP.max(2.0 * around + TIGHT_GAP), around.max(ROOMY_GAP));
    // The least margin covers the rounding of a placement.
    let spacings = [roomy, (TIGHT_GAP, 0.01)];
    let turning: &[bool] = if may_turn { &[false, true] } else { &[false] };
    let mut plans = Vec::new();
    for (gap, margin) in spacings {
        for &turns in turning {
            plans.extend([Gravity::Centre, Gravity::Front].map(|gravity| Plan { gap, margin, turns, gravity }));
        }
    }
    plans
}

fn best_spots(outlines: &[Outline], obstacles: &[Outline], bed: Bed, plans: &[Plan]) -> Vec<Option<Spot>> {
    let room = |plan: &Plan| match bed.radius() {
        Some(radius) => Outline::within_circle(radius - plan.margin),
        None => {
            let half = (bed.bounds.size() / 2.0 - plan.margin).max(Point::ZERO);
            Outline::around(&Bounds { min: -half, max: half }.corners())
        }
    };
    let mut best = (f64::MIN, Vec::new());
    for (index, plan) in plans.iter().enumerate() {
        let needed: f64 = outlines.iter().map(|outline| outline.grown(plan.gap / 2.0).area()).sum();
        if needed > room(plan).grown(plan.gap / 2.0).area() && index + 1 < plans.len() {
            continue;
        }
        let mut spots = fill(outlines, obstacles, &room(plan), plan);
        if obstacles.is_empty() {
            centre(&mut spots, outlines, &room(plan));
        }
        if spots.iter().all(Option::is_some) {
            return spots;
        }
        let covered = outlines.iter().zip(&spots).filter(|(_, spot)| spot.is_some()).map(|(outline, _)| outline.area());
        let covered: f64 = covered.sum();
        if covered > best.0 {
            best = (covered, spots);
        }
    }
    best.1
}

fn fill(outlines: &[Outline], obstacles: &[Outline], room: &Outline, plan: &Plan) -> Vec<Option<Spot>> {
    let mut taken = obstacles.to_vec();
    // For each turn of the present shape, the shifts that are free of the first `seen` of `taken`. Copies share them.
    let mut turns: Vec<(usize, Outline, Region)> = Vec::new();
    let mut seen = 0;
    let mut spots = Vec::new();
    for (index, outline) in outlines.iter().enumerate().take(MOST) {
        if index == 0 || outlines[index - 1] != *outline {
            let turn = |steps: usize| {
                let turned = outline.turned(steps);
                let free = Region::enclosed_by([room.inner_fit_polygon(&turned)], Winding::Positive);
                (steps, turned, free)
            };
            turns = if plan.turns { useful_turns(outline, room) } else { vec![0] }.into_iter().map(turn).collect();
            seen = 0;
        }
        for (_, turned, free) in turns.iter_mut().filter(|(.., free)| !free.is_empty()) {
            let barred = taken[seen..].iter().map(|other| other.no_fit_polygon(turned, plan.gap));
            *free = free.difference(&Region::enclosed_by(barred, Winding::Positive));
        }
        seen = taken.len();
        let choices = turns.iter().filter_map(|(steps, turned, free)| {
            let (cost, shift) = best_shift(free, turned, plan.gravity)?;
            Some((cost, Spot { steps: *steps, shift }))
        });
        let spot = choices.min_by_key(|choice| choice.0).map(|choice| choice.1);
        taken.extend(spot.map(|spot| outline.turned(spot.steps).moved(spot.shift)));
        spots.push(spot);
    }
    spots.resize(outlines.len(), None);
    spots
}

/// The quarter turns in which the part's box is smallest, or if it is too long for those, any in which it fits.
fn useful_turns(outline: &Outline, room: &Outline) -> Vec<usize> {
    let box_area = |&steps: &usize| (outline.turned(steps).bounds().size().element_product() * 10.0) as u64;
    let square = (0..QUARTER).min_by_key(box_area).unwrap_or(0);
    let fits = |steps: &usize| room.inner_fit_polygon(&outline.turned(*steps)).len() > 2;
    let turns: Vec<usize> = (0..4).map(|quarter| square + quarter * QUARTER).filter(fits).collect();
    if turns.is_empty() { (0..DIRECTIONS / 2).filter(fits).take(4).collect() } else { turns }
}

/// The cost is in whole hundredths of a millimetre, so that rounding does not choose between equal places.
fn best_shift(free: &Region, outline: &Outline, gravity: Gravity) -> Option<([i64; 2], Point)> {
    let cost = |shift: Point| {
        let Bounds { max, .. } = outline.bounds();
        let terms =
            if gravity == Gravity::Centre { [shift.length(), shift.y] } else { [shift.y + max.y, shift.x + max.x] };
        terms.map(|term| (term * 100.0).round() as i64)
    };
    let nearest = free.edges().map(|(a, b)| a.lerp(b, nearest_on_segment(Point::ZERO, a, b)));
    let candidates = free.corners().chain(nearest).chain(free.contains(Point::ZERO).then_some(Point::ZERO));
    candidates.map(|shift| (cost(shift), shift)).min_by_key(|candidate| candidate.0)
}

/// Moves the group to the middle of the bed, if it fits there.
fn centre(spots: &mut [Option<Spot>], outlines: &[Outline], room: &Outline) {
    let placed =
        |(spot, outline): (&Option<Spot>, &Outline)| spot.map(|spot| outline.turned(spot.steps).moved(spot.shift));
    let placed: Vec<Outline> = spots.iter().zip(outlines).filter_map(placed).collect();
    let Bounds { min, max } = Bounds::of(placed.iter().flat_map(|outline| outline.bounds().corners()));
    let middle = min.midpoint(max);
    if placed.iter().all(|outline| room.holds(&outline.moved(-middle))) {
        spots.iter_mut().flatten().for_each(|spot| spot.shift -= middle);
    }
}

/// Columns to the right of the bed, for the parts that do not fit on it.
struct Beside {
    depth: f64,
    corner: Point,
    right: f64,
}

impl Beside {
    fn new(bed: Point) -> Self {
        Self { depth: bed.y, corner: Point::new(bed.x / 2.0 + ROOMY_GAP, 0.0), right: 0.0 }
    }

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
