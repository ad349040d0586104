//! The room that a part will take, judged before it is sliced: a mesh and its settings go in, and
//! its convex outline, its height and the spread of its supports come out.

use crate::geometry::{Bounds, Outline, Point, convex_hull};
use crate::scene::Model;
use crate::settings::{Placement, Settings, SupportStyle};
use glam::Vec3Swizzles;

/// The furthest that a placement can move an object, in mm.
pub const REACH: f64 = 2000.0;
/// How far a block of support reaches past its side gap, in bead widths: it has a margin, and may
/// lean out from a slope.
const BLOCK_SPREAD: f64 = 6.0;
/// The same for the middle of a branch, which goes round the part by the radius of its tip.
const BRANCH_SPREAD: f64 = 2.0;
/// How far the foot of a trunk reaches beyond it, in mm.
pub const TRUNK_FOOT: f64 = 1.5;
/// How fast a trunk widens, in mm for each mm down.
pub const TRUNK_FLARE: f64 = 0.025;

#[derive(Clone, PartialEq)]
pub struct Footprint {
    /// The convex hull of the part's shadow, with the middle of its box on the origin.
    pub hull: Vec<Point>,
    /// Round the hull.
    pub outline: Outline,
    /// Its height above the bed, without a raft.
    pub top: f64,
    /// How far beyond the outline its plastic may reach, in mm.
    pub spread: f64,
}

impl Footprint {
    /// `index` is the part's among `settings.parts`.
    pub fn of(model: &Model, pose: &Placement, index: usize, settings: &Settings) -> Self {
        let transform = pose.pose();
        let (low, high) = model.mesh.bounds(transform);
        let middle = low.midpoint(high).xy();
        let vertices = model.mesh.vertices.iter();
        let points = vertices.map(|vertex| transform.transform_point3(vertex.as_dvec3()).xy());
        // What is larger than any bed is cut down, to stay within the range of a region.
        let hull = convex_hull(points.map(|point| (point - middle).clamp_length_max(REACH * 2.0)));
        let top = high.z - low.z - pose.sink;

        // Laying a part's keys over the job's is slow, and most parts have none that matter.
        let keys = settings.parts.get(index).map(|part| &part.0);
        let matter = ["support", "walls", "lineWidth"];
        let differs = keys.is_some_and(|keys| matter.iter().any(|&key| keys.contains_key(key)));
        let own = if differs { settings.for_part(index).ok() } else { None };
        let spread = spread(top, own.as_deref().unwrap_or(settings));
        Self { outline: Outline::around(&hull), hull, top, spread }
    }

    /// The same with its box for an outline, which is quicker to pack.
    pub fn boxed(&self) -> Self {
        let corners = Bounds::of(self.hull.iter().copied()).corners();
        Self { outline: Outline::around(&corners), ..self.clone() }
    }
}

fn spread(height: f64, settings: &Settings) -> f64 {
    let support = &settings.support;
    let width = settings.line_width;
    let column = support.xy_gap + BRANCH_SPREAD * width + support.diameter / 2.0 + TRUNK_FOOT;
    let of_support = match support.style {
        SupportStyle::None => 0.0,
        SupportStyle::Block => support.xy_gap + BLOCK_SPREAD * width,
        SupportStyle::Column => column,
        SupportStyle::Tree => column + TRUNK_FLARE * height.clamp(0.0, REACH),
    };
    // Compensation moves a sharp corner out by less than three times as far as its edges.
    of_support + 3.0 * settings.walls.xy_compensation.max(0.0)
}
