//! Settings that follow others unless they are stated: a stack goes in, and gains their values.
//!
//! Defaults and data files are made for one nozzle, one extruder and one firmware. Where the user
//! has another, what they did not state is fitted to it. What they did state holds as it is.
//! The values may be unchecked, so one of the wrong type is simply not followed.

use super::layers::SettingsLayer::{Filament, Nozzle, Printer};
use super::resolver::Stack;
use crate::io::text::rounded;
use serde_json::Value;

/// A thicker layer than this many nozzles is not pressed onto the one below.
const THICKEST_LAYER: f64 = 0.75;
/// The ends of the ranges of `lineWidth` and `retraction.length`, in mm.
const WIDEST_LINE: f64 = 10.0;
const LONGEST_RETRACTION: f64 = 15.0;
/// In mm. Only an extruder with a Bowden tube needs as much.
const BOWDEN_RETRACTION: f64 = 3.0;
/// In mm. Soft filament on a direct extruder may need so much more than PLA.
const MOST_ADDED_RETRACTION: f64 = 2.0;

pub(super) fn add_followers(mut stack: Stack) -> Stack {
    follow_nozzle(&mut stack);
    follow_filament(&mut stack);
    follow_build_plate(&mut stack);
    // One speed that is asked for must not be joined by the material's curve.
    if stack.is_stated("cooling.fan") && stack.stock("cooling.maxFan").is_number() {
        stack.derive_unless_stated(Filament, "cooling.maxFan", Value::Null);
    }
    // A printer that was given another firmware has been tuned by its owner.
    let has_other_firmware = stack.value("gcode.flavour") != stack.stock("gcode.flavour");
    if has_other_firmware && stack.stock("printer.pressureAdvance").is_number() {
        stack.derive_unless_stated(Printer, "printer.pressureAdvance", Value::Null);
    }
    stack
}

/// Lines keep their proportion to the nozzle, and so do layers that would be too thick for it.
fn follow_nozzle(stack: &mut Stack) -> Option<()> {
    let nozzle = stack.value("printer.nozzle").as_f64()?;
    let scale = nozzle / stack.stock("printer.nozzle").as_f64()?;
    // A sleeve's printer has no process. A laser's track does not come from its nozzle's opening.
    let process = stack.value("printer.process").as_str().unwrap_or("filament");
    if scale == 1.0 || scale <= 0.0 || !["filament", "paste"].contains(&process) {
        return None;
    }
    let width = (stack.stock("lineWidth").as_f64()? * scale).min(WIDEST_LINE);
    stack.derive_unless_stated(Nozzle, "lineWidth", rounded(width).into());
    for path in ["layerHeight", "firstLayerHeight"] {
        if let Some(height) = stack.stock(path).as_f64()
            && height > THICKEST_LAYER * nozzle
        {
            stack.derive_unless_stated(Nozzle, path, rounded(height * scale).into());
        }
    }
    Some(())
}

/// A filament is imported with the bed temperatures of its first plate. Unless they have been
/// changed since, they are those of the plate in use.
fn follow_build_plate(stack: &mut Stack) -> Option<()> {
    const PLATES: &str = "temperature.plates";
    let plates =
        stack.value(PLATES).as_array().filter(|_| stack.value("gcode.language") == "orca")?;
    let first = plates.first()?.clone();
    let in_use = plates.iter().find(|entry| entry["plate"] == *stack.value("gcode.buildPlate"));
    let in_use = in_use?.clone();
    for (key, path) in [("bed", "temperature.bed"), ("firstLayerBed", "temperature.firstLayerBed")]
    {
        let is_untouched =
            *stack.value(path) == first[key] && stack.origin(path) <= stack.origin(PLATES);
        if is_untouched && in_use[key].is_number() && in_use[key] != first[key] {
            stack.derive(stack.origin(PLATES)?, path, in_use[key].clone());
        }
    }
    Some(())
}

/// The filament's own retraction if it suits the extruder, and else what it adds to the stock one.
fn follow_filament(stack: &mut Stack) -> Option<()> {
    const LENGTH: &str = "retraction.length";
    let printers = stack.value(LENGTH).as_f64().filter(|&length| length > 0.0)?;
    let is_overruled =
        stack.is_stated(LENGTH) && stack.origin(LENGTH) >= stack.origin("filament.retraction");
    if let Some(own) = stack.value("filament.retraction").as_f64()
        && suits_extruder(own, printers)
        && !is_overruled
    {
        let layer = stack.origin("filament.retraction")?.max(Filament);
        stack.derive(layer, LENGTH, own.into());
        return Some(());
    }
    let extra = stack.value("filament.extraRetraction").as_f64().filter(|&extra| extra > 0.0)?;
    let length = rounded(printers + extra).min(LONGEST_RETRACTION);
    stack.derive_unless_stated(Printer, LENGTH, length.into());
    Some(())
}

/// A direct extruder's length does not even take up the slack of a Bowden tube, and a Bowden's
/// pulls the melt into a direct extruder's cold end, where it jams.
fn suits_extruder(own: f64, printers: f64) -> bool {
    if printers >= BOWDEN_RETRACTION {
        own == 0.0 || own >= printers / 2.0
    } else {
        own <= printers + MOST_ADDED_RETRACTION
    }
}
