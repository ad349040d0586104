//! B-splines, rational or not: an entity in, the point at any parameter out.
//!
//! Control points are held with their weights multiplied in, so that one sum serves both kinds.

use super::entities::{Attribute, Entity};
use super::messages;
use super::units::Units;
use crate::io::limits::SPLINE_DEGREE;
use crate::message::Result;
use glam::{DVec2, DVec3, DVec4};

/// The knots along one parameter.
pub struct Knots {
    degree: usize,
    values: Vec<f64>,
}

impl Knots {
    /// For `count` control points. `stated` is the multiplicities and the values, unless the type
    /// of the entity implies them.
    fn read(
        entity: &Entity,
        degree: Attribute,
        count: usize,
        stated: [Attribute; 2],
    ) -> Result<Self> {
        let unsound = || entity.lacks(messages::sound_knots());
        let degree = degree.positive()? as usize;
        if degree == 0 || degree > SPLINE_DEGREE || count <= degree {
            return Err(unsound());
        }
        let length = count + degree + 1;
        let is =
            |kind: &str| ["CURVE", "SURFACE"].iter().any(|of| entity.is(&format!("{kind}_{of}")));
        let mut values = Vec::new();
        if is("UNIFORM") {
            values.extend((0..length).map(|index| index as f64));
        } else if is("QUASI_UNIFORM") {
            values.extend((0..length).map(|index| index.clamp(degree, count) as f64));
        } else if is("BEZIER") {
            let piece = |index: usize| (index.clamp(1, length - 2) - 1) / degree;
            values.extend((0..length).map(|index| piece(index) as f64));
        } else {
            for (times, value) in stated[0].numbers()?.into_iter().zip(stated[1].numbers()?) {
                values.extend(std::iter::repeat_n(value, (times as usize).min(degree + 2)));
            }
        }
        if values.len() != length || !values.is_sorted() || values[count] - values[degree] < 1e-12 {
            return Err(unsound());
        }
        Ok(Self { degree, values })
    }

    fn count(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    /// The ends of its pieces, from the least parameter to the greatest.
    pub fn breaks(&self) -> Vec<f64> {
        let mut breaks = self.values[self.degree..=self.count()].to_vec();
        breaks.dedup();
        breaks
    }

    /// The first control point that counts at a parameter, and how much each counts from there on
    /// (the recurrence of Cox and de Boor).
    fn basis(&self, at: f64) -> (usize, [f64; SPLINE_DEGREE + 1]) {
        let knots = &self.values;
        let end = knots[self.count()];
        let at = at.clamp(knots[self.degree], end);
        let inner = &knots[self.degree + 1..self.count()];
        let span = self.degree + inner.partition_point(|&knot| knot <= at && knot < end);
        let mut shares = [0.0; SPLINE_DEGREE + 1];
        shares[0] = 1.0;
        for degree in 1..=self.degree {
            let mut carried = 0.0;
            for (index, share) in shares[..degree].iter_mut().enumerate() {
                let low = knots[span + index + 1 - degree];
                let rising = *share * (at - low) / (knots[span + index + 1] - low);
                *share += carried - rising;
                carried = rising;
            }
            shares[degree] = carried;
        }
        (span - self.degree, shares)
    }

    /// Blends the control points that `point` gives by their index.
    fn blend(&self, at: f64, point: impl Fn(usize) -> DVec4) -> DVec4 {
        let (first, shares) = self.basis(at);
        (0..=self.degree).map(|index| point(first + index) * shares[index]).sum()
    }

    /// The steps of `Effort` that a blend takes.
    pub fn cost(&self) -> usize {
        (self.degree + 1).pow(2)
    }
}

/// A row of control points. Without a list of weights, each is 1.
fn row(
    owner: &Entity,
    points: Attribute,
    weights: Option<Attribute>,
    units: Units,
) -> Result<Vec<DVec4>> {
    let mut row = Vec::new();
    for point in points.list()? {
        row.push(units.point(point)?.extend(1.0));
    }
    if let Some(weights) = weights {
        let weights = weights.list()?;
        if weights.len() != row.len() {
            return Err(owner.lacks(messages::a_list()));
        }
        for (point, weight) in row.iter_mut().zip(weights) {
            *point *= weight.positive()?;
        }
    }
    Ok(row)
}

pub struct SplineCurve {
    pub knots: Knots,
    points: Vec<DVec4>,
}

impl SplineCurve {
    pub fn is(entity: &Entity) -> bool {
        let kinds =
            ["B_SPLINE_CURVE_WITH_KNOTS", "UNIFORM_CURVE", "QUASI_UNIFORM_CURVE", "BEZIER_CURVE"];
        kinds.iter().any(|kind| entity.is(kind))
    }

    pub fn read(entity: &Entity, units: Units) -> Result<Self> {
        const RATIONAL: &str = "RATIONAL_B_SPLINE_CURVE";
        let own = |index: usize| entity.of("B_SPLINE_CURVE", 1, index);
        let weights = entity.is(RATIONAL).then(|| entity.of(RATIONAL, 6, 0));
        let points = row(entity, own(1), weights, units)?;
        let stated = [0, 1].map(|index| entity.of("B_SPLINE_CURVE_WITH_KNOTS", 6, index));
        Ok(Self { knots: Knots::read(entity, own(0), points.len(), stated)?, points })
    }

    pub fn polyline(entity: &Entity, units: Units) -> Result<Self> {
        let points = row(entity, entity.at(1), None, units)?;
        if points.len() < 2 {
            return Err(entity.lacks(messages::a_list()));
        }
        let values = (0..points.len() + 2).map(|index| index as f64).collect();
        Ok(Self { knots: Knots { degree: 1, values }, points })
    }

    pub fn at(&self, parameter: f64) -> DVec3 {
        self.knots.blend(parameter, |index| self.points[index]).project()
    }
}

pub struct SplineSurface {
    pub knots: [Knots; 2],
    /// One for each control point along u.
    rows: Vec<Vec<DVec4>>,
}

impl SplineSurface {
    pub fn is(entity: &Entity) -> bool {
        let kinds = [
            "B_SPLINE_SURFACE_WITH_KNOTS",
            "UNIFORM_SURFACE",
            "QUASI_UNIFORM_SURFACE",
            "BEZIER_SURFACE",
        ];
        kinds.iter().any(|kind| entity.is(kind))
    }

    pub fn read(entity: &Entity, units: Units) -> Result<Self> {
        const RATIONAL: &str = "RATIONAL_B_SPLINE_SURFACE";
        let own = |index: usize| entity.of("B_SPLINE_SURFACE", 1, index);
        let weights = entity.is(RATIONAL).then(|| entity.of(RATIONAL, 8, 0).list()).transpose()?;
        let mut rows = Vec::new();
        for (index, points) in own(2).list()?.into_iter().enumerate() {
            let weights = weights.as_ref().and_then(|weights| weights.get(index).copied());
            rows.push(row(entity, points, weights, units)?);
        }
        let columns = rows.first().map_or(0, Vec::len);
        let lacks_weights = weights.is_some_and(|weights| weights.len() != rows.len());
        if lacks_weights || rows.iter().any(|row| row.len() != columns) {
            return Err(entity.lacks(messages::a_list()));
        }
        let knots = |axis: usize, count: usize| {
            let stated = [0, 2].map(|at| entity.of("B_SPLINE_SURFACE_WITH_KNOTS", 8, at + axis));
            Knots::read(entity, own(axis), count, stated)
        };
        Ok(Self { knots: [knots(0, rows.len())?, knots(1, columns)?], rows })
    }

    /// The steps of `Effort` that a point takes.
    pub fn cost(&self) -> usize {
        self.knots[0].cost() + self.knots[1].cost()
    }

    pub fn at(&self, place: DVec2) -> DVec3 {
        let [u, v] = &self.knots;
        let (first, shares) = v.basis(place.y);
        let of_row = |index: usize| {
            let points = &self.rows[index][first..=first + v.degree];
            points.iter().zip(&shares).map(|(&point, &share)| point * share).sum()
        };
        u.blend(place.x, of_row).project()
    }
}
