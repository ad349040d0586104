//! The variables that a print's code can read, gathered from all that has a say in them.
//!
//! From the weakest to the strongest: Beadwork's own placeholders, the other slicer's defaults, the
//! values stored with the profile, and the settings. Some more are then derived from those.

use super::defaults;
use crate::io::template::Value::{self, Bool, Decimal, Whole};
use crate::io::template::{Scope, read_variables};
use crate::message::Result;
use crate::settings::{Facts, Language, Material, Placeholders, Settings};
use std::collections::BTreeMap;

/// Code asks of each filament in turn whether it is used. Orca has room for so many.
const MOST_FILAMENTS: usize = 64;

/// Variables that are another's value under a name of their own.
const ALIASES: &[(&str, &str)] = &[
    ("printer_preset", "printer_settings_id"),
    ("print_preset", "print_settings_id"),
    ("filament_preset", "filament_settings_id"),
    ("initial_filament_type", "filament_type"),
    ("printing_filament_types", "filament_type"),
    ("min_vitrification_temperature", "temperature_vitrification"),
    ("max_additional_fan", "additional_cooling_fan_speed"),
    ("long_retraction_when_cut", "long_retractions_when_cut"),
    ("retraction_distance_when_cut", "retraction_distances_when_cut"),
    ("long_retraction_when_ec", "long_retractions_when_ec"),
    ("retraction_distance_when_ec", "retraction_distances_when_ec"),
];

/// Each name's value, at some point of the print.
pub struct Variables<'a> {
    placeholders: Placeholders<'a>,
    values: BTreeMap<String, Value>,
}

impl Scope for Variables<'_> {
    fn placeholder(&self, name: &str, key: &str) -> Result<String> {
        self.placeholders.placeholder(name, key)
    }

    fn variable(&self, name: &str) -> Option<Value> {
        self.values.get(name).cloned()
    }
}

impl<'a> Variables<'a> {
    /// All but those that depend on the toolpath.
    pub fn of(settings: &'a Settings, facts: &'a Facts) -> Result<Self> {
        let placeholders = Placeholders::new(settings, facts);
        let values = placeholders.as_variables().collect();
        let mut variables = Self { placeholders, values };
        variables.read(defaults::OF_PRESETS, "gcode.language")?;
        variables.set_slicers_defaults(settings);
        variables.set_material(settings);
        variables.read(&settings.gcode.variables, "gcode.variables")?;
        variables.read(&settings.gcode.filament_variables, "gcode.filamentVariables")?;
        variables.set_filament(settings);
        variables.read(defaults::OF_EVERY_PRINT, "gcode.language")?;
        for (name, value) in settings.variables() {
            variables.set(name, value);
        }
        variables.derive(settings);
        Ok(variables)
    }

    pub fn set(&mut self, name: &str, value: Value) {
        self.values.insert(name.to_owned(), value);
    }

    /// Gives one value to each of the names, which have spaces between them.
    pub fn set_all(&mut self, names: &str, value: Value) {
        for name in names.split(' ') {
            self.set(name, value.clone());
        }
    }

    /// Zero for a variable that is not a number.
    pub fn number(&self, name: &str) -> f64 {
        self.values.get(name).and_then(Value::as_number).unwrap_or(0.0)
    }

    pub fn numbers(&self, name: &str) -> Vec<f64> {
        let items = self.values.get(name).map_or(&[][..], Value::items);
        items.iter().filter_map(Value::as_number).collect()
    }

    pub fn is_bambu(&self) -> bool {
        let model = self.values.get("printer_model");
        matches!(model, Some(Value::Text(model)) if model.starts_with("Bambu"))
    }

    fn read(&mut self, lines: &str, key: &str) -> Result<()> {
        self.values.extend(read_variables(lines, key)?);
        Ok(())
    }

    /// The defaults in which the two families of slicers differ.
    fn set_slicers_defaults(&mut self, settings: &Settings) {
        let is_orca = settings.gcode.language == Language::Orca;
        self.set("use_relative_e_distances", Bool(is_orca));
        self.set("idle_temperature", if is_orca { Whole(0) } else { Value::Nil });
        self.set("deretract_speed", Decimal(settings.retraction.speed));
        self.set("deretraction_speed", Decimal(settings.retraction.speed));
    }

    /// What a profile would say of a built-in material. Code decides by it how to cool the chamber,
    /// and whether the nozzle must be hardened.
    fn set_material(&mut self, settings: &Settings) {
        use Material::{Petg, PetgCf, Pla, PlaCf, PlaSilk, Pva, Tpu};
        let softens_at = match settings.material {
            Tpu => 30,
            Pla | PlaCf | PlaSilk | Pva => 45,
            Petg | PetgCf => 70,
            _ => 100,
        };
        self.set("temperature_vitrification", Whole(softens_at));
        self.set("filament_abrasive", Bool(matches!(settings.material, PlaCf | PetgCf)));
        self.set("filament_soluble", Bool(settings.material == Pva));
    }

    /// The filament's settings that go over what was stored with a profile.
    fn set_filament(&mut self, settings: &Settings) {
        let ours = settings.filament_type();
        // PrusaSlicer's profiles, and so their code, have other names for these.
        let is_renamed =
            settings.gcode.language != Language::Orca && settings.filament.type_name.is_empty();
        let name = match settings.material {
            Material::Tpu if is_renamed => "FLEX",
            Material::PlaCf if is_renamed => "PLA",
            Material::PetgCf if is_renamed => "PETG",
            _ => &ours,
        };
        self.set("filament_type", Value::text(name));
        if let Some(advance) = settings.filament.pressure_advance {
            self.set("pressure_advance", Decimal(advance));
        }
    }

    /// What the other slicers work out from a profile's keys.
    fn derive(&mut self, settings: &Settings) {
        for (alias, name) in ALIASES {
            self.set(alias, self.variable(name).unwrap_or(Value::Nil));
        }
        self.set(
            "is_extruder_used",
            Value::List((0..MOST_FILAMENTS).map(|index| Bool(index == 0)).collect()),
        );
        self.set_all(
            "e_retracted e_restart_extra e_position",
            Value::decimals(&[0.0; MOST_FILAMENTS]),
        );
        self.set("has_tpu_in_first_layer", Bool(settings.material == Material::Tpu));

        // Bambu's firmware takes -1 for "the hotend that is fitted".
        let is_bambu = self.is_bambu();
        self.set_all(
            "current_hotend initial_no_support_hotend",
            Whole(if is_bambu { -1 } else { 0 }),
        );

        // These list what each nozzle starts with, by its place on the machine. The first is used.
        let nozzle = usize::from(self.number("physical_extruder_map") == 1.0);
        let by_nozzle = |own: i64| {
            Value::List((0..2).map(|index| Whole(if index == nozzle { own } else { -1 })).collect())
        };
        self.set_all(
            "first_tools first_filaments first_non_support_tools first_non_support_filaments",
            by_nozzle(0),
        );
        self.set("first_non_support_hotend", by_nozzle(if is_bambu { -1 } else { 0 }));
        self.set_all(
            "most_used_physical_extruder_id curr_physical_extruder_id",
            Whole(nozzle as i64),
        );
        self.set("version", Value::text(env!("CARGO_PKG_VERSION")));

        let exhaust = self.number("during_print_exhaust_fan_speed");
        self.set("during_print_exhaust_fan_speed_num", Whole((exhaust / 100.0 * 255.0) as i64));

        // Unless the profile says otherwise, old filament is flushed as hot and fast as it allows.
        let stated_or = |name: &str, usual: f64| {
            Some(self.number(name)).filter(|&own| own > 0.0).unwrap_or(usual)
        };
        let hottest =
            self.number("nozzle_temperature_range_high").max(settings.temperature.nozzle.into());
        let flush_temperature = stated_or("filament_flush_temp", hottest);
        let flush_flow = stated_or("filament_flush_volumetric_speed", settings.filament.max_flow);
        self.set("flush_temperatures", Whole(flush_temperature as i64));
        self.set("flush_volumetric_speeds", Decimal(flush_flow));
    }
}
