//! Curves in space: an entity in, the points of an edge along it out.
//! The vertices of the edge say where on the curve it starts and ends.

use super::effort::Effort;
use super::entities::Entity;
use super::parameter::{Bundle, Parameter, SAME_POINT};
use super::spline::SplineCurve;
use super::units::{Units, direction};
use crate::message::Result;
use glam::{DAffine3, DVec2, DVec3};

/// A spline whose ends are nearer than this, in mm, is closed.
const CLOSED_GAP: f64 = 2e-3;

enum Shape {
    Line {
        origin: DVec3,
        direction: DVec3,
    },
    /// The frame is stretched so that the conic in it is the plainest of its kind.
    Ellipse(DAffine3),
    Hyperbola(DAffine3),
    Parabola(DAffine3),
    Spline(SplineCurve),
}

pub struct Curve {
    shape: Shape,
    pub parameter: Parameter,
    /// Whether the file means it to run against its parameter.
    pub is_reversed: bool,
}

impl Curve {
    /// A curve without ends is given a range that reaches well past the points `near`.
    pub fn read(entity: &Entity, units: Units, near: &[DVec3]) -> Result<Self> {
        if ["SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE", "BOUNDED_SURFACE_CURVE"]
            .iter()
            .any(|kind| entity.is(kind))
        {
            return Self::read(&entity.of("SURFACE_CURVE", 1, 0).entity()?, units, near);
        }
        let conic = |x: f64, y: f64| -> Result<DAffine3> {
            let stretch = DVec3::new(x * units.length, y * units.length, 1.0);
            Ok(units.frame(&entity.at(1).entity()?)? * DAffine3::from_scale(stretch))
        };
        let size = |index: usize| entity.at(index).positive();
        let shape = match entity.kind() {
            // The vertices of an edge trim it just as well.
            "TRIMMED_CURVE" => {
                let mut basis = Self::read(&entity.at(1).entity()?, units, near)?;
                basis.is_reversed ^= entity.at(4).is_false();
                return Ok(basis);
            }
            "LINE" => Shape::Line {
                origin: units.point(entity.at(1))?,
                direction: direction(entity.at(2))?,
            },
            "CIRCLE" => Shape::Ellipse(conic(size(2)?, size(2)?)?),
            "ELLIPSE" => Shape::Ellipse(conic(size(2)?, size(3)?)?),
            "HYPERBOLA" => Shape::Hyperbola(conic(size(2)?, size(3)?)?),
            "PARABOLA" => Shape::Parabola(conic(size(2)?, 2.0 * size(2)?)?),
            "POLYLINE" => Shape::Spline(SplineCurve::polyline(entity, units)?),
            _ if SplineCurve::is(entity) => Shape::Spline(SplineCurve::read(entity, units)?),
            _ => return Err(entity.unknown()),
        };
        Ok(Self { parameter: shape.parameter(near), shape, is_reversed: false })
    }

    pub fn at(&self, value: f64) -> DVec3 {
        let flat = |frame: &DAffine3, x: f64, y: f64| frame.transform_point3(DVec3::new(x, y, 0.0));
        match &self.shape {
            Shape::Line { origin, direction } => origin + direction * value,
            Shape::Ellipse(frame) => flat(frame, value.cos(), value.sin()),
            Shape::Hyperbola(frame) => flat(frame, value.cosh(), value.sinh()),
            Shape::Parabola(frame) => flat(frame, value * value, value),
            Shape::Spline(spline) => spline.at(self.parameter.within(value)),
        }
    }

    /// The steps of `Effort` that a point takes.
    pub fn cost(&self) -> usize {
        if let Shape::Spline(spline) = &self.shape { spline.knots.cost() } else { 4 }
    }

    /// Values from `from` to `to`, between which the curve is nearly straight.
    pub fn divide(&self, from: f64, to: f64, effort: &Effort) -> Result<Vec<f64>> {
        let bundle = Bundle { count: 1, at: &|_, value| self.at(value), cost: self.cost(), effort };
        bundle.divide(&self.parameter.breaks_between(from, to))
    }

    /// The points of an edge between its ends, in order. `is_forward` says which way round a closed
    /// curve it goes.
    pub fn between(
        &self,
        ends: [DVec3; 2],
        is_forward: bool,
        effort: &Effort,
    ) -> Result<Vec<DVec3>> {
        let [mut from, mut to] = match &self.shape {
            Shape::Line { .. } => return Ok(Vec::new()),
            Shape::Ellipse(frame) => ends.map(|end| local(frame, end).to_angle()),
            Shape::Hyperbola(frame) => ends.map(|end| local(frame, end).y.asinh()),
            Shape::Parabola(frame) => ends.map(|end| local(frame, end).y),
            Shape::Spline(_) => {
                let values = self.divide(self.parameter.low(), self.parameter.high(), effort)?;
                let track = Track::of(values, |value| self.at(value));
                ends.map(|end| track.nearest(end, |value| self.at(value)))
            }
        };
        let is_loop = ends[0].distance(ends[1]) < SAME_POINT / 100.0;
        let mut is_forward = is_forward != self.is_reversed;
        if !self.parameter.is_closed && !is_loop {
            is_forward = from <= to;
        }
        if !is_forward {
            std::mem::swap(&mut from, &mut to);
        }
        if self.parameter.is_closed {
            let span = self.parameter.span();
            to = from + if is_loop { span } else { (to - from).rem_euclid(span) };
        } else if is_loop && self.is_nearly_closed() {
            from = self.parameter.low();
            to = self.parameter.high();
        }

        let values = self.divide(from, to, effort)?;
        let mut points: Vec<DVec3> = values.into_iter().map(|value| self.at(value)).collect();
        let ends = [points[0], points[points.len() - 1]];
        points.retain(|point| ends.iter().all(|end| end.distance(*point) > 10.0 * SAME_POINT));
        points.dedup_by(|a, b| a.distance(*b) < 10.0 * SAME_POINT);
        if !is_forward {
            points.reverse();
        }
        Ok(points)
    }

    fn is_nearly_closed(&self) -> bool {
        let [start, middle, end] =
            [0.0, 0.5, 1.0].map(|share| self.at(self.parameter.along(share)));
        start.distance(end) < start.distance(middle) / 10.0
    }
}

impl Shape {
    fn parameter(&self, near: &[DVec3]) -> Parameter {
        let reach = |origin: DVec3| {
            2.0 * near.iter().map(|point| point.distance(origin)).fold(1.0, f64::max)
        };
        let reach_in = |frame: &DAffine3| reach(frame.translation) / frame.y_axis.length();
        let up_to = |end: f64| Parameter::open(vec![-end, 0.0, end]);
        match self {
            Self::Line { origin, .. } => Parameter::open(vec![-reach(*origin), reach(*origin)]),
            Self::Ellipse(_) => Parameter::angle(),
            Self::Hyperbola(frame) => up_to(reach_in(frame).asinh()),
            Self::Parabola(frame) => up_to(reach_in(frame)),
            Self::Spline(spline) => {
                let mut parameter = Parameter::open(spline.knots.breaks());
                let [start, middle, end] = [0.0, 0.5, 1.0].map(|at| spline.at(parameter.along(at)));
                parameter.is_closed =
                    start.distance(end) < CLOSED_GAP.min(start.distance(middle) / 10.0);
                parameter
            }
        }
    }
}

/// A point in the plane of a conic.
fn local(frame: &DAffine3, point: DVec3) -> DVec2 {
    let axes = [frame.x_axis, frame.y_axis];
    let [x, y] = axes.map(|axis| (point - frame.translation).dot(axis) / axis.length_squared());
    DVec2::new(x, y)
}

/// Points along a curve, by which the value at any other point is found.
pub struct Track {
    values: Vec<f64>,
    points: Vec<DVec3>,
}

impl Track {
    /// The curve must be nearly straight from each value to the next.
    pub fn of(values: Vec<f64>, at: impl Fn(f64) -> DVec3) -> Self {
        Self { points: values.iter().map(|&value| at(value)).collect(), values }
    }

    /// The steps of `Effort` that `nearest` takes, if a point takes `cost`.
    pub fn cost(&self, cost: usize) -> usize {
        self.values.len() + 80 * cost
    }

    /// The value at which the curve comes nearest to a point.
    pub fn nearest(&self, point: DVec3, at: impl Fn(f64) -> DVec3) -> f64 {
        let gap = |piece: &[DVec3]| {
            let chord = piece[1] - piece[0];
            let share = ((point - piece[0]).dot(chord) / chord.length_squared()).clamp(0.0, 1.0);
            point.distance_squared(piece[0] + chord * if share.is_nan() { 0.0 } else { share })
        };
        let gaps = self.points.windows(2).map(gap).enumerate();
        let piece = gaps.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(piece, _)| piece);
        // Each round keeps the half of the range on whose side the curve comes nearer.
        let mut low = self.values[piece];
        let mut high = self.values[piece + 1];
        for _ in 0..32 {
            let middle = low.midpoint(high);
            let step = (high - low) / 64.0;
            if point.distance_squared(at(middle - step)) < point.distance_squared(at(middle + step))
            {
                high = middle + step;
            } else {
                low = middle - step;
            }
        }
        low.midpoint(high)
    }
}
