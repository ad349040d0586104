//! Air ducts: from their settings to what they take out of each unrolled layer.
//!
//! Axial and circumferential ducts lie in the same layers, so they connect where they cross. Radial
//! ducts are round holes through the layers above those (outlets) or below them (an inlet).
//!
//! ```text
//!   Y  +-------------------------+
//!      |==o===+====o====+===o====|     =  circumferential duct ("ring")
//!      |      |         |        |     |  axial duct
//!      |==o===+====o====+===o====|     o  radial duct
//!      +------|------------------+  X
//!           inlet at the end face
//! ```

mod check;

use super::messages;
use super::unrolled::UnrolledLayer;
use crate::geometry::{Bounds, Point, Region, Winding};
use crate::message::{Message, Result};
use crate::settings::{Ducts, Inlet, SleeveSettings};
use std::f64::consts::TAU;
use std::ops::Range;

/// A radial duct is drawn as a polygon with this many sides.
const HOLE_SIDES: u32 = 24;
/// An inlet at the end face is drawn this far, in mm, beyond it, so that no wall closes it.
const INLET_OVERSHOOT: f64 = 5.0;

/// Where all ducts run. Places round the sleeve are in turns, which are the same in every layer.
#[derive(Default)]
pub struct DuctNetwork {
    settings: Ducts,
    /// The layers that the axial and circumferential ducts take up.
    layers: Range<usize>,
    axial: Vec<AxialDuct>,
    /// The Y of each circumferential duct.
    rings: Vec<f64>,
    radial: Vec<RadialDuct>,
}

struct AxialDuct {
    turn: f64,
    y: Range<f64>,
}

struct RadialDuct {
    turn: f64,
    y: f64,
    layers: Range<usize>,
}

impl DuctNetwork {
    /// Lays the ducts out. It fails if they do not fit the sleeve or do not connect.
    pub fn of(settings: &SleeveSettings, warnings: &mut Vec<Message>) -> Result<Self> {
        let ducts = &settings.ducts;
        let layer_count = settings.layers_in(settings.thickness);
        let mut rows = outlet_rows(settings);
        check::check_layout(settings, &rows)?;
        for y in &mut rows {
            *y += settings.start;
        }
        let [Some(&first_y), Some(&last_y)] = [rows.first(), rows.last()] else {
            return Ok(Self::default());
        };

        // Radial ducts alone go straight through the wall.
        if ducts.axial + ducts.circumferential == 0 {
            let radial = spread_round(ducts.radial, ducts.radial_angle)
                .map(|turn| RadialDuct { turn, y: first_y, layers: 0..layer_count })
                .collect();
            return Ok(Self { settings: ducts.clone(), radial, ..Self::default() });
        }

        // Axial ducts reach just past the first and the last row. The first may be the inlet.
        let layers = check::duct_layers(settings)?;
        let has_rings = ducts.circumferential > 0;
        let has_end_inlet = ducts.inlet == Inlet::End && ducts.axial > 0;
        let row_width = if has_rings { ducts.circumferential_width } else { ducts.radial_diameter };
        let mut axial: Vec<AxialDuct> = spread_round(ducts.axial, ducts.axial_angle)
            .map(|turn| AxialDuct { turn, y: first_y - row_width / 2.0..last_y + row_width / 2.0 })
            .collect();
        if has_end_inlet {
            axial[0].y.start = settings.start - INLET_OVERSHOOT;
        }

        let mut radial = outlets(ducts, &rows, layers.end..layer_count);
        if radial.is_empty() {
            warnings.push(messages::no_outlet());
        }
        if !has_end_inlet {
            // The air comes through a hole from the mandrel.
            let turn = ducts.axial_angle / 360.0;
            radial.push(RadialDuct { turn, y: first_y, layers: 0..layers.start });
        }
        let rings = if has_rings { rows } else { Vec::new() };
        Ok(Self { settings: ducts.clone(), layers, axial, rings, radial })
    }

    /// The air in a layer, repeated for a turn to either side of it.
    pub fn air(&self, layer: usize, unrolled: UnrolledLayer) -> Region {
        let mut holes = Vec::new();
        for duct in self.radial.iter().filter(|duct| duct.layers.contains(&layer)) {
            for x in in_three_turns(duct.turn, unrolled) {
                holes.push(hole(Point::new(x, duct.y), self.settings.radial_diameter));
            }
        }
        let has_channels = self.layers.contains(&layer);
        let channels = if has_channels { self.channels(unrolled) } else { Region::EMPTY };
        channels.union(&Region::enclosed_by(holes, Winding::Positive))
    }

    /// Where a layer must be filled as a duct's floor or roof. A solid layer is one anyway, unless
    /// it has to bridge the duct.
    pub fn floor_or_roof(&self, layer: usize, unrolled: UnrolledLayer, is_solid: bool) -> Region {
        let walls = self.settings.walls as usize;
        let with_walls = self.layers.start.saturating_sub(walls)..self.layers.end + walls;
        let is_next_to_ducts = with_walls.contains(&layer) && !self.layers.contains(&layer);
        if self.is_first_roof(layer) || is_next_to_ducts && !is_solid {
            self.channels(unrolled)
        } else {
            Region::EMPTY
        }
    }

    /// Whether this layer bridges the ducts.
    pub fn is_first_roof(&self, layer: usize) -> bool {
        layer == self.layers.end
    }

    /// The axial and circumferential ducts, seen from outside the sleeve.
    fn channels(&self, unrolled: UnrolledLayer) -> Region {
        let mut rectangles = Vec::new();
        for duct in &self.axial {
            for x in in_three_turns(duct.turn, unrolled) {
                rectangles.push(rectangle(centred(x, self.settings.axial_width), duct.y.clone()));
            }
        }
        for &y in &self.rings {
            let x = -unrolled.circumference..2.0 * unrolled.circumference;
            rectangles.push(rectangle(x, centred(y, self.settings.circumferential_width)));
        }
        Region::enclosed_by(rectangles, Winding::Positive)
    }
}

/// How far each row of outlets is from the near end, in order. Where there are circumferential
/// ducts, each is a row.
fn outlet_rows(settings: &SleeveSettings) -> Vec<f64> {
    let ducts = &settings.ducts;
    let spread_along = |count: u32| -> Vec<f64> {
        let middle = |index: u32| settings.length * (f64::from(index) + 0.5) / f64::from(count);
        (0..count).map(middle).collect()
    };
    let mut rows = match (ducts.circumferential, ducts.axial) {
        (0, 0) => spread_along(ducts.radial.min(1)),
        (0, _) => spread_along(ducts.radial.max(1)),
        (rings, _) if ducts.positions.is_empty() => spread_along(rings),
        _ => ducts.positions.clone(),
    };
    rows.sort_by(f64::total_cmp);
    rows
}

/// The radial ducts that lead to the surface: round each ring, or else along the one axial duct.
fn outlets(ducts: &Ducts, rows: &[f64], layers: Range<usize>) -> Vec<RadialDuct> {
    let mut outlets = Vec::new();
    for &y in rows {
        let turns = match ducts.circumferential {
            0 => spread_round(ducts.radial.min(1), ducts.axial_angle),
            _ => spread_round(ducts.radial, ducts.radial_angle),
        };
        outlets.extend(turns.map(|turn| RadialDuct { turn, y, layers: layers.clone() }));
    }
    outlets
}

/// Evenly spaced places round the sleeve, in turns. The first is at `degrees`.
fn spread_round(count: u32, degrees: f64) -> impl Iterator<Item = f64> {
    (0..count).map(move |index| (degrees / 360.0 + f64::from(index) / f64::from(count)).fract())
}

/// The X of a place, and of its copies a turn to either side. With those, a duct that lies across
/// the layer's edge shows at both edges.
fn in_three_turns(turn: f64, unrolled: UnrolledLayer) -> [f64; 3] {
    [-1.0, 0.0, 1.0].map(|whole| (turn + whole) * unrolled.circumference)
}

fn hole(centre: Point, diameter: f64) -> Vec<Point> {
    let direction = |side: u32| Point::from_angle(TAU * f64::from(side) / f64::from(HOLE_SIDES));
    (0..HOLE_SIDES).map(|side| centre + direction(side) * diameter / 2.0).collect()
}

fn rectangle(x: Range<f64>, y: Range<f64>) -> [Point; 4] {
    Bounds { min: Point::new(x.start, y.start), max: Point::new(x.end, y.end) }.corners()
}

fn centred(middle: f64, width: f64) -> Range<f64> {
    middle - width / 2.0..middle + width / 2.0
}
