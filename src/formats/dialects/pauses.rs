//! A project's pauses and changes of colour, as entries of `gcode.pauses`.
//!
//! Only the place and the kind of a stop are taken. The code for it is the printer's, and any other
//! code that the author put in is listed and left.

use super::losses::Losses;
use super::messages;
use super::placement::tidy;
use crate::formats::mesh::xml::{self, Element};
use crate::formats::profile::config::number;
use crate::formats::profile::cura::Script;
use crate::io::archive::Archive;
use crate::io::limits::{LAYERS, PARTS};
use crate::message::Result;
use crate::settings::PauseKind;
use crate::work::progress::Progress;
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// PrusaSlicer's, and that of Bambu Studio and Orca.
const PATHS: [&str; 2] =
    ["Metadata/Prusa_Slicer_custom_gcode_per_print_z.xml", "Metadata/custom_gcode_per_layer.xml"];

/// The greatest `height` of a pause, in mm.
const HIGHEST: f64 = 2000.0;

/// The pauses of each plate, by its index.
pub type Pauses = BTreeMap<usize, Vec<Value>>;

pub fn read(archive: &mut Archive, scripts: &[Script], losses: &mut Losses) -> Pauses {
    let mut pauses = Pauses::new();
    for path in PATHS {
        let listed = listed_at(path, archive, losses);
        pauses.extend(losses.or_default(listed));
    }
    for script in scripts {
        match of_script(script) {
            Some(stops) => pauses.entry(0).or_default().extend(stops),
            None => losses.not_honoured.add(messages::script(&script.name), ""),
        }
    }
    for list in pauses.values_mut() {
        list.truncate(PARTS);
    }
    pauses
}

fn listed_at(path: &str, archive: &mut Archive, losses: &mut Losses) -> Result<Pauses> {
    let mut pauses = Pauses::new();
    let mut plate = 0;
    xml::visit(&archive.read(path)?.unwrap_or_default(), path, Progress::SILENT, |element| {
        match element.name() {
            "custom_gcodes_per_print_z" => plate = element.value("bed_idx").unwrap_or(0),
            "plate_info" => plate = element.value::<usize>("id")?.saturating_sub(1),
            name @ ("code" | "layer") => {
                let height =
                    tidy(element.value(if name == "code" { "print_z" } else { "top_z" })?);
                match kind_of(element).filter(|_| (0.0..=HIGHEST).contains(&height)) {
                    Some(kind) => pauses
                        .entry(plate)
                        .or_default()
                        .push(json!({"height": height, "kind": kind})),
                    None => losses.not_honoured.add(messages::custom_code(height), ""),
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(pauses)
}

/// A change to another of the author's filaments is a change by hand, as only one is loaded.
fn kind_of(element: &Element) -> Option<PauseKind> {
    let code = match element.get("type").as_deref() {
        Some("0" | "2") => return Some(PauseKind::FilamentChange),
        Some("1") => return Some(PauseKind::Pause),
        Some("4") => element.get("extra")?,
        // Old projects have no type, and a template has only its code.
        _ => element.get("gcode")?,
    };
    match code.trim().to_ascii_uppercase().as_str() {
        "M600" | "TOOL_CHANGE" => Some(PauseKind::FilamentChange),
        "M601" | "M0" | "M25" | "M400 U1" | "PAUSE" => Some(PauseKind::Pause),
        _ => None,
    }
}

/// `None` for one of Cura's scripts that does something else than stop the printer.
fn of_script(script: &Script) -> Option<Vec<Value>> {
    let before_layer = |layer: f64, kind: PauseKind| {
        let is_in_range = (1.0..=LAYERS as f64).contains(&layer);
        is_in_range.then(|| json!({"layer": layer as u32, "kind": kind}))
    };
    if script.value("enabled") == Some("False") {
        return Some(Vec::new());
    }
    if script.name == "FilamentChange" {
        let layers = script.value("layer_number")?.split(',');
        return layers
            .map(|layer| before_layer(number(layer)?, PauseKind::FilamentChange))
            .collect();
    }
    if !script.name.starts_with("PauseAtHeight") {
        return None;
    }
    // Cura counts the last layer that is printed before the stop.
    if script.value("pause_at") == Some("layer_no") {
        let last = number(script.value("pause_layer")?)?;
        return Some(vec![before_layer(last + 1.0, PauseKind::Pause)?]);
    }
    let height = number(script.value("pause_height")?).filter(|z| (0.0..=HIGHEST).contains(z))?;
    Some(vec![json!({"height": height, "kind": PauseKind::Pause})])
}
