//! The walls of each island, and the areas inside them that are left for skins and infill.
//!
//! The areas of a wall group go in, and a shell for each of their islands comes out. Its inside is
//! solid near the object's tops and bottoms, and sparse elsewhere.

use super::buried::{self, Window};
use super::loops::{self, WallBeads};
use crate::filament::path::Path;
use crate::filament::{grid, repeats};
use crate::geometry::{Region, Stroke};
use crate::message::Result;
use crate::section::{Bead, FullLayerSpec, LayerSpec, Sections, Zones, by_layer};
use crate::settings::{SlicingMethod, WallOrder};
use crate::toolpath::Role;
use crate::work::cache::Shared;
use crate::work::parallel;
use crate::work::progress::Progress;

/// A buried line of gap fill that is shorter than this, in bead widths, is left out.
const SHORTEST_BURIED_LINE: f64 = 4.0;

/// An island with its walls.
#[derive(Clone, Default)]
pub struct Shell {
    pub outline: Region,
    /// The paths of each wall, in the order of printing.
    pub walls: Vec<Vec<Path>>,
    /// Single beads where the inside is too narrow to fill.
    pub gaps: Vec<Stroke>,
    /// What skins must cover.
    pub solid: Region,
    /// What is left for infill.
    pub sparse: Region,
}

/// The islands of each layer.
pub type Shells = Shared<Vec<Vec<Shell>>>;

#[derive(Clone, Copy, PartialEq)]
pub struct ShellSettings {
    count: u32,
    order: WallOrder,
    /// Only for the grid method.
    grid_step: Option<f64>,
    /// Whether the infill is solid.
    is_solid: bool,
    top_layers: u32,
}

/// What this step reads of each layer: its settings, and the layers that its skins reach.
pub fn settings(specs: &[FullLayerSpec]) -> Vec<LayerSpec<(ShellSettings, Window)>> {
    by_layer(specs, |LayerSpec { index, settings, .. }| {
        let is_grid = settings.slicing.method == SlicingMethod::Grid;
        let own = ShellSettings {
            count: settings.walls.count,
            order: settings.walls.order,
            grid_step: is_grid.then_some(settings.slicing.grid_step),
            is_solid: settings.infill.density >= 100.0,
            top_layers: settings.skin.top,
        };
        (own, buried::window(*index, specs))
    })
}

/// Whether two regions have skins of the same depth.
pub fn is_alike(a: &FullLayerSpec, b: &FullLayerSpec) -> bool {
    let depth = |spec: &FullLayerSpec| (spec.settings.skin.top, spec.settings.skin.bottom);
    depth(a) == depth(b)
}

/// All that the shells of one layer depend on.
#[derive(PartialEq)]
struct LayerInput<'a> {
    settings: ShellSettings,
    beads: WallBeads,
    skin_bead: Bead,
    is_vase: bool,
    area: &'a Region,
    /// The object's next section.
    above: Option<&'a Region>,
    /// What has the object above and below it throughout the skins' thickness.
    buried: &'a Region,
}

/// `areas` are those of one wall group, and `sections` those of its whole object.
pub fn shells(
    (areas, sections, zones): &(Sections, Sections, Zones<(ShellSettings, Window)>),
    progress: Progress,
) -> Result<Shells> {
    let specs = &zones.main;
    let buried = buried_by_zone(sections, zones);
    let mut inputs = Vec::with_capacity(specs.len());
    for (layer, spec) in specs.iter().enumerate() {
        inputs.push(LayerInput {
            settings: spec.settings.0,
            beads: WallBeads {
                outer: spec.bead(Role::OuterWall),
                inner: spec.bead(Role::InnerWall),
            },
            skin_bead: spec.bead(Role::SolidInfill),
            is_vase: spec.is_vase,
            area: &areas[layer],
            above: sections.get(layer + 1),
            buried: &buried[layer],
        });
    }
    repeats::map_layers(&inputs, &(), 1, progress.within(0.1, 1.0), shells_of_layer)
        .map(Shared::new)
}

/// What is buried in each layer, going by the depth of the skins in each zone.
fn buried_by_zone(sections: &[Region], zones: &Zones<(ShellSettings, Window)>) -> Vec<Region> {
    let buried_for = |specs: &[LayerSpec<(ShellSettings, Window)>]| {
        let windows: Vec<Window> = specs.iter().map(|spec| spec.settings.1).collect();
        buried::buried(sections, &windows)
    };
    let main = buried_for(&zones.main);
    if zones.others.is_empty() {
        return main;
    }
    let others: Vec<Vec<Region>> =
        zones.others.iter().map(|zone| buried_for(&zone.specs)).collect();
    // Taking away what is exposed leaves no crack where two zones are both buried.
    parallel::map(sections.len(), |layer| {
        let mut exposed = zones.unclaimed(&sections[layer], layer).difference(&main[layer]);
        for (zone, buried) in zones.others.iter().zip(&others) {
            exposed = exposed.union(&zone.areas[layer].difference(&buried[layer]));
        }
        sections[layer].difference(&exposed)
    })
}

fn shells_of_layer(layer: &LayerInput, _: &()) -> Vec<Shell> {
    let ShellSettings { count, top_layers, .. } = layer.settings;
    let buried =
        buried::clear_of_walls(layer.buried, layer.above, count, top_layers, layer.beads.inner);
    layer.area.islands().map(|outline| shell(outline, &buried, layer)).collect()
}

fn shell(outline: Region, buried: &Region, layer: &LayerInput) -> Shell {
    let LayerInput { settings, beads, .. } = *layer;
    if layer.is_vase {
        let walls = vec![Path::all(Role::OuterWall, loops::vase_wall(&outline, beads.outer))];
        return Shell { outline, walls, ..Shell::default() };
    }
    let mut walls = match settings.grid_step {
        // The grid method shrinks by one distance throughout.
        Some(step) => grid::walls(&outline, settings.count as usize, beads.outer, step),
        None => loops::walls(&outline, true, settings.count as usize, beads),
    };
    if !settings.is_solid {
        // A speck deep in the object costs a travel and a retraction, and adds nothing.
        let matters = |stroke: &Stroke| {
            let is_long =
                stroke.is_closed() || stroke.length() > SHORTEST_BURIED_LINE * beads.inner.width;
            is_long || !buried.contains(stroke.start())
        };
        for inner_wall in walls.levels.iter_mut().skip(1) {
            inner_wall.retain(matters);
        }
        walls.gaps.retain(matters);
    }

    let mut groups = Vec::new();
    for (depth, strokes) in walls.levels.into_iter().enumerate() {
        let role = if depth == 0 { Role::OuterWall } else { Role::InnerWall };
        groups.push(Path::all(role, strokes));
    }
    if settings.order == WallOrder::InsideOut {
        groups.reverse();
    }
    let (solid, sparse) = buried::split(&walls.inside, buried, layer.skin_bead);
    Shell { outline, walls: groups, gaps: walls.gaps, solid, sparse }
}
