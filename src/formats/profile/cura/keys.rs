//! Cura's settings under PrusaSlicer's names, so that one importer reads both. Most are copied or
//! have their words changed. The rest are worked out from several.

use super::code;
use super::formula::Scope;
use super::stack::Stack;
use crate::formats::mesh::model_file::Pair;
use crate::formats::profile::config::Entry;
use crate::formats::profile::presets::Preset;
use std::f64::consts::TAU;

/// Cura's key, and PrusaSlicer's. Those that PrusaSlicer lacks keep their names.
const PRINT: &[(&str, &str)] = &[
    ("layer_height", "layer_height"),
    ("layer_height_0", "first_layer_height"),
    ("adaptive_layer_height_enabled", "adaptive_layer_height_enabled"),
    ("wall_line_count", "perimeters"),
    ("z_seam_type", "seam_position"),
    ("inset_direction", "external_perimeters_first"),
    ("xy_offset", "xy_size_compensation"),
    ("magic_spiralize", "spiral_vase"),
    ("top_bottom_pattern", "top_fill_pattern"),
    ("top_bottom_pattern", "bottom_fill_pattern"),
    ("ironing_enabled", "ironing"),
    ("ironing_flow", "ironing_flowrate"),
    ("ironing_line_spacing", "ironing_spacing"),
    ("infill_sparse_density", "fill_density"),
    ("infill_pattern", "fill_pattern"),
    ("print_sequence", "complete_objects"),
    ("support_enable", "support_material"),
    ("support_structure", "support_material_style"),
    ("support_type", "support_material_buildplate_only"),
    ("support_z_distance", "support_material_contact_distance"),
    ("support_xy_distance", "support_material_xy_spacing"),
    ("skirt_gap", "skirt_distance"),
    ("raft_margin", "raft_expansion"),
    ("raft_airgap", "raft_contact_distance"),
    ("line_width", "extrusion_width"),
    ("speed_wall_x", "perimeter_speed"),
    ("speed_wall_0", "external_perimeter_speed"),
    ("speed_infill", "infill_speed"),
    ("speed_topbottom", "solid_infill_speed"),
    ("speed_topbottom", "top_solid_infill_speed"),
    ("magic_fuzzy_skin_enabled", "fuzzy_skin"),
    ("hole_xy_offset", "xy_hole_compensation"),
    ("alternate_extra_perimeter", "alternate_extra_wall"),
    ("draft_shield_enabled", "draft_shield"),
    ("mold_enabled", "mold_enabled"),
    ("conical_overhang_enabled", "conical_overhang_enabled"),
    ("magic_mesh_surface_mode", "magic_mesh_surface_mode"),
];

/// The same for the printer and the filament.
const MACHINE: &[(&str, &str)] = &[
    ("machine_height", "max_print_height"),
    ("machine_nozzle_size", "nozzle_diameter"),
    ("machine_gcode_flavor", "gcode_flavor"),
    ("relative_extrusion", "use_relative_e_distances"),
    ("speed_travel", "travel_speed"),
    ("speed_layer_0", "first_layer_speed"),
    ("retraction_amount", "retract_length"),
    ("retraction_speed", "retract_speed"),
    ("retraction_min_travel", "retract_before_travel"),
    ("material_type", "filament_type"),
    ("material_diameter", "filament_diameter"),
    ("material_print_temperature", "temperature"),
    ("material_bed_temperature", "bed_temperature"),
    ("cool_fan_speed", "min_fan_speed"),
    ("cool_fan_speed", "max_fan_speed"),
    ("cool_min_layer_time", "slowdown_below_layer_time"),
];

/// PrusaSlicer's key, one of Cura's words for it, and PrusaSlicer's word.
const WORDS: &[(&str, &str, &str)] = &[
    ("seam_position", "sharpest_corner", "aligned"),
    ("seam_position", "shortest", "nearest"),
    ("external_perimeters_first", "inside_out", "0"),
    ("external_perimeters_first", "outside_in", "1"),
    ("top_fill_pattern", "lines", "monotonic"),
    ("top_fill_pattern", "zigzag", "rectilinear"),
    ("bottom_fill_pattern", "lines", "monotonic"),
    ("bottom_fill_pattern", "zigzag", "rectilinear"),
    ("fill_pattern", "lines", "rectilinear"),
    ("fill_pattern", "cubicsubdiv", "adaptivecubic"),
    ("complete_objects", "all_at_once", "0"),
    ("complete_objects", "one_at_a_time", "1"),
    ("support_material_buildplate_only", "everywhere", "0"),
    ("support_material_buildplate_only", "buildplate", "1"),
    ("gcode_flavor", "RepRap (Marlin/Sprinter)", "marlin"),
    ("gcode_flavor", "RepRap (RepRap)", "reprapfirmware"),
];

/// Cura makes a solid part of bottom layers alone, and gives it at least so many.
const ALL_LAYERS: f64 = 1000.0;
/// Of the polygon that stands for a round bed.
const BED_CORNERS: u8 = 36;

/// The whole profile, as a config.
pub fn preset(stack: &Stack) -> Preset {
    let scope = Scope::new(stack, &[]);
    let mut entries = print_entries(&scope);
    entries.extend(adhesion(&scope));
    entries.extend(machine_entries(&scope));
    Preset { entries, ..Preset::new(None, "") }
}

/// The entries that a mesh's own settings change or state, and those settings that give none.
pub fn own_entries(stack: &Stack, own: &[Pair]) -> (Vec<Entry>, Vec<Pair>) {
    if own.is_empty() {
        return (Vec::new(), Vec::new());
    }
    let of_job = print_entries(&Scope::new(stack, &[]));
    let scope = Scope::new(stack, own);
    let is_stated = |entry: &Entry| {
        let mut sources = PRINT.iter().filter(|(_, prusas)| *prusas == entry.key);
        sources.any(|(curas, _)| own.iter().any(|(key, _)| key == curas))
    };
    let is_as_job =
        |entry: &Entry| of_job.iter().any(|job| job.key == entry.key && job.value == entry.value);
    let mut entries = print_entries(&scope);
    entries.retain(|entry| is_stated(entry) || !is_as_job(entry));
    (entries, scope.unread())
}

/// Cura's name for one of PrusaSlicer's keys, where it has one that means the same.
pub fn own_name(key: &str) -> &str {
    PRINT.iter().find(|(_, prusas)| *prusas == key).map_or(key, |(curas, _)| curas)
}

fn copied(table: &[(&str, &str)], scope: &Scope) -> Vec<Entry> {
    let mut entries = Vec::new();
    for &(curas, key) in table {
        let Some(value) = scope.text(curas) else { continue };
        let word = WORDS.iter().find(|&&(own, word, _)| own == key && word == value);
        entries.push(Entry::text(key, word.map_or(value, |(.., word)| (*word).to_owned())));
    }
    entries
}

fn numbers<const N: usize>(pairs: [(&str, Option<f64>); N]) -> impl Iterator<Item = Entry> {
    pairs.into_iter().filter_map(|(key, value)| Some(Entry::text(key, value?.to_string())))
}

fn print_entries(scope: &Scope) -> Vec<Entry> {
    let mut entries = copied(PRINT, scope);
    let top = scope.number("top_layers");
    let bottom = scope.number("bottom_layers");
    if bottom.is_some_and(|layers| layers >= ALL_LAYERS) {
        entries.extend(numbers([("fill_density", Some(100.0))]));
    } else {
        entries.extend(numbers([("top_solid_layers", top), ("bottom_solid_layers", bottom)]));
    }
    // Cura measures an overhang from the vertical, and gives the share that support covers.
    let threshold = scope.number("support_angle").map(|angle| 90.0 - angle);
    let rate = scope.number("support_infill_rate").filter(|&rate| rate > 0.0);
    let spacing = rate.zip(scope.number("line_width")).map(|(rate, mm)| mm * (100.0 / rate - 1.0));
    let no_interface = scope.number("support_interface_enable").filter(|&is_on| is_on == 0.0);
    let first_offset =
        scope.number("xy_offset_layer_0").zip(scope.number("xy_offset").or(Some(0.0)));
    entries.extend(numbers([
        ("support_material_auto", scope.number("support_enable").filter(|&is_on| is_on == 1.0)),
        ("support_material_threshold", threshold),
        ("support_material_spacing", spacing),
        ("support_material_interface_layers", no_interface),
        ("elefant_foot_compensation", first_offset.map(|(first, all)| (all - first).max(0.0))),
    ]));
    entries
}

/// Cura chooses one kind, and PrusaSlicer has a size for each.
fn adhesion(scope: &Scope) -> Vec<Entry> {
    let Some(kind) = scope.text("adhesion_type") else { return Vec::new() };
    let size = |name: &str, size: f64| Some(if kind == name { size } else { 0.0 });
    let brim_lines = scope.number("brim_line_count").zip(scope.number("line_width"));
    let brim_width = brim_lines.map(|(count, mm)| count * mm).or(scope.number("brim_width"));
    // A raft has a base and a middle layer under its surface.
    let raft_layers = 2.0 + scope.number("raft_surface_layers").unwrap_or(2.0);
    Vec::from_iter(numbers([
        ("skirts", size("skirt", scope.number("skirt_line_count").unwrap_or(1.0))),
        ("brim_width", size("brim", brim_width.unwrap_or(8.0))),
        ("raft_layers", size("raft", raft_layers)),
    ]))
}

fn machine_entries(scope: &Scope) -> Vec<Entry> {
    let mut entries = copied(MACHINE, scope);
    let is_off = |key: &str| scope.number(key).filter(|&is_on| is_on == 0.0);
    let if_on =
        |switch: &str, key: &str| scope.number(key).filter(|_| scope.number(switch) == Some(1.0));
    // A first layer at 0 °C is at the temperature of the others.
    let first_nozzle = scope.number("material_print_temperature_layer_0").filter(|&own| own > 0.0);
    entries.extend(numbers([
        ("first_layer_temperature", first_nozzle.or(scope.number("material_print_temperature"))),
        ("first_layer_bed_temperature", scope.number("material_bed_temperature_layer_0")),
        ("bed_temperature", is_off("machine_heated_bed")),
        ("first_layer_bed_temperature", is_off("machine_heated_bed")),
        ("retract_length", is_off("retraction_enable")),
        ("retract_lift", if_on("retraction_hop_enabled", "retraction_hop")),
        ("default_acceleration", if_on("acceleration_enabled", "acceleration_print")),
        ("extrusion_multiplier", scope.number("material_flow").map(|percent| percent / 100.0)),
    ]));
    let texts = [
        ("printer_settings_id", Some(scope.stack.printer.clone())),
        ("filament_colour", Some(scope.stack.colours.join(";"))),
        ("bed_shape", bed_shape(scope)),
        ("start_gcode", code::start(scope)),
        ("end_gcode", code::end(scope)),
    ];
    for (key, text) in texts {
        entries.extend(text.filter(|text| !text.is_empty()).map(|text| Entry::text(key, text)));
    }
    entries
}

fn bed_shape(scope: &Scope) -> Option<String> {
    let width = scope.number("machine_width")?;
    let depth = scope.number("machine_depth")?;
    let middle = if scope.number("machine_center_is_zero") == Some(1.0) { 0.0 } else { 0.5 };
    let corner = |[x, y]: [f64; 2]| format!("{}x{}", (middle + x) * width, (middle + y) * depth);
    let corners: Vec<String> = if scope.text("machine_shape").as_deref() == Some("elliptic") {
        let angles = (0..BED_CORNERS).map(|step| TAU * f64::from(step) / f64::from(BED_CORNERS));
        angles.map(|angle| corner([angle.cos() / 2.0, angle.sin() / 2.0])).collect()
    } else {
        [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]].map(corner).into()
    };
    Some(corners.join(","))
}
