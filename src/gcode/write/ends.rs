//! The start and the end of a print: the user's code, round the moves of the lead-in and the lead-out.

use super::writer::Writer;
use super::{Target, firmware, header};
use crate::gcode::read::replay;
use crate::gcode::words::Text;
use crate::geometry::Bounds;
use crate::message::Result;
use crate::settings::{Facts, Flavour, Process, expand};
use crate::toolpath::{Move, MoveKind, Role, Toolpath, estimate_times, with_starts};
use glam::Vec3Swizzles;

/// Warm enough to soften a blob before the nozzle nears the bed, and too cool to ooze.
const STANDBY_TEMPERATURE: u16 = 150;

/// Returns the text before the first layer and the text after the last.
pub fn write(toolpath: &mut Toolpath, target: &Target) -> Result<(Text, Text)> {
    let (start, end) = target.settings.start_and_end();
    let facts = facts(toolpath, [start, end]);
    let start_code = expand(start, "gcode.start", target.settings, &facts)?;
    let end_code = expand(end, "gcode.end", target.settings, &facts)?;

    let before_end = toolpath.runs_mut().last().map(|(before, _)| *before).unwrap_or_default();
    let opening = opening(&mut toolpath.lead_in, &start_code, heats_bed(start), target);
    let closing = closing(&mut toolpath.lead_out, before_end, &end_code, target);
    if target.rotary.is_none() {
        // The user's code may move and purge. Running it puts that into the preview and the totals.
        let description = [&header::description(target).bytes[..], &opening.bytes].concat();
        toolpath.lead_in = replay(&opening.bytes, None, &description)?;
        toolpath.lead_out = replay(&closing.bytes, Some(before_end), &description)?;
    }
    Ok((opening, closing))
}

/// Works out only what the code asks for.
fn facts(toolpath: &mut Toolpath, codes: [&str; 2]) -> Facts {
    let asks = |word: &str| codes.iter().any(|code| code.contains(word));
    let mut facts = Facts { layers: toolpath.layers.len(), ..Facts::default() };
    if asks("seconds") {
        estimate_times(toolpath);
        facts.seconds = toolpath.runs().flatten().map(|step| f64::from(step.seconds)).sum();
    }
    if ["minX", "minY", "maxX", "maxY", "maxZ"].into_iter().any(asks) {
        let start = toolpath.lead_in.last().map(|step| step.to).unwrap_or_default();
        let moves = with_starts(start, toolpath.layers.iter().flat_map(|layer| &layer.moves));
        let beads = moves.filter(|(_, step)| step.kind == MoveKind::Bead);
        let Bounds { min, max } = Bounds::of(beads.flat_map(|(from, bead)| {
            let (from, to, reach) = (from.xy(), bead.to.xy(), bead.width / 2.0);
            [(from.min(to) - reach).as_dvec2(), (from.max(to) + reach).as_dvec2()]
        }));
        let top = toolpath.layers.iter().map(|layer| layer.z).fold(0.0, f32::max);
        (facts.min, facts.max) = (min, max.extend(top.into()));
    }
    facts
}

/// Whether start code has a command for the bed, or hands its temperature to a macro.
fn heats_bed(start: &str) -> bool {
    let mut commands = start.lines().map(|line| line.split(';').next().unwrap_or(line).to_uppercase());
    commands.any(|command| ["M140", "M190", "BED}", "BED=", "BED_TEMP"].iter().any(|word| command.contains(word)))
}

fn opening(moves: &mut [Move], code: &str, code_heats_bed: bool, target: &Target) -> Text {
    let temperature = if target.melts_filament() { STANDBY_TEMPERATURE } else { 0 };
    let mut writer = Writer::after(Move { temperature, ..Move::default() }, moves.len(), target);
    writer.set_role(Role::Custom);
    let text = &mut writer.text;
    firmware::set_modes(text, target);
    firmware::reset(text, target);
    if let Some((drive, rotary)) = target.rotary {
        firmware::set_nozzle(text, STANDBY_TEMPERATURE, target);
        drive.start(text, rotary);
    } else {
        match target.settings.printer.process {
            Process::Paste => firmware::allow_cold_extrusion(text, target),
            Process::Filament if !code_heats_bed => heat_bed(text, target),
            _ => {}
        }
        text.lines_of(code);
        firmware::set_modes(text, target);
        match &target.laser {
            Some(laser) => laser.switch(text, false),
            None => text.line("G92 E0"),
        }
        writer.forget_state();
    }
    if target.melts_filament() {
        heat_on_the_way(&mut writer, moves, target);
    } else {
        writer.moves(moves);
    }
    target.laser.iter().for_each(|laser| laser.start_streams(&mut writer.text));
    writer.text
}

fn heat_bed(text: &mut Text, target: &Target) {
    let temperature = target.settings.temperature.first_layer_bed;
    if temperature > 0 {
        firmware::set_bed(text, temperature, target);
        if target.flavour() != Flavour::MakerBot {
            text.word("M190 S", temperature, 0).end();
        }
    }
}

/// The nozzle heats where its ooze does no harm: lifted, over the start of the priming line.
fn heat_on_the_way(writer: &mut Writer, moves: &mut [Move], target: &Target) {
    let lifted = moves.first().map(|lift| lift.to.z);
    let is_approach = |step: &&Move| step.filament == 0.0 && Some(step.to.z) == lifted;
    let (approach, rest) = moves.split_at_mut(moves.iter().take(2).take_while(is_approach).count());
    approach.iter_mut().for_each(|step| step.temperature = STANDBY_TEMPERATURE);
    let (lift, crossing) = approach.split_at_mut(approach.len().min(1));
    writer.moves(lift);
    if target.rotary.is_some() {
        writer.text.line("G28 Y");
    }
    writer.moves(crossing);
    writer.last.temperature = target.settings.temperature.first_layer_nozzle;
    firmware::wait_for_nozzle(&mut writer.text, writer.last.temperature, target);
    writer.moves(rest);
}

fn closing(moves: &mut [Move], before: Move, code: &str, target: &Target) -> Text {
    let mut writer = Writer::after(before, moves.len(), target);
    writer.set_role(Role::Custom);
    firmware::begin_run(&mut writer.text, target);
    target.laser.iter().for_each(|laser| laser.stop_streams(&mut writer.text));
    writer.moves(moves);
    let mut text = writer.text;
    if target.rotary.is_none() {
        text.lines_of(code);
    }
    if target.melts_filament() {
        firmware::set_nozzle(&mut text, 0, target);
        firmware::set_fan(&mut text, 0, target);
        match target.rotary {
            Some((drive, _)) => drive.end(&mut text),
            None => firmware::set_bed(&mut text, 0, target),
        }
    }
    text
}
