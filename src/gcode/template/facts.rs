//! The variables that come from the toolpath: those of the whole print, such as the box round its
//! first layer, and those that change from layer to layer.

use super::clock;
use super::variables::Variables;
use crate::geometry::{Bounds, Point, convex_hull};
use crate::io::template::Value::{self, Decimal, Whole};
use crate::settings::{Facts, Flavour, Settings};
use crate::toolpath::{Layer, MoveKind, Role, Toolpath, with_starts};
use glam::{Vec3, Vec3Swizzles};

/// Sets the variables of the whole print. `names` are those of the parts.
pub fn set_print(
    variables: &mut Variables,
    toolpath: &Toolpath,
    settings: &Settings,
    facts: &Facts,
    names: &[&str],
) {
    variables.set("total_layer_count", Whole(toolpath.layers.len() as i64));
    let top = toolpath.layers.iter().map(|layer| layer.z).fold(0.0, f32::max);
    variables.set("max_print_z", Whole(top.ceil() as i64));
    variables.set_all("num_objects num_instances", Whole(names.len() as i64));
    let name = names.first().copied().unwrap_or("");
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    variables.set_all("input_filename_base first_object_name model_name", Value::text(stem));
    variables.set("input_filename", Value::text(&format!("{stem}.gcode")));

    let bounds = first_layer_bounds(toolpath, |_| true);
    variables.set("first_layer_print_min", point(bounds.min));
    variables.set("first_layer_print_max", point(bounds.max));
    variables.set("first_layer_print_size", point(bounds.size()));
    let parts = first_layer_bounds(toolpath, |role| role != Role::Skirt);
    variables.set("first_layer_center_no_wipe_tower", point(parts.centre()));
    set_bed_mesh(variables, bounds, settings);
    if settings.code_mentions("first_layer_print_convex_hull") {
        let hull = convex_hull(first_layer_points(toolpath, |_| true));
        let corner = |at: &Point| Value::text(&format!("[{:.3},{:.3}]", at.x, at.y));
        variables
            .set("first_layer_print_convex_hull", Value::List(hull.iter().map(corner).collect()));
    }
    set_detection_zone(variables, toolpath);

    let length: f64 = toolpath.layers.iter().map(filament_in).sum();
    let grams = length * settings.filament.area() * settings.filament.density / 1000.0;
    variables.set_all("used_filament used_filament_length", Decimal(length / 1000.0));
    variables.set("total_weight", Decimal(grams));
    variables.set("total_cost", Decimal(grams / 1000.0 * variables.number("filament_cost")));
    set_time(variables, facts.seconds.round() as i64, settings);
    clock::set_now(variables);
}

fn point(at: Point) -> Value {
    Value::decimals(&at.to_array())
}

/// The filament that a layer's beads take, in mm.
fn filament_in(layer: &Layer) -> f64 {
    let beads = layer.moves.iter().filter(|step| step.kind == MoveKind::Bead);
    beads.map(|bead| f64::from(bead.filament)).sum()
}

fn first_layer_bounds(toolpath: &Toolpath, counts: fn(Role) -> bool) -> Bounds {
    Bounds::of(first_layer_points(toolpath, counts))
}

/// Points round the outer edges of some of the beads of the lowest layer that has any, in each
/// pass.
fn first_layer_points(toolpath: &Toolpath, counts: fn(Role) -> bool) -> Vec<Point> {
    let mut start = toolpath.lead_in.last().map(|step| step.to).unwrap_or_default();
    let mut corners = Vec::new();
    let mut last_pass_found = None;
    for layer in &toolpath.layers {
        if last_pass_found == Some(layer.pass_start) {
            continue;
        }
        for (from, step) in with_starts(start, &layer.moves) {
            if step.kind == MoveKind::Bead && counts(step.role) {
                last_pass_found = Some(layer.pass_start);
                for end in [from, step.to] {
                    let tip = Bounds::of([end.xy().as_dvec2()]);
                    corners.extend(tip.grown(f64::from(step.width) / 2.0).corners());
                }
            }
            start = step.to;
        }
    }
    if corners.is_empty() { vec![start.xy().as_dvec2()] } else { corners }
}

/// The area to probe, as far as the probe reaches, and its grid.
fn set_bed_mesh(variables: &mut Variables, first_layer: Bounds, settings: &Settings) {
    let stated = |name: &str| match variables.numbers(name)[..] {
        [x, y, ..] => Point::new(x, y),
        _ => Point::splat(variables.number(name)),
    };
    let wanted = first_layer.grown(variables.number("adaptive_bed_mesh_margin"));
    let within_reach = |at: Point| at.max(stated("bed_mesh_min")).min(stated("bed_mesh_max"));
    let min = within_reach(wanted.min);
    let max = within_reach(wanted.max);
    let gaps = ((max - min) / stated("bed_mesh_probe_distance").max(Point::ONE)).ceil();
    // Klipper's bicubic interpolation needs four points each way, and any needs three.
    let is_klipper = settings.gcode.flavour == Flavour::Klipper;
    let counts = (gaps + 1.0).max(Point::splat(if is_klipper { 4.0 } else { 3.0 }));
    variables.set("adaptive_bed_mesh_min", point(min));
    variables.set("adaptive_bed_mesh_max", point(max));
    variables.set(
        "bed_mesh_probe_count",
        Value::List(counts.to_array().map(|count| Whole(count as i64)).into()),
    );
    variables.set("bed_mesh_algo", Value::text("bicubic"));
}

/// Whether the print reaches to where a Bambu's nozzle goes to feel for a clump of plastic.
fn set_detection_zone(variables: &mut Variables, toolpath: &Toolpath) {
    let corners = variables.numbers("head_wrap_detect_zone");
    let mut is_in_zone = false;
    if !corners.is_empty() {
        let zone = Bounds::of(corners.as_chunks().0.iter().map(|&pair| Point::from_array(pair)));
        let moves = toolpath.layers.iter().flat_map(|layer| &layer.moves);
        let beads = moves.filter(|step| step.kind == MoveKind::Bead);
        is_in_zone = Bounds::of(beads.map(|bead| bead.to.xy().as_dvec2())).overlaps(zone);
    }
    variables.set("in_head_wrap_detect_zone", Value::Bool(is_in_zone));
}

fn set_time(variables: &mut Variables, seconds: i64, settings: &Settings) {
    let hours = seconds / 3600;
    let minutes = seconds / 60 % 60;
    let text = if hours > 0 {
        format!("{hours}h{minutes}m")
    } else {
        format!("{minutes}m{}s", seconds % 60)
    };
    variables.set_all("print_time normal_print_time silent_print_time", Value::text(&text));
    variables.set("print_time_total_sec", Whole(seconds));
    variables.set("print_time_day", Whole(hours / 24));
    variables.set("print_time_hour", Whole(hours % 24));
    variables.set("print_time_minute", Whole(minutes));
    // Older code has no minutes beside it, and means the whole time.
    let is_remainder = settings.code_mentions("print_time_minute");
    variables.set("print_time_sec", Whole(if is_remainder { seconds % 60 } else { seconds }));
}

/// How far a print has come.
pub struct Printed<'a> {
    settings: &'a Settings,
    /// From 0, and -1 before the first layer.
    layer: i64,
    /// From 0, where objects are printed one by one.
    object: i64,
    z: f32,
    highest_z: f32,
    position: Vec3,
    /// In mm³: of all the finished layers, and of the last of them.
    volume: f64,
    last_volume: f64,
}

impl<'a> Printed<'a> {
    pub fn before_first_layer(toolpath: &Toolpath, settings: &'a Settings) -> Self {
        let position = toolpath.lead_in.last().map(|step| step.to).unwrap_or_default();
        Self {
            settings,
            layer: -1,
            object: 0,
            z: 0.0,
            highest_z: 0.0,
            position,
            volume: 0.0,
            last_volume: 0.0,
        }
    }

    /// Whether the next layer is the first of another object, which it then counts.
    pub fn begins_object(&mut self, next: &Layer) -> bool {
        let begins = next.pass_start > 0 && next.pass_start as i64 == self.layer + 1;
        self.object += i64::from(begins);
        begins
    }

    pub fn begin(&mut self, layer: &Layer) {
        self.layer += 1;
        self.z = layer.z;
        self.highest_z = self.highest_z.max(layer.z);
    }

    pub fn finish(&mut self, layer: &Layer) {
        self.position = layer.moves.last().map_or(self.position, |step| step.to);
        self.last_volume = filament_in(layer) * self.settings.filament.area();
        self.volume += self.last_volume;
    }

    pub fn set(&self, variables: &mut Variables) {
        let to_micron = |mm: f32| (f64::from(mm) * 1e3).round() / 1e3;
        let grams = |volume: f64| Decimal(volume * self.settings.filament.density / 1000.0);
        variables.set("layer_num", Whole(self.layer));
        variables.set("current_object_idx", Whole(self.object));
        variables.set("layer_z", Decimal(to_micron(self.z)));
        variables.set("max_layer_z", Decimal(to_micron(self.highest_z)));
        variables.set("position", Value::decimals(&self.position.to_array().map(to_micron)));
        variables.set_all("extruded_volume extruded_volume_total", Decimal(self.volume));
        variables.set_all(
            "extruded_weight extruded_weight_total curr_accumulated_mass",
            grams(self.volume),
        );
        variables.set("curr_layer_mass", grams(self.last_volume));

        // A moving bed's motor has only so much force, in N, for the bed's grams and the print's.
        let force = variables.number("machine_max_force_Y");
        let bed_mass = variables.number("machine_bed_mass_Y");
        let mut limit = variables.number("machine_max_acceleration_y");
        if force > 0.0 && bed_mass > 0.0 {
            limit = limit.min(force * 1e6 / (bed_mass + variables.number("curr_accumulated_mass")));
        }
        variables.set("curr_y_acceleration_limit", Decimal(limit));
    }
}
