//! Trees and columns: a loop round each branch, and a roof of interface lines under flat overhangs.

use super::branches::{Branch, branches};
use super::{INTERFACE_DENSITY, Layer, Site, TOLERANCE, lines};
use crate::filament::path::Path;
use crate::geometry::{Join, Point, Region, Stroke, Winding};
use crate::toolpath::Role;
use crate::work::progress::{Progress, Stage};
use std::f64::consts::TAU;

/// How far, in mm, the foot of a trunk reaches beyond it on the bed.
const FOOT: f64 = 1.5;

pub fn trees(site: &Site, progress: Progress) -> Vec<Layer> {
    let (count, interface_layers) = (site.specs.len(), site.settings.interface_layers);
    let flats = progress.nth(0, 2).map(Stage::Supports, count, |layer| {
        site.contacts[layer].difference(&site.keep_out[layer]).opened(site.settings.spacing)
    });
    let (branches, bed) = (branches(site, &flats), site.bed.area(0.0));
    progress.nth(1, 2).map(Stage::Supports, count, |layer| {
        let (bead, keep_out) = (site.specs[layer].bead(Role::Support), &site.keep_out[layer]);
        let roof = Region::union_of(flats[layer..].iter().take(interface_layers as usize)).difference(keep_out);
        let discs = branches[layer].iter().map(|branch| disc(branch, if layer == 0 { FOOT } else { 0.0 }));
        let stems =
            Region::enclosed_by(discs, Winding::Positive).intersection(&bed).difference(keep_out).difference(&roof);

        let stem = |outline: Region| {
            let shrink = |area: &Region, by: f64| {
                Some(area.offset(-by, Join::Round).simplified(TOLERANCE / 2.0)).filter(|inner| !inner.is_empty())
            };
            let loops = std::iter::successors(shrink(&outline, bead.width / 2.0), |outer| {
                shrink(outer, bead.spacing()).filter(|_| layer == 0)
            });
            let rings: Vec<Stroke> = loops
                .flat_map(|area| area.rings().map(|ring| Stroke::ring(&ring, bead.width)).collect::<Vec<_>>())
                .collect();
            let bounds = outline.bounds();
            let is_tip =
                branches[layer].iter().any(|branch| branch.age < interface_layers && bounds.contains(branch.at));
            (outline, Path::all(if is_tip { Role::SupportInterface } else { Role::Support }, rings))
        };
        let lid = |outline: Region| {
            // The lowest layer of a roof lies along the rows of tips, and each further one across the last.
            let lower = (0..layer).rev().take_while(|&lower| {
                flats[lower..].iter().take(interface_layers as usize).any(|flat| !flat.is_empty())
            });
            let strokes = lines(&outline, 90.0 * lower.count() as f64, INTERFACE_DENSITY, bead);
            (outline, Path::all(Role::SupportInterface, strokes))
        };
        stems.islands().map(stem).chain(roof.islands().map(lid)).collect()
    })
}

fn disc(branch: &Branch, margin: f64) -> Vec<Point> {
    let corners = if branch.radius < 1.5 { 12 } else { 24 };
    let corner = |index: u32| Point::from_angle(TAU * f64::from(index) / f64::from(corners));
    (0..corners).map(|index| branch.at + corner(index) * (branch.radius + margin)).collect()
}
