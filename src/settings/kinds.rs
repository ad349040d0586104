//! What each kind of settings tells the resolver: the data files that it names, its conflicts, and
//! which of its settings belong to the printer or to the filament.
//!
//! In a table of owners the longest path that fits a setting counts, and what is in no row is a
//! choice for the job. A new setting thus belongs to whatever its group does.

use super::decode::DecodeSettings;
use super::layers::SettingsLayer::{self, Filament, Job, Printer};
use super::placement::Placement;
use super::resolve::{Declared, Resolve};
use super::resolver::Source;
use super::sleeve::SleeveSettings;
use super::slice::Settings;
use super::volume::VolumeKeys;
use crate::message::{Error, Result};
use serde_json::Value;

impl Declared for Settings {
    const OWNERS: &[(&str, SettingsLayer)] = &[
        ("machine", Printer),
        ("printer", Printer),
        ("head", Printer),
        // The nozzle decides the width, and the frame and the extruder what speeds are safe.
        ("lineWidth", Printer),
        ("firstLayerLineWidth", Printer),
        ("width", Printer),
        ("speed", Printer),
        ("bridges.speed", Printer),
        ("acceleration", Printer),
        ("motion", Printer),
        ("retraction", Printer),
        ("travel.wipe", Printer),
        ("filament.diameter", Printer),
        ("gcode", Printer),
        ("gcode.pauses", Job),
        ("gcode.filamentStart", Filament),
        ("gcode.filamentEnd", Filament),
        ("gcode.filamentVariables", Filament),
        ("material", Filament),
        ("filament", Filament),
        ("temperature", Filament),
        ("cooling", Filament),
        ("bridges.fan", Filament),
        ("bridges.overhangFan", Filament),
        ("bridges.fanThreshold", Filament),
        // Exposures depend on the machine's light.
        ("resin", Printer),
        ("resin.supports", Job),
        ("resin.hollow", Job),
        ("resin.cells", Job),
        ("powder.beamCompensation", Printer),
        ("powder.scanSpeed", Printer),
        ("powder.jumpSpeed", Printer),
        ("powder.recoatTime", Printer),
        ("powder.format", Printer),
        ("deposition.power", Printer),
        ("deposition.settleTime", Printer),
        ("deposition.shieldTime", Printer),
        ("deposition.laserOn", Printer),
        ("deposition.laserOff", Printer),
        ("deposition.powderOn", Printer),
        ("deposition.powderOff", Printer),
        ("deposition.gasOn", Printer),
        ("deposition.gasOff", Printer),
        ("deposition.dwell", Printer),
        ("paste", Printer),
        ("paste.density", Job),
        ("paste.longestLink", Job),
    ];

    fn named_presets(&self) -> Vec<Source> {
        let machine = self.machine_preset();
        let process = machine["printer"]["process"].as_str();
        let takes_filament = process.is_none_or(|process| process == "filament");
        let mut presets = vec![Source::preset(Printer, machine)];
        if takes_filament {
            presets.push(Source::preset(Filament, self.material.preset()));
        }
        if let Some(code) = self.code_preset() {
            presets.push(Source::preset(Printer, code));
        }
        presets
    }

    fn conflicts(&self) -> Result<()> {
        self.find_conflict()
    }
}

impl Declared for SleeveSettings {
    const OWNERS: &[(&str, SettingsLayer)] = &[
        ("machine", Printer),
        ("printer", Printer),
        ("rotary", Printer),
        ("speed", Printer),
        ("retraction", Printer),
        ("filament.diameter", Printer),
        ("material", Filament),
        ("filament", Filament),
        ("temperature", Filament),
        ("cooling", Filament),
    ];

    fn named_presets(&self) -> Vec<Source> {
        let machine = Source::preset(Printer, self.machine.preset());
        vec![machine, Source::preset(Filament, self.material.preset())]
    }

    fn conflicts(&self) -> Result<()> {
        self.find_conflict()
    }
}

impl Declared for DecodeSettings {}

impl Declared for Placement {}

impl Declared for VolumeKeys {}

/// `Resolve` has the same answers, as plain JSON and in English.
macro_rules! resolve_as_declared {
    ($($kind:ident)*) => {$(
        impl Resolve for $kind {
            fn presets(&self) -> Vec<Value> {
                self.named_presets().into_iter().map(|preset| preset.keys).collect()
            }

            fn check_conflicts(&self) -> Result<(), Error> {
                Ok(self.conflicts()?)
            }
        }
    )*};
}

resolve_as_declared!(Settings SleeveSettings DecodeSettings Placement VolumeKeys);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::settings::tree::{find, to_json};

    #[test]
    fn every_owned_path_names_a_setting_or_a_group() {
        fn check<S: Declared + Resolve>() {
            let defaults = to_json(&S::default());
            for (path, _) in S::OWNERS {
                assert!(find(&defaults, path).is_some(), "{path}");
            }
        }
        check::<Settings>();
        check::<SleeveSettings>();
    }
}
