//! From one solid section to the vectors that melt it: hatches inside, and contours round them.
//!
//! The contours lie inside the section by the beam compensation, so that the edge of the melted
//! track is on the outline. The hatches turn from layer to layer, which evens out the stress.

use crate::formats::cli::{Record, Sense, Shape};
use crate::geometry::chessboard::{Chessboard, raster};
use crate::geometry::{Edge, Join, Point, Region, signed_area};
use crate::settings::{IslandOrder, Powder, ScanPattern};
use std::f64::consts::PI;

/// How far, in mm, a concentric ring may stray. It keeps the corners from multiplying from ring to
/// ring.
const RING_TOLERANCE: f64 = 0.003;

/// How much longer a vector can get, in mm, when its ends are rounded for the file.
const ROUNDING: f64 = 2e-4;

/// The hatches come first, and the contours then melt their ends smooth. `id` is the file's number
/// for what the section belongs to.
pub fn scan_solid(section: &Region, layer: usize, id: u32, powder: &Powder) -> Vec<Record> {
    let outline = section.offset(-powder.beam_compensation, Join::Round);
    let inside = outline.offset(-powder.hatch_offset, Join::Round);
    let mut records = Vec::new();
    for vectors in hatches(&inside, layer, powder) {
        if !vectors.is_empty() {
            records.push(Record { id, shape: Shape::Hatches(vectors) });
        }
    }
    for mut ring in outline.rings() {
        let sense = if signed_area(&ring) > 0.0 { Sense::Outline } else { Sense::Hole };
        ring.push(ring[0]);
        records.push(Record { id, shape: Shape::Polyline(sense, ring) });
    }
    records
}

/// The vectors that fill an area: one list for each square of a chessboard, and else just one.
fn hatches(area: &Region, layer: usize, powder: &Powder) -> Vec<Vec<Edge>> {
    let angle = (powder.angle + layer as f64 * powder.rotation).rem_euclid(360.0);
    let spacing = powder.hatch_distance;
    match powder.pattern {
        ScanPattern::Raster => vec![raster(area, Point::ZERO, angle, spacing)],
        ScanPattern::Concentric => vec![concentric(area, spacing)],
        ScanPattern::Chessboard => {
            let board = Chessboard {
                size: powder.island_size,
                spacing,
                overlap: powder.island_overlap - ROUNDING,
                angle,
                // The board moves from layer to layer, so that its borders do not stack.
                origin: Point::new(powder.shift_x, powder.shift_y) * layer as f64,
                spread: powder.island_order == IslandOrder::Spread,
            };
            board.islands(area)
        }
    }
}

/// Rings from the outside in. They are written as hatches, because in a CLI file a closed polyline
/// bounds the solid.
fn concentric(area: &Region, spacing: f64) -> Vec<Edge> {
    let shrunk = |ring: &Region, by: f64| ring.simplified(RING_TOLERANCE).offset(-by, Join::Sharp);
    let mut vectors = Vec::new();
    let mut ring = shrunk(area, spacing / 2.0);
    while !ring.is_empty() {
        vectors.extend(ring.edges());
        ring = shrunk(&ring, spacing);
    }
    vectors
}

/// About how many vectors a section takes, found without making them.
pub fn estimated_vectors(section: &Region, powder: &Powder) -> f64 {
    let corners = section.corners().count() as f64;
    let area = section.area();
    let perimeter = section.perimeter();
    // A line at any angle crosses an outline 2/π times as often as one square to it, and a vector
    // takes two crossings.
    let mean_width = perimeter / PI;
    let per_hatch_distance = match powder.pattern {
        ScanPattern::Raster => mean_width,
        ScanPattern::Concentric => corners * area / perimeter.max(f64::EPSILON),
        ScanPattern::Chessboard => mean_width + area / powder.island_size,
    };
    corners + per_hatch_distance / powder.hatch_distance
}
