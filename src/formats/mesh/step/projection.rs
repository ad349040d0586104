//! Finds where a point lies on the surfaces that have no formula for it: splines, and curves that
//! are turned about an axis.

use super::curve::{Curve, Track};
use super::effort::Effort;
use super::parameter::{Parameter, SAME_POINT};
use super::spline::SplineSurface;
use crate::message::Result;
use glam::{DMat2, DVec2, DVec3, Vec3Swizzles, dvec2};

/// A place whose point is this near, in mm, is the one sought.
const FOUND: f64 = 2e-3;
/// The least and the most samples of a spline along each parameter.
const FEWEST_SAMPLES: usize = 12;
const MOST_SAMPLES: usize = 2000;
/// The search starts from at most so many of the nearest samples, and takes so many steps.
const STARTS: usize = 8;
const STEPS: usize = 24;

/// Samples of a spline surface, each a place and its point.
pub struct Net(Vec<(DVec2, DVec3)>);

impl Net {
    pub fn over(
        spline: &SplineSurface,
        parameters: &[Parameter; 2],
        effort: &Effort,
    ) -> Result<Self> {
        let [us, vs] = parameters.each_ref().map(|parameter| {
            let breaks = parameter.breaks_between(parameter.low(), parameter.high());
            let count = (2 * breaks.len()).clamp(FEWEST_SAMPLES, MOST_SAMPLES);
            // Spread evenly over the pieces, and off the sides, which may be poles.
            let sample = |index: usize| {
                let at = (index as f64 + 0.5) / count as f64 * (breaks.len() - 1) as f64;
                let piece = &breaks[at as usize..];
                piece[0] + (piece[1] - piece[0]) * at.fract()
            };
            (0..count).map(sample).collect::<Vec<f64>>()
        });
        effort.spend(us.len() * vs.len() * spline.cost().min(1000))?;
        let places = us.iter().flat_map(|&u| vs.iter().map(move |&v| dvec2(u, v)));
        Ok(Self(places.map(|place| (place, spline.at(place))).collect()))
    }

    pub fn place_of(
        &self,
        spline: &SplineSurface,
        parameters: &[Parameter; 2],
        point: DVec3,
        near: Option<DVec2>,
        effort: &Effort,
    ) -> Result<DVec2> {
        let search = Search { spline, parameters, point };
        let gap = |place: DVec2| spline.at(place).distance(point);
        effort.spend(STEPS * spline.cost())?;
        let mut best = search.from(near.unwrap_or(self.0[0].0));
        if gap(best) < FOUND {
            return Ok(best);
        }
        effort.spend(self.0.len() + STARTS * STEPS * spline.cost())?;
        let mut starts: Vec<(f64, DVec2)> =
            self.0.iter().map(|&(place, at)| (at.distance_squared(point), place)).collect();
        starts.select_nth_unstable_by(STARTS, |a, b| a.0.total_cmp(&b.0));
        for &(_, start) in &starts[..STARTS] {
            let found = search.from(start);
            if gap(found) < gap(best) {
                best = found;
            }
            if gap(best) < FOUND {
                break;
            }
        }
        Ok(best)
    }
}

struct Search<'a> {
    spline: &'a SplineSurface,
    parameters: &'a [Parameter; 2],
    point: DVec3,
}

impl Search<'_> {
    fn within(&self, place: DVec2) -> DVec2 {
        dvec2(self.parameters[0].within(place.x), self.parameters[1].within(place.y))
    }

    /// The method of Gauss and Newton. A step that does not come nearer is shortened.
    fn from(&self, mut place: DVec2) -> DVec2 {
        let mut at = self.spline.at(place);
        for _ in 0..STEPS {
            let step = self.step(place, at);
            let gap = at.distance(self.point);
            let tries =
                [1.0, 0.5, 0.2, 0.03].into_iter().map(|share| self.within(place + step * share));
            let mut tries = tries.map(|next| (next, self.spline.at(next)));
            let Some((next, next_at)) = tries.find(|(_, at)| at.distance(self.point) < gap) else {
                break;
            };
            let has_settled = next_at.distance(at) < SAME_POINT / 1000.0;
            place = next;
            at = next_at;
            if has_settled {
                break;
            }
        }
        place
    }

    /// The step that would reach the point if the surface were flat.
    fn step(&self, place: DVec2, at: DVec3) -> DVec2 {
        let [u, v] = [0, 1].map(|axis| {
            let parameter = &self.parameters[axis];
            let nudge = parameter.span() * 1e-7f64.copysign(parameter.along(0.5) - place[axis]);
            (self.spline.at(place + DVec2::AXES[axis] * nudge) - at) / nudge
        });
        let pull = dvec2(u.dot(self.point - at), v.dot(self.point - at));
        let lengths = dvec2(u.length_squared(), v.length_squared());
        let metric = DMat2::from_cols(dvec2(lengths.x, u.dot(v)), dvec2(u.dot(v), lengths.y));
        let alone = pull / lengths.max(DVec2::splat(1e-30));
        if metric.determinant() <= 1e-12 * lengths.element_product() {
            return alone;
        }
        let step = metric.inverse() * pull;
        // At a side of the range, only the other parameter can move.
        for (axis, parameter) in self.parameters.iter().enumerate() {
            if parameter.within(place[axis] + step[axis]) == place[axis] {
                return alone * DVec2::AXES[1 - axis];
            }
        }
        step
    }
}

/// A point, turned about Z to where Y is 0.
pub fn profile(point: DVec3) -> DVec3 {
    DVec3::new(point.xy().length(), 0.0, point.z)
}

/// A curve that crosses the axis that it is turned about would cover its surface twice, or make two
/// of them. This gives the stretch between crossings that the `profiles` of a face lie on. `local`
/// gives the curve's points with the axis as Z.
pub fn side_of_axis(
    curve: &Curve,
    local: impl Fn(f64) -> DVec3,
    profiles: &[DVec3],
    effort: &Effort,
) -> Result<Parameter> {
    let whole = &curve.parameter;
    let values = curve.divide(whole.low(), whole.high(), effort)?;
    let mut ends = Vec::new();
    for piece in values.windows(2) {
        let from_axis = |value: f64| local(value).with_z(0.0);
        if from_axis(piece[0]).dot(from_axis(piece[1])) <= SAME_POINT * SAME_POINT {
            let crossing = Track::of(piece.to_vec(), from_axis).nearest(DVec3::ZERO, from_axis);
            ends.extend(Some(crossing).filter(|&value| from_axis(value).length() < FOUND));
        }
    }
    let Some(&first) = ends.first() else { return Ok(whole.clone()) };
    if whole.is_closed {
        ends.push(first + whole.span());
    } else {
        ends.insert(0, whole.low());
        ends.push(whole.high());
    }
    ends.dedup_by(|a, b| *a - *b < whole.span() * 1e-6);

    let at = |value: f64| profile(local(value));
    let mut best = whole.clone();
    let mut least_misfit = f64::INFINITY;
    for stretch in ends.windows(2) {
        let track = Track::of(curve.divide(stretch[0], stretch[1], effort)?, at);
        effort.spend(16 * track.cost(curve.cost()))?;
        let some = profiles.iter().step_by(profiles.len() / 16 + 1);
        let misfit: f64 = some.map(|&point| point.distance(at(track.nearest(point, at)))).sum();
        if misfit + FOUND < least_misfit {
            least_misfit = misfit;
            best = Parameter::open(whole.breaks_between(stretch[0], stretch[1]));
        }
    }
    Ok(best)
}
