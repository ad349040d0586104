//! Branches that grow from the walls only where a skin above needs them, after Tricard, Claux and
//! Lefebvre, "Ribbed support vaults for 3D printing of hollowed objects", 2020.
//!
//! The layers are worked from the top down. Each takes over the trees of the layer above, a little
//! shorter and straighter, and adds twigs under whatever that layer has no infill over.
//!
//! ```text
//!   ┃   ╱ ╱            ┃                 ┃
//!   ┠──┴─┴─┬──         ┠──┴─┴─           ┠───          ┃ the wall, seen from above
//!   ┃       ╲          ┃                 ┃
//!   under a skin       lower             lower still
//! ```

use super::area::{MAX_LINK, centres};
use super::density::Calibration;
use super::input::LayerInput;
use crate::geometry::{Boundary, Lines, Point, PointGrid, Region, Stroke, hatch_lines, link};
use crate::message::Result;
use crate::section::Bead;
use crate::settings::Pattern;
use crate::work::cache::Shared;
use crate::work::progress::Progress;
use std::cmp::Reverse;

/// Points to hold are tried on grids that halve this many times, so that long trunks come before
/// their twigs.
const REFINEMENTS: u32 = 4;
/// A skin may reach this far, in mm, past the middle of a bead along the wall below.
const LEDGE: f64 = 0.1;
/// A point this near to a node, in pitches, is held by it.
const HOLD: f64 = 0.7;

/// A point of a tree. All trees of a layer are in one list.
#[derive(Clone, Copy)]
struct Node {
    at: Point,
    /// Toward the wall. It comes earlier in the list. A root lies on the wall, and has none.
    parent: Option<usize>,
}

/// The strokes in each area of each layer that has this pattern.
pub fn lightning(
    inputs: &[LayerInput],
    calibrations: &[Option<Shared<Calibration>>],
    progress: Progress,
) -> Result<Vec<Vec<Vec<Stroke>>>> {
    let mut layers = vec![Vec::new(); inputs.len()];
    let mut trees = Vec::new();
    let mut sparse_above = Region::EMPTY;
    for (layer, input) in inputs.iter().enumerate().rev() {
        let infill = &input.settings.infill;
        let is_lightning = infill.pattern == Pattern::Lightning && !infill.is_solid();
        let calibration = calibrations[layer].as_deref().filter(|_| is_lightning);
        let Some(&Calibration { pitch, .. }) = calibration else {
            trees.clear();
            sparse_above = Region::EMPTY;
            continue;
        };
        progress.check_stop()?;
        let bead = input.bead;
        let sparse: Region = input.areas.iter().cloned().collect();
        let walls = Boundary::of(&centres(&sparse, input));
        // Branches lean by up to 45°, and never by more than half a bead.
        let lean = bead.height.min(bead.width / 2.0);
        trees = attached_to_walls(&pruned(&trees, lean), &walls, pitch);
        grow(&mut trees, &sparse.difference(&sparse_above), &walls, pitch);

        layers[layer] = vec![Vec::new(); input.areas.len()];
        for stroke in link(&walls, &strokes(&trees, bead), MAX_LINK / 2.0 * pitch) {
            if let Some(island) = input.areas.iter().position(|area| area.contains(stroke.start()))
            {
                layers[layer][island].push(stroke);
            }
        }
        sparse_above = sparse;
    }
    Ok(layers)
}

/// The mean distance between the branches and the walls.
pub fn pore(area: &Region, strokes: &[Stroke]) -> f64 {
    let length: f64 = strokes.iter().map(Stroke::length).sum();
    area.area() / (length + area.perimeter() / 4.0)
}

/// What pruning has left of the children of a node.
#[derive(Clone, Copy)]
struct Children {
    count: u32,
    /// Where the last of them lies.
    last: Point,
    /// How far the node may still be cut back if none is left.
    cut: f64,
}

/// The trees with every twig shortened, and every bend straightened, by `step`. Nodes keep their
/// indices, so one that is cut off leaves a `None`.
fn pruned(trees: &[Node], step: f64) -> Vec<Option<Node>> {
    let mut nodes: Vec<Option<Node>> = vec![None; trees.len()];
    let mut children = vec![Children { count: 0, last: Point::ZERO, cut: step }; trees.len()];
    // From the tips to the roots.
    for (index, node) in trees.iter().enumerate().rev() {
        let Children { count, last, cut } = children[index];
        let Some(parent) = node.parent else {
            nodes[index] = (count > 0).then_some(*node);
            continue;
        };
        let toward = trees[parent].at;
        let siblings = &mut children[parent];
        if count == 0 && node.at.distance(toward) <= cut {
            siblings.cut = siblings.cut.min(cut - node.at.distance(toward));
            continue;
        }
        let at = match count {
            0 => node.at.move_towards(toward, cut),
            1 => node.at.move_towards(last.midpoint(toward), step),
            _ => node.at,
        };
        nodes[index] = Some(Node { at, ..*node });
        siblings.count += 1;
        siblings.last = at;
    }
    nodes
}

/// Drops the nodes that this layer's walls have swallowed, and joins every tree to the nearest
/// wall.
fn attached_to_walls(nodes: &[Option<Node>], walls: &Boundary, pitch: f64) -> Vec<Node> {
    let mut trees: Vec<Node> = Vec::new();
    let mut new_indices: Vec<Option<usize>> = vec![None; nodes.len()];
    for (index, node) in nodes.iter().enumerate() {
        let Some(Node { at, parent }) = *node else { continue };
        let depth = walls.depth(at, pitch);
        if parent.is_none() && (depth <= 0.0 || depth < pitch / 4.0) {
            // A root follows its wall.
            if let Some(on_wall) = walls.nearest(at, pitch / 4.0) {
                new_indices[index] = Some(add_node(&mut trees, on_wall, None));
            }
            continue;
        } else if depth <= 0.0 {
            continue;
        }
        // The line starts a little off the parent, which may lie on the wall.
        let is_in_sight =
            |&parent: &usize| !walls.crosses((trees[parent].at.move_towards(at, 0.01), at));
        let parent = parent.and_then(|parent| new_indices[parent]).filter(is_in_sight);
        if parent.is_some() {
            new_indices[index] = Some(add_node(&mut trees, at, parent));
        } else if let Some(on_wall) = walls.nearest(at, f64::MAX) {
            let root = add_node(&mut trees, on_wall, None);
            new_indices[index] = Some(add_branch(&mut trees, root, at, pitch));
        }
    }
    trees
}

/// Returns its index.
fn add_node(trees: &mut Vec<Node>, at: Point, parent: Option<usize>) -> usize {
    trees.push(Node { at, parent });
    trees.len() - 1
}

/// Adds a straight branch, with nodes no farther apart than `pitch`. Returns its tip.
fn add_branch(trees: &mut Vec<Node>, parent: usize, to: Point, pitch: f64) -> usize {
    let from = trees[parent].at;
    let steps = (from.distance(to) / pitch).ceil().max(1.0) as u32;
    let mut tip = parent;
    for step in 1..=steps {
        tip = add_node(trees, from.lerp(to, f64::from(step) / f64::from(steps)), Some(tip));
    }
    tip
}

/// Adds twigs until no point under the `skin` is much farther than half a pitch from a branch.
fn grow(trees: &mut Vec<Node>, skin: &Region, walls: &Boundary, pitch: f64) {
    let mut nodes = PointGrid::new(pitch, trees.iter().map(|node| node.at));
    let hold = HOLD * pitch;
    for Sample { at, .. } in samples(skin, pitch / 2.0) {
        if nodes.nearest(at, hold, |_| true).is_some() || walls.depth(at, hold) < LEDGE {
            continue;
        }
        // The twig grows from the nearest node, or from the wall if that is nearer.
        let Some(on_wall) = walls.nearest(at, f64::MAX) else { return };
        let first_new = trees.len();
        let nearest_node = nodes.nearest(at, on_wall.distance(at), |_| true);
        let parent = nearest_node.unwrap_or_else(|| add_node(trees, on_wall, None));
        add_branch(trees, parent, at, pitch);
        for (offset, node) in trees[first_new..].iter().enumerate() {
            nodes.insert(first_new + offset, node.at);
        }
    }
}

/// A point of a skin that must be held.
struct Sample {
    at: Point,
    /// How often the grid can be doubled and still have this point.
    coarseness: u32,
}

/// Points `step` apart all over a skin, those of the coarsest grid first.
fn samples(skin: &Region, step: f64) -> Vec<Sample> {
    let mut samples = Vec::new();
    for (left, right) in hatch_lines(skin, Lines::at_angle(0.0, step)) {
        let row = (left.y / step).round() as i32;
        for column in (left.x / step).ceil() as i32..=(right.x / step).floor() as i32 {
            let coarseness = (column | row).trailing_zeros().min(REFINEMENTS);
            samples.push(Sample { at: left.with_x(f64::from(column) * step), coarseness });
        }
    }
    // The edge of a skin has nothing beside it, however near it lies to the skin below.
    for ring in skin.rings() {
        let edge = Stroke::ring(&ring, 0.0).in_steps(step).points;
        samples.extend(edge.iter().map(|point| Sample { at: point.at, coarseness: 0 }));
    }
    samples.sort_by_key(|sample| Reverse(sample.coarseness));
    samples
}

/// The way from a node to its farthest tip.
#[derive(Clone, Copy, Default)]
struct LongestWay {
    length: f64,
    child: Option<usize>,
}

/// Each stroke runs from a fork, or from the wall, to the farthest tip that is left.
fn strokes(trees: &[Node], bead: Bead) -> Vec<Stroke> {
    let mut longest = vec![LongestWay::default(); trees.len()];
    for (index, node) in trees.iter().enumerate().rev() {
        if let Some(parent) = node.parent {
            let length = longest[index].length + node.at.distance(trees[parent].at);
            if length > longest[parent].length {
                longest[parent] = LongestWay { length, child: Some(index) };
            }
        }
    }
    let mut strokes = Vec::new();
    for (index, node) in trees.iter().enumerate() {
        let Some(parent) = node.parent else { continue };
        let continues_parent =
            trees[parent].parent.is_some() && longest[parent].child == Some(index);
        if continues_parent {
            continue;
        }
        let onward = std::iter::successors(Some(index), |&node| longest[node].child);
        let points = [parent].into_iter().chain(onward).map(|node| trees[node].at);
        let stroke = Stroke::line(points, bead.width);
        if stroke.length() > bead.width / 4.0 {
            strokes.push(stroke.simplified(0.02));
        }
    }
    strokes
}
