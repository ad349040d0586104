//! The walls of each island, and the areas inside them that are left for skins and infill.

use super::{buried, loops};
use crate::filament::grid;
use crate::filament::path::Path;
use crate::geometry::{Region, Stroke};
use crate::section::{FullLayerSpec, LayerSpec, Sections, by_layer};
use crate::settings::{SlicingMethod, WallOrder};
use crate::toolpath::Role;
use crate::work::cache::Shared;
use crate::work::progress::{Progress, Stage};

#[derive(Clone, Copy, PartialEq)]
pub struct ShellSettings {
    count: u32,
    order: WallOrder,
    /// Only for the grid method.
    grid_step: Option<f64>,
    is_solid: bool,
    top_layers: u32,
    window: buried::Window,
}

#[derive(Clone, Default)]
pub struct Shell {
    pub outline: Region,
    /// In the order of printing.
    pub walls: Vec<Vec<Path>>,
    pub gaps: Vec<Stroke>,
    pub solid: Region,
    pub sparse: Region,
}

/// The islands of each layer.
pub type Shells = Shared<Vec<Vec<Shell>>>;

pub fn settings(specs: &[FullLayerSpec]) -> Vec<LayerSpec<ShellSettings>> {
    by_layer(specs, |LayerSpec { index, settings, .. }| ShellSettings {
        count: settings.walls.count,
        order: settings.walls.order,
        grid_step: (settings.slicing.method == SlicingMethod::Grid).then_some(settings.slicing.grid_step),
        is_solid: settings.infill.density >= 100.0,
        top_layers: settings.skin.top,
        window: buried::window(*index, specs),
    })
}

pub fn shells((sections, specs): &(Sections, Vec<LayerSpec<ShellSettings>>), progress: Progress) -> Shells {
    let windows: Vec<buried::Window> = specs.iter().map(|spec| spec.settings.window).collect();
    let buried = buried::buried(sections, &windows);
    let facts = |layer: usize| {
        let spec = &specs[layer];
        let settings = ShellSettings { window: None, ..spec.settings };
        (spec.bead(), spec.is_vase, settings, &sections[layer], sections.get(layer + 1), &buried[layer])
    };
    let is_as_below = |layer: usize| facts(layer) == facts(layer - 1);
    Shared::new(progress.within(0.1, 1.0).map_distinct(Stage::Paths, sections.len(), 1, is_as_below, |layer| {
        let (spec, ShellSettings { count, top_layers, .. }) = (&specs[layer], specs[layer].settings);
        let buried = buried::clear_of_walls(&buried[layer], sections.get(layer + 1), count, top_layers, spec.bead());
        sections[layer].islands().map(|outline| shell(outline, &buried, spec)).collect()
    }))
}

fn shell(outline: Region, buried: &Region, spec: &LayerSpec<ShellSettings>) -> Shell {
    let (bead, settings) = (spec.bead(), spec.settings);
    if spec.is_vase {
        let walls = vec![Path::all(Role::OuterWall, loops::vase_wall(&outline, bead))];
        return Shell { outline, walls, ..Shell::default() };
    }
    let mut walls = match settings.grid_step {
        Some(step) => grid::walls(&outline, settings.count as usize, bead, step),
        None => loops::walls(&outline, true, settings.count as usize, bead),
    };
    if !settings.is_solid {
        // A speck of gap deep in the part costs a travel and a retraction, and adds nothing.
        let matters = |stroke: &Stroke| {
            stroke.is_closed() || stroke.length() > 4.0 * bead.width || !buried.contains(stroke.start())
        };
        walls.levels.iter_mut().skip(1).chain([&mut walls.gaps]).for_each(|strokes| strokes.retain(matters));
    }
    let role_of = |level: usize| if level == 0 { Role::OuterWall } else { Role::InnerWall };
    let mut groups: Vec<Vec<Path>> =
        walls.levels.into_iter().enumerate().map(|(level, strokes)| Path::all(role_of(level), strokes)).collect();
    if settings.order == WallOrder::InsideOut {
        groups.reverse();
    }
    let (solid, sparse) = buried::split(&walls.inside, buried, bead);
    Shell { outline, walls: groups, gaps: walls.gaps, solid, sparse }
}
