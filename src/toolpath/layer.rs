//! The toolpath as a whole: a lead-in, the layers, and a lead-out.
//!
//! Each of those is a *run* of moves. Most steps work on the runs in parallel, and need only the
//! move before each. A layer also carries what its moves cannot say: its pause and its arcs.

use super::mandrel::Mandrel;
use super::moves::{Move, with_starts};
use super::rounding::round_to;
use crate::settings::PauseKind;
use glam::{DVec2, Vec3};
use std::ops::Range;

/// The moves of one layer, from the travel to its first bead.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Layer {
    /// The top of the layer.
    pub z: f32,
    pub height: f32,
    pub moves: Vec<Move>,
    /// The index of the layer with which the nozzle last began on the bed. It is zero unless
    /// objects are printed one by one.
    pub(crate) pass_start: usize,
    /// Set by a planner, to stop the print before this layer.
    pub(crate) pause_before: Option<PauseKind>,
    /// The moves that finishing has made of `pause_before`.
    pub(crate) detour: Option<PauseDetour>,
    /// The beads that finishing has found to lie on circles, in print order.
    pub(crate) arcs: Vec<FittedArc>,
}

/// Layers are equal if the machine moves alike in them. The pause and the arcs are instructions
/// to the writer, which a file that was read back does not have.
impl PartialEq for Layer {
    fn eq(&self, other: &Self) -> bool {
        self.z == other.z && self.height == other.height && self.moves == other.moves
    }
}

impl Layer {
    pub(crate) fn new(z: f64, height: f64, moves: Vec<Move>) -> Self {
        Self { z: round_to(z, 3), height: round_to(height, 3), moves, ..Self::default() }
    }

    /// If the layer with this `index` begins an object after another, its moves up to where the
    /// nozzle is about to come down. Otherwise none.
    pub(crate) fn arrival(&self, index: usize) -> &[Move] {
        if index == 0 || index != self.pass_start {
            return &[];
        }
        let descends = |pair: &[Move]| pair[0].to.z > self.z && pair[1].to.z <= self.z;
        &self.moves[..self.moves.windows(2).position(descends).map_or(0, |last| last + 1)]
    }
}

/// The first moves of a layer with a pause, which park the nozzle and bring it back. They follow
/// the layer's arrival, if it has one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PauseDetour {
    pub kind: PauseKind,
    /// How many of the layer's moves lead to the parking place. The machine waits after them.
    pub parked_after: usize,
    /// How many lead there and back.
    pub move_count: usize,
}

/// Consecutive beads of a layer that are written as one G2 or G3.
#[derive(Clone, Debug)]
pub(crate) struct FittedArc {
    /// The arc's straight segments among the moves of the layer.
    pub moves: Range<usize>,
    /// Measured from the arc's start, as I and J are.
    pub centre: DVec2,
    pub clockwise: bool,
    /// E of the whole arc.
    pub filament: f64,
}

/// Every move of a print, in order.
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
    /// The layers of a print that is made without moves.
    pub(crate) fn of_empty_layers(count: usize, height: f64) -> Self {
        let layer = |number: usize| Layer::new(number as f64 * height, height, Vec::new());
        Self { layers: (1..=count).map(layer).collect(), ..Self::default() }
    }

    /// The lead-in, each layer's moves, and the lead-out.
    pub fn runs(&self) -> impl Iterator<Item = &Vec<Move>> {
        let layers = self.layers.iter().map(|layer| &layer.moves);
        [&self.lead_in].into_iter().chain(layers).chain([&self.lead_out])
    }

    /// As `runs`, each with the move that comes before it.
    pub(crate) fn runs_mut(&mut self) -> Vec<(Move, &mut Vec<Move>)> {
        let befores = self.move_before_each_run();
        let layers = self.layers.iter_mut().map(|layer| &mut layer.moves);
        let runs = [&mut self.lead_in].into_iter().chain(layers).chain([&mut self.lead_out]);
        befores.into_iter().zip(runs).collect()
    }

    /// Each layer, with the move that comes before it.
    pub(crate) fn layers_mut(&mut self) -> Vec<(Move, &mut Layer)> {
        self.move_before_each_run().into_iter().skip(1).zip(&mut self.layers).collect()
    }

    /// The last move before the lead-out.
    pub(crate) fn move_before_lead_out(&self) -> Move {
        self.move_before_each_run().pop().unwrap_or_default()
    }

    fn move_before_each_run(&self) -> Vec<Move> {
        let mut befores = Vec::with_capacity(self.layers.len() + 2);
        let mut last = Move::default();
        for run in self.runs() {
            befores.push(last);
            last = run.last().copied().unwrap_or(last);
        }
        befores
    }

    /// Every move, with the place where it starts.
    pub fn moves(&self) -> impl Iterator<Item = (Vec3, &Move)> {
        with_starts(Vec3::ZERO, self.runs().flatten())
    }
}
