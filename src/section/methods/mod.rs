//! The outline of a model in each layer: a mesh and the layers' heights go in, regions come out.
//!
//! A method (`topology`, `sweep` or `quadtree`) cuts the mesh at the middle of each layer. What
//! follows is the same for all: contours that a broken mesh left open are closed (`stitch`), rings
//! are simplified, and shells that overlap are united. docs/methods.md compares the methods.

mod active;
mod cut;
mod messages;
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

use super::span::LayerSpan;
use crate::geometry::{Region, Winding, signed_area, simplify_ring};
use crate::message::{Message, Result, whole_engine};
use crate::scene::Model;
use crate::settings::{Slicing, SlicingMethod};
use crate::work::parallel;
use crate::work::progress::{Progress, Stage};
use cut::{Cut, Method};
use glam::{DAffine3, Vec3};

/// How far, in mm, a simplified outline may stray. It is less than one microstep of a common
/// printer.
const TOLERANCE: f64 = 0.008;

/// The region at the middle of each span, for a model that `transform` puts on the bed.
pub fn section(
    model: &Model,
    transform: DAffine3,
    spans: &[LayerSpan],
    slicing: &Slicing,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<Vec<Region>> {
    let planes: Vec<f64> = spans.iter().map(|span| span.middle()).collect();
    let method: Method = match slicing.method {
        SlicingMethod::Topology => topology::cut,
        SlicingMethod::Sweep => sweep::cut,
        SlicingMethod::Grid => whole_engine!(Ok(quadtree::cut as Method))?,
    };
    let place = |vertex: &Vec3| transform.transform_point3(vertex.as_dvec3());
    let placed = parallel::map_slice(&model.mesh.vertices, place);
    let cuts = method(model, &placed, &planes);
    drop(placed);
    let is_mirrored = transform.matrix3.determinant() < 0.0;
    // An open shell may face the wrong way unnoticed, and is still meant to be solid.
    let winding = if model.adjacency.is_closed() { Winding::Positive } else { Winding::NonZero };
    let outline_of = |layer: usize| outline(&cuts[layer], is_mirrored, winding);
    let outlines = progress.try_map(Stage::Sections, cuts.len(), outline_of)?;
    if outlines.iter().any(|outline| outline.had_overlap) {
        warnings.push(messages::overlapping_shells(&model.name));
    }
    Ok(outlines.into_iter().map(|outline| outline.region).collect())
}

struct Outline {
    region: Region,
    /// Whether shells overlapped in this plane.
    had_overlap: bool,
}

fn outline(cut: &Cut, is_mirrored: bool, winding: Winding) -> Outline {
    let stitched = stitch::stitch(&cut.chains);
    let contours = cut.rings.iter().chain(&stitched);
    let mut rings: Vec<_> = contours.map(|ring| simplify_ring(ring, TOLERANCE)).collect();
    if is_mirrored {
        // A mirror turns every triangle inside out.
        for ring in &mut rings {
            ring.reverse();
        }
    }
    let mut region = Region::enclosed_by(&rings, winding);
    // Simplifying alone can make neighbours overlap by a strip as wide as the tolerance.
    let counted_twice = rings.iter().map(|ring| signed_area(ring)).sum::<f64>() - region.area();
    let had_overlap = counted_twice > TOLERANCE * region.perimeter();
    if rings.len() > 1 {
        // Shells that touch leave hairline cracks, which would each get walls.
        region = region.closed(4.0 * TOLERANCE);
    }
    Outline { region, had_overlap }
}
