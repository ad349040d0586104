//! Reads any slicer's G-code into a toolpath. Messages from here have no subject: the caller puts the file's name
//! first.
//!
//! Steps with a hot loop are kept out of line: a browser optimises a whole function at a time, and a large one slowly.

mod bgcode;
mod comments;
mod container;
mod dialect;
mod extruder;
mod layers;
mod line;
mod machine;
mod roles;
mod sizes;

pub use container::is_gcode;
pub use sizes::meter;

use super::Drive;
use crate::message::Message;
use crate::message::{Result, fail};
use crate::settings::{DecodeSettings, Filament};
use crate::toolpath::{Move, MoveKind, Role, Toolpath};
use crate::work::progress::Progress;
use std::borrow::Cow;
use std::collections::BTreeMap;

pub struct Reading<'a> {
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
    pub slicer: Option<String>,
    pub plates: Vec<u32>,
    pub skipped: BTreeMap<String, u32>,
    pub warnings: Vec<Message>,
}

pub fn read<'a>(bytes: &'a [u8], settings: &DecodeSettings, progress: Progress) -> Result<Reading<'a>> {
    let (text, plates) = container::unpack(bytes, settings.plate)?;
    let dialect = dialect::Dialect::of(&text, settings);
    let machine::Run { mut moves, marks, roles_stated, diameter, skipped, mut warnings } =
        machine::run(&text, None, &dialect, progress)?;
    if moves.is_empty() {
        fail!(EmptyFile, "has no moves. Check that it is G-code, and that the slicer finished writing it.");
    }

    let levelled = layers::is_levelled(&moves);
    let marks = if marks.is_empty() { layers::find(&moves, levelled) } else { marks };
    crate::io::limits::check_layers(marks.len())?;
    if !roles_stated {
        roles::assume_walls(&mut moves[marks.first().map_or(0, |mark| mark.start)..]);
    }
    let mut toolpath = layers::split(moves, &marks, levelled);
    if toolpath.layers.is_empty() {
        warnings.push(Message::unnamed("has moves, but lays no plastic."));
    }
    if let Some(drive) = dialect.drive {
        put_on_mandrel(&mut toolpath, drive);
    }
    let diameter = sizes::complete(&mut toolpath, diameter, dialect.flow, &mut warnings);
    if !roles_stated {
        roles::guess(&mut toolpath.layers);
    }

    let usual = Filament::default();
    let filament = Filament { diameter, density: dialect.density.unwrap_or(usual.density), ..usual };
    Ok(Reading {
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

/// The moves of the text before our first layer or, given the move `before` it, of the text after our last.
/// `description` is what the file says of itself.
pub fn replay(text: &[u8], before: Option<Move>, description: &[u8]) -> Result<Vec<Move>> {
    let dialect = dialect::Dialect::of(description, &DecodeSettings::default());
    let run = machine::run(text, before, &dialect, Progress::SILENT);
    let machine::Run { mut moves, diameter, .. } = run.map_err(|error| error.about("The start or end code"))?;
    moves.iter_mut().for_each(|step| step.role = Role::Custom);
    let filament = Filament { diameter: diameter.unwrap_or(1.75), flow: dialect.flow, ..Filament::default() };
    meter(before.unwrap_or_default().to, &mut moves, &filament);
    Ok(moves)
}

/// Turns each move's feed into its speed over the surface.
fn put_on_mandrel(toolpath: &mut Toolpath, mut drive: Drive) {
    if drive.mandrel.first_layer_z.is_nan() {
        drive.mandrel.first_layer_z = toolpath.layers.first().map_or(0.0, |first| first.z.into());
    }
    toolpath.mandrel = Some(drive.mandrel);
    for (mut before, moves) in toolpath.runs_mut() {
        for step in moves {
            let per_speed = drive.feed_per_speed(step.to.as_dvec3() - before.to.as_dvec3(), step.to.z.into());
            step.speed = if step.kind == MoveKind::Reset {
                before.speed.max(1.0)
            } else {
                (f64::from(step.speed) * 60.0 / per_speed) as f32
            };
            before = *step;
        }
    }
}
