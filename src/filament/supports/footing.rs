//! Takes out whatever support would start on air.

use super::{Layer, Site};
use crate::filament::path::Path;
use crate::geometry::{Boundary, EdgeGrid, Point, Stroke};
use crate::toolpath::Role;

/// The longest stretch, in mm, that a support may bridge, besides the gap between its own lines.
const LONGEST_SPAN: f64 = 6.0;

/// Goes up from the bed, and keeps of each path what rests on the support below it or on the part.
pub fn found(layers: &mut [Layer], site: &Site, line_gap: f64) {
    for layer in 1..layers.len() {
        let (lower, upper) = layers.split_at_mut(layer);
        let paths_below = lower[layer - 1].iter().flat_map(|island| &island.1);
        let beads =
            EdgeGrid::new(paths_below.flat_map(|path| path.stroke.segments()).map(|(a, b)| (a.at, b.at)).collect());
        let (ground, width) = (Boundary::of(&site.ground[layer]), site.specs[layer].bead(Role::Support).width);
        let is_held = |at: Point| beads.nearest(at, 0.9 * width).is_some() || ground.depth(at, width) > -width / 2.0;
        for (_, paths) in &mut upper[0] {
            let founded =
                |path: Path| Path::all(path.role, held_runs(path.stroke, width, LONGEST_SPAN + line_gap, is_held));
            *paths = paths.drain(..).flat_map(founded).collect();
        }
    }
}

/// The stretches of a stroke that start and end on something, and bridge no more than `longest_span`.
fn held_runs(stroke: Stroke, step: f64, longest_span: f64, is_held: impl Fn(Point) -> bool) -> Vec<Stroke> {
    let mut sampled = stroke.in_steps(step);
    let mut kept: Vec<bool> = sampled.points.iter().map(|point| is_held(point.at)).collect();
    if !kept.contains(&false) {
        return vec![stroke];
    }
    let first_held = kept.iter().position(|&held| held);
    if let Some(first) = first_held.filter(|_| stroke.is_closed()) {
        sampled.start_at((first, 0.0));
        kept.pop();
        kept.rotate_left(first);
        kept.push(true);
    }
    let held: Vec<usize> = (0..kept.len()).filter(|&index| kept[index]).collect();
    for pair in held.windows(2) {
        let span = sampled.points[pair[0]..=pair[1]].windows(2).map(|pair| pair[0].at.distance(pair[1].at));
        if span.sum::<f64>() <= longest_span {
            kept[pair[0]..pair[1]].fill(true);
        }
    }
    sampled.runs(&kept).iter().filter(|run| run.length() > step).map(|run| run.simplified(0.001)).collect()
}
