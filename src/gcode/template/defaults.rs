//! The values of variables that neither a setting nor the imported profile gives.
//!
//! A preset leaves out the keys that have their default, and its code still reads them. Other
//! variables describe what a print of Beadwork's never has, such as a second filament. Both are
//! written as `gcode.variables` is, where a number with a point is not a whole one.

/// What the other slicers assume of a key that a preset leaves out.
pub const OF_PRESETS: &str = r##"
    printer_model = ""  printer_variant = ""  printer_notes = ""  notes = ""
    printer_settings_id = ""  print_settings_id = ""  filament_settings_id = ""
    num_extruders = 1  single_extruder_multi_material = false
    nozzle_high_flow = false  nozzle_type = "undefine"  nozzle_volume = 0.0
    nozzle_volume_type = "Standard"  nozzle_volume_types = "Standard"
    curr_bed_type = "High Temp Plate"
    autoemit_temperature_commands = true  use_firmware_retraction = false
    support_air_filtration = true  support_chamber_temp_control = true
    scan_first_layer = false  cooling_filter_enabled = false  enable_wrapping_detection = false
    printer_structure = "undefine"  extruder_type = "Direct Drive"  extruder_colour = ""
    manual_filament_change = false  enable_long_retraction_when_cut = 0  time_cost = 0.0
    enable_support = false  support_material = false  raft_layers = 0  brim_width = 0.0
    timelapse_type = 0  standby_temperature_delta = -5
    retract_length_toolchange = 10.0  retract_restart_extra = 0.0
    retract_restart_extra_toolchange = 0.0  parking_pos_retraction = 92.0  extra_loading_move = -2.0
    cooling_tube_length = 5.0  cooling_tube_retraction = 91.5
    long_retractions_when_cut = false  retraction_distances_when_cut = 18.0
    long_retractions_when_ec = false  retraction_distances_when_ec = 10.0
    bed_mesh_min = -99999.0, -99999.0  bed_mesh_max = 99999.0, 99999.0
    bed_mesh_probe_distance = 50.0, 50.0  adaptive_bed_mesh_margin = 0.0

    filament_notes = ""  filament_vendor = "(Undefined)"  filament_colour = "#F2754E"
    filament_abrasive = false  filament_soluble = false  filament_is_support = false
    filament_multitool_ramming = false  filament_cost = 0.0
    filament_flush_temp = 0  filament_flush_volumetric_speed = 0.0
    nozzle_temperature_range_low = 190  nozzle_temperature_range_high = 240
    chamber_minimal_temperature = 0  activate_chamber_temp_control = false
    pressure_advance = 0.02
    activate_air_filtration = false
    activate_air_filtration_during_print = true  activate_air_filtration_on_completion = true
    during_print_exhaust_fan_speed = 60  complete_print_exhaust_fan_speed = 80
    first_x_layer_fan_speed = 0.0  additional_fan_full_speed_layer = 0
"##;

/// What holds of every print: it has one filament, no tower, and is made layer by layer.
pub const OF_EVERY_PRINT: &str = r#"
    initial_tool = 0  initial_extruder = 0  initial_filament_id = 0  initial_nozzle_id = 0
    initial_no_support_tool = 0  initial_no_support_extruder = 0
    initial_no_support_filament_id = 0  initial_no_support_nozzle_id = 0
    current_extruder = 0  current_extruder_id = 0  current_filament_id = 0  current_nozzle_id = 0
    filament_extruder_id = 0  color_change_extruder = 0  most_used_physical_extruder_id = 0
    first_tools = 0, -1  first_filaments = 0, -1
    first_non_support_tools = 0, -1  first_non_support_filaments = 0, -1
    first_non_support_hotend = -1, -1  filament_map = 1
    total_toolchanges = 0  toolchange_count = 0
    has_wipe_tower = false  wipe_tower = false  enable_prime_tower = false
    has_single_extruder_multi_material_priming = false  wipe_tower_center_pos_valid = false
    wipe_tower_center_pos_x = 0.0  wipe_tower_center_pos_y = 0.0
    total_wipe_tower_cost = 0.0  total_wipe_tower_filament = 0.0
    print_sequence = "by layer"  complete_objects = false  current_object_idx = 0
    plate_name = ""  plate_number = "01"
    imex_mode = ""  imex_mode_index = 0  imex_mode_gcode = ""
    is_all_bbl_filament = false  enable_high_low_temp_mix = false
    in_head_wrap_detect_zone = false  hold_chamber_temp_for_flat_print = false
    bbl_bed_temperature_gcode = false  zhop = 0.0
"#;
