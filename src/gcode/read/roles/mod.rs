//! Guesses roles from the shapes of the paths, for files that name none.
//!
//! Loops are walls, and are sorted by how they nest. Lines inside them are fill. Lines outside them
//! are support if they keep clear of the part, and thin walls if they do not. Layers are guessed
//! from the bottom up, because what a path stands on says much of what it is.

mod nesting;
mod shape;
mod skirt;
mod support;
mod walls;

use crate::toolpath::{Layer, Move, Role};
use glam::Vec3;
use nesting::Nesting;
use shape::{Shape, edge_grid, shapes_of};

/// A skirt rises no higher than this many layers.
const SKIRT_LAYERS: usize = 5;

/// Marks everything as part of the print, until `guess` knows better.
pub fn assume_walls(moves: &mut [Move]) {
    for step in moves {
        step.role = Role::OuterWall;
    }
}

/// A layer whose roles have been guessed.
struct GuessedLayer {
    z: f32,
    shapes: Vec<Shape>,
}

/// Sets the role of every move of the layers.
#[inline(never)]
pub fn guess(layers: &mut [Layer]) {
    let starts = start_points(layers);
    let shapes_in = |layers: &[Layer], index: usize| shapes_of(starts[index], &layers[index].moves);

    // A few layers show how the print was sliced: whether over a quarter have walls, or several.
    let sampled = (0..layers.len()).step_by(layers.len() / 8 + 1);
    let sample: Vec<Nesting> =
        sampled.map(|index| Nesting::of(&shapes_in(layers, index))).collect();
    let is_common = |test: fn(&Nesting) -> bool| {
        4 * sample.iter().filter(|nesting| test(nesting)).count() > sample.len()
    };
    let has_walls = is_common(|nesting| !nesting.loops.is_empty());
    let has_several_walls = is_common(|nesting| nesting.has_wall_inside.contains(&true));

    // The first layer has none below it, so the walls of the second stand in.
    let second = if layers.len() > 1 { shapes_in(layers, 1) } else { Vec::new() };
    let first_z = layers.first().map_or(0.0, |first| first.z);
    let mut recent = vec![GuessedLayer { z: first_z, shapes: only_walled(second) }];

    for index in 0..layers.len() {
        let mut shapes = shapes_in(layers, index);
        let below: Vec<&Shape> = recent.iter().flat_map(|layer| &layer.shapes).collect();
        let skirt_count = match index {
            0 => {
                let edges_in =
                    |index: usize| edge_grid(&shapes_in(layers, index.min(layers.len() - 1)));
                let above_skirt = (layers.len() > 1).then(|| edges_in(SKIRT_LAYERS));
                skirt::count_in_first_layer(&shapes, &edges_in(1), above_skirt.as_ref())
            }
            1..SKIRT_LAYERS => skirt::count_on_skirt(&shapes, &below),
            _ => 0,
        };
        let (skirt, rest) = shapes.split_at_mut(skirt_count);
        for shape in skirt {
            shape.role = Role::Skirt;
        }
        let nesting = Nesting::of(rest);
        walls::mark_walls_and_fill(rest, &nesting, has_several_walls);
        // Without any wall, there is nothing to tell support from.
        if has_walls {
            support::mark_support(rest, &nesting, has_several_walls, &below);
        }

        apply_roles(&shapes, &mut layers[index].moves);
        let guessed = GuessedLayer { z: layers[index].z, shapes };
        recent.retain(|earlier| is_still_exposed(earlier, &guessed));
        recent.push(guessed);
    }
}

/// Where the nozzle is as each layer begins. The first is taken to begin at the origin.
fn start_points(layers: &[Layer]) -> Vec<Vec3> {
    let mut starts = Vec::with_capacity(layers.len());
    let mut at = Vec3::ZERO;
    for layer in layers {
        starts.push(at);
        at = layer.moves.last().map_or(at, |step| step.to);
    }
    starts
}

/// Keeps the shapes that are, or lie within, an outline of several walls. Those are surely part.
fn only_walled(shapes: Vec<Shape>) -> Vec<Shape> {
    let nesting = Nesting::of(&shapes);
    let is_walled = |index: usize| nesting.has_wall_inside[nesting.outermost(index)];
    let walled = shapes.into_iter().enumerate().filter(|(index, _)| is_walled(*index));
    walled.map(|(_, shape)| shape).collect()
}

/// Each shape's role goes to its beads, and to the travel after them.
fn apply_roles(shapes: &[Shape], moves: &mut [Move]) {
    for (index, shape) in shapes.iter().enumerate() {
        let end = shapes.get(index + 1).map_or(moves.len(), |next| next.path.moves.start);
        for step in &mut moves[shape.path.moves.start..end] {
            step.role = shape.role;
        }
    }
}

/// Whether the next layer may stand on `earlier`, although `latest` has come between. That is so
/// where support has layers of its own, at about the heights of the part's.
fn is_still_exposed(earlier: &GuessedLayer, latest: &GuessedLayer) -> bool {
    let has_support =
        |layer: &GuessedLayer| layer.shapes.iter().any(|shape| shape.role == Role::Support);
    let leaves_part_exposed = latest.shapes.iter().all(|shape| !shape.role.is_part());
    let leaves_support_exposed = has_support(earlier) && !has_support(latest);
    (0.001..0.45).contains(&(latest.z - earlier.z))
        && (leaves_part_exposed || leaves_support_exposed)
}
