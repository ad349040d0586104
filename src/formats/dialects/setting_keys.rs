//! Which of an author's keys are taken, and which are worth a word if they are not. Keys have
//! PrusaSlicer's names, or Orca's where PrusaSlicer has no such key.

/// The settings that belong to a job, each with the keys that the importer makes it from. The
/// printer's speeds and widths, the filament and all code are not among them.
pub const TAKEN: &[(&str, &[&str])] = &[
    ("layerHeight", &["layer_height"]),
    ("firstLayerHeight", &["first_layer_height"]),
    ("sequence", &["complete_objects", "print_sequence"]),
    ("slicing.adaptive", &["adaptive_layer_height_enabled"]),
    ("walls.count", &["perimeters"]),
    ("walls.seam", &["seam_position"]),
    ("walls.order", &["external_perimeters_first", "wall_sequence", "wall_infill_order"]),
    ("walls.xyCompensation", &["xy_size_compensation"]),
    ("walls.firstLayerCompensation", &["elefant_foot_compensation"]),
    ("walls.vase", &["spiral_vase"]),
    ("skin.top", &["top_solid_layers", "top_solid_min_thickness"]),
    ("skin.bottom", &["bottom_solid_layers", "bottom_solid_min_thickness"]),
    ("skin.pattern", &["top_fill_pattern"]),
    ("skin.monotonic", &["top_fill_pattern"]),
    ("skin.angle", &["fill_angle"]),
    ("skin.ironing", &["ironing", "ironing_type"]),
    ("skin.ironingFlow", &["ironing_flowrate"]),
    ("skin.ironingSpacing", &["ironing_spacing"]),
    ("infill.density", &["fill_density"]),
    ("infill.pattern", &["fill_pattern"]),
    ("infill.angle", &["fill_angle"]),
    ("support.style", &["support_material", "support_material_style", "support_type"]),
    ("support.automatic", &["support_material_auto", "support_type"]),
    ("support.bedOnly", &["support_material_buildplate_only"]),
    ("support.angle", &["support_material_threshold"]),
    ("support.zGap", &["support_material_contact_distance"]),
    ("support.xyGap", &["support_material_xy_spacing"]),
    ("support.density", &["support_material_spacing"]),
    ("support.interfaceLayers", &["support_material_interface_layers"]),
    ("support.branchAngle", &["support_tree_angle"]),
    ("support.diameter", &["support_tree_branch_diameter"]),
    ("adhesion.style", &["skirts"]),
    ("adhesion.skirtLoops", &["skirts"]),
    ("adhesion.skirtDistance", &["skirt_distance"]),
    ("adhesion.brimWidth", &["brim_width"]),
    ("adhesion.raftLayers", &["raft_layers"]),
    ("adhesion.raftMargin", &["raft_expansion"]),
    ("adhesion.raftGap", &["raft_contact_distance"]),
];

/// The job's keys that decide what one of an object's means.
pub const CONTEXT: &[&str] = &[
    "layer_height",
    "extrusion_width",
    "top_solid_layers",
    "top_solid_min_thickness",
    "bottom_solid_layers",
    "bottom_solid_min_thickness",
    "support_material",
    "support_material_style",
    "support_type",
    "ironing",
    "ironing_type",
];

/// Speeds are the printer's, but one that is set for a part of the print is the author's wish. Each
/// key stands with its setting, and with the key that a percentage is of.
pub const SPEEDS: &[(&str, &str, &str)] = &[
    ("perimeter_speed", "speed.innerWall", ""),
    ("external_perimeter_speed", "speed.outerWall", "perimeter_speed"),
    ("infill_speed", "speed.infill", ""),
    ("solid_infill_speed", "speed.solidInfill", "infill_speed"),
    ("top_solid_infill_speed", "speed.topSkin", "solid_infill_speed"),
    ("gap_fill_speed", "speed.gapFill", ""),
    ("support_material_speed", "speed.support", ""),
    ("ironing_speed", "speed.ironing", ""),
    ("bridge_speed", "bridges.speed", ""),
];

/// Each of our patterns, with theirs that we lack and that are most like it.
pub const NEAREST_PATTERNS: &[(&str, &[&str])] = &[
    ("cubic", &["adaptivecubic", "supportcubic", "quartercubic", "quarter_cubic", "tetrahedral"]),
    ("triangles", &["stars", "tri-hexagon", "trihexagon"]),
    ("gyroid", &["crosshatch", "3dhoneycomb", "tpmsd", "tpmsfk", "cross", "cross_3d"]),
    ("lines", &["alignedrectilinear"]),
    ("concentric", &["archimedeanchords", "octagramspiral"]),
];

/// Features that we lack and that show in the print, each with the values that mean it is off.
pub const LACKING: &[(&str, &[&str])] = &[
    ("fuzzy_skin", &["none", "disabled_fuzzy"]),
    ("xy_hole_compensation", &[]),
    ("hole_to_polyhole", &[]),
    ("make_overhang_printable", &[]),
    ("counterbore_hole_bridging", &["none"]),
    ("slicing_mode", &["regular"]),
    ("seam_slope_type", &["none"]),
    ("scarf_seam_placement", &["nowhere"]),
    ("alternate_extra_wall", &[]),
    ("infill_combination", &[]),
    ("infill_every_layers", &["1"]),
    ("solid_infill_every_layers", &[]),
    ("interlocking_beam", &[]),
    ("draft_shield", &["disabled"]),
    ("support_material_enforce_layers", &[]),
    ("enforce_support_layers", &[]),
    ("brim_type", &["auto_brim", "no_brim", "outer_only", "outer_and_inner"]),
    ("post_process", &[]),
    ("gcode_substitutions", &[]),
    ("mold_enabled", &[]),
    ("conical_overhang_enabled", &[]),
    ("magic_mesh_surface_mode", &["normal"]),
];

/// Keys of an object or a volume that are no print settings, or that matter only with several
/// filaments, by a part of their names.
pub const NO_SETTINGS: &[&str] = &[
    "name",
    "volume_type",
    "part_type",
    "modifier",
    "extruder",
    "_filament",
    "wipe_into_",
    "flush_into_",
    "_mesh",
    "print_order",
    "drop_to_buildplate",
];
