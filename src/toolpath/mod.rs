//! The toolpath: every move of the machine, in order. Planners make it, and writers and the view read it.

mod cooling;
pub(crate) mod decoded;
mod mandrel;
mod messages;
mod pauses;
mod pen;
pub(crate) mod print;
mod summary;
mod time;
mod trace;

pub use crate::settings::bead;
pub(crate) use cooling::slow_down;
pub use mandrel::{Mandrel, true_shift};
pub(crate) use pauses::pauses_by_layer;
pub(crate) use pen::Pen;
pub use summary::{Island, Pores, RoleTotal, Summary};
pub(crate) use time::{estimate_times, time_run};
pub(crate) use trace::{Figure, Trace, figures, traces};

use crate::settings::PauseKind;
use glam::Vec3;
use serde::Serialize;

/// What a bead is for. The numbers are those of the `roles` array in JavaScript.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Role {
    /// Start and end code, such as the priming line.
    #[default]
    Custom,
    OuterWall,
    InnerWall,
    OverhangWall,
    GapFill,
    Infill,
    SolidInfill,
    TopSkin,
    Bridge,
    Ironing,
    Skirt,
    Support,
    SupportInterface,
    WipeTower,
}

impl Role {
    pub const ALL: [Self; 14] = [
        Self::Custom,
        Self::OuterWall,
        Self::InnerWall,
        Self::OverhangWall,
        Self::GapFill,
        Self::Infill,
        Self::SolidInfill,
        Self::TopSkin,
        Self::Bridge,
        Self::Ironing,
        Self::Skirt,
        Self::Support,
        Self::SupportInterface,
        Self::WipeTower,
    ];

    /// Whether the bead stays in the finished part.
    pub fn is_part(self) -> bool {
        !matches!(self, Self::Custom | Self::Skirt | Self::Support | Self::SupportInterface | Self::WipeTower)
    }
}

/// What a move does. The numbers are those of the `kinds` array in JavaScript.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum MoveKind {
    #[default]
    Travel,
    Bead,
    Retract,
    Unretract,
    /// X is renumbered by whole turns of the mandrel. Nothing moves.
    Reset,
}

impl MoveKind {
    pub const ALL: [Self; 5] = [Self::Travel, Self::Bead, Self::Retract, Self::Unretract, Self::Reset];
}

/// One straight move. It starts where the move before it ended, and the first starts at the origin.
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
    pub seconds: f32,
    /// The move's line in the G-code, counted from 1.
    pub line: u32,
    /// In mm/s².
    pub acceleration: u16,
    /// The nozzle's target in °C.
    pub temperature: u16,
    pub part: u16,
    /// From 0 to 255.
    pub fan: u8,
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

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Layer {
    /// The top of the layer.
    pub z: f32,
    pub height: f32,
    pub moves: Vec<Move>,
    /// Set by a planner, to stop the print before this layer.
    pub(crate) pause_before: Option<PauseKind>,
}

impl PartialEq for Layer {
    fn eq(&self, other: &Self) -> bool {
        self.z == other.z && self.height == other.height && self.moves == other.moves
    }
}

impl Layer {
    pub(crate) fn new(z: f64, height: f64, moves: Vec<Move>) -> Self {
        Self { z: round_to(z, 3), height: round_to(height, 3), moves, ..Self::default() }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Toolpath {
    /// What the print is wrapped round, if it is a sleeve.
    pub mandrel: Option<Mandrel>,
    /// The moves before the first layer.
    pub lead_in: Vec<Move>,
    pub layers: Vec<Layer>,
    /// The moves after the last layer.
    pub lead_out: Vec<Move>,
}

impl Toolpath {
    /// The lead-in, each layer's moves, and the lead-out.
    pub fn runs(&self) -> impl Iterator<Item = &Vec<Move>> {
        [&self.lead_in].into_iter().chain(self.layers.iter().map(|layer| &layer.moves)).chain([&self.lead_out])
    }

    /// As `runs`, each with the move that comes before it.
    pub(crate) fn runs_mut(&mut self) -> Vec<(Move, &mut Vec<Move>)> {
        let layers = self.layers.iter_mut().map(|layer| &mut layer.moves);
        let mut last = Move::default();
        let runs = [&mut self.lead_in].into_iter().chain(layers).chain([&mut self.lead_out]);
        runs.map(|run| {
            let end = run.last().copied().unwrap_or(last);
            (std::mem::replace(&mut last, end), run)
        })
        .collect()
    }

    /// Every move, with the place where it starts.
    pub fn moves(&self) -> impl Iterator<Item = (Vec3, &Move)> {
        with_starts(Vec3::ZERO, self.runs().flatten())
    }
}

/// Pairs each of a run of moves with the place where it starts.
pub fn with_starts<'a>(
    start: Vec3,
    moves: impl IntoIterator<Item = &'a Move>,
) -> impl Iterator<Item = (Vec3, &'a Move)> {
    moves.into_iter().scan(start, |at, step| Some((std::mem::replace(at, step.to), step)))
}

/// The usual one of some beads' or layers' measures.
pub(crate) fn median(mut values: Vec<f32>) -> Option<f32> {
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f32::total_cmp).1)
}

/// Rounds to a number of decimals. Planners round as G-code does, so that a file reads back as its toolpath.
#[inline(always)]
fn round_to(value: f64, decimals: u32) -> f32 {
    let scale = f64::from(10u32.pow(decimals));
    (whole(value * scale) / scale) as f32
}

/// The nearest whole number. Neither wasm nor plain x86-64 has an instruction for `f64::round`.
pub(crate) fn whole(value: f64) -> f64 {
    (value + 0.5f64.copysign(value)) as i64 as f64
}

/// Rounds a speed to the whole millimetres per minute of G-code.
fn round_speed(speed: f64) -> f32 {
    (whole(speed * 60.0).max(1.0) / 60.0) as f32
}
