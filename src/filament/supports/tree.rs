//! The paths of trees and columns: a loop round each branch, and a roof of interface lines under
//! flat overhangs. Columns are trees whose branches do not lean.
//!
//! ```text
//!   ═══════════   roof
//!    │ │ │ │ │    tips
//!     ╲│  ╲│╱
//!      ╲   ╱      branches
//!       ╲ ╱
//!       ▁┃▁       foot
//! ```

use super::branches::{Branch, branches};
use super::paths::{INTERFACE_DENSITY, SupportIsland, lines};
use super::settings::TOLERANCE;
use super::space::SupportSpace;
use crate::filament::path::Path;
use crate::geometry::{Join, Point, Region, Stroke, Winding};
use crate::message::Result;
use crate::scene::layout::TRUNK_FOOT;
use crate::toolpath::Role;
use crate::work::progress::{Progress, Stage};
use std::f64::consts::TAU;

/// The islands of each layer.
pub fn trees(space: &SupportSpace, progress: Progress) -> Result<Vec<Vec<SupportIsland>>> {
    let count = space.layer_count();
    // An overhang is flat where one layer has more of it than tips are apart.
    let flats = progress.nth(0, 2).try_map(Stage::Supports, count, |layer| {
        space.contacts[layer].difference(&space.keep_out[layer]).opened(space.settings.spacing)
    })?;
    let branches = branches(space, &flats, progress)?;
    let bed = space.bed.area(0.0);
    progress.nth(1, 2).try_map(Stage::Supports, count, |layer| {
        let keep_out = &space.keep_out[layer];
        let roof = Region::union_of(space.within_interface(&flats, layer)).difference(keep_out);
        let margin = if layer == 0 { TRUNK_FOOT } else { 0.0 };
        let discs = branches[layer].iter().map(|branch| disc(branch, margin));
        let stems = Region::enclosed_by(discs, Winding::Positive);
        let stems = stems.intersection(&bed).difference(keep_out).difference(&roof);

        let stems =
            stems.islands().map(|outline| stem_island(outline, &branches[layer], layer, space));
        let roofs = roof.islands().map(|outline| roof_island(outline, &flats, layer, space));
        stems.chain(roofs).collect()
    })
}

/// The section of a branch, as a polygon.
fn disc(branch: &Branch, margin: f64) -> Vec<Point> {
    let corners = if branch.radius < 1.5 { 12 } else { 24 };
    let direction = |index: u32| Point::from_angle(TAU * f64::from(index) / f64::from(corners));
    (0..corners).map(|index| branch.at + direction(index) * (branch.radius + margin)).collect()
}

/// One loop round branches that touch. On the bed, loops fill the whole foot.
fn stem_island(
    outline: Region,
    branches: &[Branch],
    layer: usize,
    space: &SupportSpace,
) -> SupportIsland {
    let bounds = outline.bounds();
    let is_tip = |branch: &Branch| {
        branch.age < space.settings.interface_layers && bounds.contains(branch.at)
    };
    let role = if branches.iter().any(is_tip) { Role::SupportInterface } else { Role::Support };
    let bead = space.specs[layer].bead(role);

    let shrunk = |area: &Region, by: f64| area.offset(-by, Join::Round).simplified(TOLERANCE / 2.0);
    let mut loops = Vec::new();
    let mut centres = shrunk(&outline, bead.width / 2.0);
    while !centres.is_empty() {
        loops.extend(centres.rings().map(|ring| Stroke::ring(&ring, bead.width)));
        if layer > 0 {
            break;
        }
        centres = shrunk(&centres, bead.spacing());
    }
    SupportIsland { outline, paths: Path::all(role, loops) }
}

/// The lowest layer of a roof lies along the rows of tips, and each further one across the last.
fn roof_island(
    outline: Region,
    flats: &[Region],
    layer: usize,
    space: &SupportSpace,
) -> SupportIsland {
    let has_roof =
        |&lower: &usize| space.within_interface(flats, lower).any(|flat| !flat.is_empty());
    let roofs_below = (0..layer).rev().take_while(has_roof).count();
    let bead = space.specs[layer].bead(Role::SupportInterface);
    let strokes = lines(&outline, 90.0 * roofs_below as f64, INTERFACE_DENSITY, bead);
    SupportIsland { outline, paths: Path::all(Role::SupportInterface, strokes) }
}
