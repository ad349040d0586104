//! Where the branches of trees, or columns, cross each layer.
//!
//! They are grown from the top down. A tip starts wherever no branch is near an overhang. Each branch leans toward its
//! nearest neighbour until the two are one, and keeps out of the places from which the bed cannot be reached.

use super::{Site, TOLERANCE};
use crate::geometry::{Boundary, Join, Lines, Point, PointGrid, Region, Stroke, hatch_lines};
use crate::settings::SupportStyle;
use crate::toolpath::Role;
use crate::work::parallel;

/// The radius of a tip, in bead widths. It leaves a small mark, and is still a loop.
const TIP: f64 = 1.4;
/// How fast a tip widens to the branch's diameter, and how fast a trunk widens from there, in mm for each mm down.
const TIP_FLARE: f64 = 0.25;
const TRUNK_FLARE: f64 = 0.025;
/// Branches farther apart than this, in mm, do not seek one another.
const ATTRACTION: f64 = 15.0;

#[derive(Clone, Copy)]
pub struct Branch {
    pub at: Point,
    pub radius: f64,
    /// Layers since the tip.
    pub age: u32,
    /// The number of tips that it carries.
    load: f64,
    heading: Heading,
}

#[derive(Clone, Copy, PartialEq)]
enum Heading {
    Bed,
    Part,
    /// It has met the part, and goes straight down until nothing is left of it.
    Landing,
}

/// The room that the centres of branches have in one layer.
struct Room {
    blocked: Boundary,
    /// From here no branch gets past the part to the bed.
    trapped: Boundary,
}

/// `roofs` are the flat overhangs of each layer, which get a regular grid of full-sized tips.
pub fn branches(site: &Site, roofs: &[Region]) -> Vec<Vec<Branch>> {
    let rooms = rooms(site);
    let mut layers = vec![Vec::new(); rooms.len() + 1];
    for layer in (0..rooms.len()).rev() {
        let mut branches = descend(&layers[layer + 1], &rooms[layer], layer, site);
        add_tips(&mut branches, &roofs[layer], &rooms[layer], layer, site);
        layers[layer] = branches;
    }
    layers.pop();
    layers
}

/// How far a branch may move from one layer to the next. Its bead must still rest on the one below.
fn lean(site: &Site, layer: usize) -> f64 {
    let bead = site.specs[layer].bead(Role::Support);
    let is_tree = site.settings.style == SupportStyle::Tree;
    if is_tree { (bead.height * site.settings.branch_angle.to_radians().tan()).min(0.8 * bead.width) } else { 0.0 }
}

fn rooms(site: &Site) -> Vec<Room> {
    let blocked: Vec<Region> = parallel::each(site.keep_out.iter().zip(site.specs), |(keep_out, spec)| {
        keep_out.offset(TIP * spec.bead(Role::Support).width, Join::Round).simplified(TOLERANCE / 2.0)
    });
    let mut trapped: Vec<Region> = Vec::new();
    for (layer, blocked) in blocked.iter().enumerate() {
        let below = trapped.last().map_or(Region::EMPTY, |below| below.offset(-lean(site, layer), Join::Round));
        trapped.push(below.simplified(TOLERANCE / 5.0).union(blocked));
    }
    let room = |(blocked, trapped)| Room { blocked: Boundary::of(blocked), trapped: Boundary::of(trapped) };
    parallel::each(blocked.iter().zip(&trapped), room)
}

fn descend(above: &[Branch], room: &Room, layer: usize, site: &Site) -> Vec<Branch> {
    let (settings, bead, lean) = (site.settings, site.specs[layer].bead(Role::Support), lean(site, layer));
    let grid = PointGrid::new(settings.spacing, above.iter().map(|branch| branch.at));
    // Tips stand still through the interface layers.
    let roams =
        |branch: &Branch| lean > 0.0 && branch.age >= settings.interface_layers && branch.heading != Heading::Landing;
    let reach = ATTRACTION.min(2.0 * lean * layer as f64 + settings.diameter);
    let partner = |index: usize| {
        let suits =
            |other: usize| other != index && roams(&above[other]) && above[other].load >= above[index].load / 3.0;
        roams(&above[index]).then(|| grid.nearest(above[index].at, reach, suits)).flatten()
    };
    let partners: Vec<Option<usize>> = (0..above.len()).map(partner).collect();

    let step = |(branch, partner): (&Branch, &Option<usize>)| {
        let wish = partner.map_or(branch.at, |partner| {
            let share = (above[partner].load / branch.load).min(1.0);
            branch.at.move_towards(branch.at.midpoint(above[partner].at), lean * share)
        });
        // To get past the part a branch may lean as far as its bead allows.
        let most = 0.8 * bead.width;
        let within = |walls: &Boundary| {
            let ways = [wish, branch.at].into_iter().filter_map(|at| walls.way_out(at, most));
            ways.into_iter().find(|to| to.distance(branch.at) <= most && site.bed.beyond(*to) <= -bead.width)
        };
        let (at, heading) = match branch.heading {
            Heading::Landing => (branch.at, Heading::Landing),
            _ if !room.trapped.contains(branch.at) || branch.heading == Heading::Bed => match within(&room.trapped) {
                Some(at) => (at, Heading::Bed),
                None => (branch.at, Heading::Part),
            },
            _ => within(&room.blocked).map_or((branch.at, Heading::Landing), |at| (at, Heading::Part)),
        };
        let flare = match branch.radius < settings.diameter / 2.0 {
            true => (TIP_FLARE * bead.height).min(settings.diameter / 2.0 - branch.radius),
            false if lean > 0.0 => TRUNK_FLARE * bead.height,
            false => 0.0,
        };
        let is_buried = heading == Heading::Landing && room.blocked.depth(at, 50.0) > branch.radius + TIP * bead.width;
        (!is_buried).then_some(Branch { at, radius: branch.radius + flare, age: branch.age + 1, heading, ..*branch })
    };
    let mut branches: Vec<Option<Branch>> = above.iter().zip(&partners).map(step).collect();

    for (index, partner) in partners.into_iter().enumerate().filter_map(|(index, partner)| Some((index, partner?))) {
        if let (Some(small), Some(large)) = (branches[index], &mut branches[partner])
            && small.at.distance(large.at) + small.radius <= large.radius + bead.width / 2.0
            && (large.heading == Heading::Bed || small.heading != Heading::Bed)
        {
            large.load += small.load;
            branches[index] = None;
        }
    }
    branches.into_iter().flatten().collect()
}

fn add_tips(branches: &mut Vec<Branch>, roof: &Region, room: &Room, layer: usize, site: &Site) {
    let (settings, width, contact) =
        (site.settings, site.specs[layer].bead(Role::Support).width, &site.contacts[layer]);
    let (spacing, tip) = (settings.spacing, TIP * width);
    let mut grid = PointGrid::new(spacing, branches.iter().map(|branch| branch.at));
    let mut hold = |point: Point, radius: f64, near: f64| {
        let is_held = |point: Point, near: f64| grid.nearest(point, near, |_| true).is_some();
        if is_held(point, near) {
            return;
        }
        // A tip beside the overhang still holds it, and one that can reach the bed leaves no second mark.
        let reach = settings.xy_gap + tip + 2.0 * width;
        let to_bed = room.trapped.way_out(point, reach).filter(|at| {
            settings.bed_only || room.blocked.way_out(point, reach).is_none_or(|least| at.distance(least) < width)
        });
        let to_part = || room.blocked.way_out(point, reach).filter(|_| !settings.bed_only);
        let place = to_bed.map(|at| (at, Heading::Bed)).or_else(|| Some((to_part()?, Heading::Part)));
        if let Some((at, heading)) = place.filter(|&(at, _)| !is_held(at, 1.5 * tip) && site.bed.beyond(at) <= -width) {
            grid.insert(branches.len(), at);
            branches.push(Branch { at, radius, age: 0, load: 1.0, heading });
        }
    };
    let full = tip.max(settings.diameter / 2.0);
    for point in lattice(&roof.offset(-tip, Join::Round), spacing) {
        hold(point, full, spacing / 2.0);
    }
    let edges =
        contact.rings().flat_map(|ring| Stroke::ring(&ring, 0.0).in_steps(spacing / 4.0).points).map(|point| point.at);
    for point in edges.chain(lattice(contact, spacing / 2.0)) {
        hold(point, tip, 0.65 * spacing);
    }
}

/// The points of a triangular lattice that lie in the region.
fn lattice(region: &Region, spacing: f64) -> impl Iterator<Item = Point> + use<> {
    let rows = Lines::at_angle(0.0, spacing * 0.75f64.sqrt());
    hatch_lines(region, rows).into_iter().flat_map(move |(a, b)| {
        let shift = (a.y / rows.spacing).round() / 2.0;
        let columns = (a.x / spacing - shift).ceil() as i32..=(b.x / spacing - shift).floor() as i32;
        columns.map(move |column| a.with_x((f64::from(column) + shift) * spacing))
    })
}
