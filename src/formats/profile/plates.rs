//! Orca's kinds of build plate. A filament has bed temperatures for each, and start code may set
//! the nozzle lower on a textured one. The import settles on one, and keeps the temperatures of the
//! others for when the user changes it.

use super::config::number;
use super::importer::Importer;
use crate::settings::{BuildPlate, to_json};
use serde_json::json;

/// The end of the range of a bed temperature, in °C.
const HOTTEST_BED: f64 = 130.0;

/// A kind of build plate, and the keys of its temperatures.
#[derive(Clone, Copy)]
pub struct Plate {
    pub kind: BuildPlate,
    pub usual: &'static str,
    pub first_layer: &'static str,
}

const fn plate(kind: BuildPlate, usual: &'static str, first_layer: &'static str) -> Plate {
    Plate { kind, usual, first_layer }
}

/// This one's keys go by PrusaSlicer's names.
const HOT: Plate = plate(BuildPlate::Smooth, "bed_temperature", "first_layer_bed_temperature");
const TEXTURED: Plate =
    plate(BuildPlate::Textured, "textured_plate_temp", "textured_plate_temp_initial_layer");

/// In the order of the numbers, from 1, by which a preset may name them.
pub const ALL: [Plate; 6] = [
    plate(BuildPlate::Cool, "cool_plate_temp", "cool_plate_temp_initial_layer"),
    plate(BuildPlate::Engineering, "eng_plate_temp", "eng_plate_temp_initial_layer"),
    HOT,
    TEXTURED,
    plate(
        BuildPlate::TexturedCool,
        "textured_cool_plate_temp",
        "textured_cool_plate_temp_initial_layer",
    ),
    plate(BuildPlate::SuperTack, "supertack_plate_temp", "supertack_plate_temp_initial_layer"),
];

/// The plate that the profile names. Failing that, the one that the printer is sold with.
pub fn in_use(importer: &mut Importer) -> Plate {
    let word = importer.word("curr_bed_type").or_else(|| importer.word("default_bed_type"));
    let named = word.and_then(|word| match word.parse::<usize>() {
        Ok(number) => ALL.get(number.checked_sub(1)?).copied(),
        Err(_) => {
            ALL.into_iter().find(|plate| plate.kind.makers_name().eq_ignore_ascii_case(&word))
        }
    });
    named.unwrap_or(if importer.is_made_by("bambu") { TEXTURED } else { HOT })
}

/// Makes the plate in use the printer's.
pub fn import_choice(importer: &mut Importer) {
    let kind = in_use(importer).kind;
    importer.set("gcode.buildPlate", "curr_bed_type", Some(to_json(&kind)));
}

/// The first that has a temperature of: the plate in use, the hot plate, any other.
pub fn with_temperatures(importer: &mut Importer) -> Plate {
    let mut candidates = [in_use(importer), HOT, TEXTURED].into_iter().chain(ALL.into_iter().rev());
    let is_given = |key: &str| importer.entry(key).is_some();
    candidates.find(|plate| is_given(plate.usual) || is_given(plate.first_layer)).unwrap_or(HOT)
}

/// Lists the filament's temperatures for each plate, if it has them for several. `first` is the one
/// whose temperatures the settings have.
pub fn import_temperatures(importer: &mut Importer, first: Plate) {
    let others = ALL.into_iter().filter(|other| other.kind != first.kind);
    let mut entries = Vec::new();
    for Plate { kind, usual, first_layer } in [first].into_iter().chain(others) {
        let [usual, first_layer] = [usual, first_layer].map(|key| {
            let degrees = number(&importer.word(key)?)?;
            (0.0..=HOTTEST_BED).contains(&degrees).then_some(degrees.round() as u16)
        });
        if let Some(bed) = usual.or(first_layer) {
            let first_layer = first_layer.unwrap_or(bed);
            entries.push(json!({ "plate": kind, "bed": bed, "firstLayerBed": first_layer }));
        }
    }
    if entries.len() > 1 {
        importer.set("temperature.plates", first.usual, Some(entries));
    }
}
