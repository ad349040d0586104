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
    autoemit_temperature_commands = true  use_firmware_retraction = false
    support_air_filtration = true  support_chamber_temp_control = true
    scan_first_layer = false  cooling_filter_enabled = false  enable_wrapping_detection = false
    printer_structure = "undefine"  extruder_type = "Direct Drive"  extruder_colour = ""
    manual_filament_change = false  enable_long_retraction_when_cut = 0  time_cost = 0.0
    standby_temperature_delta = -5
    retract_length_toolchange = 10.0  retract_restart_extra = 0.0
    retract_restart_extra_toolchange = 0.0  parking_pos_retraction = 92.0  extra_loading_move = -2.0
    cooling_tube_length = 5.0  cooling_tube_retraction = 91.5
    long_retractions_when_cut = false  retraction_distances_when_cut = 18.0
    long_retractions_when_ec = false  retraction_distances_when_ec = 10.0
    bed_mesh_min = -99999.0, -99999.0  bed_mesh_max = 99999.0, 99999.0
    bed_mesh_probe_distance = 50.0, 50.0  adaptive_bed_mesh_margin = 0.0
    gcode_flavor = "marlin"  bed_exclude_area = 0.0, 0.0  extruder_printable_height = 0.0
    physical_extruder_map = 0  master_extruder_id = 1  extruder_offset = "[0,0]"
    nozzle_hrc = 0  nozzle_height = 2.5  grab_length = 0.0  fan_direction = "undefine"
    extruder_clearance_radius = 40.0  extruder_clearance_height_to_rod = 40.0
    extruder_clearance_height_to_lid = 120.0  min_layer_height = 0.07  max_layer_height = 0.0
    support_multi_bed_types = false  support_cooling_filter = false  pellet_modded_printer = false
    high_current_on_filament_swap = false  enable_pre_heating = false  has_filament_switcher = false
    purge_in_prime_tower = true  enable_filament_ramming = true  silent_mode = false
    single_extruder_multi_material_priming = false  ooze_prevention = false  preheat_time = 30.0
    machine_load_filament_time = 0.0  machine_unload_filament_time = 0.0
    machine_tool_change_time = 0.0  fan_speedup_time = 0.0  fan_kickstart = 0.0
    retract_lift_above = 0.0  retract_lift_below = 0.0  retract_before_wipe = 100.0
    retract_when_changing_layer = false  travel_speed_z = 0.0
    machine_max_speed_x = 500.0  machine_max_speed_y = 500.0  machine_max_speed_z = 12.0
    machine_max_speed_e = 120.0  machine_max_acceleration_x = 1000.0
    machine_max_acceleration_y = 1000.0  machine_max_acceleration_z = 500.0
    machine_max_acceleration_e = 5000.0  machine_max_acceleration_extruding = 1500.0
    machine_max_acceleration_retracting = 1500.0  machine_max_acceleration_travel = 0.0
    machine_max_jerk_x = 10.0  machine_max_jerk_y = 10.0  machine_max_jerk_z = 0.2
    machine_max_jerk_e = 2.5  machine_max_junction_deviation = 0.01
    machine_min_extruding_rate = 0.0  machine_min_travel_rate = 0.0

    default_jerk = 0.0  outer_wall_jerk = 9.0  inner_wall_jerk = 9.0  infill_jerk = 9.0
    top_surface_jerk = 9.0  initial_layer_jerk = 9.0  travel_jerk = 12.0
    default_junction_deviation = 0.0  accel_to_decel_enable = true  accel_to_decel_factor = 50.0
    initial_layer_infill_speed = 60.0  print_flow_ratio = 1.0  skirt_height = 1
    brim_type = "auto_brim"  support_type = "normal(auto)"  ironing_type = "no ironing"
    seam_position = "aligned"  sparse_infill_pattern = "crosshatch"  wall_generator = "arachne"
    exclude_object = false  flush_multiplier = 0.3  flush_volumes_matrix = 0.0
    prime_volume = 45.0  prime_tower_width = 60.0  wipe_tower_x = 15.0  wipe_tower_y = 220.0

    filament_notes = ""  filament_vendor = "(Undefined)"  filament_colour = "#F2754E"
    filament_abrasive = false  filament_soluble = false  filament_is_support = false
    filament_multitool_ramming = false  filament_cost = 0.0
    filament_ids = ""  default_filament_colour = ""  filament_multi_colour = ""
    required_nozzle_HRC = 0  filament_shrink = 100.0  pellet_flow_coefficient = 0.4157
    filament_minimal_purge_on_wipe_tower = 15.0  filament_cooling_before_tower = 10.0
    filament_change_length = 10.0  filament_prime_volume = 45.0  filament_adhesiveness_category = 0
    filament_loading_speed = 28.0  filament_unloading_speed = 90.0  filament_toolchange_delay = 0.0
    filament_pre_cooling_temperature = 0  filament_extruder_variant = "Direct Drive Standard"
    fan_cooling_layer_time = 60.0  enable_overhang_bridge_fan = true
    filament_flush_temp = 0  filament_flush_volumetric_speed = 0.0
    nozzle_temperature_range_low = 190  nozzle_temperature_range_high = 240
    chamber_minimal_temperature = 0  activate_chamber_temp_control = false
    pressure_advance = 0.02
    activate_air_filtration = false
    activate_air_filtration_during_print = true  activate_air_filtration_on_completion = true
    during_print_exhaust_fan_speed = 60  complete_print_exhaust_fan_speed = 80
    first_x_layer_fan_speed = 0.0  additional_fan_full_speed_layer = 0
"##;

/// What holds of every print: it has one filament, and no tower, not even for a time-lapse.
pub const OF_EVERY_PRINT: &str = r#"
    initial_tool = 0  initial_extruder = 0  initial_filament_id = 0  initial_nozzle_id = 0
    initial_no_support_tool = 0  initial_no_support_extruder = 0
    initial_no_support_filament_id = 0  initial_no_support_nozzle_id = 0
    current_extruder = 0  current_extruder_id = 0  current_filament_id = 0  current_nozzle_id = 0
    filament_extruder_id = 0  color_change_extruder = 0  filament_map = 1  filament_map_2 = 0
    total_toolchanges = 0  toolchange_count = 0
    has_wipe_tower = false  wipe_tower = false  enable_prime_tower = false
    has_single_extruder_multi_material_priming = false  wipe_tower_center_pos_valid = false
    wipe_tower_center_pos_x = 0.0  wipe_tower_center_pos_y = 0.0
    total_wipe_tower_cost = 0.0  total_wipe_tower_filament = 0.0
    timelapse_type = 0  has_timelapse_safe_pos = false  timelapse_pos_x = 0  timelapse_pos_y = 0
    timelapse_inline_photo = false  farthest_point_timelapse_enabled = false  clear_to_x0 = false
    user = ""  physical_printer_preset = ""  scale = ""
    bed_temperature_initial_layer_vector = ""  current_retraction = 0.0
    plate_name = ""  plate_number = "01"
    imex_mode = ""  imex_mode_index = 0  imex_mode_gcode = ""
    is_all_bbl_filament = false  enable_high_low_temp_mix = false
    hold_chamber_temp_for_flat_print = false
    bbl_bed_temperature_gcode = false  zhop = 0.0
"#;
