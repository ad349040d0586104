//! An area to fill, and the steps that most patterns share.

use super::{Frame, LayerInput};
use crate::filament::path::Path;
use crate::geometry::{Boundary, Join, Lines, Point, Region, Stroke, clip, link};
use crate::section::Bead;
use crate::settings::Infill;
use crate::toolpath::Role;
use std::sync::OnceLock;

/// The longest way along a wall that joins two lines, in distances between neighbouring lines.
pub const MAX_LINK: f64 = 4.0;
/// How far infill reaches into the walls, in spacings, so that it bonds to them and rests on those below.
const WALL_OVERLAP: f64 = 0.2;

#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub area: &'a Region,
    pub layer: &'a LayerInput<'a>,
    /// Where a pattern keeps a number that it works out once for the whole layer.
    pub shared: &'a OnceLock<f64>,
    pub frame: &'a Frame<'a>,
    /// The distance at which parallel lines lay the density that was asked for.
    pub pitch: f64,
}

/// The least and the greatest distance of the points along a direction.
pub fn extent(points: impl Iterator<Item = Point>, direction: Point) -> (f64, f64) {
    points.map(|point| point.dot(direction)).fold((f64::MAX, f64::MIN), |(low, high), at| (low.min(at), high.max(at)))
}

/// Where the middle of a bead may go.
pub fn centres(area: &Region, layer: &LayerInput) -> Region {
    let (spacing, overlap) = (layer.bead.spacing(), if layer.settings.has_walls { WALL_OVERLAP } else { 0.0 });
    area.offset((overlap - 0.5) * spacing, Join::Round).simplified(spacing / 10.0)
}

/// Coordinates that are turned to the direction of a pattern: X along it, and Y across.
#[derive(Clone, Copy)]
pub struct Axes {
    origin: Point,
    direction: Point,
    /// A rectangle that is a little larger than the field.
    pub min: Point,
    pub max: Point,
}

impl Axes {
    pub fn on_bed(self, point: Point) -> Point {
        self.origin + self.direction.rotate(point)
    }

    /// The numbers of the rows, this far apart, that cross the rectangle. There is one to spare on each side.
    pub fn rows(self, step: f64) -> impl Iterator<Item = f64> + Clone {
        ((self.min.y / step).floor() as i32 - 1..=(self.max.y / step).ceil() as i32 + 1).map(f64::from)
    }

    pub fn columns(self, step: f64) -> impl Iterator<Item = f64> + Clone {
        Self { min: self.min.with_y(self.min.x), max: self.max.with_y(self.max.x), ..self }.rows(step)
    }

    pub fn curve(self, points: impl IntoIterator<Item = Point>, width: f64) -> Stroke {
        Stroke::line(points.into_iter().map(|point| self.on_bed(point)), width)
    }

    pub fn line(self, y: f64, width: f64) -> Stroke {
        self.curve([self.min.with_y(y), self.max.with_y(y)], width)
    }
}

impl Field<'_> {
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

    /// Lines that are fixed to the part, so that they stand on those of the layers below.
    pub fn lines(&self, angle: f64, shift: f64) -> Lines {
        let lines = Lines::at_angle(angle, self.pitch);
        Lines { phase: lines.direction.perp_dot(self.frame.centre) + shift, ..lines }
    }

    /// Axes through the centre of the part, at an angle in degrees.
    pub fn axes(&self, angle: f64) -> Axes {
        let (origin, direction) = (self.frame.centre, Point::from_angle(angle.to_radians()));
        let [x, y] = [direction, direction.perp()].map(|axis| extent(self.area.corners().map(|at| at - origin), axis));
        Axes { origin, direction, min: Point::new(x.0, y.0) - 1.0, max: Point::new(x.1, y.1) + 1.0 }
    }

    pub fn centres(&self) -> Region {
        centres(self.area, self.layer)
    }

    /// Straight lines, `step` apart and moved to the side by `shift`.
    pub fn family(&self, angle: f64, step: f64, shift: f64) -> impl Iterator<Item = Stroke> + use<> {
        let (axes, width) = (self.axes(angle), self.bead().width);
        axes.rows(step).map(move |row| axes.line(row * step + shift.rem_euclid(step), width))
    }

    /// Cuts curves that start and end outside the field, and joins them along the walls. They lie about `step` apart.
    pub fn weave(&self, curves: impl IntoIterator<Item = Stroke>, step: f64) -> Vec<Path> {
        let boundary = Boundary::of(&self.centres());
        let pieces: Vec<Stroke> = curves.into_iter().flat_map(|curve| clip(&boundary, &curve)).collect();
        self.paths(link(&boundary, &pieces, MAX_LINK * step))
    }

    /// Leaves out the strokes that are too short to lay.
    pub fn paths(&self, strokes: Vec<Stroke>) -> Vec<Path> {
        Path::all(Role::Infill, strokes.into_iter().filter(|stroke| stroke.length() > self.bead().spacing() / 2.0))
    }
}
