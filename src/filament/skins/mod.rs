//! The paths of skins: bridges, solid layers and ironing.
//!
//! The solid area of each shell goes in. What spans air is laid as a bridge. The rest is covered
//! patch by patch: as a top surface where it is open to the air, and else as solid infill.

mod bridge;

use super::fills::timing::Timing;
use super::fills::{self, cooling_limited, solid};
use super::path::Path;
use super::repeats::{self, RASTER_PERIOD};
use super::walls::shell::Shells;
use crate::geometry::{Join, Lines, Region, Sweep, swept_zigzag};
use crate::message::Result;
use crate::section::{Bead, FullLayerSpec, LayerSpec, Sections, Widths, by_layer};
use crate::settings::{Pattern, Process, Settings, Skin, SkinPattern, bead};
use crate::toolpath::Role;
use crate::work::cache::Shared;
use crate::work::progress::Progress;
use bridge::bridges;

/// A patch is a top surface if more than this share of it is open to the air.
const TOP_SHARE: f64 = 0.05;
/// Lines nearer than this, in degrees, to the ribs of the infill would fall between them.
const LEAST_CROSSING: f64 = 20.0;
/// Hidden skin that is mostly narrower than this, in bead widths, is laid in loops along it.
const STRIP_WIDTH: f64 = 7.0;
/// A patch is such a strip if less than this share of it is wider.
const STRIP_SHARE: f64 = 0.3;
/// The least density of infill, in percent, on which such loops are laid.
const LOOP_DENSITY: f64 = 15.0;
/// Tops narrower than this, in bead widths, are not ironed.
const NARROWEST_IRONED: f64 = 3.0;

/// The skins of one island.
#[derive(Clone)]
pub struct Skins {
    pub paths: Vec<Path>,
    /// It comes after everything else in the island.
    pub ironing: Vec<Path>,
}

#[derive(PartialEq)]
pub struct SkinSettings {
    skin: Skin,
    /// Of this layer's lines, in degrees.
    angle: f64,
    /// Whether the material can span air.
    has_bridges: bool,
    /// Whether hidden strips are laid in loops.
    takes_loops: bool,
    is_ironed: bool,
    timing: Option<Timing>,
}

/// What this step reads of each layer.
pub fn settings(specs: &[FullLayerSpec]) -> Vec<LayerSpec<SkinSettings>> {
    by_layer(specs, |spec| {
        let settings = &spec.settings;
        SkinSettings {
            skin: settings.skin.clone(),
            angle: angle(spec),
            has_bridges: settings.printer.process == Process::Filament,
            takes_loops: takes_loops(settings),
            is_ironed: settings.skin.ironing && settings.skin.top > 0 && !settings.walls.vase,
            timing: Timing::of(settings),
        }
    })
}

/// The lines turn by a quarter in each layer, and by one more where they would run along the ribs
/// of the infill below.
fn angle(FullLayerSpec { index, settings, .. }: &FullLayerSpec) -> f64 {
    let angle = settings.skin.angle + 90.0 * (index % RASTER_PERIOD) as f64;
    let below = index.checked_sub(1).filter(|&below| below >= settings.skin.bottom as usize);
    let Some(ribs) = below.and_then(|below| fills::ribs(&settings.infill, below)) else {
        return angle;
    };
    let is_parallel = (angle - ribs).to_radians().sin().abs() < LEAST_CROSSING.to_radians().sin();
    if is_parallel { angle + 90.0 } else { angle }
}

/// A loop along a strip needs ribs close together across it. Short lines can stand out from the
/// wall without them. Paste always takes loops, which end where they began and so need not stop
/// the flow.
fn takes_loops(Settings { infill, printer, .. }: &Settings) -> bool {
    let has_ribs =
        !matches!(infill.pattern, Pattern::Lightning | Pattern::Concentric | Pattern::Lines);
    let is_dense = infill.gap.is_none() && infill.density >= LOOP_DENSITY;
    printer.process == Process::Paste || (has_ribs && is_dense)
}

/// All that the skins of one layer depend on.
#[derive(PartialEq)]
struct LayerInput<'a> {
    settings: &'a SkinSettings,
    widths: Widths,
    height: f64,
    /// Whether it is the object's lowest layer, whose underside is seen.
    is_base: bool,
    islands: Vec<IslandInput<'a>>,
    /// The object's sections on either side.
    below: Option<&'a Region>,
    above: Option<&'a Region>,
}

#[derive(PartialEq)]
struct IslandInput<'a> {
    outline: &'a Region,
    solid: &'a Region,
}

impl LayerInput<'_> {
    fn bead(&self, role: Role) -> Bead {
        Bead::new(self.widths.of(role), self.height)
    }
}

/// The skins of each island of each layer.
pub fn skins(
    (shells, sections, specs): &(Shells, Sections, Vec<LayerSpec<SkinSettings>>),
    progress: Progress,
) -> Result<Shared<Vec<Vec<Skins>>>> {
    let mut inputs = Vec::with_capacity(specs.len());
    for (layer, spec) in specs.iter().enumerate() {
        let islands = shells[layer]
            .iter()
            .map(|shell| IslandInput { outline: &shell.outline, solid: &shell.solid });
        inputs.push(LayerInput {
            settings: &spec.settings,
            widths: spec.widths,
            height: spec.span.height,
            is_base: layer == 0,
            islands: islands.collect(),
            below: layer.checked_sub(1).map(|below| &sections[below]),
            above: sections.get(layer + 1),
        });
    }
    repeats::map_layers(&inputs, &(), RASTER_PERIOD, progress, skins_of_layer).map(Shared::new)
}

fn skins_of_layer(layer: &LayerInput, _: &()) -> Vec<Skins> {
    let of_island = |island: &IslandInput| Skins {
        paths: cover(island, layer),
        ironing: ironing(island, layer),
    };
    layer.islands.iter().map(of_island).collect()
}

/// Covers an island's solid area: bridges first, and then what they leave.
fn cover(island: &IslandInput, layer: &LayerInput) -> Vec<Path> {
    let mut paths = Vec::new();
    let mut area = island.solid.clone();
    if let Some(below) = layer.below.filter(|_| layer.settings.has_bridges) {
        let bead = layer.bead(Role::Bridge);
        for bridge in bridges(island.outline, &area, below, bead) {
            paths.extend(Path::all(
                Role::Bridge,
                solid::lines(&bridge.area, bridge.angle, None, bead),
            ));
            area = area.difference(&bridge.area).opened(bead.width / 4.0);
        }
    }
    for patch in area.islands() {
        let open_area = match layer.above {
            Some(above) => patch.difference(above).area(),
            None => patch.area(),
        };
        let role =
            if open_area > patch.area() * TOP_SHARE { Role::TopSkin } else { Role::SolidInfill };
        paths.extend(cover_patch(&patch, role, layer));
    }
    paths
}

fn cover_patch(patch: &Region, role: Role, layer: &LayerInput) -> Vec<Path> {
    let bead = layer.bead(role);
    let SkinSettings { skin, angle, timing, takes_loops, .. } = layer.settings;
    let is_seen = role == Role::TopSkin || layer.is_base;
    if skin.pattern == SkinPattern::Concentric {
        Path::all(role, solid::loops(patch, bead))
    } else if let Some(timing) = timing {
        cooling_limited::skin(patch, *angle, &timing.of_beads(role, bead, layer.is_base))
    } else if !is_seen && *takes_loops && is_strip(patch, bead) {
        Path::all(role, solid::loops(patch, bead))
    } else if is_seen && skin.monotonic {
        Path::sequence(role, solid::lines(patch, *angle, Some(Sweep::MONOTONIC), bead), None)
    } else {
        Path::all(role, solid::lines(patch, *angle, None, bead))
    }
}

/// Lines across a strip would be all turns, and never get up to speed.
fn is_strip(patch: &Region, bead: Bead) -> bool {
    patch.opened(STRIP_WIDTH * bead.width).area() < STRIP_SHARE * patch.area()
}

/// A second pass, across the lines of the skin, over what nothing will be printed on.
fn ironing(island: &IslandInput, layer: &LayerInput) -> Vec<Path> {
    if !layer.settings.is_ironed {
        return Vec::new();
    }
    let skin = &layer.settings.skin;
    let width = layer.bead(Role::Ironing).width;
    let open = match layer.above {
        Some(above) => island.outline.difference(above),
        None => island.outline.clone(),
    };
    let centres = open.opened(NARROWEST_IRONED * width).offset(-width / 2.0, Join::Round);
    let lines = Lines::at_angle(layer.settings.angle + 45.0, skin.ironing_spacing);
    // The film is a row of very flat beads that just meet.
    let film_height = layer.height * skin.ironing_flow / 100.0;
    let film_width = skin.ironing_spacing + bead::overlap(film_height);
    let mut paths = Vec::new();
    for patch in centres.islands() {
        let strokes = swept_zigzag(&patch, lines, Sweep::MONOTONIC, film_width);
        paths.extend(Path::sequence(Role::Ironing, strokes, None));
    }
    paths
}
