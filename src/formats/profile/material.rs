//! Tells the material from a profile's filament type.
//!
//! The nearest built-in material fills in what the profile lacks, and the type keeps its own name.
//! One that is near to none is `other`, so that nothing is taken for PLA.

use super::importer::Importer;
use crate::io::text::one_line;

const KEY: &str = "filament_type";

/// Each of our materials, with the polymers that are printed much like it.
const FAMILIES: &[(&str, &[&str])] = &[
    ("PLA", &["PLA"]),
    ("PETG", &["PETG", "PET", "PCTG", "CPE", "NGEN", "EDGE"]),
    ("ABS", &["ABS", "HIPS"]),
    ("ASA", &["ASA"]),
    ("TPU", &["TPU", "FLEX", "TPE", "PEBA"]),
    ("PA", &["PA", "PAHT", "PPA", "NYLON"]),
    ("PC", &["PC"]),
    ("PVA", &["PVA", "BVOH"]),
];

/// In °C. No profile for PLA is hotter.
const HOTTEST_PLA: f64 = 240.0;

/// The temperatures must have been imported.
pub fn import(importer: &mut Importer) {
    let stated = importer.word(KEY).and_then(|_| importer.entry(KEY));
    let Some(name) = stated.map(|entry| one_line(entry.first())) else {
        let material = guessed(importer);
        return importer.set("material", KEY, material);
    };
    let material = match (family_of(&name), name.to_uppercase().ends_with("CF")) {
        (Some("PLA"), true) => "PLA-CF",
        (Some("PETG"), true) => "PETG-CF",
        (family, _) => family.unwrap_or("other"),
    };
    importer.set("material", KEY, Some(material));
    if !name.eq_ignore_ascii_case(material) {
        importer.set("filament.typeName", KEY, Some(name));
    }
}

/// By the letters that a type starts with: `PA6-CF` is a `PA`, and `PC-ABS` a `PC`.
fn family_of(name: &str) -> Option<&'static str> {
    let polymer = name.split(|c: char| !c.is_ascii_alphabetic()).next()?.to_uppercase();
    let (material, _) = FAMILIES.iter().find(|(_, all)| all.contains(&polymer.as_str()))?;
    Some(material)
}

/// A preset that comes without its parent has no type, but may have it in a name.
fn guessed(importer: &Importer) -> Option<&'static str> {
    let mut words = importer.filament_names().iter().flat_map(|name| name.split([' ', '_']));
    let is_hot = importer.number_at("temperature.nozzle").is_some_and(|heat| heat > HOTTEST_PLA);
    words.find_map(family_of).or(is_hot.then_some("other"))
}
