//! What a pattern is (`Fill`), what it is given (`FillArea`), and the tools that patterns share.
//!
//! Most patterns draw curves across a rectangle round the area, in `Axes` of their own.
//! `clip_and_link` then cuts those at the walls, and joins the ends into long paths.
//!
//! ```text
//!     ╭───────╮           ╭───────╮
//!   ──┼───────┼──         │──────┐│
//!   ──┼───────┼──   ─►    │┌─────┘│
//!   ──┼───────┼──         │└──────│
//!     ╰───────╯           ╰───────╯
//! ```

use super::input::{Interval, LayerInput, ObjectExtent};
use crate::filament::path::Path;
use crate::geometry::{Boundary, Join, Lines, Point, Region, Stroke, clip, link};
use crate::section::Bead;
use crate::settings::Infill;
use crate::toolpath::Role;
use std::sync::OnceLock;

/// The longest way along a wall that joins two lines, in distances between neighbouring lines.
pub const MAX_LINK: f64 = 4.0;
/// How far infill reaches into the walls, in spacings, to bond to them and rest on those below.
pub const WALL_OVERLAP: f64 = 0.2;

/// A pattern that fills each layer on its own.
pub struct Fill {
    /// The paths in an area.
    pub lay: fn(&FillArea) -> Vec<Path>,
    /// The width of the air between its beads, in mm.
    pub pore: fn(&FillArea) -> f64,
    /// Whether `FillArea::pitch` decides how much it lays. If not, it has gaps of its own and
    /// ignores the density.
    pub follows_density: bool,
    /// Whether it reads `FillArea::z`. If not, a layer that repeats an earlier one gets a copy.
    pub follows_height: bool,
}

/// The sparse area of one island, with all that a pattern needs to fill it.
#[derive(Clone, Copy)]
pub struct FillArea<'a> {
    pub region: &'a Region,
    pub layer: &'a LayerInput<'a>,
    pub object: &'a ObjectExtent<'a>,
    /// The distance at which parallel lines lay the density that was asked for.
    pub pitch: f64,
    /// Where a pattern keeps a number that it works out once for the whole layer.
    pub once_per_layer: &'a OnceLock<f64>,
}

/// Where in an area the middle of a bead may go.
pub fn centres(area: &Region, layer: &LayerInput) -> Region {
    let spacing = layer.bead.spacing();
    let overlap = if layer.settings.has_walls { WALL_OVERLAP } else { 0.0 };
    area.offset((overlap - 0.5) * spacing, Join::Round).simplified(spacing / 10.0)
}

impl FillArea<'_> {
    pub fn bead(&self) -> Bead {
        self.layer.bead
    }

    pub fn settings(&self) -> &Infill {
        &self.layer.settings.infill
    }

    /// The direction of this layer's raster, in degrees.
    pub fn angle(&self) -> f64 {
        self.layer.raster.angle
    }

    /// How far this layer's raster lies to the side.
    pub fn stagger(&self) -> f64 {
        self.layer.raster.stagger
    }

    /// The height of the layer's middle.
    pub fn z(&self) -> f64 {
        self.layer.z.expect("a pattern that reads the height says `follows_height`")
    }

    /// Where the middle of a bead may go.
    pub fn centres(&self) -> Region {
        centres(self.region, self.layer)
    }

    /// Lines a pitch apart. They are fixed to the object, and so stand on those below.
    pub fn lines(&self, angle: f64, shift: f64) -> Lines {
        let lines = Lines::at_angle(angle, self.pitch);
        Lines { phase: lines.direction.perp_dot(self.object.centre) + shift, ..lines }
    }

    /// Axes through the centre of the object, at an angle in degrees.
    pub fn axes(&self, angle: f64) -> Axes {
        let origin = self.object.centre;
        let direction = Point::from_angle(angle.to_radians());
        let corners = || self.region.corners().map(|at| at - origin);
        let x = Interval::along(direction, corners());
        let y = Interval::along(direction.perp(), corners());
        let min = Point::new(x.low, y.low) - 1.0;
        let max = Point::new(x.high, y.high) + 1.0;
        Axes { origin, direction, min, max }
    }

    /// Straight lines across the whole area, `step` apart and moved to the side by `shift`.
    pub fn parallel_lines(
        &self,
        angle: f64,
        step: f64,
        shift: f64,
    ) -> impl Iterator<Item = Stroke> + use<> {
        let axes = self.axes(angle);
        let width = self.bead().width;
        axes.rows(step).map(move |row| axes.line(row * step + shift.rem_euclid(step), width))
    }

    /// Cuts curves at the walls, and joins them along those. The curves must start and end outside
    /// the area, and lie about `step` apart.
    pub fn clip_and_link(&self, curves: impl IntoIterator<Item = Stroke>, step: f64) -> Vec<Path> {
        let boundary = Boundary::of(&self.centres());
        let inside: Vec<Stroke> =
            curves.into_iter().flat_map(|curve| clip(&boundary, &curve)).collect();
        self.paths(link(&boundary, &inside, MAX_LINK * step))
    }

    /// Makes infill of strokes, but for those that are too short to lay.
    pub fn paths(&self, strokes: Vec<Stroke>) -> Vec<Path> {
        let shortest = self.bead().spacing() / 2.0;
        Path::all(Role::Infill, strokes.into_iter().filter(|stroke| stroke.length() > shortest))
    }
}

/// Coordinates that are turned to the direction of a pattern: X along it, and Y across.
#[derive(Clone, Copy)]
pub struct Axes {
    origin: Point,
    direction: Point,
    /// The corners of a rectangle that is a little larger than the area.
    min: Point,
    max: Point,
}

impl Axes {
    pub fn on_bed(self, point: Point) -> Point {
        self.origin + self.direction.rotate(point)
    }

    /// The numbers of the rows, this far apart, that cross the rectangle.
    pub fn rows(self, step: f64) -> impl Iterator<Item = f64> + Clone {
        steps_across(self.min.y, self.max.y, step)
    }

    /// The numbers of the columns, this far apart, that cross the rectangle.
    pub fn columns(self, step: f64) -> impl Iterator<Item = f64> + Clone {
        steps_across(self.min.x, self.max.x, step)
    }

    /// A stroke on the bed, through points that are given in these axes.
    pub fn curve(self, points: impl IntoIterator<Item = Point>, width: f64) -> Stroke {
        Stroke::line(points.into_iter().map(|point| self.on_bed(point)), width)
    }

    /// A straight stroke right across the rectangle.
    pub fn line(self, y: f64, width: f64) -> Stroke {
        self.curve([self.min.with_y(y), self.max.with_y(y)], width)
    }
}

/// The whole numbers of steps that cover `low` to `high`, with one to spare on each side.
fn steps_across(low: f64, high: f64, step: f64) -> impl Iterator<Item = f64> + Clone {
    let first = (low / step).floor() as i32 - 1;
    let last = (high / step).ceil() as i32 + 1;
    (first..=last).map(f64::from)
}
