//! Cura's start and end code, in PrusaSlicer's language.
//!
//! Temperatures stay variables, so that they follow the filament. Any other setting is filled in
//! with the project's value. What is neither stays as it is, and the importer reports it.

use super::formula::Scope;

const NOZZLE: &str = "{first_layer_temperature[0]}";
const BED: &str = "{first_layer_bed_temperature[0]}";

/// Cura's placeholders for temperatures, and ours.
const TEMPERATURES: [(&str, &str); 8] = [
    ("material_print_temperature_layer_0", NOZZLE),
    ("material_initial_print_temperature", NOZZLE),
    ("material_print_temperature", "{temperature[0]}"),
    ("default_material_print_temperature", "{temperature[0]}"),
    ("print_temperature", "{temperature[0]}"),
    ("material_bed_temperature_layer_0", BED),
    ("material_bed_temperature", "{bed_temperature[0]}"),
    ("print_bed_temperature", "{bed_temperature[0]}"),
];

/// Cura heats and waits before a start code that names no temperature, and such code counts on it
/// when it primes the nozzle.
pub fn start(scope: &Scope) -> Option<String> {
    let code = scope.text("machine_start_gcode").filter(|code| !code.trim().is_empty())?;
    let code = translated(&code, scope);
    let commands: Vec<&str> = code.lines().filter_map(|line| line.split(';').next()).collect();
    let names = |variables: [&str; 2]| {
        commands.iter().any(|line| variables.iter().any(|variable| line.contains(variable)))
    };
    let mut heating = String::new();
    if !names([BED, "{bed_temperature[0]}"]) && scope.number("machine_heated_bed") != Some(0.0) {
        heating += &format!("M140 S{BED}\nM190 S{BED}\n");
    }
    if !names([NOZZLE, "{temperature[0]}"]) {
        heating += &format!("M104 S{NOZZLE}\nM109 S{NOZZLE}\n");
    }
    Some(heating + &code)
}

pub fn end(scope: &Scope) -> Option<String> {
    Some(translated(&scope.text("machine_end_gcode")?, scope))
}

fn translated(code: &str, scope: &Scope) -> String {
    let mut pieces = code.split('{');
    let mut translated = pieces.next().unwrap_or("").to_owned();
    for piece in pieces {
        let filled = piece.split_once('}').and_then(|(inside, after)| {
            // A placeholder may name an extruder after a comma.
            let key = inside.split(',').next()?.trim();
            let variable = TEMPERATURES.iter().find(|(own, _)| *own == key);
            let value = variable.map(|(_, ours)| (*ours).to_owned()).or_else(|| scope.text(key))?;
            Some(value + after)
        });
        translated += &filled.unwrap_or_else(|| format!("{{{piece}"));
    }
    translated
}
