//! The keys of the bed: its outline, and the areas of it that are excluded.
//!
//! A profile has the bed as a polygon. Ours is a circle, or the box round that polygon, with
//! whatever the polygon leaves of the box excluded.

use super::importer::Importer;
use super::messages;
use crate::geometry::{Bounds, Point, Region, Winding, signed_area};
use serde_json::{Value, json};

const SHAPE: &str = "bed_shape";
const EXCLUDED: &str = "bed_exclude_area";
/// Of a machine with two nozzles, each of which reaches only a part of the bed.
const REACHED: &str = "extruder_printable_area";

/// In mm. Some beds have hundreds of corners, which this leaves a few dozen of.
const TOLERANCE: f64 = 0.05;
/// A smaller area, in mm², is a flaw of rounding.
const SPECK: f64 = 1.0;

pub fn import(importer: &mut Importer) {
    let mut excluded = outline(importer).unwrap_or_default();
    let is_stated = importer.config().get(EXCLUDED).is_some();
    // One polygon doubles back on itself to make several areas, or a frame. A lone corner stands
    // for none.
    excluded.extend(corners(importer, EXCLUDED).filter(|corners| corners.len() > 2));
    if is_stated || !excluded.is_empty() {
        let areas: Vec<Value> = excluded.iter().map(|corners| area(corners)).collect();
        importer.set("printer.excluded", if is_stated { EXCLUDED } else { SHAPE }, Some(areas));
    }
}

fn area(corners: &[Point]) -> Value {
    let numbers = corners.iter().flat_map(|corner| corner.to_array());
    json!({ "corners": numbers.map(|mm| (mm * 1e3).round() / 1e3).collect::<Vec<_>>() })
}

/// `None` if the key has no value, or one that cannot be read.
fn corners(importer: &mut Importer, key: &'static str) -> Option<Vec<Point>> {
    importer.word(key)?;
    let corners = importer.config().corners(key);
    if corners.is_none() {
        importer.reject(key, messages::not_corners());
    }
    corners
}

/// Sets the bed's shape, size and place. Returns the parts of that box which are no bed.
fn outline(importer: &mut Importer) -> Option<Vec<Vec<Point>>> {
    let mut polygon = corners(importer, SHAPE)?;
    if let Some(mut reached) = corners(importer, REACHED) {
        let nozzles = importer.entry("nozzle_diameter").map_or(1, |entry| entry.items().count());
        reached.truncate(reached.len() / nozzles);
        if reached.len() > 2 {
            polygon = reached;
        }
    }
    if signed_area(&polygon).abs() < SPECK {
        importer.reject(SHAPE, messages::no_bed_area());
        return None;
    }
    let mut bounds = Bounds::of(polygon.iter().copied());
    let centre = bounds.centre();
    let radius = polygon.iter().map(|corner| corner.distance(centre)).fold(0.0, f64::max);
    // A square with clipped corners has all of them on a circle too, but does not fill it.
    let is_round = polygon.iter().all(|corner| corner.distance(centre) > 0.98 * radius)
        && signed_area(&polygon).abs() > 0.95 * std::f64::consts::PI * radius * radius;
    if is_round {
        let diameter = (bounds.size().min_element() * 10.0).round() / 10.0;
        bounds = Bounds::of([(centre * 10.0).round() / 10.0]).grown(diameter / 2.0);
    }
    let is_centred = bounds.centre().length() < 1.0;
    let offset = if is_centred { bounds.centre() } else { bounds.min };
    importer.set("printer.shape", SHAPE, Some(if is_round { "round" } else { "rectangle" }));
    importer.set("printer.origin", SHAPE, Some(if is_centred { "centre" } else { "corner" }));
    importer.set("printer.width", SHAPE, Some(bounds.size().x));
    importer.set("printer.depth", SHAPE, Some(bounds.size().y));
    importer.set("printer.offsetX", SHAPE, Some(offset.x));
    importer.set("printer.offsetY", SHAPE, Some(offset.y));
    if is_round {
        return None;
    }
    let rest =
        Region::rectangle(bounds).difference(&Region::enclosed_by([polygon], Winding::NonZero));
    Some(rest.without_specks(SPECK).simplified(TOLERANCE).rings().collect())
}
