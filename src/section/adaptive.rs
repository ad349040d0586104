//! Layer heights from a bound on the cusp: a layer of height h leaves steps h·|n_z| deep on a facet with normal n
//! (Dolenc and Mäkelä, "Slicing procedures for layered manufacturing techniques", 1994).
//!
//! Each layer is made as thick as its facets allow. That gives the fewest layers between two flat faces.

use crate::scene::Mesh;
use crate::settings::Settings;
use glam::DAffine3;
use std::collections::{BTreeMap, BinaryHeap};

/// Layers lie on whole micrometres, as G-code states them.
const STEPS_PER_MM: f64 = 1000.0;
/// The least area, in mm², of the flat faces at one height for a layer to end there.
const FLAT_AREA: f64 = 1.0;

/// Facets are ordered by how thin a layer they ask for. All are heights in micrometres.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Slope {
    limit: std::cmp::Reverse<i64>,
    low: i64,
    high: i64,
}

pub struct SlopeProfile {
    /// The lowest last.
    waiting: Vec<Slope>,
    crossed: BinaryHeap<Slope>,
    /// The heights at which a layer must end, the lowest last.
    stops: Vec<i64>,
    least: i64,
    most: i64,
}

/// In mm.
#[derive(Clone, Copy, PartialEq)]
pub struct HeightLimits {
    thinnest: f64,
    thickest: f64,
    cusp: f64,
}

impl HeightLimits {
    pub fn of(settings: &Settings) -> Self {
        let slicing = &settings.slicing;
        Self { thinnest: slicing.min_layer_height, thickest: settings.max_layer_height(), cusp: slicing.max_cusp }
    }
}

fn steps(mm: f64) -> i64 {
    (mm * STEPS_PER_MM).round() as i64
}

impl SlopeProfile {
    /// `stops` are further heights at which a layer must end. The last is the top of the part.
    pub fn of(mesh: &Mesh, transform: DAffine3, stops: &[f64], limits: HeightLimits) -> Self {
        let (least, most) = (steps(limits.thinnest), steps(limits.thickest));
        let (mut waiting, mut flats) = (Vec::new(), BTreeMap::new());
        for triangle in 0..mesh.triangles.len() {
            let [a, b, c] = mesh.corners(triangle).map(|corner| transform.transform_point3(corner));
            let (normal, double_area) = (b - a).cross(c - a).normalize_and_length();
            let (low, high) = (steps(a.z.min(b.z).min(c.z)), steps(a.z.max(b.z).max(c.z)));
            let limit = (limits.cusp / normal.z.abs() * STEPS_PER_MM + 1e-3) as i64;
            if high - low <= 1 {
                *flats.entry(high).or_insert(0.0) += double_area / 2.0;
            } else if double_area > 0.0 && limit < most {
                waiting.push(Slope { limit: std::cmp::Reverse(limit), low, high });
            }
        }
        waiting.sort_unstable_by_key(|slope| -slope.low);

        let top = stops.last().copied().map_or(0, steps);
        let flats = flats.into_iter().filter(|flat| flat.1 >= FLAT_AREA).map(|flat| flat.0);
        let mut stops: Vec<i64> = flats.chain(stops.iter().copied().map(steps)).filter(|&z| z <= top - least).collect();
        stops.push(top);
        stops.sort_unstable_by_key(|&z| -z);
        Self { waiting, crossed: BinaryHeap::new(), stops, least, most }
    }

    /// The height of the layer that starts at `bottom`, or none at the top of the part. Ask from the bed upward.
    pub fn height_from(&mut self, bottom: f64) -> Option<f64> {
        let bottom = steps(bottom);
        while self.stops.len() > 1 && self.stops.last().is_some_and(|&stop| stop < bottom + self.least) {
            self.stops.pop();
        }
        let left = self.stops.last()? - bottom;
        let allowed = self.allowed(bottom).max(self.least);
        let height = match left {
            _ if left <= self.least / 2 => return None,
            _ if left <= allowed => left.max(self.least),
            // The last few layers share what is left, so that no sliver remains under the stop.
            _ if left >= 2 * self.least && left <= 3 * allowed => {
                (left as u64).div_ceil((left as u64).div_ceil(allowed as u64).min((left / self.least) as u64)) as i64
            }
            _ if left >= 2 * self.least => allowed,
            _ if left <= self.most => left,
            _ => self.least,
        };
        Some(height as f64 / STEPS_PER_MM)
    }

    fn allowed(&mut self, bottom: i64) -> i64 {
        while let Some(slope) = self.waiting.pop_if(|slope| slope.low <= bottom) {
            self.crossed.push(slope);
        }
        while self.crossed.peek().is_some_and(|slope| slope.high <= bottom) {
            self.crossed.pop();
        }
        let mut height = self.crossed.peek().map_or(self.most, |slope| slope.limit.0);
        // A facet that begins within the layer either thins it, or ends it where the facet begins.
        for slope in self.waiting.iter().rev() {
            if slope.low >= bottom + height {
                break;
            }
            height = height.min(slope.limit.0.max(slope.low - bottom));
        }
        height
    }
}
