//! Takes out whatever support would start on air.
//!
//! Styles build from the top down, and the gaps round the object may cut away what was to carry
//! them. This pass goes up from the bed, and keeps of each path what rests on the support below it
//! or on the object.

use super::paths::SupportIsland;
use super::space::SupportSpace;
use crate::filament::path::Path;
use crate::geometry::{Boundary, EdgeGrid, Point, Stroke};
use crate::message::Result;
use crate::work::progress::Progress;

/// The longest stretch, in mm, that a support may bridge, besides the gap between its own lines.
const LONGEST_BRIDGE: f64 = 6.0;
/// A point this near to the middle of a bead below, in bead widths, is held by it.
const HOLD: f64 = 0.9;

/// `line_gap` is how far apart the support's own lines or tips are.
pub fn trim_unsupported(
    layers: &mut [Vec<SupportIsland>],
    space: &SupportSpace,
    line_gap: f64,
    progress: Progress,
) -> Result<()> {
    for layer in 1..layers.len() {
        progress.check_stop()?;
        let paths_below = layers[layer - 1].iter().flat_map(|island| &island.paths);
        let segments_below = paths_below.flat_map(|path| path.stroke.segments());
        let beads = EdgeGrid::new(segments_below.map(|(from, to)| (from.at, to.at)).collect());
        let ground = Boundary::of(&space.ground[layer]);
        let width = space.bead(layer).width;
        let is_held = |at: Point| {
            beads.nearest(at, HOLD * width).is_some() || ground.depth(at, width) > -width / 2.0
        };

        for island in &mut layers[layer] {
            for path in std::mem::take(&mut island.paths) {
                let held = held_stretches(path.stroke, width, LONGEST_BRIDGE + line_gap, is_held);
                island.paths.extend(Path::all(path.role, held));
            }
        }
    }
    Ok(())
}

/// The stretches of a stroke that start and end on something, and bridge no more than
/// `longest_bridge`. It is judged at points `step` apart.
fn held_stretches(
    stroke: Stroke,
    step: f64,
    longest_bridge: f64,
    is_held: impl Fn(Point) -> bool,
) -> Vec<Stroke> {
    let mut sampled = stroke.in_steps(step);
    let mut kept: Vec<bool> = sampled.points.iter().map(|point| is_held(point.at)).collect();
    if !kept.contains(&false) {
        return vec![stroke];
    }
    // A loop is turned to start on something. Its last point repeats its first.
    if stroke.is_closed()
        && let Some(first_held) = kept.iter().position(|&is_held| is_held)
    {
        sampled.start_at((first_held, 0.0));
        kept.pop();
        kept.rotate_left(first_held);
        kept.push(true);
    }
    let held: Vec<usize> = (0..kept.len()).filter(|&index| kept[index]).collect();
    for pair in held.windows(2) {
        let bridge = &sampled.points[pair[0]..=pair[1]];
        let length: f64 = bridge.windows(2).map(|ends| ends[0].at.distance(ends[1].at)).sum();
        if length <= longest_bridge {
            kept[pair[0]..pair[1]].fill(true);
        }
    }
    let stretches = sampled.runs(&kept);
    let long_enough = stretches.iter().filter(|stretch| stretch.length() > step);
    long_enough.map(|stretch| stretch.simplified(0.001)).collect()
}
