//! The profile's own G-code. Each block is carried over word for word, with the profile's values
//! that it reads, and is run when a file is written.
//!
//! Code that cannot be read is kept too, with a warning. Slicing then fails at its line, where the
//! user can mend it. A generic start in its place could drive the nozzle into the bed.

use super::importer::Importer;
use super::{messages, variables};
use crate::io::template::Template;
use crate::settings::Temperature;
use crate::toolpath::custom_code::Effects;
use std::collections::BTreeSet;

const START_KEY: &str = "start_gcode";

/// Each block's key, and its setting.
const PRINTER_BLOCKS: &[(&str, &str)] = &[
    (START_KEY, "gcode.start"),
    ("end_gcode", "gcode.end"),
    ("before_layer_gcode", "gcode.beforeLayer"),
    ("layer_gcode", "gcode.afterLayer"),
    ("time_lapse_gcode", "gcode.timeLapse"),
    ("file_start_gcode", "gcode.header"),
    ("between_objects_gcode", "gcode.betweenObjects"),
    ("pause_print_gcode", "gcode.pauseCode"),
    ("color_change_gcode", "gcode.colourChange"),
    ("toolchange_gcode", "gcode.toolChange"),
];
const FILAMENT_BLOCKS: &[(&str, &str)] =
    &[("start_filament_gcode", "gcode.filamentStart"), ("end_filament_gcode", "gcode.filamentEnd")];

pub fn import(importer: &mut Importer) {
    let mut names = BTreeSet::new();
    let printer_block = copy_blocks(importer, PRINTER_BLOCKS, &mut names);
    let filament_block = copy_blocks(importer, FILAMENT_BLOCKS, &mut names);
    match (printer_block, filament_block) {
        (Some(key), _) => {
            let language = if importer.is_from_orca() { "orca" } else { "prusaslicer" };
            importer.set("gcode.language", key, Some(language));
        }
        (None, Some(key)) => importer.leave_out(key, messages::needs_imported_printer()),
        (None, None) => {}
    }
    variables::import(importer, names, printer_block.is_some());

    let is_printer =
        !importer.printer_names().is_empty() || importer.config().get(START_KEY).is_some();
    if is_printer && importer.value("gcode.start").is_none() {
        let machine = importer.value("machine").and_then(|machine| machine.as_str());
        importer.warn(messages::no_start_code(machine.unwrap_or("generic")));
    }
}

/// Adds the variables that the blocks read to `names`. Returns the key of the first that is given.
fn copy_blocks(
    importer: &mut Importer,
    blocks: &[(&'static str, &'static str)],
    names: &mut BTreeSet<String>,
) -> Option<&'static str> {
    let mut first = None;
    for &(key, path) in blocks {
        let Some(entry) = importer.word(key).and_then(|_| importer.entry(key)) else { continue };
        let code = entry.value.trim_end().replace("\r\n", "\n").replace('\r', "\n");
        match Template::parse(&code, path) {
            Ok(template) => {
                names.extend(template.names().map(str::to_owned));
                if key == START_KEY {
                    review_start(importer, &template);
                }
            }
            Err(failure) => importer.warn(*failure.message),
        }
        importer.set(path, key, Some(code));
        first.get_or_insert(key);
    }
    first
}

/// Turns our priming line off unless it is certain that the start code lays none.
fn review_start(importer: &mut Importer, template: &Template) {
    let effects = Effects::of(&template.outline(), &Temperature::default());
    importer.set("gcode.prime", START_KEY, Some(!effects.extrudes && !effects.calls_macro));
    // Flashforge's firmware homes before it runs a file.
    let homes_itself = importer.is_made_by("flashforge");
    if !effects.homes && !effects.calls_macro && !homes_itself {
        importer.warn(messages::does_not_home());
    }
}
