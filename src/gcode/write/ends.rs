//! The start and the end of a print: the user's code, round the lead-in and the lead-out.
//!
//! That code may move and purge. So the finished text is run through the reader, and its moves
//! replace the planned lead-in and lead-out, which puts them into the preview and the totals.

use super::insertion::{LayerCode, end_of};
use super::makers_code::Fitter;
use super::moves::MoveWriter;
use super::target::Target;
use super::{advance, chamber, cross_section, finished, firmware, header, messages};
use crate::gcode::read::replay;
use crate::gcode::template::Runner;
use crate::gcode::text::Text;
use crate::geometry::Bounds;
use crate::message::{Message, Result, whole_engine};
use crate::scene::Bed;
use crate::scene::route::Router;
use crate::settings::{Facts, Process, expand};
use crate::toolpath::finish::{STANDBY_TEMPERATURE, count_standby_moves, reroute_approach};
use crate::toolpath::{Move, MoveKind, Role, Toolpath, with_starts};
use glam::{Vec3, Vec3Swizzles};

const START_KEY: &str = "gcode.start";
const END_KEY: &str = "gcode.end";

/// The text before the first layer and the text after the last.
pub struct Ends {
    /// A maker's first lines of the file.
    pub(super) header: Text,
    pub(super) start: Text,
    pub(super) end: Text,
    /// A maker's code for each layer. Without such code it is empty.
    pub(super) layers: Vec<LayerCode>,
}

impl Ends {
    /// The text that the lead-in was read from, and that of the lead-out.
    pub fn texts(&self) -> [&[u8]; 2] {
        [&self.start.bytes, &self.end.bytes]
    }

    /// Adds the time of each layer's code to that layer's first move.
    pub fn add_seconds(&self, toolpath: &mut Toolpath) {
        for (code, layer) in self.layers.iter().zip(&mut toolpath.layers) {
            if let Some(first) = layer.moves.first_mut() {
                first.seconds += code.seconds();
            }
        }
    }

    /// If the user's code mentions `seconds`, the toolpath must be timed.
    #[cfg_attr(core_only, allow(clippy::ptr_arg))]
    pub fn write(
        toolpath: &mut Toolpath,
        target: &Target,
        warnings: &mut Vec<Message>,
    ) -> Result<Self> {
        warnings.extend(cross_section::warning(toolpath, target));
        let facts = facts(toolpath, target);
        let before_end = toolpath.move_before_lead_out();
        let mut ends = if target.settings.has_makers_code() {
            whole_engine!(Self::of_makers_code(toolpath, &facts, target, warnings))?
        } else {
            Self::of_placeholders(toolpath, &facts, target)?
        };
        firmware::restore_acceleration(&mut ends.end, target);

        // A sleeve has no code of the user's.
        if target.rotary.is_none() {
            let description = [&header::description(target).bytes[..], &ends.start.bytes].concat();
            toolpath.lead_in = replay(&ends.start.bytes, None, &description)
                .map_err(|error| error.in_context(messages::in_user_code(START_KEY)))?;
            toolpath.lead_out = replay(&ends.end.bytes, Some(before_end), &description)
                .map_err(|error| error.in_context(messages::in_user_code(END_KEY)))?;
        }
        Ok(ends)
    }

    fn of_placeholders(toolpath: &mut Toolpath, facts: &Facts, target: &Target) -> Result<Self> {
        let (start_template, end_template) = target.settings.start_and_end();
        let start_code = expand(start_template, START_KEY, &target.settings, facts)?;
        let end_code = expand(end_template, END_KEY, &target.settings, facts)?;
        approach_after(&start_code, &mut toolpath.lead_in, target)?;
        let before_end = toolpath.move_before_lead_out();
        Ok(Self {
            header: Text::default(),
            start: write_start(
                &mut toolpath.lead_in,
                &start_code,
                heats_bed(start_template),
                target,
            ),
            end: write_end(&mut toolpath.lead_out, before_end, &end_code, target),
            layers: Vec::new(),
        })
    }

    fn of_makers_code(
        toolpath: &mut Toolpath,
        facts: &Facts,
        target: &Target,
        warnings: &mut Vec<Message>,
    ) -> Result<Self> {
        let mut runner = Runner::new(toolpath, &target.settings, facts, target.part_names)?;
        let blocks = runner.run(toolpath)?;
        finished::check_code(toolpath, &blocks.layers, target)?;
        warnings.extend(advance::warning(&blocks.filament_start, target));
        approach_after(&blocks.start, &mut toolpath.lead_in, target)?;
        let fitter = Fitter::new(&runner, target);
        let before_end = toolpath.move_before_lead_out();
        let mut layers = Vec::new();
        for (index, (before, layer)) in toolpath.layers_mut().into_iter().enumerate() {
            let before = layer.arrival(index).last().copied().unwrap_or(before);
            let code = fitter.layer(&blocks.layers[index], layer, before);
            layers.push(code.map_err(|error| error.in_context(messages::in_layer_code()))?);
        }
        let mut header = Text::default();
        header.lines_of(&blocks.header);
        Ok(Self {
            header,
            start: fitter.start(&blocks, &toolpath.lead_in),
            end: fitter.end(&blocks, &mut toolpath.lead_out, before_end),
            layers,
        })
    }
}

/// Leads the first travel round the excluded areas, from where the start code leaves the nozzle.
#[cfg_attr(core_only, allow(clippy::ptr_arg))]
fn approach_after(code: &str, lead_in: &mut Vec<Move>, target: &Target) -> Result<()> {
    let printer = &target.settings.printer;
    if printer.excluded.is_empty() {
        return Ok(());
    }
    whole_engine!({
        let end = end_of(code.as_bytes(), None, target)
            .map_err(|error| error.in_context(messages::in_user_code(START_KEY)))?;
        let from = end.unwrap_or_default().xy().as_dvec2();
        reroute_approach(lead_in, from, &Router::of(Bed::of(printer)));
        Ok(())
    })
}

/// The values of the placeholders that are no settings. Only those in use are worked out.
fn facts(toolpath: &Toolpath, target: &Target) -> Facts {
    let mut facts = Facts { layers: toolpath.layers.len(), ..Facts::default() };
    if target.user_code_mentions("seconds") {
        facts.seconds = toolpath.runs().flatten().map(|step| f64::from(step.seconds)).sum();
    }
    let box_placeholders = ["minX", "minY", "maxX", "maxY", "maxZ"];
    if box_placeholders.iter().any(|name| target.user_code_mentions(name)) {
        let start = toolpath.lead_in.last().map(|step| step.to).unwrap_or_default();
        let bounds = bead_bounds(start, toolpath.layers.iter().flat_map(|layer| &layer.moves));
        let top = toolpath.layers.iter().map(|layer| layer.z).fold(0.0, f32::max);
        facts.min = bounds.min;
        facts.max = bounds.max.extend(top.into());
    }
    if target.user_code_mentions("probe") {
        let first_layer = toolpath.layers.iter().take(1).flat_map(|layer| &layer.moves);
        let bounds = bead_bounds(Vec3::ZERO, toolpath.lead_in.iter().chain(first_layer));
        facts.probe_corner = bounds.min;
        facts.probe_size = bounds.size();
    }
    facts
}

/// The box round the outer edges of the beads among moves that begin at `start`.
fn bead_bounds<'a>(start: Vec3, moves: impl Iterator<Item = &'a Move>) -> Bounds {
    let beads = with_starts(start, moves).filter(|(_, step)| step.kind == MoveKind::Bead);
    Bounds::of(beads.flat_map(|(from, bead)| {
        let half_width = bead.width / 2.0;
        let low = from.xy().min(bead.to.xy()) - half_width;
        let high = from.xy().max(bead.to.xy()) + half_width;
        [low.as_dvec2(), high.as_dvec2()]
    }))
}

/// Whether start code has a command for the bed, or hands its temperature to a macro.
fn heats_bed(start_template: &str) -> bool {
    const SIGNS: [&str; 5] = ["M140", "M190", "BED}", "BED=", "BED_TEMP"];
    start_template.lines().any(|line| {
        let command = line.split(';').next().unwrap_or(line).to_uppercase();
        SIGNS.iter().any(|sign| command.contains(sign))
    })
}

fn write_start(lead_in: &mut [Move], code: &str, code_heats_bed: bool, target: &Target) -> Text {
    let temperature = if target.melts_filament() { STANDBY_TEMPERATURE } else { 0 };
    let at_rest = Move { temperature, ..Move::default() };
    let mut writer = MoveWriter::after(at_rest, lead_in.len(), target);
    writer.set_role(Role::Custom);
    let text = &mut writer.text;
    firmware::set_modes(text, target);
    firmware::reset(text, target);
    if let Some((drive, rotary)) = target.rotary {
        firmware::set_nozzle(text, STANDBY_TEMPERATURE, target);
        drive.write_start(text, rotary);
    } else {
        match target.settings.printer.process {
            Process::Paste => firmware::allow_cold_extrusion(text, target),
            Process::Filament if !code_heats_bed => {
                firmware::wait_for_bed(text, target.settings.temperature.first_layer_bed, target);
            }
            _ => {}
        }
        text.lines_of(code);
        // The user's code may have left the machine in any state.
        firmware::set_modes(text, target);
        match &target.laser {
            Some(laser) => laser.switch(text, false),
            None => text.line("G92 E0"),
        }
        writer.forget_state();
    }
    if target.melts_filament() {
        chamber::heat(&mut writer.text, code, target);
        advance::write(&mut writer.text, code, "", target);
        write_heated_lead_in(&mut writer, lead_in, target);
    } else {
        writer.moves(lead_in);
    }
    if let Some(laser) = &target.laser {
        laser.start_streams(&mut writer.text);
    }
    writer.text
}

/// The moves at standby temperature, the wait for the nozzle, and the priming line.
fn write_heated_lead_in(writer: &mut MoveWriter, lead_in: &mut [Move], target: &Target) {
    let (approach, priming) = lead_in.split_at_mut(count_standby_moves(lead_in));
    let (lift, travel) = approach.split_at_mut(approach.len().min(1));
    writer.moves(lift);
    // Over a mandrel, Y is homed only once the nozzle is clear of it.
    if target.rotary.is_some() {
        writer.text.line("G28 Y");
    }
    writer.moves(travel);
    writer.wait_for_temperature(target.settings.temperature.first_layer_nozzle);
    writer.moves(priming);
}

fn write_end(lead_out: &mut [Move], before: Move, code: &str, target: &Target) -> Text {
    let mut writer = MoveWriter::after(before, lead_out.len(), target);
    writer.set_role(Role::Custom);
    firmware::begin_run(&mut writer.text, target);
    if let Some(laser) = &target.laser {
        laser.stop_streams(&mut writer.text);
    }
    writer.moves(lead_out);
    let mut text = writer.text;
    if target.rotary.is_none() {
        text.lines_of(code);
    }
    // The heaters go off last, whatever the user's code does.
    if target.melts_filament() {
        firmware::set_nozzle(&mut text, 0, target);
        firmware::stop_fans(&mut text, &before, target);
        match target.rotary {
            Some((drive, _)) => drive.write_end(&mut text),
            None => firmware::set_bed(&mut text, 0, target),
        }
        chamber::turn_off(&mut text, target);
    }
    text
}
