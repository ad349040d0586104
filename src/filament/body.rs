//! The paths of a part's islands: walls, then skins, then infill.

use super::fills::{self, FillSettings, Porosity};
use super::path::{Island, Islands, Path};
use super::skins;
use super::walls::{seam, shell};
use crate::section::{SlicedObject, by_layer, by_range};
use crate::toolpath::Role;
use crate::work::cache::{Cache, Shared};
use crate::work::parallel;
use crate::work::progress::{Progress, Stage};

pub fn body(solid: &SlicedObject, cache: &Cache, progress: Progress) -> (Islands, Porosity) {
    let SlicedObject { sections, specs, .. } = solid;
    progress.report(Stage::Paths, 0.0);
    let shells = cache.step((sections.clone(), shell::settings(specs)), progress.within(0.0, 0.55), shell::shells);
    let walls = cache.step((shells.clone(), sections.clone(), seam::settings(specs)), progress, seam::seamed);

    let input = (shells.clone(), sections.clone(), skins::settings(specs));
    let surfaces = cache.step(input, progress.within(0.55, 0.8), skins::surfaces);
    let input = (shells.clone(), sections.clone(), solid.bounds.centre(), by_range(specs, FillSettings::of));
    let (infill, porosity) = cache.step(input, progress.within(0.8, 0.95), fills::infill);

    let input = (shells, walls, surfaces, infill, by_layer(specs, fills::may_settle));
    let pieces = cache.step(input, progress, |(shells, walls, surfaces, infill, specs), _| {
        let piece = |layer: usize, place: usize| {
            let (shell, surface) = (&shells[layer][place], surfaces[layer][place].clone());
            let mut inside = Path::all(Role::GapFill, shell.gaps.iter().cloned());
            inside.extend(surface.skins);
            inside.extend_from_slice(&infill[layer][place]);
            let mut groups = walls[layer][place].clone();
            groups.extend([inside, surface.ironing]);
            Island { outline: shell.outline.clone(), groups }
        };
        let mut layers: Vec<Vec<Island>> =
            parallel::map(shells.len(), |layer| (0..shells[layer].len()).map(|place| piece(layer, place)).collect());
        fills::settle(&mut layers, shells, specs);
        Shared::new(layers)
    });
    (pieces, porosity)
}
