//! Refuses air ducts that do not connect, or that do not fit in the sleeve with their walls:
//! through its thickness, round it or along it.

use crate::io::text::rounded;
use crate::message::Result;
use crate::settings::{Ducts, SleeveSettings};
use crate::sleeve::messages;
use crate::sleeve::unrolled::mandrel;
use std::ops::Range;

/// The layers of the axial and circumferential ducts: in the middle of the wall, unless
/// `ducts.floor` is set. It fails if that leaves no room for their floor and roof.
pub fn duct_layers(settings: &SleeveSettings) -> Result<Range<usize>> {
    let ducts = &settings.ducts;
    let thickness = settings.thickness;
    let all_layers = settings.layers_in(thickness);
    let open_layers = settings.layers_in(ducts.height).max(1);
    let wall_layers = ducts.walls as usize;
    let first = match ducts.floor {
        Some(floor) => settings.layers_in(floor),
        None => all_layers.saturating_sub(open_layers) / 2,
    };
    if first < wall_layers || first + open_layers + wall_layers > all_layers {
        let walls = rounded(wall_layers as f64 * settings.layer_height);
        return Err(match ducts.floor {
            Some(floor) => messages::ducts_too_high_at_floor(ducts.height, floor, thickness, walls),
            None => messages::ducts_too_high(ducts.height, thickness, walls),
        });
    }
    Ok(first..first + open_layers)
}

/// `rows` are the sorted distances from the near end of the rings, or else of the outlets.
pub fn check_layout(settings: &SleeveSettings, rows: &[f64]) -> Result<()> {
    check_connections(&settings.ducts)?;
    // On both sides of a duct lie its walls and one bead more.
    let walls = 2.0 * f64::from(settings.ducts.walls + 1) * settings.line_width;
    check_fit_round(settings, walls)?;
    check_fit_along(settings, walls, rows)
}

fn check_connections(ducts: &Ducts) -> Result<()> {
    let axial = ducts.axial;
    let rings = ducts.circumferential;
    // Parallel ducts meet only through one of the other kind.
    if rings > 1 && axial == 0 || axial > 1 && rings == 0 {
        return Err(messages::ducts_unconnected(axial, rings));
    }
    if !ducts.positions.is_empty() && ducts.positions.len() != rings as usize {
        return Err(messages::wrong_position_count(rings));
    }
    // An outlet may be no wider than the duct that it stands on.
    let outlet = ducts.radial_diameter;
    if rings > 0 && outlet > ducts.circumferential_width {
        let key = "ducts.circumferentialWidth";
        return Err(messages::outlets_too_wide(outlet, key, ducts.circumferential_width));
    }
    if rings == 0 && axial > 0 && outlet > ducts.axial_width {
        return Err(messages::outlets_too_wide(outlet, "ducts.axialWidth", ducts.axial_width));
    }
    Ok(())
}

fn check_fit_round(settings: &SleeveSettings, walls: f64) -> Result<()> {
    let ducts = &settings.ducts;
    let circumference = mandrel(settings).girth();
    let check = |count_key: &str, count: u32, size_key: &str, size: f64| {
        if f64::from(count) * (size + walls) > circumference {
            return Err(messages::ducts_do_not_fit_round(count_key, size_key, settings.diameter));
        }
        Ok(())
    };
    check("ducts.axial", ducts.axial, "ducts.axialWidth", ducts.axial_width)?;
    // The outlets of a lone axial duct stand along it, and not round the sleeve.
    let outlets = if ducts.axial > 0 && ducts.circumferential == 0 { 0 } else { ducts.radial };
    check("ducts.radial", outlets, "ducts.radialDiameter", ducts.radial_diameter)
}

fn check_fit_along(settings: &SleeveSettings, walls: f64, rows: &[f64]) -> Result<()> {
    let ducts = &settings.ducts;
    let has_rings = ducts.circumferential > 0;
    let width = if has_rings { ducts.circumferential_width } else { ducts.radial_diameter };
    let needed = width + walls;
    let allowed = needed / 2.0..=settings.length - needed / 2.0;
    let is_outside = rows.iter().any(|row| !allowed.contains(row));
    let is_crowded = rows.windows(2).any(|pair| pair[1] - pair[0] < needed);
    if !is_outside && !is_crowded {
        Ok(())
    } else if has_rings {
        Err(messages::rings_do_not_fit_along(settings.length, rounded(needed)))
    } else {
        Err(messages::outlets_do_not_fit_along(settings.length, rounded(needed)))
    }
}
