//! Chooses the lattice on which a stack is sampled: half a bead fine, or as fine as the work and
//! the memory allow. Walls that a coarser lattice could miss are thickened first.

use super::messages;
use super::stack::{Slice, Stack};
use super::voxels::Voxels;
use crate::geometry::{Bounds, Join, Lattice, Region};
use crate::io::text::rounded;
use crate::message::{Message, Result};
use crate::work::parallel;

/// Lattice edges that the surface may cross, each of which gives two triangles: with a step of our
/// choosing, and with the user's.
const USUAL_CROSSINGS: f64 = 2e6;
const MOST_CROSSINGS: f64 = 5e6;
/// Points of the lattice. At a bit each, they take 250 MB.
const MOST_POINTS: f64 = 2e9;
/// A step of this many mm would leave nothing of a print's shape.
const COARSEST_STEP: f64 = 20.0;
/// In steps. A thinner wall could slip between the points of the lattice, and would get holes.
const THINNEST_WALL: f64 = 1.1;

/// `resolution` is the user's step, if any, and `girth` the circumference of a sleeve's mandrel.
pub fn sample(
    Stack { mut slices, bead_width }: Stack,
    resolution: Option<f64>,
    girth: Option<f64>,
    warnings: &mut Vec<Message>,
) -> Result<Voxels> {
    let bounds = Bounds::of(slices.iter().flat_map(|slice| slice.region.corners()));
    let step = choose_step(&slices, bounds, bead_width, resolution)?;
    let growth = (THINNEST_WALL * step - bead_width) / 2.0;
    if growth > 0.0 {
        warnings.push(messages::walls_thickened(rounded(step)));
        let thickened = |region: &Region| {
            let thin = region.difference(&region.opened(THINNEST_WALL * step));
            // What is under half a bead wide is the tip of a corner, and no wall.
            region.union(&thin.opened(bead_width / 2.0).offset(growth, Join::Round))
        };
        parallel::each(&mut slices, |slice| slice.region = thickened(&slice.region));
    }
    let bounds = bounds.grown(3.0 * growth.max(0.0));
    let Some(girth) = girth else { return Ok(Voxels::new(slices, Lattice::around(bounds, step))) };

    // A turn must be a whole number of columns, or its two ends would not meet.
    let columns = (girth / step).ceil().max(8.0);
    let corners = [bounds.min, bounds.max, bounds.min.with_x(0.0), bounds.max.with_x(girth)];
    let lattice = Lattice::around(Bounds::of(corners).grown(step), girth / columns);
    let first = (-lattice.origin.x / lattice.step) as usize;
    Ok(Voxels::new(slices, lattice).wrapped(first..first + columns as usize))
}

fn choose_step(
    slices: &[Slice],
    bounds: Bounds,
    bead_width: f64,
    resolution: Option<f64>,
) -> Result<f64> {
    let outlines: f64 = slices.iter().map(|slice| slice.region.perimeter()).sum();
    let ledge = |pair: &[Slice]| (pair[0].region.area() - pair[1].region.area()).abs();
    let level_faces: f64 = slices.windows(2).map(ledge).sum();
    let sampled_area = bounds.grown(1.0).size().element_product() * slices.len() as f64;
    let fits = |step: f64, most_crossings: f64| {
        // On average over its directions, an outline crosses 4 / π lattice edges in each step.
        let crossings = 1.3 * outlines / step + level_faces / (step * step);
        crossings <= most_crossings && sampled_area / (step * step) <= MOST_POINTS
    };
    let ever_coarser = std::iter::successors(Some(bead_width / 2.0), |step| Some(step * 1.05));
    let mut steps = ever_coarser.take_while(|&step| step < COARSEST_STEP);
    let chosen = resolution.or_else(|| steps.find(|&step| fits(step, USUAL_CROSSINGS)));
    chosen.filter(|&step| fits(step, MOST_CROSSINGS)).ok_or_else(messages::too_fine)
}
