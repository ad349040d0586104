//! Finds what needs support (Volpato et al., "RP3", 2023, section 2.4).
//!
//! An object goes in, and for each layer the area of its underside that must be held comes out. It
//! is found by comparing layers or by projecting facets. Blockers and enforcers then amend it.

use super::settings::{SupportSettings, TOLERANCE};
use crate::geometry::{Join, Point, Region, Winding};
use crate::message::Result;
use crate::section::SlicedObject;
use crate::section::shadow::{heights, shadow};
use crate::settings::Detection;
use crate::work::progress::{Progress, Stage};

type Object = SlicedObject<SupportSettings>;

/// The lowest layer lies on the bed, and has no overhang.
pub fn overhangs(object: &Object, progress: Progress) -> Result<Vec<Region>> {
    let support = &object.settings.support;
    let sections = &object.sections;
    // The roof of a hole that a negative volume cuts has no facets, so only layers can find it.
    let by_facets =
        support.automatic && support.detection == Detection::Facets && !object.is_cut_into;
    let shadows = by_facets.then(|| project_facets(object));
    progress.try_map(Stage::Supports, sections.len(), |layer| {
        if layer == 0 {
            return Region::EMPTY;
        }
        let below = &sections[layer - 1];
        let found = if let Some(shadows) = &shadows {
            let shadow = Region::enclosed_by(&shadows[layer], Winding::Positive);
            shadow.difference(below).opened(TOLERANCE / 10.0)
        } else if support.automatic {
            let allowed = object.specs[layer].span.height / support.angle.to_radians().tan();
            beyond(&sections[layer], below, allowed)
        } else {
            Region::EMPTY
        };
        with_marks(found, object, layer)
    })
}

/// Takes from an overhang what is blocked, and adds whatever faces down in an enforcer.
fn with_marks(found: Region, object: &Object, layer: usize) -> Region {
    let marks = &object.settings.support.marks;
    if marks.is_empty() && object.support_marking.is_empty() {
        return found;
    }
    // The underside lies between the planes of the two sections, and a mark may end right at it.
    let [low, high] = [layer - 1, layer].map(|layer| {
        let z = object.specs[layer].span.middle();
        object.support_marking.marked(marks, object.transform, layer, z)
    });
    let underside = object.sections[layer].difference(&object.sections[layer - 1]);
    let enforced =
        low.enforced.union(&high.enforced).intersection(&underside.opened(TOLERANCE / 2.0));
    found.difference(&low.blocked.union(&high.blocked)).union(&enforced)
}

/// What a layer has beyond the one below it, wherever that is more than `allowed`. That is
/// δ = d / tan θ, for the layer height d and the self-support angle θ.
fn beyond(section: &Region, below: &Region, allowed: f64) -> Region {
    let hanging = section.difference(&below.offset(allowed, Join::Round)).opened(TOLERANCE / 2.0);
    hanging.offset(allowed, Join::Round).intersection(section)
}

/// For each layer, the shadows of the facets that face down too much, between its plane and that of
/// the layer below. Each is an anticlockwise ring.
fn project_facets(object: &Object) -> Vec<Vec<Vec<Point>>> {
    let planes: Vec<f64> = object.specs.iter().map(|spec| spec.span.middle()).collect();
    let layer_at = |z: f64| planes.partition_point(|&plane| plane < z);
    let mesh = &object.model.mesh;
    let transform = object.transform;
    let most_downward = object.settings.support.angle.to_radians().cos();
    // A mirror turns the facets inside out.
    let outward = transform.matrix3.determinant().signum();

    let mut shadows = vec![Vec::new(); planes.len()];
    for triangle in 0..mesh.triangles.len() {
        let corners @ [a, b, c] =
            mesh.corners(triangle).map(|corner| transform.transform_point3(corner));
        let downward = -(b - a).cross(c - a).normalize_or_zero().z * outward;
        if downward <= most_downward {
            continue;
        }
        let (low, high) = heights(corners);
        let lowest = layer_at(low).max(1);
        let highest = layer_at(high).min(planes.len() - 1);
        for layer in lowest..=highest {
            shadows[layer].push(shadow(corners, planes[layer - 1], planes[layer]));
        }
    }
    shadows
}
