//! One move of the machine, with all the state that it is made in.
//!
//! A move stores only where it ends. `with_starts` gives it its start, from the move before it.

use super::role::Role;
use crate::settings::bead;
use glam::Vec3;
use serde::Serialize;

/// What a move does. The numbers are those of the `kinds` array in JavaScript.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum MoveKind {
    /// The nozzle moves and lays nothing. In a wipe, it pulls filament back as it goes.
    #[default]
    Travel,
    /// The nozzle moves and lays plastic.
    Bead,
    /// Filament is pulled back on the spot.
    Retract,
    /// Filament is fed on the spot.
    Unretract,
    /// X is renumbered by whole turns of the mandrel. Nothing moves.
    Reset,
}

impl MoveKind {
    /// Every kind, in the order of its number.
    pub const ALL: [Self; 5] =
        [Self::Travel, Self::Bead, Self::Retract, Self::Unretract, Self::Reset];
}

/// One straight move. It starts where the move before it ended; the first, at the origin.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Move {
    /// The nozzle's position at the end, which is the top of a bead.
    pub to: Vec3,
    /// Zero unless this is a bead.
    pub width: f32,
    /// Zero unless this is a bead.
    pub height: f32,
    /// In mm/s, of the nozzle over the surface, or of the filament if the nozzle stands still.
    pub speed: f32,
    /// Millimetres of filament fed; negative when it is pulled back.
    pub filament: f32,
    /// The estimated duration.
    pub seconds: f32,
    /// The move's line in the G-code, counted from 1.
    pub line: u32,
    /// In mm/s².
    pub acceleration: u16,
    /// The nozzle's target in °C.
    pub temperature: u16,
    /// The index of the part on the plate.
    pub part: u16,
    /// From 0 to 255.
    pub fan: u8,
    /// From 0 to 255. Only a planned move has it.
    pub(crate) auxiliary_fan: u8,
    pub tool: u8,
    pub kind: MoveKind,
    /// For other moves than beads, the role of the last bead.
    pub role: Role,
}

impl Move {
    /// The plastic of the bead as it is laid, in mm³/s.
    pub fn flow(&self) -> f32 {
        bead::area(self.width.into(), self.height.into()) as f32 * self.speed
    }
}

/// Pairs each of a run of moves with the place where it starts.
pub fn with_starts<'a>(
    start: Vec3,
    moves: impl IntoIterator<Item = &'a Move>,
) -> impl Iterator<Item = (Vec3, &'a Move)> {
    moves.into_iter().scan(start, |at, step| Some((std::mem::replace(at, step.to), step)))
}
