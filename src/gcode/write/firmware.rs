//! The commands that differ from one firmware to the next.
//!
//! Each function appends to a text what the target's flavour needs for one purpose, which may be
//! nothing. A new flavour is a new arm here, and in `header` and `labels`.

use super::target::Target;
use crate::gcode::text::Text;
use crate::settings::{Flavour, KlipperLimit, Language, PauseKind};
use crate::toolpath::Move;

/// Whether the machine takes RepRap's usual commands for extrusion, overrides and acceleration.
fn has_usual_commands(target: &Target) -> bool {
    !target.is_makerbot() && target.laser.is_none()
}

/// The units and modes that all our moves assume.
pub fn set_modes(text: &mut Text, target: &Target) {
    text.line("G21 ; millimetres");
    text.line("G90 ; absolute positions");
    if has_usual_commands(target) {
        text.line("M83 ; relative extrusion");
    }
}

/// Undoes what the last print may have left behind.
pub fn reset(text: &mut Text, target: &Target) {
    if has_usual_commands(target) {
        text.line("M220 S100 ; undo a speed override");
        text.line("M221 S100 ; undo a flow override");
    } else {
        set_depositing(text, false, target);
    }
    set_fan(text, 0, target);
    if target.flavour() == Flavour::RepRap {
        text.line("T0");
    }
    #[cfg(not(core_only))]
    super::limits::send(text, &target.settings);
}

/// For paste. Klipper has no command for it: its `min_extrude_temp` must be 0.
pub fn allow_cold_extrusion(text: &mut Text, target: &Target) {
    match target.flavour() {
        Flavour::Marlin | Flavour::RepRap => text.line("M302 P1 ; extrude cold"),
        Flavour::Prusa => text.line("M302 S0 ; extrude cold"),
        Flavour::Klipper | Flavour::MakerBot => {}
    }
}

/// Starts heating the nozzle, and goes on at once.
pub fn set_nozzle(text: &mut Text, temperature: u16, target: &Target) {
    text.word("M104 S", temperature, 0).line(if target.is_makerbot() { " T0" } else { "" });
}

/// Heats the nozzle, and waits for it.
pub fn wait_for_nozzle(text: &mut Text, temperature: u16, target: &Target) {
    set_nozzle(text, temperature, target);
    match target.flavour() {
        Flavour::MakerBot => text.line("M6 T0 ; wait for the heaters"),
        _ => text.word("M109 S", temperature, 0).end(),
    }
}

/// Starts heating the bed, and goes on at once.
pub fn set_bed(text: &mut Text, temperature: u16, target: &Target) {
    match target.flavour() {
        Flavour::MakerBot => text.word("M109 S", temperature, 0).line(" T0 ; the platform"),
        _ => text.word("M140 S", temperature, 0).end(),
    }
}

/// Heats the bed and waits for it. A MakerBot waits later, for all its heaters at once.
pub fn wait_for_bed(text: &mut Text, temperature: u16, target: &Target) {
    if temperature > 0 {
        set_bed(text, temperature, target);
        if !target.is_makerbot() {
            text.word("M190 S", temperature, 0).end();
        }
    }
}

/// `fan` is from 0 to 255.
pub fn set_fan(text: &mut Text, fan: u8, target: &Target) {
    if !target.melts_filament() {
        return;
    }
    match (target.flavour(), fan) {
        // It takes S1 for full speed, and has deprecated M107.
        (Flavour::RepRap, _) => text.word("M106 S", f64::from(fan) / 255.0, 3).end(),
        // As Orca writes it. On a printer with several fans, M107 may be a macro for all of them.
        (_, 0) if target.settings.gcode.language == Language::Orca => text.line("M106 S0"),
        (_, 0) => text.line("M107"),
        (Flavour::MakerBot, _) => text.line("M106"),
        _ => text.word("M106 S", fan, 0).end(),
    }
}

/// `fan` is from 0 to 255.
pub fn set_auxiliary_fan(text: &mut Text, fan: u8, target: &Target) {
    match target.flavour() {
        _ if !target.melts_filament() => {}
        Flavour::MakerBot => {}
        Flavour::RepRap => text.word("M106 P2 S", f64::from(fan) / 255.0, 3).end(),
        _ => text.word("M106 P2 S", fan, 0).end(),
    }
}

/// At the end of a print, whose last move is `last`.
pub fn stop_fans(text: &mut Text, last: &Move, target: &Target) {
    set_fan(text, 0, target);
    if last.auxiliary_fan > 0 {
        set_auxiliary_fan(text, 0, target);
    }
}

/// In mm/s², for beads and travels alike.
pub fn set_acceleration(text: &mut Text, acceleration: u16, target: &Target) {
    let is_sent =
        has_usual_commands(target) && target.klipper_limit != Some(KlipperLimit::LeftAlone);
    match target.flavour() {
        // Only for the time estimate of whoever reads the file.
        _ if !is_sent => text.word(";ACCELERATION:", acceleration, 0).end(),
        Flavour::Klipper => text.word("SET_VELOCITY_LIMIT ACCEL=", acceleration, 0).end(),
        _ => text.word("M204 P", acceleration, 0).word(" T", acceleration, 0).end(),
    }
}

/// Leaves Klipper's limit as it was found, whatever the print and the end code have set.
pub fn restore_acceleration(text: &mut Text, target: &Target) {
    if let Some(KlipperLimit::Known(limit)) = target.klipper_limit {
        text.word("SET_VELOCITY_LIMIT ACCEL=", limit, 3).end();
    }
}

/// Switches a laser, or a MakerBot's extruder, before and after beads that follow one another.
pub fn set_depositing(text: &mut Text, on: bool, target: &Target) {
    if let Some(laser) = &target.laser {
        laser.switch(text, on);
    } else if target.is_makerbot() {
        text.line(if on { "M101" } else { "M103" });
    }
}

/// Absolute E counts from the start of each run.
pub fn begin_run(text: &mut Text, target: &Target) {
    if target.is_makerbot() {
        text.line("G92 E0");
    }
}

/// What the layer with this index starts with. The second of each pass has the bed's lasting
/// temperature.
pub fn begin_layer(text: &mut Text, index: usize, pass_start: usize, target: &Target) {
    begin_run(text, target);
    let temperature = &target.settings.temperature;
    if index == pass_start + 1
        && target.melts_filament()
        && temperature.bed != temperature.first_layer_bed
    {
        set_bed(text, temperature.bed, target);
    }
    if target.flavour() == Flavour::Klipper && target.settings.gcode.progress {
        text.word("SET_PRINT_STATS_INFO CURRENT_LAYER=", index as f64 + 1.0, 0).end();
    }
}

/// Waits for the first layer's temperatures again, after an object whose last move was `before`.
pub fn reheat(text: &mut Text, before: &Move, target: &Target) {
    let temperature = &target.settings.temperature;
    match temperature.first_layer_bed {
        first if first == temperature.bed => {}
        0 => set_bed(text, 0, target),
        first => wait_for_bed(text, first, target),
    }
    if before.temperature != temperature.first_layer_nozzle {
        wait_for_nozzle(text, temperature.first_layer_nozzle, target);
    }
}

/// Paste gets a plain pause: M600 heats, and pulls back the length of a Bowden tube.
fn changes_filament(kind: PauseKind, target: &Target) -> bool {
    kind == PauseKind::FilamentChange && target.melts_filament()
}

/// The comment by which viewers know a pause.
pub fn mark_pause(text: &mut Text, kind: PauseKind, target: &Target) {
    text.line(if changes_filament(kind, target) { ";COLOR_CHANGE" } else { ";PAUSE_PRINT" });
}

/// Waits for the user, with the nozzle parked.
pub fn pause(text: &mut Text, kind: PauseKind, target: &Target) {
    if let Some(laser) = &target.laser {
        return laser.pause(text);
    }
    match target.settings.pause_code(kind) {
        Some((_, code)) if target.melts_filament() => text.lines_of(code),
        _ => stop(text, kind, target),
    }
    // The user, or a macro, may have changed them.
    set_modes(text, target);
}

/// The command that makes a printer wait.
pub fn stop(text: &mut Text, kind: PauseKind, target: &Target) {
    text.lines_of(match (target.flavour(), changes_filament(kind, target)) {
        // M600 is not Klipper's own. Where no macro has that name, the print would run on.
        (Flavour::Klipper, true) => "M117 Change the filament\nPAUSE",
        (Flavour::Klipper, false) => "PAUSE",
        (Flavour::MakerBot, true) => "M1 (Change the filament, then go on)",
        (Flavour::MakerBot, false) => "M1 (Paused)",
        (_, true) => "M600",
        (Flavour::Prusa, false) => "M601",
        (Flavour::RepRap, false) => "M226",
        (Flavour::Marlin, false) => {
            "M84 S0 ; the motors hold, however long the pause\nM0\nM84 S120"
        }
    });
}
