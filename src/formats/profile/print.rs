//! The keys of a print, or process: layers, walls, infill, supports and speeds.

use super::carrier::Carrier;
use crate::settings::Settings;
use serde_json::Value;

/// PrusaSlicer's automatic line width, in nozzles.
const AUTOMATIC_WIDTH: f64 = 1.125;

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
const SEAMS: &[(&str, &[&str])] =
    &[("aligned", &["aligned"]), ("nearest", &["nearest"]), ("rear", &["rear", "back"]), ("random", &["random"])];
const WALL_ORDERS: &[(&str, &[&str])] = &[
    ("insideOut", &["0", "inner wall/outer wall", "inner wall/outer wall/infill"]),
    ("outsideIn", &["1", "outer wall/inner wall", "outer wall/inner wall/infill"]),
];

pub fn carry(carrier: &mut Carrier) {
    beads(carrier);
    shell(carrier);
    speeds(carrier);
    accelerations(carrier);
    support(carrier);
    adhesion(carrier);
    carrier.copy(&[("fill_density", "infill.density"), ("fill_angle", "infill.angle"), ("fill_angle", "skin.angle")]);
    carrier.choose("fill_pattern", "infill.pattern", PATTERNS);
    carrier.copy_flag("avoid_crossing_perimeters", "travel.stayInside");
    for (key, path) in [("arc_fitting", "gcode.arcs"), ("gcode_label_objects", "gcode.labels")] {
        let word = carrier.word(key);
        carrier.set(path, key, word.map(|word| !["0", "false", "disabled"].contains(&word.as_str())));
    }
}

fn carried(carrier: &Carrier, path: &str) -> Option<f64> {
    carrier.value(path).and_then(Value::as_f64)
}

fn beads(carrier: &mut Carrier) {
    let nozzle = carried(carrier, "printer.nozzle");
    // The default layers are too thick for a fine nozzle, and a printer's preset gives no others.
    let thin = nozzle.map(|nozzle| nozzle / 2.0).filter(|&half| half < Settings::default().layer_height);
    carrier.set("layerHeight", "nozzle_diameter", thin);
    carrier.set("firstLayerHeight", "nozzle_diameter", thin);
    carrier.copy(&[("layer_height", "layerHeight")]);
    let height = carried(carrier, "layerHeight");
    let first_height = carrier.share("first_layer_height", height);
    carrier.set("firstLayerHeight", "first_layer_height", first_height);

    // A width in percent is of the layer's height in PrusaSlicer, and of the nozzle in Orca.
    let width = |carrier: &mut Carrier, key: &'static str, height: Option<f64>| {
        let whole = if carrier.entry(key)?.is_orcas() { nozzle } else { height };
        carrier.unless_zero(key, whole)
    };
    let stated = ["extrusion_width", "perimeter_extrusion_width", "external_perimeter_extrusion_width"]
        .into_iter()
        .find_map(|key| Some((key, width(carrier, key, height)?)));
    if let Some((key, usual)) = stated.or(nozzle.map(|nozzle| ("nozzle_diameter", AUTOMATIC_WIDTH * nozzle))) {
        carrier.set("lineWidth", key, Some(usual));
        let others = [
            "perimeter_extrusion_width",
            "external_perimeter_extrusion_width",
            "infill_extrusion_width",
            "solid_infill_extrusion_width",
            "top_infill_extrusion_width",
            "support_material_extrusion_width",
        ];
        carrier.covered_by("lineWidth", &others.into_iter().filter(|&other| other != key).collect::<Vec<_>>());
    }
    let first_width = width(carrier, "first_layer_extrusion_width", first_height.or(height));
    carrier.set("firstLayerLineWidth", "first_layer_extrusion_width", first_width);
}

fn shell(carrier: &mut Carrier) {
    carrier.copy(&[
        ("perimeters", "walls.count"),
        ("xy_size_compensation", "walls.xyCompensation"),
        ("elefant_foot_compensation", "walls.firstLayerCompensation"),
        ("ironing_flowrate", "skin.ironingFlow"),
        ("ironing_spacing", "skin.ironingSpacing"),
    ]);
    carrier.choose("seam_position", "walls.seam", SEAMS);
    for key in ["external_perimeters_first", "wall_infill_order", "wall_sequence"] {
        carrier.choose(key, "walls.order", WALL_ORDERS);
    }
    carrier.copy_flag("spiral_vase", "walls.vase");

    for (count_key, thickness_key, path) in [
        ("top_solid_layers", "top_solid_min_thickness", "skin.top"),
        ("bottom_solid_layers", "bottom_solid_min_thickness", "skin.bottom"),
    ] {
        let Some(mut count) = carrier.number(count_key) else { continue };
        if let Some(height) = carried(carrier, "layerHeight").filter(|&height| height > 0.0 && count > 0.0) {
            count = count.max((carrier.number(thickness_key).unwrap_or(0.0) / height - 1e-6).ceil());
        }
        carrier.set(path, count_key, Some(count));
    }
    carrier.choose("top_fill_pattern", "skin.pattern", SKINS);
    let top = carrier.word("top_fill_pattern");
    carrier.set("skin.monotonic", "top_fill_pattern", top.as_ref().map(|top| top.starts_with("monotonic")));
    if carrier.word("bottom_fill_pattern") != top {
        carrier.leave("bottom_fill_pattern", "skin.pattern holds for both top and bottom.");
    }
    // Orca turns ironing on by its type alone.
    let by_type = carrier.word("ironing_type").map(|kind| kind != "no ironing");
    let ironing = carrier.flag("ironing").or(by_type.filter(|&on| !on || carrier.is_from_orca()));
    carrier.set("skin.ironing", "ironing", ironing);
    let bridge_flow = carrier.share("bridge_flow_ratio", Some(1.0));
    carrier.set("bridges.flow", "bridge_flow_ratio", bridge_flow.map(|ratio| 100.0 * ratio));
}

fn speeds(carrier: &mut Carrier) {
    // One speed serves inner walls and infill, so it is the slower of the two.
    let speeds =
        ["perimeter_speed", "infill_speed"].map(|key| carrier.unless_zero(key, None).map(|speed| (key, speed)));
    let slowest = speeds.into_iter().flatten().min_by(|a, b| a.1.total_cmp(&b.1));
    if let Some((key, speed)) = slowest {
        carrier.set("speed.print", key, Some(speed));
    }
    let of_walls = speeds[0].or(slowest).map(|(_, speed)| speed);
    for (key, path) in [
        ("external_perimeter_speed", "speed.outerWall"),
        ("first_layer_speed", "speed.firstLayer"),
        ("travel_speed", "speed.travel"),
        ("bridge_speed", "bridges.speed"),
        ("ironing_speed", "speed.ironing"),
    ] {
        let speed = carrier.unless_zero(key, of_walls);
        carrier.set(path, key, speed);
    }
    let switches = ["enable_dynamic_overhang_speeds", "enable_overhang_speed"].map(|key| carrier.flag(key));
    if !switches.contains(&Some(false)) {
        let speed = carrier.unless_zero("overhang_speed_0", carried(carrier, "speed.outerWall"));
        carrier.set("speed.overhang", "overhang_speed_0", speed);
    }
    carrier.covered_by(
        "speed.print",
        &[
            "perimeter_speed",
            "infill_speed",
            "solid_infill_speed",
            "top_solid_infill_speed",
            "gap_fill_speed",
            "support_material_speed",
        ],
    );
}

fn accelerations(carrier: &mut Carrier) {
    const LIMIT: &str = "machine_max_acceleration_extruding";
    let has_limits = carrier.word("machine_limits_usage").is_none_or(|usage| usage != "ignore");
    let limit = carrier.unless_zero(LIMIT, None).filter(|_| has_limits);
    let travel_limit = carrier.unless_zero("machine_max_acceleration_travel", None).filter(|_| has_limits).or(limit);
    // Klipper's profiles state a limit that is never sent, and that the machine may be far from reaching.
    if carrier.value("gcode.flavour").is_none_or(|flavour| flavour != "klipper") {
        carrier.set("printer.acceleration", LIMIT, limit.map(f64::round));
    } else {
        carrier.leave(LIMIT, "Klipper's limit is in printer.cfg. It only caps the other accelerations here.");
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
        let outer = carried(carrier, "acceleration.outerWall").filter(|_| key == "bridge_acceleration");
        let stated = carrier.unless_zero(key, outer.or(carried(carrier, "printer.acceleration")));
        carrier.set(path, key, stated.map(|stated| stated.min(limit.unwrap_or(stated)).round()));
    }
}

fn support(carrier: &mut Carrier) {
    let (style, kind) = (carrier.word("support_material_style"), carrier.word("support_type"));
    let is_tree = kind.as_ref().or(style.as_ref()).is_some_and(|name| name.contains("tree") || name == "organic");
    let chosen = carrier.flag("support_material").map(|is_on| match (is_on, is_tree) {
        (false, _) => "none",
        (true, false) => "block",
        (true, true) => "tree",
    });
    carrier.set("support.style", "support_material", chosen);
    carrier.set("support.automatic", "support_type", kind.map(|kind| kind.contains("auto")));
    carrier.copy_flag("support_material_auto", "support.automatic");
    carrier.copy_flag("support_material_buildplate_only", "support.bedOnly");
    carrier.copy(&[
        ("support_material_contact_distance", "support.zGap"),
        ("support_material_interface_layers", "support.interfaceLayers"),
        ("support_tree_angle", "support.branchAngle"),
        ("support_tree_branch_diameter", "support.diameter"),
    ]);
    let width = carried(carrier, "lineWidth").unwrap_or(Settings::default().line_width);
    let angle = carrier.unless_zero("support_material_threshold", None);
    carrier.set("support.angle", "support_material_threshold", angle);
    let side_gap = carrier.share("support_material_xy_spacing", Some(width));
    carrier.set("support.xyGap", "support_material_xy_spacing", side_gap);
    let density =
        carrier.number("support_material_spacing").map(|gap| (100.0 * width / (width + gap.max(0.0))).round());
    carrier.set("support.density", "support_material_spacing", density);
}

fn adhesion(carrier: &mut Carrier) {
    // Orca's brim is automatic unless the profile says otherwise, and then most parts get none.
    let kind = carrier.word("brim_type").or(carrier.is_from_orca().then(|| "auto_brim".to_owned()));
    let has_brim = kind.as_ref().is_none_or(|kind| kind.starts_with("outer"));
    let helpers = [
        ("raft", "raft_layers", "adhesion.raftLayers"),
        ("brim", "brim_width", "adhesion.brimWidth"),
        ("skirt", "skirts", "adhesion.skirtLoops"),
    ];
    let (mut style, mut is_stated) = (None, false);
    for (name, key, path) in helpers {
        let Some(size) = carrier.number(key) else { continue };
        is_stated |= name == "skirt";
        if size == 0.0 {
            continue;
        }
        carrier.set(path, key, Some(size));
        if name == "brim" && !has_brim {
            if kind.as_deref() != Some("no_brim") {
                carrier.leave(key, "Beadwork's brim goes round every outline or none. Choose it in adhesion.style.");
            }
        } else if let Some(style) = style {
            carrier.leave(key, format!("adhesion.style is one of them only, and the {style} was taken."));
        } else {
            style = Some(name);
        }
    }
    carrier.set("adhesion.style", "skirts", style.or(is_stated.then_some("none")));
    carrier.copy(&[
        ("skirt_distance", "adhesion.skirtDistance"),
        ("raft_expansion", "adhesion.raftMargin"),
        ("raft_contact_distance", "adhesion.raftGap"),
    ]);
}
