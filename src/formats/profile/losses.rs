//! What a profile asks for that Beadwork does not do, where that shows in the print.
//!
//! The config goes in, after all that can be carried over has been, and a warning for each such
//! wish comes out. Hundreds of other keys only tune how a slicer does its work, and stay in the
//! list of what was not carried over.

use super::config::{Entry, number};
use super::importer::Importer;
use super::messages;
use crate::io::text;
use crate::message::Message;
use serde_json::Value;

/// Something that a profile may ask for.
struct Wish {
    /// Any of these asks for it. There are spaces between them.
    keys: &'static str,
    /// The values that ask for nothing, beside those that switch a thing off.
    harmless: &'static [&'static str],
    what: fn() -> Message,
}

/// In mm. Makers leave more room than this round a bed.
const SMALL_SHIFT: f64 = 2.0;

const OFF: [&str; 6] = ["0", "false", "none", "disabled", "disabled_fuzzy", "no"];

const fn wish(keys: &'static str, what: fn() -> Message) -> Wish {
    Wish { keys, harmless: &[], what }
}

const WISHES: &[Wish] = &[
    wish("post_process", messages::script),
    wish("gcode_substitutions", messages::substitutions),
    wish(
        "change_extrusion_role_gcode process_change_extrusion_role_gcode \
         filament_change_extrusion_role_gcode",
        messages::role_code,
    ),
    Wish { keys: "fuzzy_skin", harmless: &["painted"], what: messages::fuzzy_skin },
    wish("draft_shield", messages::draft_shield),
    wish("make_overhang_printable", messages::reshaped_overhangs),
    wish("hole_to_polyhole", messages::polyholes),
    wish("xy_hole_compensation", messages::hole_compensation),
    Wish {
        keys: "filament_shrink filament_shrinkage_compensation_z \
               filament_shrinkage_compensation_xy",
        harmless: &["100"],
        what: messages::shrinkage,
    },
    Wish { keys: "slicing_mode", harmless: &["regular"], what: messages::slicing_mode },
    Wish { keys: "infill_every_layers", harmless: &["1"], what: messages::combined_infill },
    wish("infill_combination", messages::combined_infill),
    wish("alternate_extra_wall", messages::extra_wall),
    wish("retract_restart_extra filament_retract_restart_extra", messages::restart_extra),
    wish("extruder_offset", messages::extruder_offset),
    wish("adaptive_pressure_advance", messages::adaptive_advance),
    wish("input_shaping_emit", messages::input_shaping),
    wish("timelapse_type", messages::smooth_time_lapse),
    wish("enable_wrapping_detection", messages::clump_detection),
];
/// Other makers' presets have this key too, but their slicer does nothing with it.
const OF_BAMBU: Wish = wish("scan_first_layer", messages::first_layer_scan);

/// Choices that decide how the print looks or how strong it is, each with its setting.
const PATTERNS: [(&str, &str); 2] =
    [("fill_pattern", "infill.pattern"), ("top_fill_pattern", "skin.pattern")];

pub fn warn(importer: &mut Importer) {
    let of_maker = importer.is_made_by("bambu").then_some(&OF_BAMBU);
    for Wish { keys, harmless, what } in WISHES.iter().chain(of_maker) {
        let stated = keys.split(' ').filter(|key| !importer.is_carried(key));
        let mut entries = stated.filter_map(|key| importer.entry(key));
        if let Some(entry) = entries.find(|entry| asks_for_something(entry, harmless)) {
            let value = text::excerpt(entry.value.as_bytes());
            importer.warn(messages::not_honoured(what(), &entry.key, &value));
        }
    }
    let has_infill = importer.value("infill.density") != Some(&Value::from(0));
    for (key, path) in PATTERNS {
        if let Some(entry) = importer.entry(key)
            && importer.value(path).is_none()
            && (has_infill || path != "infill.pattern")
        {
            importer.warn(messages::other_pattern(&text::excerpt(entry.first().as_bytes()), path));
        }
    }
}

fn asks_for_something(entry: &Entry, harmless: &[&str]) -> bool {
    if entry.key.ends_with("gcode") {
        let is_command = |line: &str| !line.trim().is_empty() && !line.trim().starts_with(';');
        return entry.value.lines().any(is_command);
    }
    if let Some((x, y)) = entry.first().split_once(['x', 'X'])
        && let [Some(x), Some(y)] = [x, y].map(number)
    {
        return x.abs().max(y.abs()) > SMALL_SHIFT;
    }
    let word = entry.first().trim_end_matches('%').to_lowercase();
    // 1.0 and 1 are the same.
    let word = number(&word).map_or(word, |number| (number + 0.0).to_string());
    !OFF.contains(&word.as_str()) && !harmless.contains(&word.as_str())
}
