//! The size of the print head, from the keys by which a profile allows printing object by object.

use super::importer::Importer;

/// Farther than any bed is deep, in mm.
const EVERYWHERE: f64 = 2000.0;

pub fn import(importer: &mut Importer) {
    // Orca reads the first and Bambu Studio the second, and a preset may have both.
    for key in ["extruder_clearance_radius", "extruder_clearance_max_radius"] {
        let least = importer.number_at("head.radius").unwrap_or(0.0);
        let radius = importer.unless_zero(key, None);
        importer.set("head.radius", key, radius.map(|radius| radius.max(least)));
    }
    for (key, path) in [
        ("nozzle_height", "head.coneHeight"),
        ("extruder_clearance_height_to_rod", "head.gantryHeight"),
        ("extruder_clearance_dist_to_rod", "head.gantryReach"),
        ("extruder_clearance_height_to_lid", "head.lidHeight"),
    ] {
        let length = importer.unless_zero(key, None);
        importer.set(path, key, length);
    }
    // PrusaSlicer's height says nothing of where the gantry is, so it may be anywhere.
    const KEY: &str = "extruder_clearance_height";
    let height = importer.unless_zero(KEY, None);
    importer.set("head.gantryHeight", KEY, height);
    importer.set("head.gantryReach", KEY, height.map(|_| EVERYWHERE));
}
