//! Adaptive layer heights: a mesh goes in, and the height of each layer comes out, from the bed up.
//!
//! A layer of height h leaves steps h·|n_z| deep, its cusp, on a facet with normal n (Dolenc and
//! Mäkelä, "Slicing procedures for layered manufacturing techniques", 1994). Each layer is made as
//! thick as its facets allow. That gives the fewest layers between two flat faces.
//!
//! ```text
//!   ──┐╲           ────┐ ╲
//!     │ ╲              └───╲──┐      a flatter facet needs thinner layers
//!     └─┐╲                    └──╲
//! ```

use crate::scene::Mesh;
use crate::settings::Settings;
use glam::DAffine3;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// Layers lie on whole micrometres, as G-code states them.
const STEPS_PER_MM: f64 = 1000.0;
/// The least area, in mm², of the flat faces at one height for a layer to end there.
const FLAT_AREA: f64 = 1.0;

/// A facet that limits the layers which cross it. The greatest asks for the thinnest. Here, and in
/// `SlopeProfile`, heights are in micrometres.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Facet {
    thickest: Reverse<i64>,
    low: i64,
    high: i64,
}

impl Facet {
    fn thickest(&self) -> i64 {
        let Reverse(thickest) = self.thickest;
        thickest
    }
}

/// The facets of a mesh, as a plane sweeps up through them.
pub struct SlopeProfile {
    /// Those that the sweep has not reached, the lowest last.
    above: Vec<Facet>,
    /// Those that it has reached. One that it has passed is dropped when it comes to the top.
    crossed: BinaryHeap<Facet>,
    /// The heights at which a layer must end, the lowest last.
    boundaries: Vec<i64>,
    thinnest: i64,
    thickest: i64,
}

/// What the settings allow, in mm.
#[derive(Clone, Copy, PartialEq)]
pub struct HeightLimits {
    thinnest: f64,
    thickest: f64,
    cusp: f64,
}

impl HeightLimits {
    pub fn of(settings: &Settings) -> Self {
        let slicing = &settings.slicing;
        Self {
            thinnest: slicing.min_layer_height,
            thickest: settings.max_layer_height(),
            cusp: slicing.max_cusp,
        }
    }
}

fn micrometres(mm: f64) -> i64 {
    (mm * STEPS_PER_MM).round() as i64
}

impl SlopeProfile {
    /// A layer ends at each flat face, and at each of the `boundaries`. The last of those is the
    /// top of the object.
    pub fn of(mesh: &Mesh, transform: DAffine3, boundaries: &[f64], limits: HeightLimits) -> Self {
        let thinnest = micrometres(limits.thinnest);
        let thickest = micrometres(limits.thickest);
        let mut facets = Vec::new();
        let mut flat_areas = BTreeMap::new();
        for triangle in 0..mesh.triangles.len() {
            let [a, b, c] = mesh.corners(triangle).map(|corner| transform.transform_point3(corner));
            let (normal, double_area) = (b - a).cross(c - a).normalize_and_length();
            let low = micrometres(a.z.min(b.z).min(c.z));
            let high = micrometres(a.z.max(b.z).max(c.z));
            let allowed = (limits.cusp / normal.z.abs() * STEPS_PER_MM + 1e-3) as i64;
            if high - low <= 1 {
                *flat_areas.entry(high).or_insert(0.0) += double_area / 2.0;
            } else if double_area > 0.0 && allowed < thickest {
                facets.push(Facet { thickest: Reverse(allowed), low, high });
            }
        }
        facets.sort_unstable_by_key(|facet| -facet.low);

        let top = boundaries.last().copied().map_or(0, micrometres);
        let flats = flat_areas.into_iter().filter(|&(_, area)| area >= FLAT_AREA).map(|(z, _)| z);
        let wanted = flats.chain(boundaries.iter().copied().map(micrometres));
        let mut boundaries: Vec<i64> = wanted.filter(|&z| z <= top - thinnest).collect();
        boundaries.push(top);
        boundaries.sort_unstable_by_key(|&z| -z);
        Self { above: facets, crossed: BinaryHeap::new(), boundaries, thinnest, thickest }
    }

    /// The height of the layer that starts at `bottom`, or none at the top of the object. Both are
    /// in mm. Ask from the bed upward.
    pub fn height_from(&mut self, bottom: f64) -> Option<f64> {
        let bottom = micrometres(bottom);
        let thinnest = self.thinnest;
        // A boundary that not even the thinnest layer can end at is passed over.
        while self.boundaries.len() > 1
            && self.boundaries.last().is_some_and(|&z| z < bottom + thinnest)
        {
            self.boundaries.pop();
        }
        let left = self.boundaries.last()? - bottom;
        let allowed = self.allowed_by_facets(bottom).max(thinnest);
        let has_room_for_two = left >= 2 * thinnest;
        let height = if left <= thinnest / 2 {
            return None;
        } else if left <= allowed {
            left.max(thinnest)
        } else if has_room_for_two && left <= 3 * allowed {
            // The last few layers share what is left, so that no sliver remains under the boundary.
            let count = (left as u64).div_ceil(allowed as u64).min((left / thinnest) as u64);
            (left as u64).div_ceil(count) as i64
        } else if has_room_for_two {
            allowed
        } else if left <= self.thickest {
            left
        } else {
            thinnest
        };
        Some(height as f64 / STEPS_PER_MM)
    }

    /// Moves the sweep up to `bottom`, and returns the thickest layer that may start there.
    fn allowed_by_facets(&mut self, bottom: i64) -> i64 {
        while let Some(facet) = self.above.pop_if(|facet| facet.low <= bottom) {
            self.crossed.push(facet);
        }
        while self.crossed.peek().is_some_and(|facet| facet.high <= bottom) {
            self.crossed.pop();
        }
        let mut height = self.crossed.peek().map_or(self.thickest, Facet::thickest);
        // A facet that begins within the layer either thins it, or ends it where the facet begins.
        for facet in self.above.iter().rev() {
            if facet.low >= bottom + height {
                break;
            }
            height = height.min(facet.thickest().max(facet.low - bottom));
        }
        height
    }
}
