//! Orca's kinds of build plate. A filament has bed temperatures for each, and start code may set
//! the nozzle lower on a textured one, so the import must settle on one.

use super::importer::Importer;

/// A kind of build plate, and the keys of its temperatures.
#[derive(Clone, Copy)]
pub struct Plate {
    /// As code compares it.
    pub name: &'static str,
    pub usual: &'static str,
    pub first_layer: &'static str,
}

const fn plate(name: &'static str, usual: &'static str, first_layer: &'static str) -> Plate {
    Plate { name, usual, first_layer }
}

/// This one's keys go by PrusaSlicer's names.
const HOT: Plate = plate("High Temp Plate", "bed_temperature", "first_layer_bed_temperature");
const TEXTURED: Plate =
    plate("Textured PEI Plate", "textured_plate_temp", "textured_plate_temp_initial_layer");

/// In the order of the numbers, from 1, by which a preset may name them.
pub const ALL: [Plate; 6] = [
    plate("Cool Plate", "cool_plate_temp", "cool_plate_temp_initial_layer"),
    plate("Engineering Plate", "eng_plate_temp", "eng_plate_temp_initial_layer"),
    HOT,
    TEXTURED,
    plate(
        "Textured Cool Plate",
        "textured_cool_plate_temp",
        "textured_cool_plate_temp_initial_layer",
    ),
    plate("Supertack Plate", "supertack_plate_temp", "supertack_plate_temp_initial_layer"),
];

/// The plate that the profile names. Failing that, the one that the printer is sold with.
pub fn in_use(importer: &mut Importer) -> Plate {
    let word = importer.word("curr_bed_type").or_else(|| importer.word("default_bed_type"));
    let named = word.and_then(|word| match word.parse::<usize>() {
        Ok(number) => ALL.get(number.checked_sub(1)?).copied(),
        Err(_) => ALL.into_iter().find(|plate| plate.name.eq_ignore_ascii_case(&word)),
    });
    named.unwrap_or(if importer.is_made_by("bambu") { TEXTURED } else { HOT })
}

/// The first that has a temperature of: the plate in use, the hot plate, any other.
pub fn with_temperatures(importer: &mut Importer) -> Plate {
    let mut candidates = [in_use(importer), HOT, TEXTURED].into_iter().chain(ALL.into_iter().rev());
    let is_given = |key: &str| importer.entry(key).is_some();
    candidates.find(|plate| is_given(plate.usual) || is_given(plate.first_layer)).unwrap_or(HOT)
}
