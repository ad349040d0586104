//! One parameter of a curve or a surface: its range, and where to cut it so that straight pieces
//! follow the shape.

use super::effort::Effort;
use crate::message::Result;
use glam::DVec3;
use std::f64::consts::{FRAC_PI_4, TAU};

/// How far, in mm, a straight piece may stray from its curve. It is below a printer's microstep.
const TOLERANCE: f64 = 0.005;
/// What is larger than any bed will be scaled down, and may stray by this share of its size.
const TOLERANCE_SHARE: f64 = 2.5e-5;
/// A piece also turns by no more than 15°, so that the smallest hole is round.
const LARGEST_TURN: f64 = 0.27;
/// Points nearer than this, in mm, are one.
pub const SAME_POINT: f64 = 1e-4;
/// A piece is cut at most so often, each time into at most so many.
const DEPTH: usize = 4;
const MOST_PIECES: f64 = 64.0;
/// Equal pieces of an uneven curve may be so much too long before they are cut again.
const LENIENCE: f64 = 1.2;

#[derive(Clone)]
pub struct Parameter {
    /// Its least and greatest values, and between them those where the shape may change abruptly.
    breaks: Vec<f64>,
    /// Whether the shape returns at the greatest to where it was at the least.
    pub is_closed: bool,
}

impl Parameter {
    /// There must be two breaks or more, in rising order.
    pub fn open(breaks: Vec<f64>) -> Self {
        Self { breaks, is_closed: false }
    }

    /// Once round, in radians.
    pub fn angle() -> Self {
        Self { breaks: vec![0.0, TAU], is_closed: true }
    }

    pub fn low(&self) -> f64 {
        self.breaks[0]
    }

    pub fn high(&self) -> f64 {
        self.breaks[self.breaks.len() - 1]
    }

    pub fn span(&self) -> f64 {
        self.high() - self.low()
    }

    /// The value that lies this share of the way from the least to the greatest.
    pub fn along(&self, share: f64) -> f64 {
        self.low() + share * self.span()
    }

    /// The value within the range that means the same, or else the nearest.
    pub fn within(&self, value: f64) -> f64 {
        if self.is_closed {
            return self.low() + (value - self.low()).rem_euclid(self.span());
        }
        value.clamp(self.low(), self.high())
    }

    /// `from`, the breaks after it, and `to`. Those of a closed parameter come round again.
    pub fn breaks_between(&self, from: f64, to: f64) -> Vec<f64> {
        let margin = (to - from) * 1e-4;
        let turns: &[f64] = if self.is_closed { &[-1.0, 0.0, 1.0, 2.0] } else { &[0.0] };
        let is_angle = self.is_closed && self.breaks.len() == 2 && self.span() == TAU;
        let mut breaks = vec![from];
        if is_angle {
            // A circle is the same all round, and is only cut so that no piece doubles back.
            let count = ((to - from) / FRAC_PI_4 - 1e-3).ceil().min(16.0);
            breaks.extend((1..count as u32).map(|at| from + (to - from) * f64::from(at) / count));
        } else {
            for turn in turns {
                for value in self.breaks.iter().map(|value| value + turn * self.span()) {
                    if value > breaks[breaks.len() - 1] + margin && value < to - margin {
                        breaks.push(value);
                    }
                }
            }
        }
        breaks.push(to);
        breaks
    }
}

/// How far a mesh may stray from a shape that runs through these points.
pub fn tolerance(points: impl IntoIterator<Item = DVec3>) -> f64 {
    let mut low = DVec3::INFINITY;
    let mut high = DVec3::NEG_INFINITY;
    for point in points {
        low = low.min(point);
        high = high.max(point);
    }
    TOLERANCE.max(low.distance(high) * TOLERANCE_SHARE)
}

/// Some curves that share a parameter, and are cut at the same values.
pub struct Bundle<'a> {
    pub count: usize,
    /// The point of a curve, given its index and the parameter.
    pub at: &'a dyn Fn(usize, f64) -> DVec3,
    /// Of one point.
    pub cost: usize,
    pub effort: &'a Effort,
}

impl Bundle<'_> {
    /// The breaks, and as many values between them as the curves need.
    pub fn divide(&self, breaks: &[f64]) -> Result<Vec<f64>> {
        self.effort.spend(2 * breaks.len() * self.count * self.cost)?;
        let middles = breaks.windows(2).map(|piece| piece[0].midpoint(piece[1]));
        let samples = middles.chain(breaks.iter().copied());
        let tolerance = tolerance(
            samples.flat_map(|value| (0..self.count).map(move |curve| (self.at)(curve, value))),
        );
        let mut values = vec![breaks[0]];
        for piece in breaks.windows(2) {
            self.cut(piece[0], piece[1], tolerance, DEPTH, &mut values)?;
        }
        Ok(values)
    }

    fn cut(
        &self,
        from: f64,
        to: f64,
        tolerance: f64,
        depth: usize,
        values: &mut Vec<f64>,
    ) -> Result<()> {
        self.effort.spend(5 * self.count * self.cost)?;
        let needed = (0..self.count).map(|curve| self.pieces_needed(curve, from, to, tolerance));
        let needed = needed.fold(0.0, f64::max);
        if needed <= if depth == DEPTH { 1.0 } else { LENIENCE } || depth == 0 {
            values.push(to);
            return Ok(());
        }
        // A long piece sags less than the square law says, so its count is a little low.
        let count = (1.02 * needed).ceil().min(MOST_PIECES);
        let value = |index: u32| {
            if f64::from(index) == count {
                to
            } else {
                from + (to - from) * f64::from(index) / count
            }
        };
        for index in 0..count as u32 {
            self.cut(value(index), value(index + 1), tolerance, depth - 1, values)?;
        }
        Ok(())
    }

    /// An arc's sag falls with the square of the number of its pieces, and it turns by 8 times its
    /// sag over its chord.
    fn pieces_needed(&self, curve: usize, from: f64, to: f64, tolerance: f64) -> f64 {
        let at = |share: f64| (self.at)(curve, from + (to - from) * share);
        let start = at(0.0);
        let chord = at(1.0) - start;
        let direction = chord.normalize_or_zero();
        let sag = |share: f64| (at(share) - start).reject_from_normalized(direction).length();
        let sag = sag(0.25).max(sag(0.5)).max(sag(0.75));
        let turn = if sag > 5.0 * SAME_POINT { 8.0 * sag / chord.length().max(sag) } else { 0.0 };
        (sag / tolerance).sqrt().max(turn / LARGEST_TURN)
    }
}
