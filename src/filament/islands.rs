//! The paths of one wall group of an object: walls, then skins, then infill.
//!
//! Walls come first, and leave the areas that skins and infill share. Seams, skins and infill are
//! then separate steps of the cache, so that a new infill redoes neither of the others. Each
//! step has its own zones, so that it is divided only where its own settings differ.

use super::fills::{self, FillSettings, Porosity};
use super::motion_settings::MotionSettings;
use super::path::{Island, Islands, Path};
use super::region_speeds;
use super::skins::{self, Skins};
use super::walls::seam;
use super::walls::seam_marks::Guides;
use super::walls::shell::{self, Shell};
use crate::message::{Result, whole_engine};
use crate::section::{SlicedObject, WallGroup, by_layer, by_range};
use crate::toolpath::Role;
use crate::work::cache::{Cache, Shared};
use crate::work::parallel;
use crate::work::progress::{Progress, Stage};

/// The islands of each layer, and the air in their infill.
pub fn islands(
    object: &SlicedObject,
    group: &WallGroup,
    cache: &Cache,
    progress: Progress,
) -> Result<(Islands, Porosity)> {
    // What is a top, a bottom or an overhang depends on the whole object, not on the region.
    let sections = &object.sections;
    let specs = group.specs();
    progress.report(Stage::Paths, 0.0);

    let zones = group.zones(shell::is_alike, shell::settings, cache);
    let input = (group.areas.clone(), sections.clone(), zones);
    let shells = cache.try_step(input, progress.within(0.0, 0.55), shell::shells)?;

    let guides =
        Guides { marks: object.seam_marks(specs, cache), paint: object.seam_paint.clone() };
    let input = (shells.clone(), sections.clone(), guides, seam::settings(specs));
    let walls = cache.try_step(input, progress, seam::walls_from_seams)?;

    let input = (shells.clone(), sections.clone(), skins::zones(group, cache));
    let skins = cache.try_step(input, progress.within(0.55, 0.8), skins::skins)?;

    let centre = object.bounds.centre();
    let zones = group.zones(fills::is_alike, |specs| by_range(specs, FillSettings::of), cache);
    let input = (shells.clone(), sections.clone(), centre, zones);
    let (infill, porosity) = cache.try_step(input, progress.within(0.8, 0.95), fills::infill)?;

    let zones = group.zones(fills::is_alike, |specs| by_layer(specs, fills::may_anchor), cache);
    let input = (shells, walls, skins, infill, zones);
    let islands = cache.step(input, progress, |(shells, walls, skins, infill, zones), _| {
        let mut layers: Vec<Vec<Island>> = parallel::map(shells.len(), |layer| {
            let of_shell = |(index, shell): (usize, &Shell)| {
                island(shell, &walls[layer][index], &skins[layer][index], &infill[layer][index])
            };
            shells[layer].iter().enumerate().map(of_shell).collect()
        });
        fills::anchor(&mut layers, shells, zones);
        Shared::new(layers)
    });

    if group.regions.len() == 1 {
        return Ok((islands, porosity));
    }
    let read = |specs: &[_]| by_range(specs, MotionSettings::of);
    let input = (islands, group.zones(region_speeds::is_alike, read, cache));
    whole_engine!(Ok((cache.step(input, progress, region_speeds::with_region_speeds), porosity)))
}

/// Each wall is a group of its own. All inside them is one more, and ironing comes last.
fn island(shell: &Shell, walls: &[Vec<Path>], skins: &Skins, infill: &[Path]) -> Island {
    let mut inside = Path::all(Role::GapFill, shell.gaps.iter().cloned());
    inside.extend_from_slice(&skins.paths);
    inside.extend_from_slice(infill);
    let mut groups = walls.to_vec();
    groups.extend([inside, skins.ironing.clone()]);
    Island { outline: shell.outline.clone(), groups }
}
