//! The outline of a model in each layer.

mod active;
mod quadtree;
mod soup;
mod stitch;
mod sweep;
#[cfg(test)]
mod tests;
mod topology;
// The worked example of docs/methods.md.
#[cfg(test)]
mod trivial;

use super::LayerSpan;
use crate::geometry::{Point, Region, Winding, signed_area, simplify_ring};
use crate::message::Message;
use crate::scene::Model;
use crate::settings::{Slicing, SlicingMethod};
use crate::work::parallel;
use crate::work::progress::{Progress, Stage};
use glam::{DAffine3, DVec3};

/// How far, in mm, a simplified outline may stray. It is less than one microstep of a common printer.
const TOLERANCE: f64 = 0.008;

/// The contours in one plane. They run with the solid on their left.
#[derive(Default)]
struct Cut {
    rings: Vec<Vec<Point>>,
    /// Contours that end at a hole in the mesh.
    chains: Vec<Vec<Point>>,
}

/// Cuts a model, given with its vertices as they lie on the bed, with each of some rising planes.
type Method = fn(&Model, &[DVec3], &[f64]) -> Vec<Cut>;

pub fn section(
    model: &Model,
    transform: DAffine3,
    spans: &[LayerSpan],
    slicing: &Slicing,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Vec<Region> {
    let planes: Vec<f64> = spans.iter().map(|span| span.middle()).collect();
    let method: Method = match slicing.method {
        SlicingMethod::Topology => topology::cut,
        SlicingMethod::Sweep => sweep::cut,
        SlicingMethod::Grid => quadtree::cut,
    };
    let placed = parallel::map_slice(&model.mesh.vertices, |vertex| transform.transform_point3(vertex.as_dvec3()));
    let cuts = method(model, &placed, &planes);
    drop(placed);
    let is_mirrored = transform.matrix3.determinant() < 0.0;
    // An open shell may face the wrong way unnoticed, and is still meant to be solid.
    let winding = if model.adjacency.is_closed() { Winding::Positive } else { Winding::NonZero };
    let (regions, overlaps): (Vec<Region>, Vec<bool>) = progress
        .map(Stage::Sections, cuts.len(), |layer| {
            let stitched = stitch::stitch(&cuts[layer].chains);
            let mut rings: Vec<_> =
                cuts[layer].rings.iter().chain(&stitched).map(|ring| simplify_ring(ring, TOLERANCE)).collect();
            if is_mirrored {
                rings.iter_mut().for_each(|ring| ring.reverse());
            }
            let region = Region::enclosed_by(&rings, winding);
            let counted_twice = rings.iter().map(|ring| signed_area(ring)).sum::<f64>() - region.area();
            let overlap = counted_twice > TOLERANCE * region.perimeter();
            // Shells that touch leave hairline cracks, which would each get walls.
            (if rings.len() > 1 { region.closed(4.0 * TOLERANCE) } else { region }, overlap)
        })
        .into_iter()
        .unzip();
    if overlaps.contains(&true) {
        warnings.push(Message::unnamed(format!("{} has overlapping shells. They are united.", model.name)));
    }
    regions
}
