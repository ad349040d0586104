//! The keys of a print, which Orca calls a process: layers, walls, infill, supports and speeds.
//! Most are copied. Where several of theirs meet in one of ours, the cautious value is taken.

use super::importer::Importer;
use super::messages;
use crate::settings::Settings;

/// Their key for each role's width, and ours.
pub const WIDTHS: [(&str, &str); 6] = [
    ("external_perimeter_extrusion_width", "width.outerWall"),
    ("perimeter_extrusion_width", "width.innerWall"),
    ("infill_extrusion_width", "width.infill"),
    ("solid_infill_extrusion_width", "width.solidInfill"),
    ("top_infill_extrusion_width", "width.topSkin"),
    ("support_material_extrusion_width", "width.support"),
];

/// PrusaSlicer's automatic line width, in nozzles.
const AUTOMATIC_WIDTH: f64 = 1.125;

// In each of these tables, one of our choices stands with theirs that mean the same.
const PATTERNS: &[(&str, &[&str])] = &[
    ("zigzag", &["rectilinear", "zig-zag", "zigzag", "monotonic"]),
    ("lines", &["line"]),
    ("grid", &["grid"]),
    ("triangles", &["triangles"]),
    ("honeycomb", &["honeycomb"]),
    ("cubic", &["cubic"]),
    ("gyroid", &["gyroid"]),
    ("lightning", &["lightning"]),
    ("concentric", &["concentric"]),
];
const SKINS: &[(&str, &[&str])] = &[
    ("zigzag", &["rectilinear", "zig-zag", "monotonic", "monotonicline", "monotoniclines"]),
    ("concentric", &["concentric"]),
];
const SEQUENCES: &[(&str, &[&str])] =
    &[("layers", &["0", "by layer"]), ("objects", &["1", "by object"])];
const SEAMS: &[(&str, &[&str])] = &[
    ("aligned", &["aligned"]),
    ("nearest", &["nearest"]),
    ("rear", &["rear", "back"]),
    ("random", &["random"]),
];
const WALL_ORDERS: &[(&str, &[&str])] = &[
    ("insideOut", &["0", "inner wall/outer wall", "inner wall/outer wall/infill"]),
    ("outsideIn", &["1", "outer wall/inner wall", "outer wall/inner wall/infill"]),
];

pub fn import(importer: &mut Importer) {
    beads(importer);
    shell(importer);
    flows(importer);
    speeds(importer);
    accelerations(importer);
    support(importer);
    adhesion(importer);
    importer.copy(&[
        ("fill_density", "infill.density"),
        ("fill_angle", "infill.angle"),
        ("fill_angle", "skin.angle"),
    ]);
    importer.choose("fill_pattern", "infill.pattern", PATTERNS);
    importer.copy_flag("avoid_crossing_perimeters", "travel.stayInside");
    for (key, path) in [("arc_fitting", "gcode.arcs"), ("gcode_label_objects", "gcode.labels")] {
        let word = importer.word(key);
        importer.set(
            path,
            key,
            word.map(|word| !["0", "false", "disabled"].contains(&word.as_str())),
        );
    }
}

/// Layer heights and line widths.
fn beads(importer: &mut Importer) {
    let nozzle = importer.number_at("printer.nozzle");
    importer.copy(&[("layer_height", "layerHeight")]);
    let height = importer.number_at("layerHeight");
    let first_height = importer.number_or_percent("first_layer_height", height);
    importer.set("firstLayerHeight", "first_layer_height", first_height);

    // A width in percent is of the layer's height in PrusaSlicer, and of the nozzle in Orca.
    let width = |importer: &mut Importer, key: &'static str, height: Option<f64>| {
        let whole = if importer.entry(key)?.is_orcas() { nozzle } else { height };
        importer.unless_zero(key, whole)
    };
    // The first width that is stated serves the roles without their own. With none, ours follows
    // the nozzle, in the same proportion as PrusaSlicer's automatic one.
    let stated =
        ["extrusion_width", "perimeter_extrusion_width", "external_perimeter_extrusion_width"]
            .into_iter()
            .find_map(|key| Some((key, width(importer, key, height)?)));
    if let Some((key, usual)) = stated {
        importer.set("lineWidth", key, Some(usual));
    }
    if let Some(usual) = line_width(importer) {
        for (key, path) in WIDTHS {
            let own = width(importer, key, height).filter(|&own| own != usual);
            importer.set(path, key, own);
        }
    }
    let first_width = width(importer, "first_layer_extrusion_width", first_height.or(height));
    importer.set("firstLayerLineWidth", "first_layer_extrusion_width", first_width);
}

/// The width that is stated, or else the one that will follow from the nozzle.
fn line_width(importer: &Importer) -> Option<f64> {
    let automatic = importer.number_at("printer.nozzle").map(|nozzle| AUTOMATIC_WIDTH * nozzle);
    importer.number_at("lineWidth").or(automatic)
}

/// Walls, skins, ironing and bridges.
fn shell(importer: &mut Importer) {
    importer.copy(&[
        ("perimeters", "walls.count"),
        ("xy_size_compensation", "walls.xyCompensation"),
        ("elefant_foot_compensation", "walls.firstLayerCompensation"),
        ("ironing_flowrate", "skin.ironingFlow"),
        ("ironing_spacing", "skin.ironingSpacing"),
    ]);
    importer.choose("seam_position", "walls.seam", SEAMS);
    for key in ["external_perimeters_first", "wall_infill_order", "wall_sequence"] {
        importer.choose(key, "walls.order", WALL_ORDERS);
    }
    importer.copy_flag("spiral_vase", "walls.vase");
    for key in ["complete_objects", "print_sequence"] {
        importer.choose(key, "sequence", SEQUENCES);
    }

    // Their skin has a count of layers and a least thickness. Ours has the count that meets both.
    for (count_key, thickness_key, path) in [
        ("top_solid_layers", "top_solid_min_thickness", "skin.top"),
        ("bottom_solid_layers", "bottom_solid_min_thickness", "skin.bottom"),
    ] {
        let Some(mut count) = importer.number(count_key) else { continue };
        if let Some(height) =
            importer.number_at("layerHeight").filter(|&height| height > 0.0 && count > 0.0)
        {
            count =
                count.max((importer.number(thickness_key).unwrap_or(0.0) / height - 1e-6).ceil());
        }
        importer.set(path, count_key, Some(count));
    }
    importer.choose("top_fill_pattern", "skin.pattern", SKINS);
    let top = importer.word("top_fill_pattern");
    importer.set(
        "skin.monotonic",
        "top_fill_pattern",
        top.as_ref().map(|top| top.starts_with("monotonic")),
    );
    if importer.word("bottom_fill_pattern") != top {
        importer.leave_out("bottom_fill_pattern", messages::one_skin_pattern());
    }
    // Orca turns ironing on by its type alone.
    let by_type = importer.word("ironing_type").map(|kind| kind != "no ironing");
    let ironing = importer.flag("ironing").or(by_type.filter(|&on| !on || importer.is_from_orca()));
    importer.set("skin.ironing", "ironing", ironing);
    let bridge_flow = importer.number_or_percent("bridge_flow_ratio", Some(1.0));
    importer.set("bridges.flow", "bridge_flow_ratio", bridge_flow.map(|ratio| 100.0 * ratio));
}

/// Orca has a ratio of flow for the whole print, and over that one for each role.
fn flows(importer: &mut Importer) {
    const WHOLE: &str = "print_flow_ratio";
    let whole = importer.unless_zero(WHOLE, None).unwrap_or(1.0);
    let has_own = importer.flag("set_other_flow_ratios") == Some(true);
    for (key, path) in [
        ("outer_wall_flow_ratio", "flow.outerWall"),
        ("inner_wall_flow_ratio", "flow.innerWall"),
        ("sparse_infill_flow_ratio", "flow.infill"),
        ("internal_solid_infill_flow_ratio", "flow.solidInfill"),
        ("top_solid_infill_flow_ratio", "flow.topSkin"),
        ("support_flow_ratio", "flow.support"),
    ] {
        let own = importer.unless_zero(key, None).filter(|_| has_own || path == "flow.topSkin");
        let ratio = whole * own.unwrap_or(1.0);
        let key = if own.is_some() { key } else { WHOLE };
        importer.set(path, key, (ratio != 1.0).then_some(100.0 * ratio));
    }
}

/// In mm/s. A speed in percent is of the walls' speed.
fn speeds(importer: &mut Importer) {
    // The roles without a speed of their own take the slower of these two.
    let slowest = importer.least_of(["perimeter_speed", "infill_speed"]);
    if let Some((key, speed)) = slowest {
        importer.set("speed.print", key, Some(speed));
    }
    let of_walls =
        importer.unless_zero("perimeter_speed", None).or(slowest.map(|(_, speed)| speed));
    for (key, path) in [
        ("external_perimeter_speed", "speed.outerWall"),
        ("first_layer_speed", "speed.firstLayer"),
        ("travel_speed", "speed.travel"),
        ("bridge_speed", "bridges.speed"),
        ("ironing_speed", "speed.ironing"),
    ] {
        let speed = importer.unless_zero(key, of_walls);
        importer.set(path, key, speed);
    }
    let switches =
        ["enable_dynamic_overhang_speeds", "enable_overhang_speed"].map(|key| importer.flag(key));
    if !switches.contains(&Some(false)) {
        let speed = importer.unless_zero("overhang_speed_0", importer.number_at("speed.outerWall"));
        importer.set("speed.overhang", "overhang_speed_0", speed);
    }
    let usual = importer.number_at("speed.print");
    // A percentage is of the speed of the role that is named last.
    for (key, path, whole) in [
        ("perimeter_speed", "speed.innerWall", "speed.print"),
        ("infill_speed", "speed.infill", "speed.print"),
        ("solid_infill_speed", "speed.solidInfill", "speed.infill"),
        ("top_solid_infill_speed", "speed.topSkin", "speed.solidInfill"),
        ("gap_fill_speed", "speed.gapFill", "speed.innerWall"),
        ("support_material_speed", "speed.support", "speed.print"),
    ] {
        let own = importer.unless_zero(key, importer.number_at(whole).or(usual));
        importer.set(path, key, own.filter(|&own| Some(own) != usual));
    }
}

/// Each is capped by the machine's limit, unless the profile says to ignore its limits.
fn accelerations(importer: &mut Importer) {
    const LIMIT: &str = "machine_max_acceleration_extruding";
    let has_limits = importer.word("machine_limits_usage").is_none_or(|usage| usage != "ignore");
    let limit = importer.unless_zero(LIMIT, None).filter(|_| has_limits);
    let travel_limit = importer
        .unless_zero("machine_max_acceleration_travel", None)
        .filter(|_| has_limits)
        .or(limit);
    // Klipper's profiles state a limit that is never sent, and that the machine may be far from
    // reaching.
    if importer.value("gcode.flavour").is_none_or(|flavour| flavour != "klipper") {
        importer.set("printer.acceleration", LIMIT, limit.map(f64::round));
    } else {
        importer.leave_out(LIMIT, messages::klipper_limit());
    }
    for (key, path, limit) in [
        ("default_acceleration", "printer.acceleration", limit),
        ("perimeter_acceleration", "acceleration.innerWall", limit),
        ("perimeter_acceleration", "acceleration.outerWall", limit),
        ("external_perimeter_acceleration", "acceleration.outerWall", limit),
        ("infill_acceleration", "acceleration.infill", limit),
        ("top_solid_infill_acceleration", "acceleration.topSkin", limit),
        ("bridge_acceleration", "acceleration.bridge", limit),
        ("first_layer_acceleration", "acceleration.firstLayer", limit),
        ("travel_acceleration", "acceleration.travel", travel_limit),
    ] {
        // A percentage is of the outer wall's for a bridge, and otherwise of the printer's.
        let outer =
            importer.number_at("acceleration.outerWall").filter(|_| key == "bridge_acceleration");
        let stated =
            importer.unless_zero(key, outer.or(importer.number_at("printer.acceleration")));
        importer.set(path, key, stated.map(|stated| stated.min(limit.unwrap_or(stated)).round()));
    }
}

fn support(importer: &mut Importer) {
    // PrusaSlicer asks for trees in the style, and Orca in the type.
    let style = importer.word("support_material_style");
    let kind = importer.word("support_type");
    let is_tree = kind
        .as_ref()
        .or(style.as_ref())
        .is_some_and(|name| name.contains("tree") || name == "organic");
    let chosen = importer.flag("support_material").map(|is_on| match (is_on, is_tree) {
        (false, _) => "none",
        (true, false) => "block",
        (true, true) => "tree",
    });
    importer.set("support.style", "support_material", chosen);
    importer.set("support.automatic", "support_type", kind.map(|kind| kind.contains("auto")));
    importer.copy_flag("support_material_auto", "support.automatic");
    importer.copy_flag("support_material_buildplate_only", "support.bedOnly");
    importer.copy(&[
        ("support_material_contact_distance", "support.zGap"),
        ("support_material_interface_layers", "support.interfaceLayers"),
        ("support_tree_angle", "support.branchAngle"),
        ("support_tree_branch_diameter", "support.diameter"),
    ]);
    let width = line_width(importer).unwrap_or(Settings::default().line_width);
    let angle = importer.unless_zero("support_material_threshold", None);
    importer.set("support.angle", "support_material_threshold", angle);
    let side_gap = importer.number_or_percent("support_material_xy_spacing", Some(width));
    importer.set("support.xyGap", "support_material_xy_spacing", side_gap);
    // They give the gap between lines, and we the share that the lines cover.
    let density = importer
        .number("support_material_spacing")
        .map(|gap| (100.0 * width / (width + gap.max(0.0))).round());
    importer.set("support.density", "support_material_spacing", density);
}

/// A profile may have a raft, a brim and a skirt at once. We have one, the first in that order.
fn adhesion(importer: &mut Importer) {
    // Orca's brim is automatic unless the profile says otherwise, and then most parts get none.
    let kind =
        importer.word("brim_type").or(importer.is_from_orca().then(|| "auto_brim".to_owned()));
    let has_brim = kind.as_ref().is_none_or(|kind| kind.starts_with("outer"));
    let styles = [
        ("raft", "raft_layers", "adhesion.raftLayers"),
        ("brim", "brim_width", "adhesion.brimWidth"),
        ("skirt", "skirts", "adhesion.skirtLoops"),
    ];
    let mut style = None;
    // Only a profile that speaks of the skirt as well can mean that there is none of the three.
    let mut is_stated = false;
    for (name, key, path) in styles {
        let Some(size) = importer.number(key) else { continue };
        is_stated |= name == "skirt";
        if size == 0.0 {
            continue;
        }
        importer.set(path, key, Some(size));
        if name == "brim" && !has_brim {
            if kind.as_deref() != Some("no_brim") {
                importer.leave_out(key, messages::no_partial_brim());
            }
        } else if let Some(style) = style {
            importer.leave_out(key, messages::one_adhesion_style(style));
        } else {
            style = Some(name);
        }
    }
    importer.set("adhesion.style", "skirts", style.or(is_stated.then_some("none")));
    importer.copy(&[
        ("skirt_distance", "adhesion.skirtDistance"),
        ("raft_expansion", "adhesion.raftMargin"),
        ("raft_contact_distance", "adhesion.raftGap"),
    ]);
}
