//! The hatches and contours of one solid in one layer.

use crate::formats::cli::{Record, Sense, Shape};
use crate::geometry::chessboard::{Chessboard, raster};
use crate::geometry::{Edge, Join, Point, Region, signed_area};
use crate::io::text::rounded;
use crate::section::bodies::Body;
use crate::settings::{IslandOrder, Powder, ScanPattern, Settings};

/// How far, in mm, a concentric ring may stray. It keeps the corners from multiplying from ring to ring.
const RING_TOLERANCE: f64 = 0.003;

/// How much longer a vector can get, in mm, when its ends are rounded for the file.
const ROUNDING: f64 = 2e-4;

/// The hatches come first, and the contours then melt their ends smooth.
pub fn scan(section: &Region, layer: usize, id: u32, powder: &Powder) -> Vec<Record> {
    let outline = section.offset(-powder.beam_compensation, Join::Round);
    let inside = outline.offset(-powder.hatch_offset, Join::Round);
    let (angle, spacing) = ((powder.angle + layer as f64 * powder.rotation).rem_euclid(360.0), powder.hatch_distance);
    let hatches = match powder.pattern {
        ScanPattern::Raster => vec![raster(&inside, Point::ZERO, angle, spacing)],
        ScanPattern::Concentric => vec![concentric(inside, spacing)],
        ScanPattern::Chessboard => Chessboard {
            size: powder.island_size,
            spacing,
            overlap: powder.island_overlap - ROUNDING,
            angle,
            origin: Point::new(powder.shift_x, powder.shift_y) * layer as f64,
            spread: powder.island_order == IslandOrder::Spread,
        }
        .islands(&inside),
    };
    let contours = outline.rings().map(|mut ring| {
        let sense = if signed_area(&ring) > 0.0 { Sense::Outline } else { Sense::Hole };
        ring.push(ring[0]);
        Shape::Polyline(sense, ring)
    });
    let hatches = hatches.into_iter().filter(|vectors| !vectors.is_empty()).map(Shape::Hatches);
    hatches.chain(contours).map(|shape| Record { id, shape }).collect()
}

/// Rings from the outside in. They are written as hatches, because a closed polyline would bound the solid.
fn concentric(inside: Region, spacing: f64) -> Vec<Edge> {
    let shrunk = |ring: &Region, by: f64| ring.simplified(RING_TOLERANCE).offset(-by, Join::Sharp);
    let (mut ring, mut vectors) = (shrunk(&inside, spacing / 2.0), Vec::new());
    while !ring.is_empty() {
        vectors.extend(ring.edges());
        ring = shrunk(&ring, spacing);
    }
    vectors
}

/// About how many vectors a section takes.
pub fn estimate(section: &Region, powder: &Powder) -> f64 {
    let (corners, area, perimeter) = (section.corners().count() as f64, section.area(), section.perimeter());
    // A line at any angle crosses an outline 2/π times as often as one square to it, and it takes two crossings.
    let across = perimeter / std::f64::consts::PI;
    let per_hatch_distance = match powder.pattern {
        ScanPattern::Raster => across,
        ScanPattern::Concentric => corners * area / perimeter.max(f64::EPSILON),
        ScanPattern::Chessboard => across + area / powder.island_size,
    };
    corners + per_hatch_distance / powder.hatch_distance
}

/// Beam compensation takes away whatever is narrower than the melted track.
pub fn about_thin_walls(body: &Body, settings: &Settings) -> Option<String> {
    const CHECKED_EVERY: usize = 10;
    const NOTICED_AREA: f64 = 0.1;
    let width = 2.0 * settings.powder.beam_compensation;
    let loses_wall = |section: &Region| {
        let kept = section.offset(-width / 2.0, Join::Sharp).offset(2.0 * width, Join::Sharp);
        width > 0.0 && !section.difference(&kept).without_specks(NOTICED_AREA).is_empty()
    };
    let layer = CHECKED_EVERY * body.sections.iter().step_by(CHECKED_EVERY).position(loses_wall)?;
    let (name, z) = (&body.model.name, rounded((layer + 1) as f64 * settings.layer_height));
    Some(format!(
        "{name} is thinner than the beam's {width} mm in places, as at a height of {z} mm. They are left out."
    ))
}
