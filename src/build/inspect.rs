//! From the parts of a build to the faults of each: whether it is out of the machine, and which
//! others on its plate it runs into or leaves the print head no room beside. Slicing stops at the
//! first fault, and this finds them all.

use crate::geometry::Region;
use crate::scene::layout::{clashes, excluded_under, overreach, placed_at, placements};
use crate::scene::{Bed, Model, Part};
use crate::section::bodies::spans;
use crate::section::section;
use crate::settings::{Settings, Slicing};
use crate::work::progress::Progress;
use glam::{DAffine3, DVec3};
use serde::Serialize;
use std::cell::OnceCell;

/// Parts that share less than this, in mm², in every layer only touch.
const TOUCHING: f64 = 0.1;
/// No machine reaches this far, in mm. What does is not cut into layers.
const OUT_OF_REACH: f64 = 5000.0;
/// Parts are compared in layers no thinner than this, in mm, to save time.
const THINNEST_LAYER: f64 = 0.1;

/// What keeps a part from being printed where it stands.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Faults {
    /// How far it reaches out of the machine, or into an excluded area. Zero if it fits.
    pub beyond_mm: f64,
    /// Whether it reaches into an area of the bed that the printer excludes.
    pub in_excluded_area: bool,
    /// The indices of the parts that it runs into.
    pub collides_with: Vec<usize>,
    /// Object by object: the parts from which it is not far enough for the print head to pass.
    pub too_near: Vec<usize>,
}

/// Compares the parts' outlines layer by layer, so one part may stand in the hollow of another.
/// A part that is not printable has no faults.
pub fn inspect(parts: &[Part], settings: &Settings) -> Vec<Faults> {
    let bed = Bed::of(&settings.printer);
    let placements = placements(parts, settings);
    let mut faults = vec![Faults::default(); parts.len()];
    let mut colliders = Vec::new();
    for (index, Part { model, .. }) in parts.iter().enumerate() {
        let Some(plate) = settings.plate_of(index) else { continue };
        let transform = placed_at(model, &placements[index], settings);
        let beyond_mm = overreach(model, transform, settings);
        let in_excluded_area = excluded_under(model, transform, &bed).is_some();
        faults[index] = Faults { beyond_mm, in_excluded_area, ..Faults::default() };
        if beyond_mm < OUT_OF_REACH {
            let (low, high) = model.mesh.bounds(transform);
            let sections = OnceCell::new();
            colliders.push(Collider { index, plate, model, transform, low, high, sections });
        }
    }
    for (position, later) in colliders.iter().enumerate() {
        for earlier in &colliders[..position] {
            if earlier.plate == later.plate && earlier.runs_into(later, settings) {
                faults[earlier.index].collides_with.push(later.index);
                faults[later.index].collides_with.push(earlier.index);
            }
        }
    }
    for clash in clashes(parts, &placements, settings) {
        faults[clash.finished].too_near.push(clash.printing);
        faults[clash.printing].too_near.push(clash.finished);
    }
    for faults in &mut faults {
        faults.too_near.sort_unstable();
    }
    faults
}

/// A part in its place, with the box round it.
struct Collider<'a> {
    index: usize,
    plate: u32,
    model: &'a Model,
    transform: DAffine3,
    low: DVec3,
    high: DVec3,
    /// Cut only if its box meets that of another part.
    sections: OnceCell<Vec<Region>>,
}

impl Collider<'_> {
    fn runs_into(&self, other: &Self, settings: &Settings) -> bool {
        let boxes_meet = self.low.cmplt(other.high).all() && other.low.cmplt(self.high).all();
        if !boxes_meet {
            return false;
        }
        let mut layers = self.sections(settings).iter().zip(other.sections(settings));
        layers.any(|(own, other)| own.intersection(other).area() > TOUCHING)
    }

    fn sections(&self, settings: &Settings) -> &[Region] {
        self.sections.get_or_init(|| {
            let height = settings.layer_height.max(THINNEST_LAYER);
            let top = self.high.z.min(settings.printer.height);
            let spans = spans((top / height).ceil().max(1.0) as usize, height);
            let slicing = Slicing::default();
            // Slicing will warn of the mesh's flaws, so they are not reported here.
            let sections = section(
                self.model,
                self.transform,
                &spans,
                &slicing,
                Progress::SILENT,
                &mut Vec::new(),
            );
            sections.expect("nothing stops it, and every build has the default method")
        })
    }
}
