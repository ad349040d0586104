//! Branches that grow from the walls only where a skin above needs them, after Tricard, Claux and Lefebvre, "Ribbed
//! support vaults for 3D printing of hollowed objects", 2020.
//!
//! The layers are worked from the top down. Each takes over the trees of the layer above, a little shorter and
//! straighter, and adds twigs under whatever that layer has no infill over.

use super::density::Dose;
use super::field::{MAX_LINK, centres};
use super::{Field, LayerInput};
use crate::geometry::{Boundary, Lines, Point, PointGrid, Region, Stroke, hatch_lines, link};
use crate::section::Bead;
use crate::settings::Pattern;
use crate::work::cache::Shared;

/// Points to hold are tried on grids that halve this many times, so that long trunks come before their twigs.
const REFINEMENTS: u32 = 4;
/// A skin may reach this far, in mm, past the middle of a bead along the wall below.
const LEDGE: f64 = 0.1;

#[derive(Clone, Copy)]
struct Node {
    at: Point,
    /// Toward the wall. It comes earlier in the list.
    parent: Option<usize>,
}

/// The strokes in each area of each layer that has this pattern.
pub fn lightning(inputs: &[LayerInput], doses: &[Option<Shared<Dose>>]) -> Vec<Vec<Vec<Stroke>>> {
    let mut layers = vec![Vec::new(); inputs.len()];
    let (mut trees, mut above) = (Vec::new(), Region::EMPTY);
    for (layer, input) in inputs.iter().enumerate().rev() {
        let is_lightning = input.settings.infill.pattern == Pattern::Lightning && !input.settings.infill.is_solid();
        let Some(&Dose { pitch, .. }) = doses[layer].as_deref().filter(|_| is_lightning) else {
            (trees, above) = (Vec::new(), Region::EMPTY);
            continue;
        };
        let bead = input.bead;
        let area: Region = input.areas.iter().cloned().collect();
        let walls = Boundary::of(&centres(&area, input));
        // Branches lean by up to 45°, and never by more than half a bead.
        trees = rooted(&withered(&trees, bead.height.min(bead.width / 2.0)), &walls, pitch);
        grow(&mut trees, &area.difference(&above), &walls, pitch);

        layers[layer] = vec![Vec::new(); input.areas.len()];
        for stroke in link(&walls, &branches(&trees, bead), MAX_LINK / 2.0 * pitch) {
            if let Some(owner) = input.areas.iter().position(|area| area.contains(stroke.start())) {
                layers[layer][owner].push(stroke);
            }
        }
        above = area;
    }
    layers
}

/// The mean distance between the branches and the walls.
pub fn pore(field: &Field, strokes: &[Stroke]) -> f64 {
    field.area.area() / (strokes.iter().map(Stroke::length).sum::<f64>() + field.area.perimeter() / 4.0)
}

/// The trees with every twig shortened, and every bend straightened, by `step`.
fn withered(trees: &[Node], step: f64) -> Vec<Option<Node>> {
    let mut nodes: Vec<Option<Node>> = trees.iter().copied().map(Some).collect();
    // For each node: how many children remain, the last of them, and how far it may still be cut back.
    let mut children = vec![(0, Point::ZERO, step); trees.len()];
    for (index, node) in trees.iter().enumerate().rev() {
        let (count, child, cut) = children[index];
        let Some(parent) = node.parent else {
            nodes[index] = Some(*node).filter(|_| count > 0);
            continue;
        };
        let toward = trees[parent].at;
        if count == 0 && node.at.distance(toward) <= cut {
            children[parent].2 = children[parent].2.min(cut - node.at.distance(toward));
            nodes[index] = None;
            continue;
        }
        let at = match count {
            0 => node.at.move_towards(toward, cut),
            1 => node.at.move_towards(child.midpoint(toward), step),
            _ => node.at,
        };
        nodes[index] = Some(Node { at, ..*node });
        (children[parent].0, children[parent].1) = (children[parent].0 + 1, at);
    }
    nodes
}

/// Drops what the walls have swallowed, and ties every tree to the nearest wall.
fn rooted(nodes: &[Option<Node>], walls: &Boundary, pitch: f64) -> Vec<Node> {
    let (mut trees, mut places) = (Vec::<Node>::new(), vec![None::<usize>; nodes.len()]);
    for (index, node) in nodes.iter().enumerate().filter_map(|(index, node)| Some((index, (*node)?))) {
        let depth = walls.depth(node.at, pitch);
        if depth <= 0.0 || node.parent.is_none() && depth < pitch / 4.0 {
            // A root follows its wall.
            if let Some(at) = walls.nearest(node.at, pitch / 4.0).filter(|_| node.parent.is_none()) {
                places[index] = Some(trees.len());
                trees.push(Node { at, parent: None });
            }
            continue;
        }
        let is_clear = |&parent: &usize| !walls.crosses((trees[parent].at.move_towards(node.at, 0.01), node.at));
        let parent = node.parent.and_then(|parent| places[parent]).filter(is_clear);
        places[index] = match parent {
            Some(_) => {
                trees.push(Node { at: node.at, parent });
                Some(trees.len() - 1)
            }
            None => walls.nearest(node.at, f64::MAX).map(|root| {
                trees.push(Node { at: root, parent: None });
                let root = trees.len() - 1;
                reach_out(&mut trees, root, node.at, pitch)
            }),
        };
    }
    trees
}

/// Adds a branch, in steps no longer than `pitch`. Returns its tip.
fn reach_out(trees: &mut Vec<Node>, mut parent: usize, to: Point, pitch: f64) -> usize {
    let from = trees[parent].at;
    let steps = (from.distance(to) / pitch).ceil().max(1.0) as u32;
    for step in 1..=steps {
        trees.push(Node { at: from.lerp(to, f64::from(step) / f64::from(steps)), parent: Some(parent) });
        parent = trees.len() - 1;
    }
    parent
}

/// Adds twigs until no point of the `roofed` area is much farther than half a pitch from a branch.
fn grow(trees: &mut Vec<Node>, roofed: &Region, walls: &Boundary, pitch: f64) {
    let step = pitch / 2.0;
    let mut points: Vec<(u32, Point)> = Vec::new();
    for (a, b) in hatch_lines(roofed, Lines::at_angle(0.0, step)) {
        let row = (a.y / step).round() as i32;
        let point =
            |column: i32| ((column | row).trailing_zeros().min(REFINEMENTS), a.with_x(f64::from(column) * step));
        points.extend(((a.x / step).ceil() as i32..=(b.x / step).floor() as i32).map(point));
    }
    // The edge of a skin has nothing beside it, however near it lies to the skin below.
    let rims = roofed.rings().flat_map(|ring| Stroke::ring(&ring, 0.0).in_steps(step).points);
    points.extend(rims.map(|point| (0, point.at)));
    points.sort_by_key(|point| std::cmp::Reverse(point.0));

    let mut nodes = PointGrid::new(pitch, trees.iter().map(|node| node.at));
    let held = 0.7 * pitch;
    for (_, point) in points {
        if nodes.nearest(point, held, |_| true).is_some() || walls.depth(point, held) < LEDGE {
            continue;
        }
        let Some(wall) = walls.nearest(point, f64::MAX) else { return };
        let first = trees.len();
        let parent = nodes.nearest(point, wall.distance(point), |_| true).unwrap_or_else(|| {
            trees.push(Node { at: wall, parent: None });
            first
        });
        reach_out(trees, parent, point, pitch);
        (first..trees.len()).for_each(|node| nodes.insert(node, trees[node].at));
    }
}

/// Each stroke runs from a fork, or from the wall, to the farthest tip that is left.
fn branches(trees: &[Node], bead: Bead) -> Vec<Stroke> {
    let mut longest = vec![(0.0, None); trees.len()];
    for (index, node) in trees.iter().enumerate().rev() {
        if let Some(parent) = node.parent {
            let length = longest[index].0 + node.at.distance(trees[parent].at);
            if length > longest[parent].0 {
                longest[parent] = (length, Some(index));
            }
        }
    }
    let branch = |(index, node): (usize, &Node)| {
        let parent = node.parent?;
        let onward = std::iter::successors(Some(index), |&node| longest[node].1);
        let starts = trees[parent].parent.is_none() || longest[parent].1 != Some(index);
        starts.then(|| Stroke::line([parent].into_iter().chain(onward).map(|node| trees[node].at), bead.width))
    };
    let strokes = trees.iter().enumerate().filter_map(branch).filter(|stroke| stroke.length() > bead.width / 4.0);
    strokes.map(|stroke| stroke.simplified(0.02)).collect()
}
