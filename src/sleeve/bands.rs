//! From the settings to how each layer is filled: its role, its density and its angle.
//!
//! The sleeve's wall is a stack of bands. From the mandrel outward they are the bottom skin, any
//! zones, the infill and the top skin.

use super::messages;
use crate::message::Message;
use crate::settings::SleeveSettings;
use crate::toolpath::Role;

/// How one layer is filled.
pub struct LayerFill {
    pub role: Role,
    /// From 0 to 1.
    pub density: f64,
    /// In degrees, from 0 (round the sleeve) to 90 (along it). Negative for the other hand.
    pub angle: f64,
    /// The layer in the middle of its band. Sparse lines along the sleeve are counted there, so
    /// that the whole band has the same number of them and they stack.
    pub middle_layer: usize,
}

impl LayerFill {
    pub fn is_solid(&self) -> bool {
        self.density >= 1.0
    }
}

/// The fill of every layer, from the mandrel outward.
pub fn layer_fills(settings: &SleeveSettings, warnings: &mut Vec<Message>) -> Vec<LayerFill> {
    let count = settings.layers_in(settings.thickness);
    let top_start = count.saturating_sub(settings.layers_in(settings.top_thickness));
    // The top skin keeps its thickness: a band below it that is too thick is cut short.
    let end_at = |height: f64| settings.layers_in(height).min(top_start);
    let skin_angles = &settings.skin_angles;
    let infill = &settings.infill;

    let mut fills = Vec::with_capacity(count);
    let mut band = |end: usize, role: Role, percent: f64, angles: &[f64]| {
        let angles = if angles.is_empty() { &infill.angles } else { angles };
        add_band(&mut fills, end, role, percent, angles);
    };
    let mut height = settings.bottom_thickness;
    band(end_at(height), Role::SolidInfill, 100.0, skin_angles);
    for zone in &settings.zones {
        height += zone.thickness;
        band(end_at(height), Role::Infill, zone.density, &zone.angles);
    }
    band(top_start, Role::Infill, infill.density, &infill.angles);
    band(count.saturating_sub(1).max(top_start), Role::SolidInfill, 100.0, skin_angles);
    band(count, Role::TopSkin, 100.0, skin_angles);

    if let Some(layer) = (1..fills.len()).find(|&layer| sags(&fills[layer], &fills[layer - 1])) {
        warnings.push(messages::layer_sags(layer + 1));
    }
    fills
}

/// Adds layers up to `end`, which take the angles in turn.
fn add_band(fills: &mut Vec<LayerFill>, end: usize, role: Role, percent: f64, angles: &[f64]) {
    let first = fills.len();
    for layer in first..end {
        // Slanted layers change hands, so they cross even if all are given the same angle.
        let angle = angles[layer % angles.len()];
        let is_flipped = is_slanted(angle) && last_slant_is_positive(fills);
        fills.push(LayerFill {
            role,
            density: percent / 100.0,
            angle: if is_flipped { -angle } else { angle },
            middle_layer: first.midpoint(end),
        });
    }
}

fn is_slanted(angle: f64) -> bool {
    angle % 90.0 != 0.0
}

fn last_slant_is_positive(fills: &[LayerFill]) -> bool {
    let last_slanted = fills.iter().rfind(|fill| is_slanted(fill.angle));
    last_slanted.is_some_and(|fill| fill.angle > 0.0)
}

/// Whether a layer has lines that fall between those of a sparser one, with none to bridge.
fn sags(fill: &LayerFill, below: &LayerFill) -> bool {
    let crosses_nothing = below.angle == fill.angle || below.density == 0.0;
    below.density < 0.5 && fill.density > below.density && crosses_nothing
}
