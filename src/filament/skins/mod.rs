//! The paths of skins: bridges, solid layers and ironing.

mod bridge;

use super::fills::cooling_limited::{self, Timing};
use super::fills::{self, solid};
use super::path::Path;
use super::skins::bridge::bridges;
use super::walls::shell::{Shell, Shells};
use crate::geometry::{Join, Lines, Region, Sweep, swept_zigzag};
use crate::section::Bead;
use crate::section::{FullLayerSpec, Sections, by_layer};
use crate::settings::{Pattern, Process, Settings, Skin, SkinPattern, bead};
use crate::toolpath::Role;
use crate::work::cache::Shared;
use crate::work::progress::{Progress, Stage};

/// A patch is a top surface if more than this share of it is open to the air.
const TOP_SHARE: f64 = 0.05;
/// Lines that are nearer than this, in degrees, to the ribs of the infill would fall between them.
const LEAST_CROSSING: f64 = 20.0;
/// Hidden skin that is mostly narrower than this, in bead widths, is laid in loops along it.
const STRIP_WIDTH: f64 = 7.0;
/// The least density of infill, in percent, on which such loops are laid.
const LOOP_DENSITY: f64 = 15.0;
/// The lines turn by a quarter from each layer to the next, and so repeat after this many.
const PERIOD: usize = 4;

#[derive(PartialEq)]
pub struct SurfaceSettings {
    skin: Skin,
    /// Of this layer's lines, in degrees.
    angle: f64,
    /// In percent, if the material can span air.
    bridge_flow: Option<f64>,
    takes_loops: bool,
    is_ironed: bool,
    timing: Option<Timing>,
}

type LayerSpec = crate::section::LayerSpec<SurfaceSettings>;

#[derive(Clone)]
pub struct Surface {
    pub skins: Vec<Path>,
    pub ironing: Vec<Path>,
}

pub fn settings(specs: &[FullLayerSpec]) -> Vec<LayerSpec> {
    by_layer(specs, |spec @ FullLayerSpec { settings, .. }| SurfaceSettings {
        skin: settings.skin.clone(),
        angle: angle(spec),
        bridge_flow: (settings.printer.process == Process::Filament).then_some(settings.bridges.flow),
        takes_loops: takes_loops(settings),
        is_ironed: settings.skin.ironing && settings.skin.top > 0 && !settings.walls.vase,
        timing: cooling_limited::timing(settings),
    })
}

/// For each island of each layer.
pub fn surfaces(
    (shells, sections, specs): &(Shells, Sections, Vec<LayerSpec>),
    progress: Progress,
) -> Shared<Vec<Vec<Surface>>> {
    let around = |layer: usize| (layer.checked_sub(1).map(|below| &sections[below]), sections.get(layer + 1));
    let facts = |layer: usize| (specs[layer].bead(), &specs[layer].settings, &sections[layer], around(layer));
    let areas = |layer: usize| shells[layer].iter().map(|shell| &shell.solid);
    let repeats = |layer: usize| facts(layer) == facts(layer - PERIOD) && areas(layer).eq(areas(layer - PERIOD));
    Shared::new(progress.map_distinct(Stage::Paths, shells.len(), PERIOD, repeats, |layer| {
        let (spec, (below, above)) = (&specs[layer], around(layer));
        let surface = |shell: &Shell| Surface {
            skins: skins(&shell.outline, &shell.solid, below, above, spec),
            ironing: ironing(&shell.outline, above, spec),
        };
        shells[layer].iter().map(surface).collect()
    }))
}

/// Covers the `area` of the island with this `outline`.
fn skins(
    outline: &Region,
    area: &Region,
    below: Option<&Region>,
    above: Option<&Region>,
    spec: &LayerSpec,
) -> Vec<Path> {
    let (bead, bridge_flow) = (spec.bead(), spec.settings.bridge_flow);
    let (mut paths, mut area) = (Vec::new(), area.clone());
    let below = below.filter(|_| bridge_flow.is_some());
    for bridge in below.map_or(Vec::new(), |below| bridges(outline, &area, below, bead)) {
        let mut strokes = solid::lines(&bridge.area, bridge.angle, None, bead);
        strokes.iter_mut().for_each(|stroke| bead.scale_flow(stroke, bridge_flow.unwrap_or(100.0) / 100.0));
        paths.extend(Path::all(Role::Bridge, strokes));
        area = area.difference(&bridge.area).opened(bead.width / 4.0);
    }
    for patch in area.islands() {
        let open_area = above.map_or_else(|| patch.area(), |above| patch.difference(above).area());
        let role = if open_area > patch.area() * TOP_SHARE { Role::TopSkin } else { Role::SolidInfill };
        paths.extend(skin(&patch, role, spec));
    }
    paths
}

fn skin(patch: &Region, role: Role, spec: &LayerSpec) -> Vec<Path> {
    let (bead, settings) = (spec.bead(), &spec.settings);
    let is_seen = role == Role::TopSkin || spec.index == 0;
    match (settings.skin.pattern, &settings.timing) {
        (SkinPattern::Concentric, _) => Path::all(role, solid::loops(patch, bead)),
        (_, Some(timing)) => cooling_limited::skin(patch, role, settings.angle, &spec.with(timing.clone())),
        _ if !is_seen && settings.takes_loops && is_strip(patch, bead) => Path::all(role, solid::loops(patch, bead)),
        _ if is_seen && settings.skin.monotonic => {
            Path::sequence(role, solid::lines(patch, settings.angle, Some(Sweep::MONOTONIC), bead), None)
        }
        _ => Path::all(role, solid::lines(patch, settings.angle, None, bead)),
    }
}

/// A loop along a strip needs ribs close together across it. Short lines can stand out from the wall without them.
/// Paste always takes loops, which end where they began and so need not stop the flow.
fn takes_loops(Settings { infill, printer, .. }: &Settings) -> bool {
    let has_ribs = !matches!(infill.pattern, Pattern::Lightning | Pattern::Concentric | Pattern::Lines);
    printer.process == Process::Paste || has_ribs && infill.gap.is_none() && infill.density >= LOOP_DENSITY
}

/// Lines across a strip would be all turns, and never get up to speed.
fn is_strip(patch: &Region, bead: Bead) -> bool {
    patch.opened(STRIP_WIDTH * bead.width).area() < 0.3 * patch.area()
}

fn angle(FullLayerSpec { index, settings, .. }: &FullLayerSpec) -> f64 {
    let angle = settings.skin.angle + 90.0 * (index % PERIOD) as f64;
    let ribs = index.checked_sub(1).filter(|&below| below >= settings.skin.bottom as usize);
    let ribs = ribs.and_then(|below| fills::ribs(&settings.infill, below));
    let is_parallel = |ribs: f64| (angle - ribs).to_radians().sin().abs() < LEAST_CROSSING.to_radians().sin();
    if ribs.is_some_and(is_parallel) { angle + 90.0 } else { angle }
}

/// A second pass, across the lines of the skin, over what nothing will be printed on.
fn ironing(outline: &Region, above: Option<&Region>, spec: &LayerSpec) -> Vec<Path> {
    let (Bead { width, .. }, skin) = (spec.bead(), &spec.settings.skin);
    if !spec.settings.is_ironed {
        return Vec::new();
    }
    let open = above.map_or_else(|| outline.clone(), |above| outline.difference(above));
    let centres = open.opened(3.0 * width).offset(-width / 2.0, Join::Round);
    let lines = Lines::at_angle(spec.settings.angle + 45.0, skin.ironing_spacing);
    let film = skin.ironing_spacing + bead::overlap(ironing_height(spec.span.height, skin));
    let pass = |patch: Region| Path::sequence(Role::Ironing, swept_zigzag(&patch, lines, Sweep::MONOTONIC, film), None);
    centres.islands().flat_map(pass).collect()
}

/// The thickness of the film that ironing lays.
pub fn ironing_height(layer_height: f64, skin: &Skin) -> f64 {
    layer_height * skin.ironing_flow / 100.0
}
