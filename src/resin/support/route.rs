//! From the tips of one object to the struts that lead each down to the plate, or else onto the
//! object itself.
//!
//! ```text
//!   ~~~~~~~~~~~~   object
//!     \      |     necks, from the tip's diameter to the pillar's
//!      \    /
//!       \  /       branches, in a tree
//!        ||  /||
//!        ||/  ||   pillars, with braces between slender ones
//!       /__\ /__\  feet
//! ```

use super::obstacles::Obstacles;
use super::strut::Strut;
use super::tips::Tip;
use crate::geometry::Point;
use crate::settings::{ResinSupports, Support, SupportStyle};
use glam::{DVec3, Vec3Swizzles};
use std::f64::consts::TAU;

/// How far, in mm, a support may lean out beyond its neck to get past the object.
const DETOURS: [f64; 6] = [0.0, 1.0, 2.0, 4.0, 7.0, 10.0];
/// The directions, seen from above, in which it tries to lean.
const HEADINGS: u32 = 8;
/// A support across a narrower gap than this, in mm, could not be cut out again.
const NARROWEST_GAP: f64 = 0.5;
/// Branches and braces join supports no farther apart than this, in mm.
const REACH: f64 = 10.0;
/// A branch tries to merge with this many of its nearest neighbours.
const MERGE_TRIES: usize = 6;
/// A trunk carries no more tips than this, so that an object does not hinge on a single one.
const MOST_TIPS: u32 = 12;
/// A pillar that is taller than this many diameters sways, and is braced to its neighbours.
const SLENDER: f64 = 12.0;

/// The lower end of a support so far. It has nothing but air beneath it.
#[derive(Clone, Copy)]
struct Node {
    at: DVec3,
    /// How many tips it carries.
    tips: u32,
}

/// How a support gets from its tip to a place with a free way down.
#[derive(Clone, Copy)]
struct Escape {
    neck_end: DVec3,
    /// Straight on from the neck, or the neck's end itself.
    detour_end: DVec3,
}

/// Collects the struts of one object.
pub struct Router<'a> {
    obstacles: &'a Obstacles,
    support: &'a Support,
    sizes: &'a ResinSupports,
    /// In mm. It is zero without a raft.
    raft_top: f64,
    struts: Vec<Strut>,
}

impl<'a> Router<'a> {
    pub fn new(
        obstacles: &'a Obstacles,
        support: &'a Support,
        sizes: &'a ResinSupports,
        raft_top: f64,
    ) -> Self {
        Self { obstacles, support, sizes, raft_top, struts: Vec::new() }
    }

    pub fn route(mut self, tips: &[Tip]) -> Vec<Strut> {
        let mut nodes: Vec<Node> = tips.iter().filter_map(|tip| self.add_tip(tip)).collect();
        if self.support.style == SupportStyle::Tree {
            nodes = self.merge_into_trunks(nodes);
        }
        for (index, &node) in nodes.iter().enumerate() {
            self.add_pillar(node.at, self.radius(node.tips));
            self.add_braces(node, &nodes[..index]);
        }
        self.struts
    }

    /// Of a pillar that carries so many tips. Its stiffness goes with the radius to the fourth.
    fn radius(&self, tips: u32) -> f64 {
        self.support.diameter / 2.0 * f64::from(tips).sqrt().sqrt()
    }

    fn tip_radius(&self) -> f64 {
        self.sizes.tip_diameter / 2.0
    }

    /// Adds a strut, unless it has no height.
    fn add_cone(&mut self, top: DVec3, top_radius: f64, bottom: DVec3, bottom_radius: f64) {
        if top.z > bottom.z {
            self.struts.push(Strut { top, bottom, top_radius, bottom_radius });
        }
    }

    fn add_rod(&mut self, top: DVec3, bottom: DVec3, radius: f64) {
        self.add_cone(top, radius, bottom, radius);
    }

    /// Adds a tip and its neck. Returns where its pillar starts, unless the support is finished
    /// already or left out.
    fn add_tip(&mut self, tip: &Tip) -> Option<Node> {
        // With the object so near beneath, a short support on it is better than a detour.
        let gap = tip.at.z - tip.floor.max(self.raft_top);
        let is_short = gap <= 2.0 * self.sizes.tip_length && tip.floor > 0.0;
        let stands_on_object = is_short && !self.support.bed_only;
        let escape = if stands_on_object { None } else { self.find_escape(tip.at) };
        let tip_radius = self.tip_radius();
        if let Some(Escape { neck_end, detour_end }) = escape {
            self.add_cone(tip.at, tip_radius, neck_end, self.radius(1));
            self.add_rod(neck_end, detour_end, self.radius(1));
        } else if !self.try_straight_down(tip) {
            return None;
        }
        // The tip reaches a little into the object, so that it holds on a slope too.
        self.add_rod(tip.at + DVec3::Z * tip_radius, tip.at, tip_radius);
        escape.map(|escape| Node { at: escape.detour_end, tips: 1 })
    }

    /// Straight down if that is free, and else the shortest lean that ends above open air.
    fn find_escape(&self, tip: DVec3) -> Option<Escape> {
        let neck = self.sizes.tip_length;
        let try_direction = |direction: DVec3, detour: f64| {
            let neck_end = tip + direction * neck;
            let detour_end = tip + direction * (neck + detour);
            // The neck's upper half is not tested: it is meant to touch the object.
            let is_free = detour_end.z > self.raft_top
                && self.obstacles.is_open_below(detour_end, self.radius(1) + self.support.xy_gap)
                && self.obstacles.is_clear(tip.midpoint(neck_end), neck_end, self.tip_radius())
                && self.obstacles.is_clear(neck_end, detour_end, self.radius(1));
            is_free.then_some(Escape { neck_end, detour_end })
        };
        if let Some(escape) = try_direction(DVec3::NEG_Z, 0.0) {
            return Some(escape);
        }
        let (outward, downward) = self.support.branch_angle.to_radians().sin_cos();
        for detour in DETOURS {
            for heading in 0..HEADINGS {
                let across = Point::from_angle(TAU * f64::from(heading) / f64::from(HEADINGS));
                if let Some(escape) = try_direction((across * outward).extend(-downward), detour) {
                    return Some(escape);
                }
            }
        }
        None
    }

    /// Adds an upright support, as thick as there is room for, and tells whether it did. An island
    /// gets this support come what may.
    fn try_straight_down(&mut self, tip: &Tip) -> bool {
        let tip_radius = self.tip_radius();
        let full_radius = self.radius(1);
        let is_on_object = tip.floor > 0.0;
        let bottom = tip.at.with_z(tip.floor);
        let gap = tip.at.z - tip.floor;
        let neck = DVec3::Z * self.sizes.tip_length.min(gap / 2.0);
        let shaft_top = tip.at - neck;
        let shaft_bottom = bottom + neck;

        let fitting = [full_radius, tip_radius.midpoint(full_radius), tip_radius]
            .into_iter()
            .find(|&radius| self.obstacles.is_clear(shaft_top, shaft_bottom, radius));
        let is_unwanted = is_on_object && (self.support.bed_only || gap < NARROWEST_GAP);
        if !tip.holds_island && (fitting.is_none() || is_unwanted) {
            return false;
        }
        let radius = fitting.unwrap_or(tip_radius);
        self.add_cone(tip.at, tip_radius, shaft_top, radius);
        if is_on_object {
            // A second neck, so that it breaks off as cleanly below as above.
            self.add_rod(shaft_top, shaft_bottom, radius);
            self.add_cone(shaft_bottom, radius, bottom, tip_radius);
        } else {
            self.add_pillar(shaft_top, radius);
        }
        true
    }

    /// A pillar from the plate, with a foot twice as wide where there is room for one.
    fn add_pillar(&mut self, top: DVec3, radius: f64) {
        let on_plate = top.with_z(0.0);
        self.add_rod(top, on_plate, radius);
        let foot_radius = 2.0 * radius;
        let foot_top = top.with_z(top.z.min(self.raft_top + foot_radius));
        if self.obstacles.is_open_below(foot_top, foot_radius) {
            let on_raft = top.with_z(self.raft_top);
            self.add_cone(foot_top, radius, on_raft, foot_radius);
            self.add_rod(on_raft, on_plate, foot_radius);
        }
    }

    /// Joins the highest node to its nearest neighbour with two branches, again and again. A node
    /// that can join none is the top of a trunk. Returns those.
    fn merge_into_trunks(&mut self, mut nodes: Vec<Node>) -> Vec<Node> {
        let mut trunks = Vec::new();
        nodes.sort_by(|a, b| a.at.z.total_cmp(&b.at.z));
        while let Some(highest) = nodes.pop() {
            let mut neighbours = within_reach(highest.at, &nodes).into_iter().take(MERGE_TRIES);
            let found = neighbours.find_map(|at| Some((at, self.fork(highest, nodes[at])?)));
            let Some((neighbour, fork)) = found else {
                trunks.push(highest);
                continue;
            };
            for branch in [highest, nodes.remove(neighbour)] {
                self.add_rod(branch.at, fork.at, self.radius(branch.tips));
            }
            nodes.insert(nodes.partition_point(|node| node.at.z <= fork.at.z), fork);
        }
        trunks
    }

    /// The highest point at which branches from two nodes can meet without leaning more than the
    /// branch angle, if nothing is in their way.
    fn fork(&self, high: Node, low: Node) -> Option<Node> {
        let lean = self.support.branch_angle.to_radians().tan();
        let (toward_high, distance) = (high.at.xy() - low.at.xy()).normalize_and_length();
        let below_low = ((distance / lean - (high.at.z - low.at.z)) / 2.0).max(0.0);
        let at = low.at + (toward_high * lean).extend(-1.0) * below_low;
        let tips = high.tips + low.tips;

        let gap = self.support.xy_gap;
        let is_branch_clear =
            |node: Node| self.obstacles.is_clear(node.at, at, self.radius(node.tips) + gap / 2.0);
        let fits = tips <= MOST_TIPS
            && at.z > self.raft_top + self.radius(tips)
            && self.obstacles.is_open_below(at, self.radius(tips) + gap)
            && is_branch_clear(high)
            && is_branch_clear(low);
        fits.then_some(Node { at, tips })
    }

    /// Braces a slender pillar to the two nearest of the earlier ones that are tall enough to help.
    fn add_braces(&mut self, pillar: Node, earlier: &[Node]) {
        let slender_z = self.raft_top + SLENDER * 2.0 * self.radius(pillar.tips);
        if pillar.at.z < slender_z {
            return;
        }
        let tops = within_reach(pillar.at, earlier).into_iter().map(|index| earlier[index].at);
        for top in tops.filter(|top| top.z > slender_z / 2.0).take(2) {
            self.add_zigzag(pillar.at, top);
        }
    }

    /// Braces that climb back and forth between two pillars, which are given by their tops.
    fn add_zigzag(&mut self, first: DVec3, second: DVec3) {
        let radius = 0.7 * self.radius(1);
        // At 45° or steeper, so that the braces need no support themselves.
        let rise = first.xy().distance(second.xy()).max(SLENDER * radius);
        let mut low = first.with_z(self.raft_top + rise / 2.0);
        let mut high = second;
        while low.z + rise <= first.z.min(second.z) {
            high.z = low.z + rise;
            if self.obstacles.is_clear(low, high, radius + self.support.xy_gap) {
                self.add_rod(high, low, radius);
            }
            std::mem::swap(&mut low, &mut high);
        }
    }
}

/// The indices of the nodes within `REACH` of a point as seen from above, nearest first.
fn within_reach(point: DVec3, nodes: &[Node]) -> Vec<usize> {
    let squares = nodes.iter().map(|node| node.at.xy().distance_squared(point.xy())).enumerate();
    let mut near: Vec<_> = squares.filter(|&(_, square)| square <= REACH * REACH).collect();
    near.sort_by(|(_, a), (_, b)| a.total_cmp(b));
    near.into_iter().map(|(index, _)| index).collect()
}
