//! Fits a maker's code into a file: its finished blocks go in, and the start, the end and each
//! layer's insertions come out.
//!
//! That code was written for a slicer that adds little round it. So each block is looked at first,
//! and gets only what it lacks: heat before it, a wait after it, a lift, a park, heaters off.

use super::insertion::{Insertion, LayerCode};
use super::moves::MoveWriter;
use super::target::Target;
use super::{advance, firmware};
use crate::gcode::template::{Blocks, LayerBlocks, Runner};
use crate::gcode::text::Text;
use crate::message::Result;
use crate::scene::Bed;
use crate::scene::route::Router;
use crate::settings::{Flavour, Language, PauseKind};
use crate::toolpath::custom_code::{Effects, last_value};
use crate::toolpath::finish::count_standby_moves;
use crate::toolpath::{Layer, Move, MoveKind, Role};
use glam::Vec3Swizzles;
use std::sync::Arc;

/// In mm. Less filament than this is not worth a move.
const SMALLEST_FEED: f32 = 1e-3;

/// What the profile says of the code's surroundings.
pub struct Fitter<'a> {
    target: &'a Target<'a>,
    router: Arc<Router>,
    /// The code was written for absolute E.
    is_absolute: bool,
    /// Its slicer adds the heating that the start code lacks.
    adds_heating: bool,
    /// Its slicer heats the chamber.
    heats_chamber: bool,
    /// The speeds in percent at which its slicer runs the exhaust fan, if it does.
    exhaust_while_printing: Option<f64>,
    exhaust_afterwards: Option<f64>,
}

impl<'a> Fitter<'a> {
    pub fn new(runner: &Runner, target: &'a Target<'a>) -> Self {
        let is_asked_for = runner.is_on("activate_chamber_temp_control")
            && runner.is_on("support_chamber_temp_control");
        let has_heater = target.settings.printer.max_chamber_temperature.map(|highest| highest > 0);
        let heats_chamber =
            has_heater.unwrap_or(is_asked_for) && target.settings.temperature.chamber > 0;
        let filters_air = target.settings.gcode.language == Language::Orca
            && runner.is_on("activate_air_filtration")
            && runner.is_on("support_air_filtration");
        let exhaust = |switch: &str, speed: &str| {
            runner.numbers(speed).first().copied().filter(|_| filters_air && runner.is_on(switch))
        };
        Self {
            target,
            router: Router::of(Bed::of(&target.settings.printer)).into(),
            is_absolute: !runner.is_on("use_relative_e_distances"),
            adds_heating: runner.is_on("autoemit_temperature_commands"),
            heats_chamber,
            exhaust_while_printing: exhaust(
                "activate_air_filtration_during_print",
                "during_print_exhaust_fan_speed",
            ),
            exhaust_afterwards: exhaust(
                "activate_air_filtration_on_completion",
                "complete_print_exhaust_fan_speed",
            ),
        }
    }

    fn effects_of(&self, code: &str) -> Effects {
        Effects::of(code, &self.target.settings.temperature)
    }

    /// Writes a block in the mode of extrusion that it expects. Returns whether that is not ours.
    fn write_block(&self, text: &mut Text, code: &str, effects: &Effects) -> bool {
        let changes_mode = self.is_absolute && effects.feeds;
        if changes_mode {
            text.lines_of("M82\nG92 E0");
        }
        text.lines_of(code);
        changes_mode
    }

    /// All before the first layer.
    pub fn start(&self, blocks: &Blocks, lead_in: &[Move]) -> Text {
        let effects = self.effects_of(&blocks.start);
        let temperature = self.target.settings.temperature.first_layer_nozzle;
        let mut moves: Vec<Move> =
            lead_in.iter().map(|&step| Move { temperature, ..step }).collect();
        let mut writer =
            MoveWriter::after(Move { temperature, ..Move::default() }, moves.len(), self.target);
        writer.set_role(Role::Custom);
        firmware::set_modes(&mut writer.text, self.target);
        firmware::reset(&mut writer.text, self.target);
        self.add_heating(&mut writer.text, &effects);
        self.write_block(&mut writer.text, &blocks.start, &effects);
        firmware::set_modes(&mut writer.text, self.target);
        writer.text.line("G92 E0");
        advance::write(&mut writer.text, &blocks.start, &blocks.filament_start, self.target);
        set_exhaust(&mut writer.text, self.exhaust_while_printing, &blocks.start);
        writer.forget_state();

        // A cold nozzle is heated off the bed: over our priming line, or else before it nears the
        // print.
        let is_hot = effects.nozzle_is_ready && effects.nozzle_target == Some(temperature.into());
        let has_priming_line = moves.iter().any(|step| step.kind == MoveKind::Bead);
        let cold_count = match (is_hot, has_priming_line) {
            (true, _) => 0,
            (false, true) => count_standby_moves(&moves),
            (false, false) => moves.len().min(1),
        };
        if !has_priming_line {
            self.retract_early(&mut moves, cold_count, blocks.retracted as f32);
        }
        let (cold, hot) = moves.split_at_mut(cold_count);
        writer.moves(cold);
        if !is_hot {
            writer.wait_for_temperature(temperature);
        }
        writer.moves(hot);
        writer.text
    }

    /// The heating that the start code neither does nor hands to a macro.
    fn add_heating(&self, text: &mut Text, effects: &Effects) {
        let temperature = &self.target.settings.temperature;
        if self.adds_heating && !effects.sets_bed {
            firmware::wait_for_bed(text, temperature.first_layer_bed, self.target);
        }
        if self.heats_chamber && !effects.sets_chamber {
            text.word("M191 S", temperature.chamber, 0).end();
        }
        if self.adds_heating && effects.extrudes_cold {
            firmware::wait_for_nozzle(text, temperature.first_layer_nozzle, self.target);
        } else if self.adds_heating && !effects.sets_nozzle {
            firmware::set_nozzle(text, temperature.first_layer_nozzle, self.target);
        }
    }

    /// The maker's code has filled the nozzle, so the lead-in's retraction moves up to `index`,
    /// before the travel to the print. It is shorter by what that code has `retracted` already.
    fn retract_early(&self, moves: &mut Vec<Move>, index: usize, retracted: f32) {
        let filament = retracted + moves.iter().map(|step| step.filament).sum::<f32>();
        moves.retain(|step| step.kind != MoveKind::Retract);
        let Some(&next) = moves.get(index).filter(|_| filament.abs() > SMALLEST_FEED) else {
            return;
        };
        let to = moves[..index].last().map(|step| step.to).unwrap_or_default();
        let kind = if filament < 0.0 { MoveKind::Retract } else { MoveKind::Unretract };
        let speed = self.target.settings.retraction.speed as f32;
        moves.insert(index, Move { to, kind, filament, speed, ..next });
    }

    /// The insertions of one layer, which follows the move `before`.
    pub fn layer(&self, blocks: &LayerBlocks, layer: &Layer, before: Move) -> Result<LayerCode> {
        let risen = Move { to: before.to.with_z(layer.z), ..before };
        let to_parking = &layer.moves[..layer.detour.map_or(0, |detour| detour.parked_after)];
        let parked = *to_parking.last().unwrap_or(&before);
        Ok(LayerCode {
            before: self.insertion(&blocks.before, before)?,
            after: self.insertion(&blocks.after, risen)?,
            pause: blocks.pause.as_deref().map(|code| self.pause(code, parked)).transpose()?,
        })
    }

    fn insertion(&self, code: &str, at: Move) -> Result<Insertion> {
        let effects = self.effects_of(code);
        let mut text = Text::default();
        if self.write_block(&mut text, code, &effects) || effects.sets_modes {
            firmware::set_modes(&mut text, self.target);
        }
        Insertion::new(text, &effects, at, self.router.clone(), self.target)
    }

    fn pause(&self, code: &str, at: Move) -> Result<Insertion> {
        let effects = self.effects_of(code);
        let mut text = Text::default();
        self.write_block(&mut text, code, &effects);
        // Some of Orca's presets for Prusa's printers have Bambu's pause, which they run past.
        if code.trim() == "M400 U1" && self.target.flavour() == Flavour::Prusa {
            firmware::stop(&mut text, PauseKind::Pause, self.target);
        }
        // The user, or a macro, may have changed them.
        firmware::set_modes(&mut text, self.target);
        Insertion::new(text, &effects, at, self.router.clone(), self.target)
    }

    /// All after the last layer, which ends with the move `before`.
    pub fn end(&self, blocks: &Blocks, lead_out: &mut [Move], before: Move) -> Text {
        let effects = self.effects_of(&blocks.end);
        // The lead-out retracts, lifts and parks. Code that goes to 1 mm above the print would
        // bring a lifted nozzle down again.
        let is_left_to_code = |step: &Move| {
            let lifts = step.to.z != before.to.z;
            let parks = step.to.xy() != before.to.xy();
            lifts && (effects.moves_in_z || effects.calls_macro) || parks && effects.moves_across
        };
        let count = lead_out.iter().position(is_left_to_code).unwrap_or(lead_out.len());
        let mut writer = MoveWriter::after(before, count, self.target);
        writer.set_role(Role::Custom);
        firmware::begin_run(&mut writer.text, self.target);
        writer.moves(&mut lead_out[..count]);

        // The fan goes off first, because the code may run it on to cool the nozzle.
        let mut text = writer.text;
        firmware::stop_fans(&mut text, &before, self.target);
        self.write_block(&mut text, &blocks.end, &effects);
        if effects.nozzle_target != Some(0.0) {
            firmware::set_nozzle(&mut text, 0, self.target);
        }
        if effects.bed_target != Some(0.0) {
            firmware::set_bed(&mut text, 0, self.target);
        }
        if self.heats_chamber && effects.chamber_target != Some(0.0) {
            text.line("M141 S0");
        }
        set_exhaust(&mut text, self.exhaust_afterwards, &blocks.end);
        text
    }
}

/// Runs the exhaust fan at a percentage, unless the code before has left it so.
fn set_exhaust(text: &mut Text, percent: Option<f64>, code: &str) {
    let Some(percent) = percent else { return };
    let speed = (percent.clamp(0.0, 100.0) / 100.0 * 255.0).floor();
    if last_value(code, &[("M106 P3", "S")]) != Some(speed) {
        text.word("M106 P3 S", speed, 0).end();
    }
}
