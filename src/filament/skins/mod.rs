//! The paths of skins: bridges, solid layers and ironing.
//!
//! The solid area of each shell goes in. What spans air is laid as a bridge. The rest is covered
//! patch by patch: as a top surface where it is open to the air, and else as solid infill. A
//! bridge is laid whole, since lines that ended at the edge of a zone would end in the air.

mod bridge;

use super::fills::timing::Timing;
use super::fills::{self, cooling_limited, solid};
use super::path::Path;
use super::repeats::{self, RASTER_PERIOD};
use super::walls::shell::Shells;
use crate::geometry::{Join, Lines, Region, Sweep, swept_zigzag};
use crate::message::Result;
use crate::section::{
    Bead, FullLayerSpec, LayerSpec, Sections, WallGroup, Widths, Zones, by_layer,
};
use crate::settings::{Pattern, Process, Settings, Skin, SkinPattern, bead};
use crate::toolpath::Role;
use crate::work::cache::{Cache, Shared};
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

/// The zones of a wall group, with what this step reads of each layer.
pub fn zones(group: &WallGroup, cache: &Cache) -> Zones<SkinSettings> {
    // One skin runs over the infill of all regions, so the weakest of those decides.
    let takes_loops = |layer: usize| {
        group.regions.iter().all(|region| takes_loops(&region.specs[layer].settings))
    };
    group.zones(is_alike, |specs| settings(specs, takes_loops), cache)
}

/// Whether a skin runs on from one region into another, however deep it is in each.
fn is_alike(a: &FullLayerSpec, b: &FullLayerSpec) -> bool {
    let look = |FullLayerSpec { settings, widths, .. }: &FullLayerSpec| {
        let skin =
            Skin { top: 0, bottom: 0, ironing: is_ironed(settings), ..settings.skin.clone() };
        let widths = [Role::SolidInfill, Role::TopSkin, Role::Ironing].map(|role| widths.of(role));
        (skin, widths, Timing::of(settings))
    };
    look(a) == look(b)
}

fn is_ironed(Settings { skin, walls, .. }: &Settings) -> bool {
    skin.ironing && skin.top > 0 && !walls.vase
}

fn settings(
    specs: &[FullLayerSpec],
    takes_loops: impl Fn(usize) -> bool,
) -> Vec<LayerSpec<SkinSettings>> {
    by_layer(specs, |spec| {
        let settings = &spec.settings;
        SkinSettings {
            skin: settings.skin.clone(),
            angle: angle(spec),
            has_bridges: settings.printer.process == Process::Filament,
            takes_loops: takes_loops(spec.index),
            is_ironed: is_ironed(settings),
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
    main: Style<'a>,
    /// The other zones, each with the area that it claims.
    claims: Vec<(Style<'a>, &'a Region)>,
    islands: Vec<IslandInput<'a>>,
    /// The object's sections on either side.
    below: Option<&'a Region>,
    above: Option<&'a Region>,
}

/// How one zone lays its skins in one layer.
#[derive(PartialEq)]
struct Style<'a> {
    settings: &'a SkinSettings,
    widths: Widths,
    height: f64,
    /// Whether it is the object's lowest layer, whose underside is seen.
    is_base: bool,
}

#[derive(PartialEq)]
struct IslandInput<'a> {
    outline: &'a Region,
    solid: &'a Region,
}

impl<'a> Style<'a> {
    fn of(spec: &'a LayerSpec<SkinSettings>) -> Self {
        let LayerSpec { index, span, widths, settings, .. } = spec;
        Self { settings, widths: *widths, height: span.height, is_base: *index == 0 }
    }

    fn bead(&self, role: Role) -> Bead {
        Bead::new(self.widths.of(role), self.height)
    }
}

impl LayerInput<'_> {
    /// The share of an area that each zone has.
    fn divide(&self, mut area: Region) -> Vec<(&Style<'_>, Region)> {
        let mut shares = Vec::new();
        for (style, claimed) in &self.claims {
            shares.push((style, area.intersection(claimed)));
            area = area.difference(claimed);
        }
        shares.push((&self.main, area));
        shares
    }
}

/// The skins of each island of each layer.
pub fn skins(
    (shells, sections, zones): &(Shells, Sections, Zones<SkinSettings>),
    progress: Progress,
) -> Result<Shared<Vec<Vec<Skins>>>> {
    let mut inputs = Vec::with_capacity(shells.len());
    for (layer, spec) in zones.main.iter().enumerate() {
        let islands = shells[layer]
            .iter()
            .map(|shell| IslandInput { outline: &shell.outline, solid: &shell.solid });
        inputs.push(LayerInput {
            main: Style::of(spec),
            claims: zones.claims(layer).map(|(spec, area)| (Style::of(spec), area)).collect(),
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
    if let Some(below) = layer.below.filter(|_| layer.main.settings.has_bridges) {
        let bead = layer.main.bead(Role::Bridge);
        for bridge in bridges(island.outline, &area, below, bead) {
            paths.extend(Path::all(
                Role::Bridge,
                solid::lines(&bridge.area, bridge.angle, None, bead),
            ));
            area = area.difference(&bridge.area).opened(bead.width / 4.0);
        }
    }
    for (style, share) in layer.divide(area) {
        for patch in share.islands() {
            let open_area = match layer.above {
                Some(above) => patch.difference(above).area(),
                None => patch.area(),
            };
            let is_top = open_area > patch.area() * TOP_SHARE;
            let role = if is_top { Role::TopSkin } else { Role::SolidInfill };
            paths.extend(cover_patch(&patch, role, style));
        }
    }
    paths
}

fn cover_patch(patch: &Region, role: Role, style: &Style) -> Vec<Path> {
    let bead = style.bead(role);
    let SkinSettings { skin, angle, timing, takes_loops, .. } = style.settings;
    let is_seen = role == Role::TopSkin || style.is_base;
    if skin.pattern == SkinPattern::Concentric {
        Path::all(role, solid::loops(patch, bead))
    } else if let Some(timing) = timing {
        cooling_limited::skin(patch, *angle, &timing.of_beads(role, bead, style.is_base))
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
    let mut styles = layer.claims.iter().map(|(style, _)| style).chain([&layer.main]);
    if !styles.any(|style| style.settings.is_ironed) {
        return Vec::new();
    }
    let open = match layer.above {
        Some(above) => island.outline.difference(above),
        None => island.outline.clone(),
    };
    let ironed = layer.divide(open).into_iter().filter(|(style, _)| style.settings.is_ironed);
    ironed.flat_map(|(style, area)| iron(&area, style)).collect()
}

fn iron(area: &Region, style: &Style) -> Vec<Path> {
    let skin = &style.settings.skin;
    let width = style.bead(Role::Ironing).width;
    let centres = area.opened(NARROWEST_IRONED * width).offset(-width / 2.0, Join::Round);
    let lines = Lines::at_angle(style.settings.angle + 45.0, skin.ironing_spacing);
    // The film is a row of very flat beads that just meet.
    let film_height = style.height * skin.ironing_flow / 100.0;
    let film_width = skin.ironing_spacing + bead::overlap(film_height);
    let mut paths = Vec::new();
    for patch in centres.islands() {
        let strokes = swept_zigzag(&patch, lines, Sweep::MONOTONIC, film_width);
        paths.extend(Path::sequence(Role::Ironing, strokes, None));
    }
    paths
}
