//! Which part of each layer lies near a surface that faces up or down, and so must be solid.

use crate::geometry::{Join, Region};
use crate::section::Bead;
use crate::section::FullLayerSpec;
use crate::work::parallel;
use std::ops::Range;

/// Skins end under walls or in infill, so their outlines need not be exact.
const TOLERANCE: f64 = 0.03;
/// How much earlier skins begin on a slope, as a share of the thickness of two walls.
const EARLY_SKIN: f64 = 0.4;

/// The lowest and highest layer that the skins of a layer reach, unless they reach out of the part.
pub type Window = Option<(usize, usize)>;

/// For each layer, the area that has the part above and below it throughout the skins' thickness.
///
/// That is an intersection over a sliding window. Neighbouring windows have a layer in common, so each is made of two
/// running intersections from that pivot, one down and one up: three booleans a layer, however thick the skins are.
pub fn buried(sections: &[Region], windows: &[Window]) -> Vec<Region> {
    let mut runs: Vec<(usize, Range<usize>)> = Vec::new();
    for (layer, window) in windows.iter().enumerate() {
        match (runs.last_mut(), *window) {
            (Some((pivot, run)), _) if window.is_none_or(|(low, high)| (low..=high).contains(pivot)) => run.end += 1,
            _ => runs.push((window.map_or(layer, |window| window.1), layer..layer + 1)),
        }
    }
    let running = |layers: &mut dyn Iterator<Item = usize>| {
        let mut common: Vec<Region> = Vec::new();
        for section in layers.map(|layer| sections[layer].simplified(TOLERANCE)) {
            common.push(common.last().map_or_else(|| section.clone(), |last| last.intersection(&section)));
        }
        common
    };
    let of_run = |(pivot, run): (usize, Range<usize>)| {
        let windows = &windows[run];
        let (low, high) =
            windows.iter().flatten().fold((pivot, pivot), |all, one| (all.0.min(one.0), all.1.max(one.1)));
        let (down, up) = (running(&mut (low..=pivot).rev()), running(&mut (pivot + 1..=high)));
        let common = move |(low, high): (usize, usize)| match high.checked_sub(pivot + 1) {
            Some(above) => down[pivot - low].intersection(&up[above]),
            None => down[pivot - low].clone(),
        };
        windows.iter().map(|window| window.map(&common).unwrap_or_default()).collect::<Vec<_>>()
    };
    parallel::each(runs, of_run).into_iter().flatten().collect()
}

pub fn window(layer: usize, specs: &[FullLayerSpec]) -> Window {
    let (settings, span) = (&specs[layer].settings, specs[layer].span);
    let (below, above) = (settings.skin.bottom as usize, settings.skin.top as usize);
    let above = if settings.walls.vase { 0 } else { above };
    let (mut low, mut high) = (layer.checked_sub(below)?, layer + above);
    if settings.slicing.adaptive {
        // A few very thin layers would not close a surface, so a skin keeps the thickness that it has at the set height.
        let thickness = |count: usize| (count as f64 - 0.5) * settings.layer_height;
        while span.bottom() - specs[low].span.bottom() < thickness(below) {
            low = low.checked_sub(1)?;
        }
        while specs.get(high)?.span.top - span.top < thickness(above) {
            high += 1;
        }
    }
    (high < specs.len()).then_some((low, high))
}

/// Takes from `buried` what must be solid under sloping walls.
///
/// Where a slope is steep, the walls of the layers above and below cover all that the skins would. The nearer it comes
/// to being too flat for that, the less they overlap, so skins begin a little earlier. Where the walls are thick for
/// their skins, the skin must also reach under those of the layer above, or they would start on air.
pub fn clear_of_walls(buried: &Region, above: Option<&Region>, walls: u32, top_layers: u32, bead: Bead) -> Region {
    let walls = f64::from(walls) * bead.spacing();
    let buried = buried.offset(-EARLY_SKIN * walls.min(2.0 * bead.spacing()), Join::Sharp);
    match above {
        Some(above) if top_layers > 0 && walls / f64::from(top_layers) > bead.width / 2.0 => {
            buried.intersection(&above.simplified(TOLERANCE).offset(bead.width / 2.0 - walls, Join::Round))
        }
        _ => buried,
    }
}

/// Splits the inside of the walls into its solid and its sparse part.
pub fn split(inside: &Region, buried: &Region, bead: Bead) -> (Region, Region) {
    let exposed = inside.difference(buried).without_specks(bead.width * bead.width / 4.0);
    if exposed.is_empty() {
        return (exposed, inside.clone());
    }
    // The skin reaches into the infill, which holds its edge and makes even a thin ring wide enough to print. Infill
    // too small to cross becomes solid too.
    let sparse = inside.difference(&exposed.offset(2.0 * bead.width, Join::Round).simplified(TOLERANCE));
    let sparse = sparse.opened(3.0 * bead.width).without_specks((6.0 * bead.width).powi(2));
    (inside.difference(&sparse.offset(TOLERANCE / 2.0, Join::Sharp)), sparse)
}
