//! The variables of other slicers' code that stand for settings of ours.
//!
//! Settings go in, and each variable comes out under every name that PrusaSlicer, Orca or Bambu
//! Studio has for it. These are never stored with an imported profile, so the code follows what
//! the user changes after the import.

use super::bead;
use super::gcode::Language;
use super::plate::Sequence;
use super::slice::Settings;
use super::support::{AdhesionStyle, SupportStyle};
use crate::io::template::Value::{self, Bool, Decimal, Whole};

/// The names of one variable, with spaces between them, and its value.
type Row = (&'static str, Value);

impl Settings {
    /// Each name with its value.
    pub(crate) fn variables(&self) -> impl Iterator<Item = (&'static str, Value)> {
        let groups = [self.heat_variables(), self.machine_variables(), self.print_variables()];
        let rows = groups.into_iter().flatten();
        rows.flat_map(|(names, value)| {
            names.split_whitespace().map(move |name| (name, value.clone()))
        })
    }

    /// Orca has a bed temperature for each kind of plate. Ours is that of the plate in use.
    fn heat_variables(&self) -> Vec<Row> {
        let heat = &self.temperature;
        vec![
            ("curr_bed_type", Value::text(self.gcode.build_plate.makers_name())),
            ("temperature nozzle_temperature", Whole(heat.nozzle.into())),
            (
                "first_layer_temperature nozzle_temperature_initial_layer",
                Whole(heat.first_layer_nozzle.into()),
            ),
            (
                "bed_temperature hot_plate_temp cool_plate_temp eng_plate_temp \
                 textured_plate_temp textured_cool_plate_temp supertack_plate_temp",
                Whole(heat.bed.into()),
            ),
            (
                "first_layer_bed_temperature bed_temperature_initial_layer \
                 bed_temperature_initial_layer_single hot_plate_temp_initial_layer \
                 cool_plate_temp_initial_layer eng_plate_temp_initial_layer \
                 textured_plate_temp_initial_layer textured_cool_plate_temp_initial_layer \
                 supertack_plate_temp_initial_layer",
                Whole(heat.first_layer_bed.into()),
            ),
            (
                "chamber_temperature chamber_temperatures overall_chamber_temperature",
                Whole(heat.chamber.into()),
            ),
            (
                "disable_fan_first_layers close_fan_the_first_x_layers",
                Whole(self.cooling.off_layers.into()),
            ),
            ("min_fan_speed fan_min_speed", Decimal(self.cooling.fan)),
            (
                "max_fan_speed fan_max_speed",
                Decimal(self.cooling.max_fan.unwrap_or(self.cooling.fan)),
            ),
            ("full_fan_speed_layer", Whole(self.cooling.full_fan_layer.into())),
            ("auxiliary_fan", Bool(self.printer.auxiliary_fan)),
            ("additional_cooling_fan_speed", Whole(self.cooling.auxiliary_fan as i64)),
            (
                "close_additional_fan_first_x_layers",
                Whole(self.cooling.auxiliary_off_layers.unwrap_or(self.cooling.off_layers).into()),
            ),
            ("enable_pressure_advance", Bool(self.filament.pressure_advance.is_some())),
        ]
    }

    fn machine_variables(&self) -> Vec<Row> {
        let Self { printer, filament, retraction, .. } = self;
        let size = [printer.width, printer.depth];
        let [left, front] = printer.front_left();
        let is_orca = self.gcode.language == Language::Orca;
        let height = if is_orca { Whole(printer.height as i64) } else { Decimal(printer.height) };
        vec![
            ("print_bed_min", Value::decimals(&[left, front])),
            ("print_bed_max", Value::decimals(&[left + printer.width, front + printer.depth])),
            ("print_bed_size", Value::decimals(&size)),
            ("max_print_height", height),
            ("printable_height", Decimal(printer.height)),
            ("nozzle_diameter nozzle_diameter_at_nozzle_id", Decimal(printer.nozzle)),
            ("retract_length retraction_length", Decimal(retraction.length)),
            ("retract_speed retraction_speed", Decimal(retraction.speed)),
            ("retract_before_travel retraction_minimum_travel", Decimal(retraction.min_travel)),
            ("wipe", Bool(self.travel.wipe > 0.0)),
            ("wipe_distance", Decimal(self.travel.wipe)),
            ("retract_lift z_hop", Decimal(retraction.z_hop)),
            ("filament_diameter", Decimal(filament.diameter)),
            ("filament_density", Decimal(filament.density)),
            ("extrusion_multiplier filament_flow_ratio", Decimal(filament.flow / 100.0)),
            ("filament_max_volumetric_speed", Decimal(filament.max_flow)),
            // Beadwork has no Z offset, and the import warns of one.
            ("z_offset", Decimal(0.0)),
        ]
    }

    fn print_variables(&self) -> Vec<Row> {
        let Self { speed, acceleration, adhesion, .. } = self;
        let count_for = |style, count: u32| if adhesion.style == style { count.into() } else { 0 };
        let has_brim = adhesion.style == AdhesionStyle::Brim;
        let is_by_object = self.sequence == Sequence::Objects;
        let or_machines =
            |own: Option<u16>| Decimal(own.unwrap_or(self.printer.acceleration).into());
        let first_width = self.first_layer_line_width.unwrap_or(self.line_width);
        let inner_width = self.width.inner_wall.unwrap_or(self.line_width);
        let outer_width = self.width.outer_wall.unwrap_or(self.line_width);
        let or_prints = |own: Option<f64>| Decimal(own.unwrap_or(speed.print));
        let wall_flow = speed.outer_wall * bead::area(outer_width, self.layer_height);
        vec![
            ("layer_height", Decimal(self.layer_height)),
            ("first_layer_height initial_layer_print_height", Decimal(self.first_layer_height)),
            ("extrusion_width line_width", Decimal(self.line_width)),
            ("perimeter_extrusion_width inner_wall_line_width", Decimal(inner_width)),
            ("external_perimeter_extrusion_width outer_wall_line_width", Decimal(outer_width)),
            ("first_layer_extrusion_width initial_layer_line_width", Decimal(first_width)),
            ("perimeters wall_loops", Whole(self.walls.count.into())),
            ("fill_density sparse_infill_density", Decimal(self.infill.density)),
            ("top_solid_layers top_shell_layers", Whole(self.skin.top.into())),
            ("bottom_solid_layers bottom_shell_layers", Whole(self.skin.bottom.into())),
            ("support_material enable_support", Bool(self.support.style != SupportStyle::None)),
            ("raft_layers", Whole(count_for(AdhesionStyle::Raft, adhesion.raft_layers))),
            ("skirts skirt_loops", Whole(count_for(AdhesionStyle::Skirt, adhesion.skirt_loops))),
            ("skirt_distance", Decimal(adhesion.skirt_distance)),
            ("brim_width", Decimal(if has_brim { adhesion.brim_width } else { 0.0 })),
            ("complete_objects", Bool(is_by_object)),
            ("print_sequence", Value::text(if is_by_object { "by object" } else { "by layer" })),
            ("solid_infill_speed internal_solid_infill_speed", or_prints(speed.solid_infill)),
            ("top_solid_infill_speed top_surface_speed", or_prints(speed.top_skin)),
            ("support_material_speed support_speed", or_prints(speed.support)),
            ("bridge_speed", or_prints(self.bridges.speed)),
            ("bridge_fan_speed overhang_fan_speed", Whole(self.bridges.fan as i64)),
            ("infill_acceleration sparse_infill_acceleration", or_machines(acceleration.infill)),
            ("top_surface_acceleration", or_machines(acceleration.top_skin)),
            ("bridge_acceleration", or_machines(acceleration.bridge)),
            (
                "slowdown_below_layer_time slow_down_layer_time",
                Decimal(self.cooling.min_layer_time),
            ),
            ("min_print_speed slow_down_min_speed", Decimal(self.cooling.min_speed)),
            ("spiral_vase spiral_mode", Bool(self.walls.vase)),
            ("perimeter_speed inner_wall_speed", or_prints(speed.inner_wall)),
            ("infill_speed sparse_infill_speed", or_prints(speed.infill)),
            ("external_perimeter_speed outer_wall_speed", Decimal(speed.outer_wall)),
            ("first_layer_speed initial_layer_speed", Decimal(speed.first_layer)),
            ("travel_speed", Decimal(speed.travel)),
            ("outer_wall_volumetric_speed", Decimal(wall_flow.min(self.filament.max_flow))),
            ("default_acceleration", or_machines(None)),
            (
                "external_perimeter_acceleration outer_wall_acceleration",
                or_machines(acceleration.outer_wall),
            ),
            (
                "perimeter_acceleration inner_wall_acceleration",
                or_machines(acceleration.inner_wall),
            ),
            (
                "first_layer_acceleration initial_layer_acceleration",
                or_machines(acceleration.first_layer),
            ),
            ("travel_acceleration", or_machines(acceleration.travel)),
        ]
    }
}
