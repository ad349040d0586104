//! Which area of each layer lies deep enough in the object to take sparse infill.
//!
//! Sections go in. A place is buried if the object is there in every layer that the top and bottom
//! skins reach. All the rest is near a surface that faces up or down, and must be solid.
//!
//! ```text
//!   ██████
//!   █░░░░██████      █ solid, seen from the side
//!   █░░░░░░░░░█      ░ buried
//!   ███████████
//! ```

use crate::geometry::{Join, Region};
use crate::section::{Bead, FullLayerSpec};
use crate::work::parallel;
use std::ops::Range;

/// Skins end under walls or in infill, so their outlines need not be exact.
const TOLERANCE: f64 = 0.03;
/// How much earlier skins begin on a slope, as a share of the thickness of two walls.
const EARLY_SKIN: f64 = 0.4;

/// The layers from the lowest that a layer's bottom skin reaches to the highest that its top does.
#[derive(Clone, Copy, PartialEq)]
pub struct SkinReach {
    low: usize,
    high: usize,
}

/// None where the skins reach out of the object, so that nothing of the layer is buried.
pub type Window = Option<SkinReach>;

/// The window of one layer.
pub fn window(layer: usize, specs: &[FullLayerSpec]) -> Window {
    let FullLayerSpec { settings, span, .. } = &specs[layer];
    let bottom_layers = settings.skin.bottom as usize;
    let top_layers = if settings.walls.vase { 0 } else { settings.skin.top as usize };
    let mut low = layer.checked_sub(bottom_layers)?;
    let mut high = layer + top_layers;
    if settings.slicing.varies() {
        // A few very thin layers would not close a surface, so a skin keeps the thickness that it
        // has at the set height.
        let thickness = |count: usize| (count as f64 - 0.5) * settings.layer_height;
        while span.bottom() - specs[low].span.bottom() < thickness(bottom_layers) {
            low = low.checked_sub(1)?;
        }
        while specs.get(high)?.span.top - span.top < thickness(top_layers) {
            high += 1;
        }
    }
    (high < specs.len()).then_some(SkinReach { low, high })
}

/// Neighbouring layers whose windows all hold one layer, the pivot.
struct Stack {
    pivot: usize,
    layers: Range<usize>,
}

/// For each layer, the area that has the object above and below it throughout its window.
///
/// That is an intersection over a sliding window. Neighbouring windows have a layer in common, so
/// each is made of two running intersections from that pivot, one down and one up: three booleans a
/// layer, however thick the skins are.
pub fn buried(sections: &[Region], windows: &[Window]) -> Vec<Region> {
    let mut stacks: Vec<Stack> = Vec::new();
    for (layer, window) in windows.iter().enumerate() {
        let holds =
            |pivot: usize| window.is_none_or(|reach| (reach.low..=reach.high).contains(&pivot));
        match stacks.last_mut() {
            Some(stack) if holds(stack.pivot) => stack.layers.end += 1,
            _ => {
                let pivot = window.map_or(layer, |reach| reach.high);
                stacks.push(Stack { pivot, layers: layer..layer + 1 });
            }
        }
    }
    let of_stack = |stack: Stack| buried_round_pivot(sections, &windows[stack.layers], stack.pivot);
    parallel::each(stacks, of_stack).into_iter().flatten().collect()
}

fn buried_round_pivot(sections: &[Region], windows: &[Window], pivot: usize) -> Vec<Region> {
    let lowest = windows.iter().flatten().map(|reach| reach.low).fold(pivot, usize::min);
    let highest = windows.iter().flatten().map(|reach| reach.high).fold(pivot, usize::max);
    let down = running_intersections(sections[lowest..=pivot].iter().rev());
    let up = running_intersections(sections[pivot + 1..highest + 1].iter());
    let common = |SkinReach { low, high }| match high.checked_sub(pivot + 1) {
        Some(above) => down[pivot - low].intersection(&up[above]),
        None => down[pivot - low].clone(),
    };
    windows.iter().map(|window| window.map(common).unwrap_or_default()).collect()
}

/// The first section, what the first two have in common, and so on.
fn running_intersections<'a>(sections: impl Iterator<Item = &'a Region>) -> Vec<Region> {
    let mut common: Vec<Region> = Vec::new();
    for section in sections.map(|section| section.simplified(TOLERANCE)) {
        common.push(match common.last() {
            Some(so_far) => so_far.intersection(&section),
            None => section,
        });
    }
    common
}

/// Takes from `buried` what must be solid under sloping walls.
///
/// Where a slope is steep, the walls of the layers above and below cover all that the skins would.
/// The nearer it comes to being too flat for that, the less they overlap, so skins begin a little
/// earlier. Where the walls are thick for their skins, the skin must also reach under those of the
/// layer above, or they would start on air.
pub fn clear_of_walls(
    buried: &Region,
    above: Option<&Region>,
    walls: u32,
    top_layers: u32,
    bead: Bead,
) -> Region {
    let thickness = f64::from(walls) * bead.spacing();
    let buried = buried.offset(-EARLY_SKIN * thickness.min(2.0 * bead.spacing()), Join::Sharp);
    match above {
        Some(above) if top_layers > 0 && thickness / f64::from(top_layers) > bead.width / 2.0 => {
            let inside_walls =
                above.simplified(TOLERANCE).offset(bead.width / 2.0 - thickness, Join::Round);
            buried.intersection(&inside_walls)
        }
        _ => buried,
    }
}

/// Splits the inside of the walls into its solid and its sparse area.
pub fn split(inside: &Region, buried: &Region, bead: Bead) -> (Region, Region) {
    let exposed = inside.difference(buried).without_specks(bead.width * bead.width / 4.0);
    if exposed.is_empty() {
        return (exposed, inside.clone());
    }
    // The skin reaches into the infill, which holds its edge and makes even a thin ring wide enough
    // to print. Infill too small to cross becomes solid too.
    let sparse =
        inside.difference(&exposed.offset(2.0 * bead.width, Join::Round).simplified(TOLERANCE));
    let sparse = sparse.opened(3.0 * bead.width).without_specks((6.0 * bead.width).powi(2));
    (inside.difference(&sparse.offset(TOLERANCE / 2.0, Join::Sharp)), sparse)
}
