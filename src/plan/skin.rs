//! Which part of each layer lies near a surface that faces up or down, and so must be solid.

use super::Bead;
use crate::geometry::{Join, Region};
use crate::settings::Skin;
use rayon::prelude::*;

/// Skins end under walls or in infill, so their outlines need not be exact.
const TOLERANCE: f64 = 0.03;

/// For each layer, the area that has the part above and below it throughout the skins' thickness.
///
/// That is an intersection over a sliding window. The layers are cut into blocks as long as the window, and every
/// window is the end of one block and the start of the next: three booleans a layer, however thick the skins are.
pub fn buried(sections: &[Region], skin: &Skin) -> Vec<Region> {
    let (below, above) = (skin.bottom as usize, skin.top as usize);
    let window = below + 1 + above;
    let running = |backward: bool| -> Vec<Region> {
        let blocks = sections.par_chunks(window).flat_map_iter(|block| {
            let mut common: Vec<Region> = Vec::with_capacity(block.len());
            for step in 0..block.len() {
                let section = block[if backward { block.len() - 1 - step } else { step }].simplified(TOLERANCE);
                common.push(common.last().map_or_else(|| section.clone(), |last| last.intersection(&section)));
            }
            if backward {
                common.reverse();
            }
            common
        });
        blocks.collect()
    };
    let (from_start, to_end) = (running(false), running(true));
    let of_layer =
        |layer: usize| Some(to_end.get(layer.checked_sub(below)?)?.intersection(from_start.get(layer + above)?));
    (0..sections.len()).into_par_iter().map(|layer| of_layer(layer).unwrap_or_default()).collect()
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
