//! Surfaces: an entity in, and out the point at any place (u, v) and the place of any point.
//!
//! A parameter may be closed, as the angle of a cylinder is. It may also end in a pole, where a
//! whole side of the range is one point, as at the tip of a cone. The front of a surface is the
//! side from which v lies counter-clockwise of u.

use super::curve::{Curve, Track};
use super::effort::Effort;
use super::entities::Entity;
use super::parameter::{Bundle, Parameter};
use super::projection::{Net, profile, side_of_axis};
use super::spline::SplineSurface;
use super::units::{Units, direction};
use crate::message::Result;
use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles, dvec2};

/// Points of a surface that are nearer than this, in mm, meet.
pub const MEETING: f64 = 2e-3;
/// The same for the two sides of a face that the file says has a seam.
const SEAM_GAP: f64 = 0.05;
/// No surface reaches farther, in mm.
const FAR: f64 = 1e9;

enum Shape {
    Plane,
    /// Also a cylinder. Its radius grows by `slope` for each mm of v.
    Cone {
        radius: f64,
        slope: f64,
    },
    /// Also a sphere, whose `major` is 0.
    Torus {
        major: f64,
        minor: f64,
    },
    /// The curve swept along Z.
    Extrusion(Curve, Track),
    /// The curve turned about Z.
    Revolution(Curve, Track),
    Spline(SplineSurface, Net),
    Offset(Box<Surface>, f64),
}

pub struct Surface {
    shape: Shape,
    frame: DAffine3,
    to_local: DAffine3,
    pub parameters: [Parameter; 2],
    /// For each parameter, the poles at its least and its greatest value.
    pub poles: [[Option<DVec3>; 2]; 2],
    /// Whether the file means its other side to be the front.
    pub is_reversed: bool,
}

/// What is known of the face that a surface is read for.
#[derive(Clone, Copy)]
pub struct Hints<'a> {
    /// The points of its edges.
    pub points: &'a [DVec3],
    pub has_seam: bool,
}

impl Surface {
    pub fn read(entity: &Entity, units: Units, hints: Hints) -> Result<Self> {
        let effort = &entity.file.effort;
        let frame = |index: usize| units.frame(&entity.at(index).entity()?);
        let length = |index: usize| entity.at(index).number().map(|value| value * units.length);
        let radius = |index: usize| entity.at(index).positive().map(|value| value * units.length);
        let curve = || Curve::read(&entity.at(1).entity()?, units, hints.points);
        let mut surface = match entity.kind() {
            "PLANE" => Self::plane(frame(1)?),
            "CYLINDRICAL_SURFACE" => Self::cone(frame(1)?, radius(2)?, 0.0, hints),
            "CONICAL_SURFACE" => Self::cone(
                frame(1)?,
                length(2)?,
                (entity.at(3).number()? * units.angle).tan(),
                hints,
            ),
            "SPHERICAL_SURFACE" => Self::torus(frame(1)?, 0.0, radius(2)?, hints),
            "TOROIDAL_SURFACE" => Self::torus(frame(1)?, length(2)?, radius(3)?, hints),
            "DEGENERATE_TOROIDAL_SURFACE" => {
                let side = if entity.at(4).is_false() { -1.0 } else { 1.0 };
                Self::torus(frame(1)?, side * length(2)?, radius(3)?, hints)
            }
            "SURFACE_OF_LINEAR_EXTRUSION" => {
                Self::extrusion(curve()?, direction(entity.at(2))?, effort)?
            }
            "SURFACE_OF_REVOLUTION" => Self::revolution(curve()?, frame(2)?, hints, effort)?,
            "RECTANGULAR_TRIMMED_SURFACE" => {
                let mut basis = Self::read(&entity.at(1).entity()?, units, hints)?;
                basis.is_reversed ^= entity.at(6).is_false() != entity.at(7).is_false();
                basis
            }
            "OFFSET_SURFACE" => {
                Self::read(&entity.at(1).entity()?, units, hints)?.offset(length(2)?)
            }
            _ if SplineSurface::is(entity) => {
                Self::spline(SplineSurface::read(entity, units)?, hints, effort)?
            }
            _ => return Err(entity.unknown()),
        };
        surface.poles = [0, 1].map(|axis| [0.0, 1.0].map(|end| surface.pole(axis, end)));
        Ok(surface)
    }

    fn new(shape: Shape, frame: DAffine3, parameters: [Parameter; 2]) -> Self {
        let poles = Default::default();
        Self { shape, frame, to_local: frame.inverse(), parameters, poles, is_reversed: false }
    }

    pub fn plane(frame: DAffine3) -> Self {
        Self::new(Shape::Plane, frame, [endless(), endless()])
    }

    /// A face may lie beyond the tip, where the radius as it is stated is negative.
    fn cone(frame: DAffine3, radius: f64, slope: f64, hints: Hints) -> Self {
        let height = |point: &DVec3| (point - frame.translation).dot(frame.z_axis);
        let radii = hints.points.iter().map(|point| radius + slope * height(point));
        let side = radii.sum::<f64>().signum();
        let radius = side * radius;
        let slope = side * slope;
        let tip = -radius / slope;
        let along = if tip.abs() < FAR {
            Parameter::open(if slope > 0.0 { vec![tip, FAR] } else { vec![-FAR, tip] })
        } else {
            endless()
        };
        Self::new(Shape::Cone { radius, slope }, frame, [Parameter::angle(), along])
    }

    /// A tube that is wider than its ring crosses the axis. It then has two sheets, like an apple
    /// and the lemon inside it, and the lemon is the apple of the opposite major radius.
    fn torus(frame: DAffine3, stated: f64, minor: f64, hints: Hints) -> Self {
        let to_local = frame.inverse();
        let misfit = |major: f64| -> f64 {
            let profiles = hints.points.iter().map(|&at| profile(to_local.transform_point3(at)));
            profiles.map(|at| (at.distance(DVec3::X * major) - minor).abs()).sum()
        };
        let is_other_sheet =
            misfit(-stated) + MEETING * (hints.points.len() as f64) < misfit(stated);
        let mut major = if is_other_sheet { -stated } else { stated };
        if major <= -minor {
            major = -major;
        }
        let mut round = Parameter::angle();
        if major < minor + MEETING / 10.0 {
            let end = (-major / minor).max(-1.0).acos();
            round = Parameter::open(vec![-end, 0.0, end]);
        }
        let mut torus =
            Self::new(Shape::Torus { major, minor }, frame, [Parameter::angle(), round]);
        // A plain torus has its front toward the inside of the lemon, and outside the apple.
        torus.is_reversed = major * stated < 0.0;
        torus
    }

    fn extrusion(curve: Curve, direction: DVec3, effort: &Effort) -> Result<Self> {
        let (x, y) = direction.any_orthonormal_pair();
        let frame = DAffine3::from_cols(x, y, direction, DVec3::ZERO);
        let along = curve.parameter.clone();
        let values = curve.divide(along.low(), along.high(), effort)?;
        let track = Track::of(values, |value| curve.at(value).reject_from_normalized(direction));
        let is_reversed = curve.is_reversed;
        Ok(Self {
            is_reversed,
            ..Self::new(Shape::Extrusion(curve, track), frame, [along, endless()])
        })
    }

    fn revolution(curve: Curve, frame: DAffine3, hints: Hints, effort: &Effort) -> Result<Self> {
        let to_local = frame.inverse();
        let local = |value: f64| to_local.transform_point3(curve.at(value));
        let profiles: Vec<DVec3> =
            hints.points.iter().map(|&point| profile(to_local.transform_point3(point))).collect();
        let along = side_of_axis(&curve, local, &profiles, effort)?;
        let values = curve.divide(along.low(), along.high(), effort)?;
        let track = Track::of(values, |value| profile(local(value)));
        let is_reversed = curve.is_reversed;
        let parameters = [Parameter::angle(), along];
        Ok(Self { is_reversed, ..Self::new(Shape::Revolution(curve, track), frame, parameters) })
    }

    fn spline(spline: SplineSurface, hints: Hints, effort: &Effort) -> Result<Self> {
        let mut parameters = [0, 1].map(|axis| Parameter::open(spline.knots[axis].breaks()));
        let allowed = if hints.has_seam { SEAM_GAP } else { MEETING };
        for axis in 0..2 {
            let widest = |share: f64| {
                let gaps = (0..=8).map(|line| {
                    let across = parameters[1 - axis].along(f64::from(line) / 8.0);
                    let at = |share| spline.at(place(axis, parameters[axis].along(share), across));
                    at(0.0).distance(at(share))
                });
                gaps.fold(0.0, f64::max)
            };
            parameters[axis].is_closed = widest(1.0) < allowed.min(widest(0.5) / 10.0);
        }
        let net = Net::over(&spline, &parameters, effort)?;
        Ok(Self::new(Shape::Spline(spline, net), DAffine3::IDENTITY, parameters))
    }

    fn offset(self, distance: f64) -> Self {
        // Each level of offsets would make a point five times dearer.
        if let Shape::Offset(basis, inner) = self.shape {
            return basis.offset(distance + if self.is_reversed { -inner } else { inner });
        }
        let is_reversed = self.is_reversed;
        let parameters = self.parameters.clone();
        let shape = Shape::Offset(Box::new(self), if is_reversed { -distance } else { distance });
        Self { is_reversed, ..Self::new(shape, DAffine3::IDENTITY, parameters) }
    }

    /// The point that one side of the range comes to, if it is only one.
    fn pole(&self, axis: usize, end: f64) -> Option<DVec3> {
        let width = |share: f64| {
            let along = self.parameters[axis].along(share);
            let at =
                |share: f64| self.at(place(axis, along, self.parameters[1 - axis].along(share)));
            (
                at(0.0),
                [0.3, 0.6, 1.0]
                    .map(|share| at(share).distance(at(0.0)))
                    .into_iter()
                    .fold(0.0, f64::max),
            )
        };
        let (point, at_end) = width(end);
        let widest = width(0.5).1.max(width(1.0 - end).1);
        (!self.parameters[axis].is_closed && at_end < MEETING.min(widest / 10.0)).then_some(point)
    }

    pub fn is_flat(&self) -> bool {
        matches!(self.shape, Shape::Plane)
    }

    pub fn at(&self, place: DVec2) -> DVec3 {
        let DVec2 { x: u, y: v } = place;
        let turned = |radius: f64, z: f64| (DVec2::from_angle(u) * radius).extend(z);
        let local = match &self.shape {
            Shape::Plane => place.extend(0.0),
            Shape::Cone { radius, slope } => turned(radius + slope * v, v),
            Shape::Torus { major, minor } => turned(major + minor * v.cos(), minor * v.sin()),
            Shape::Extrusion(curve, _) => return curve.at(u) + self.frame.z_axis * v,
            Shape::Revolution(curve, _) => {
                let start = self.to_local.transform_point3(curve.at(v));
                DVec2::from_angle(u).rotate(start.xy()).extend(start.z)
            }
            Shape::Spline(spline, _) => {
                return spline
                    .at(dvec2(self.parameters[0].within(u), self.parameters[1].within(v)));
            }
            Shape::Offset(basis, distance) => {
                return basis.at(place) + basis.normal(place) * distance;
            }
        };
        self.frame.transform_point3(local)
    }

    /// How fast the point moves with each parameter.
    pub fn tangents(&self, place: DVec2) -> [DVec3; 2] {
        [0, 1].map(|axis| {
            let step = DVec2::AXES[axis] * self.parameters[axis].span().min(100.0) * 1e-6;
            (self.at(place + step) - self.at(place - step)) / (2.0 * step[axis])
        })
    }

    /// Of length 1, toward the side from which v lies counter-clockwise of u.
    pub fn normal(&self, mut place: DVec2) -> DVec3 {
        // A pole has no tangents, but the places beside it have.
        for (axis, parameter) in self.parameters.iter().enumerate() {
            if !parameter.is_closed {
                let margin = parameter.span().min(100.0) * 1e-5;
                place[axis] =
                    place[axis].min(parameter.high() - margin).max(parameter.low() + margin);
            }
        }
        let [u, v] = self.tangents(place);
        u.cross(v).normalize_or_zero()
    }

    /// The steps of `Effort` that a point takes.
    pub fn cost(&self) -> usize {
        match &self.shape {
            Shape::Extrusion(curve, _) | Shape::Revolution(curve, _) => 4 + curve.cost(),
            Shape::Spline(spline, _) => spline.cost(),
            Shape::Offset(basis, _) => 5 * basis.cost(),
            _ => 4,
        }
    }

    /// The place that is nearest to a point. `near` is that of a point close by.
    pub fn place_of(&self, point: DVec3, near: Option<DVec2>, effort: &Effort) -> Result<DVec2> {
        let local = self.to_local.transform_point3(point);
        let angle = local.y.atan2(local.x);
        let radius = local.xy().length();
        let found = match &self.shape {
            Shape::Plane => local.xy(),
            Shape::Cone { radius: base, slope } => {
                dvec2(angle, (local.z + slope * (radius - base)) / (1.0 + slope * slope))
            }
            Shape::Torus { major, .. } => dvec2(angle, local.z.atan2(radius - major)),
            Shape::Extrusion(curve, track) => {
                effort.spend(track.cost(curve.cost()))?;
                let flat = |point: DVec3| point.reject_from_normalized(self.frame.z_axis);
                let u = track.nearest(flat(point), |value| flat(curve.at(value)));
                dvec2(u, (point - curve.at(u)).dot(self.frame.z_axis))
            }
            Shape::Revolution(curve, track) => {
                effort.spend(track.cost(curve.cost()))?;
                let start = |value: f64| self.to_local.transform_point3(curve.at(value));
                let v = track.nearest(profile(local), |value| profile(start(value)));
                dvec2(angle - start(v).xy().to_angle(), v)
            }
            Shape::Spline(spline, net) => {
                net.place_of(spline, &self.parameters, point, near, effort)?
            }
            Shape::Offset(basis, _) => basis.place_of(point, near, effort)?,
        };
        Ok(dvec2(self.parameters[0].within(found.x), self.parameters[1].within(found.y)))
    }

    /// Values of one parameter from `low` to `high`, between which the surface is nearly straight.
    pub fn divide(
        &self,
        axis: usize,
        low: DVec2,
        high: DVec2,
        effort: &Effort,
    ) -> Result<Vec<f64>> {
        const LINES: usize = 7;
        let at = |line: usize, value: f64| {
            let across = low.lerp(high, line as f64 / (LINES - 1) as f64)[1 - axis];
            self.at(place(axis, value, across))
        };
        let bundle = Bundle { count: LINES, at: &at, cost: self.cost(), effort };
        bundle.divide(&self.parameters[axis].breaks_between(low[axis], high[axis]))
    }
}

/// The place with one value along an axis and another across it.
pub fn place(axis: usize, along: f64, across: f64) -> DVec2 {
    if axis == 0 { dvec2(along, across) } else { dvec2(across, along) }
}

fn endless() -> Parameter {
    Parameter::open(vec![-FAR, FAR])
}
