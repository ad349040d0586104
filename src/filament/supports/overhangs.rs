//! Finds what needs support (Volpato et al., "RP3", 2023, section 2.4).

use super::{SlicedObject, TOLERANCE};
use crate::geometry::{Join, Point, Region, Winding, signed_area};
use crate::settings::Detection;
use crate::work::progress::{Progress, Stage};
use glam::{DVec3, Vec3Swizzles};

/// For each layer, the part of its underside that needs support.
pub fn overhangs(solid: &SlicedObject, progress: Progress) -> Vec<Region> {
    let (support, sections) = (&solid.settings.support, &solid.sections);
    // The roof of a hole that a negative volume cuts has no facets, so only layers can find it.
    let facets = (support.automatic && support.detection == Detection::Facets && !solid.is_cut_into)
        .then(|| project_facets(solid));
    progress.map(Stage::Supports, sections.len(), |layer| {
        let Some(below) = layer.checked_sub(1).map(|below| &sections[below]) else { return Region::EMPTY };
        let (span, here) = (solid.specs[layer].span, &sections[layer]);
        let found = match &facets {
            _ if !support.automatic => Region::EMPTY,
            Some(facets) => {
                Region::enclosed_by(&facets[layer], Winding::Positive).difference(below).opened(TOLERANCE / 10.0)
            }
            None => beyond(here, below, span.height / support.angle.to_radians().tan()),
        };
        if support.marks.is_empty() && solid.support_volumes.is_empty() {
            return found;
        }
        // The underside lies between the planes of the two sections, and a mark may end right at it.
        let [low, high] = [layer - 1, layer].map(|layer| {
            solid.support_volumes.marked(&support.marks, solid.transform, layer, solid.specs[layer].span.middle())
        });
        let enforced = low.enforced.union(&high.enforced).intersection(&here.difference(below).opened(TOLERANCE / 2.0));
        found.difference(&low.blocked.union(&high.blocked)).union(&enforced)
    })
}

/// What a layer has beyond the one below it, wherever that is more than δ = d / tan θ for the layer height d and the
/// self-support angle θ.
fn beyond(here: &Region, below: &Region, delta: f64) -> Region {
    let hanging = here.difference(&below.offset(delta, Join::Round)).opened(TOLERANCE / 2.0);
    hanging.offset(delta, Join::Round).intersection(here)
}

/// For each layer, the shadows of the facets that face down too much, between its plane and that of the layer below.
fn project_facets(solid: &SlicedObject) -> Vec<Vec<Vec<Point>>> {
    let planes: Vec<f64> = solid.specs.iter().map(|spec| spec.span.middle()).collect();
    let (mesh, steepest) = (&solid.model.0.mesh, solid.settings.support.angle.to_radians().cos());
    let outward = solid.transform.matrix3.determinant().signum();
    let mut shadows = vec![Vec::new(); planes.len()];
    for triangle in 0..mesh.triangles.len() {
        let corners @ [a, b, c] = mesh.corners(triangle).map(|corner| solid.transform.transform_point3(corner));
        if -(b - a).cross(c - a).normalize_or_zero().z * outward <= steepest {
            continue;
        }
        let layer_at = |z: f64| planes.partition_point(|&plane| plane < z);
        for layer in layer_at(a.z.min(b.z).min(c.z)).max(1)..=layer_at(a.z.max(b.z).max(c.z)).min(planes.len() - 1) {
            let piece = cut(&cut(&corners, |z| z - planes[layer - 1]), |z| planes[layer] - z);
            let mut ring: Vec<Point> = piece.iter().map(|corner| corner.xy()).collect();
            if signed_area(&ring) < 0.0 {
                ring.reverse();
            }
            shadows[layer].push(ring);
        }
    }
    shadows
}

/// The part of a convex polygon at whose heights `side` is not negative.
fn cut(polygon: &[DVec3], side: impl Fn(f64) -> f64) -> Vec<DVec3> {
    let kept = crate::geometry::ring_edges(polygon).flat_map(|(a, b)| {
        let (from, to) = (side(a.z), side(b.z));
        [(from >= 0.0).then_some(a), ((from < 0.0) != (to < 0.0)).then(|| a.lerp(b, from / (from - to)))]
    });
    kept.flatten().collect()
}
