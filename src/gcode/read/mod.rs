//! Reads any slicer's G-code into a toolpath.
//!
//! The text is unpacked from its `container`, its header gives the `dialect`, and a `machine` runs
//! it as a printer would. Whatever the file does not state is then worked out from the moves: the
//! `layers`, the `sizes` of the beads, and their `roles`.
//!
//! Steps with a hot loop are kept out of line: a browser optimises a whole function at a time, and
//! a large one slowly.

mod comments;
mod container;
mod dialect;
mod extruder;
mod layers;
mod levelling;
pub(super) mod line;
mod machine;
mod messages;
mod roles;
mod sizes;

pub use container::is_gcode;

use crate::gcode::rotary::Drive;
use crate::io::limits::check_layers;
use crate::message::{Message, Result};
use crate::settings::{DecodeSettings, Filament};
use crate::toolpath::metering::meter;
use crate::toolpath::{Move, MoveKind, Role, Toolpath};
use crate::work::progress::Progress;
use dialect::{Dialect, USUAL_DIAMETER};
use machine::Recording;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// A file's toolpath, not yet timed, and what else the file tells.
pub struct ParsedGcode<'a> {
    pub toolpath: Toolpath,
    /// The plain G-code that the moves' line numbers refer to.
    pub text: Cow<'a, [u8]>,
    pub filament: Filament,
    /// False for paste and for metal, of which `filament` gives only the volume in a unit of E.
    pub is_filament: bool,
    /// False if the roles had to be guessed from the moves.
    pub roles_stated: bool,
    /// The slicer is one that takes beads for rectangles and states no widths.
    pub rectangular_beads: bool,
    /// The program that the file says it is from.
    pub slicer: Option<String>,
    /// The plates that a sliced 3MF holds.
    pub plates: Vec<u32>,
    /// How often each command was skipped.
    pub skipped: BTreeMap<String, u32>,
    pub warnings: Vec<Message>,
}

/// Reads a file. The caller puts its name before each error and warning.
pub fn read<'a>(
    bytes: &'a [u8],
    settings: &DecodeSettings,
    progress: Progress,
) -> Result<ParsedGcode<'a>> {
    let (text, plates) = container::unpack(bytes, settings.plate)?;
    let dialect = Dialect::of(&text, settings);
    let Recording { mut moves, mut layer_starts, roles_stated, diameter, skipped, mut warnings } =
        machine::run(&text, None, &dialect, progress)?;
    if moves.is_empty() {
        return Err(messages::no_moves());
    }

    let is_levelled = levelling::is_levelled(&moves);
    if layer_starts.is_empty() {
        layer_starts = layers::find_starts(&moves, is_levelled);
    }
    check_layers(layer_starts.len())?;
    if !roles_stated {
        let first = layer_starts.first().map_or(0, |start| start.first_move);
        roles::assume_walls(&mut moves[first..]);
    }
    let mut toolpath = layers::split(moves, &layer_starts, is_levelled);
    if toolpath.layers.is_empty() {
        warnings.push(messages::no_plastic());
    }

    if let Some(drive) = dialect.drive {
        put_on_mandrel(&mut toolpath, drive);
    }
    let diameter = sizes::complete(&mut toolpath, diameter, dialect.flow, &mut warnings);
    if !roles_stated {
        roles::guess(&mut toolpath.layers);
    }

    let usual = Filament::default();
    let filament =
        Filament { diameter, density: dialect.density.unwrap_or(usual.density), ..usual };
    Ok(ParsedGcode {
        toolpath,
        text,
        filament,
        is_filament: !dialect.is_paste && !dialect.laser_is_marked,
        roles_stated,
        rectangular_beads: dialect.has_rectangular_beads(),
        slicer: dialect.slicer,
        plates,
        skipped,
        warnings,
    })
}

/// The moves of the text before our first layer or, given the move `before` it, of the text after
/// our last. `description` is what the file says of itself.
pub fn replay(text: &[u8], before: Option<Move>, description: &[u8]) -> Result<Vec<Move>> {
    let dialect = Dialect::of(description, &DecodeSettings::default());
    let Recording { mut moves, diameter, .. } =
        machine::run(text, before, &dialect, Progress::SILENT)?;
    for step in &mut moves {
        step.role = Role::Custom;
    }
    let diameter = diameter.unwrap_or(USUAL_DIAMETER);
    let filament = Filament { diameter, flow: dialect.flow, ..Filament::default() };
    meter(before.unwrap_or_default().to, &mut moves, &filament);
    Ok(moves)
}

/// Makes the toolpath a sleeve's, and turns each move's feed into its speed over the surface.
fn put_on_mandrel(toolpath: &mut Toolpath, mut drive: Drive) {
    if drive.mandrel.first_layer_z.is_nan() {
        drive.mandrel.first_layer_z = toolpath.layers.first().map_or(0.0, |first| first.z.into());
    }
    toolpath.mandrel = Some(drive.mandrel);
    for (mut before, moves) in toolpath.runs_mut() {
        for step in moves {
            step.speed = if step.kind == MoveKind::Reset {
                // G92 has no feed of its own.
                before.speed.max(1.0)
            } else {
                let shift = step.to.as_dvec3() - before.to.as_dvec3();
                let feed = f64::from(step.speed) * 60.0;
                (feed / drive.feed_per_speed(shift, step.to.z.into())) as f32
            };
            before = *step;
        }
    }
}
