//! Where the branches of trees, or columns, cross each layer.
//!
//! They are grown from the top down. A tip starts wherever no branch is near an overhang. Each
//! branch leans toward its nearest neighbour until the two are one, and keeps out of the places
//! from which the bed cannot be reached:
//!
//! ```text
//!        ░░          ░ trapped: no branch can lean far enough to get past
//!      ░░░░░░
//!    ▒▒▒▒▒▒▒▒▒▒      ▒ blocked: too near to the object
//!    ▒████████▒
//! ```

use super::settings::TOLERANCE;
use super::space::SupportSpace;
use crate::geometry::{Boundary, Join, Lines, Point, PointGrid, Region, Stroke, hatch_lines};
use crate::message::Result;
use crate::scene::Bed;
use crate::scene::layout::TRUNK_FLARE;
use crate::section::Bead;
use crate::settings::{Support, SupportStyle};
use crate::work::progress::Progress;

/// The radius of a tip, in bead widths. It leaves a small mark, and is still a loop.
const TIP: f64 = 1.4;
/// How fast a tip widens to the branch's diameter, in mm for each mm down.
const TIP_FLARE: f64 = 0.25;
/// Branches farther apart than this, in mm, do not seek one another.
const ATTRACTION: f64 = 15.0;
/// The most that a branch moves from one layer to the next, in bead widths. Its bead must still
/// rest on the one below.
const MOST_LEAN: f64 = 0.8;

/// A branch, where it crosses one layer.
#[derive(Clone, Copy)]
pub struct Branch {
    pub at: Point,
    pub radius: f64,
    /// Layers since the tip.
    pub age: u32,
    /// The number of tips that it carries.
    load: f64,
    target: Target,
}

/// What a branch is going to stand on.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    Bed,
    Object,
    /// It has met the object, and goes straight down until nothing is left of it.
    Landing,
}

/// Where the centres of branches may not be in one layer.
struct Avoidance {
    /// Too near to an obstacle.
    blocked: Boundary,
    /// From here no branch gets past the object to the bed. It includes what is blocked.
    trapped: Boundary,
}

/// The branches of each layer. `flats` are the flat overhangs, which get full-sized tips in a grid.
pub fn branches(
    space: &SupportSpace,
    flats: &[Region],
    progress: Progress,
) -> Result<Vec<Vec<Branch>>> {
    let avoidances = avoidances(space, progress)?;
    // One more, empty, lies above the highest.
    let mut layers = vec![Vec::new(); avoidances.len() + 1];
    for (layer, avoid) in avoidances.iter().enumerate().rev() {
        progress.check_stop()?;
        let growth = Growth {
            layer,
            settings: space.settings,
            bed: space.bed.clone(),
            bead: space.bead(layer),
            lean: lean(space, layer),
            avoid,
        };
        let mut branches = growth.descend(&layers[layer + 1]);
        growth.add_tips(&mut branches, &flats[layer], &space.contacts[layer]);
        layers[layer] = branches;
    }
    layers.pop();
    Ok(layers)
}

/// How far a branch moves from one layer to the next at the set angle.
fn lean(space: &SupportSpace, layer: usize) -> f64 {
    if space.settings.style != SupportStyle::Tree {
        return 0.0;
    }
    let bead = space.bead(layer);
    (bead.height * space.settings.branch_angle.to_radians().tan()).min(MOST_LEAN * bead.width)
}

fn avoidances(space: &SupportSpace, progress: Progress) -> Result<Vec<Avoidance>> {
    let count = space.layer_count();
    let blocked: Vec<Region> = progress.try_each(0..count, |layer| {
        let tip = TIP * space.bead(layer).width;
        space.keep_out[layer].offset(tip, Join::Round).simplified(TOLERANCE / 2.0)
    })?;
    // From the bed up, what is trapped shrinks by as much as a branch can lean.
    let mut trapped: Vec<Region> = Vec::new();
    for (layer, blocked) in blocked.iter().enumerate() {
        progress.check_stop()?;
        let lean = lean(space, layer);
        let below = trapped.last().map_or(Region::EMPTY, |below| below.offset(-lean, Join::Round));
        trapped.push(below.simplified(TOLERANCE / 5.0).union(blocked));
    }
    progress.try_each(0..count, |layer| Avoidance {
        blocked: Boundary::of(&blocked[layer]),
        trapped: Boundary::of(&trapped[layer]),
    })
}

/// How branches grow in one layer.
struct Growth<'a> {
    layer: usize,
    settings: &'a Support,
    bed: Bed,
    bead: Bead,
    /// In mm. It is zero for columns.
    lean: f64,
    avoid: &'a Avoidance,
}

impl Growth<'_> {
    /// Carries the branches of the layer above into this one.
    fn descend(&self, above: &[Branch]) -> Vec<Branch> {
        let partners = self.partners(above);
        let mut branches: Vec<Option<Branch>> = Vec::with_capacity(above.len());
        for (branch, partner) in above.iter().zip(&partners) {
            branches.push(self.moved(branch, partner.map(|partner| &above[partner])));
        }

        // A branch that has come to lie within its partner hands over its load, and ends.
        for (index, partner) in partners.into_iter().enumerate() {
            if let Some(partner) = partner
                && let Some(small) = branches[index]
                && let Some(large) = &mut branches[partner]
                && small.at.distance(large.at) + small.radius
                    <= large.radius + self.bead.width / 2.0
                && (large.target == Target::Bed || small.target != Target::Bed)
            {
                large.load += small.load;
                branches[index] = None;
            }
        }
        branches.into_iter().flatten().collect()
    }

    /// For each branch, the nearest one that is worth leaning toward.
    fn partners(&self, branches: &[Branch]) -> Vec<Option<usize>> {
        let grid = PointGrid::new(self.settings.spacing, branches.iter().map(|branch| branch.at));
        // Two that are farther apart would not meet above the bed.
        let reach = ATTRACTION.min(2.0 * self.lean * self.layer as f64 + self.settings.diameter);
        let partner = |(index, branch): (usize, &Branch)| {
            let suits = |other: usize| {
                other != index
                    && self.may_lean(&branches[other])
                    && branches[other].load >= branch.load / 3.0
            };
            if self.may_lean(branch) { grid.nearest(branch.at, reach, suits) } else { None }
        };
        branches.iter().enumerate().map(partner).collect()
    }

    /// Tips stand still through the interface layers.
    fn may_lean(&self, branch: &Branch) -> bool {
        self.lean > 0.0
            && branch.age >= self.settings.interface_layers
            && branch.target != Target::Landing
    }

    /// A branch one layer lower, or none if it has sunk into the object.
    fn moved(&self, branch: &Branch, partner: Option<&Branch>) -> Option<Branch> {
        // The lighter of two does more of the leaning.
        let wish = partner.map_or(branch.at, |partner| {
            let share = (partner.load / branch.load).min(1.0);
            branch.at.move_towards(branch.at.midpoint(partner.at), self.lean * share)
        });
        let (at, target) = self.steer(branch, wish);
        let tip = TIP * self.bead.width;
        if target == Target::Landing && self.avoid.blocked.depth(at, 50.0) > branch.radius + tip {
            return None;
        }
        let radius = branch.radius + self.flare(branch.radius);
        Some(Branch { at, radius, age: branch.age + 1, load: branch.load, target })
    }

    /// Where a branch goes that would like to go to `wish`, and what it can then still reach.
    fn steer(&self, branch: &Branch, wish: Point) -> (Point, Target) {
        // To get past the object a branch may lean as far as its bead allows.
        let most = MOST_LEAN * self.bead.width;
        let outside = |area: &Boundary| {
            let mut places = [wish, branch.at].into_iter().filter_map(|at| area.way_out(at, most));
            places.find(|&to| to.distance(branch.at) <= most && self.is_on_bed(to))
        };
        if branch.target == Target::Landing {
            (branch.at, Target::Landing)
        } else if branch.target == Target::Bed || !self.avoid.trapped.contains(branch.at) {
            outside(&self.avoid.trapped).map_or((branch.at, Target::Object), |at| (at, Target::Bed))
        } else {
            outside(&self.avoid.blocked)
                .map_or((branch.at, Target::Landing), |at| (at, Target::Object))
        }
    }

    fn is_on_bed(&self, at: Point) -> bool {
        self.bed.beyond(at) <= -self.bead.width
    }

    /// How much a branch of this radius widens. A column stops at the set diameter.
    fn flare(&self, radius: f64) -> f64 {
        let full_radius = self.settings.diameter / 2.0;
        if radius < full_radius {
            (TIP_FLARE * self.bead.height).min(full_radius - radius)
        } else if self.lean > 0.0 {
            TRUNK_FLARE * self.bead.height
        } else {
            0.0
        }
    }

    /// Starts tips wherever no branch is near: full-sized ones under the `flat` overhangs, and fine
    /// ones along the edge of the `contact` and then within it.
    fn add_tips(&self, branches: &mut Vec<Branch>, flat: &Region, contact: &Region) {
        let spacing = self.settings.spacing;
        let tip = TIP * self.bead.width;
        let mut grid = PointGrid::new(spacing, branches.iter().map(|branch| branch.at));
        let mut hold = |point: Point, radius: f64, held_within: f64| {
            let has_branch = |at: Point, within: f64| grid.nearest(at, within, |_| true).is_some();
            if !has_branch(point, held_within)
                && let Some((at, target)) = self.place_for_tip(point)
                && !has_branch(at, 1.5 * tip)
                && self.is_on_bed(at)
            {
                grid.insert(branches.len(), at);
                branches.push(Branch { at, radius, age: 0, load: 1.0, target });
            }
        };

        let full_radius = tip.max(self.settings.diameter / 2.0);
        for point in lattice(&flat.offset(-tip, Join::Round), spacing) {
            hold(point, full_radius, spacing / 2.0);
        }
        let edges = contact
            .rings()
            .flat_map(|ring| Stroke::ring(&ring, 0.0).in_steps(spacing / 4.0).points);
        for point in edges.map(|point| point.at).chain(lattice(contact, spacing / 2.0)) {
            hold(point, tip, 0.65 * spacing);
        }
    }

    /// A tip a little beside a point still holds it. One that can reach the bed leaves no second
    /// mark on the object, and is preferred unless it lies a bead or more farther off.
    fn place_for_tip(&self, point: Point) -> Option<(Point, Target)> {
        let width = self.bead.width;
        let reach = self.settings.xy_gap + TIP * width + 2.0 * width;
        let to_bed = self.avoid.trapped.way_out(point, reach);
        if self.settings.bed_only {
            return Some((to_bed?, Target::Bed));
        }
        let nearest = self.avoid.blocked.way_out(point, reach);
        match to_bed {
            Some(at) if nearest.is_none_or(|nearest| at.distance(nearest) < width) => {
                Some((at, Target::Bed))
            }
            _ => Some((nearest?, Target::Object)),
        }
    }
}

/// The points of a triangular lattice that lie in the region.
fn lattice(region: &Region, spacing: f64) -> impl Iterator<Item = Point> + use<> {
    let rows = Lines::at_angle(0.0, spacing * 0.75f64.sqrt());
    hatch_lines(region, rows).into_iter().flat_map(move |(left, right)| {
        // Each row lies half a column to the side of the last.
        let shift = (left.y / rows.spacing).round() / 2.0;
        let first = (left.x / spacing - shift).ceil() as i32;
        let last = (right.x / spacing - shift).floor() as i32;
        (first..=last).map(move |column| left.with_x((f64::from(column) + shift) * spacing))
    })
}
