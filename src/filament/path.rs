//! What the steps of planning hand on: paths, gathered into islands.
//!
//! A path is where plastic goes, with its role and its width. It has no speed and no direction
//! yet: the schedule orders and turns paths, and `motion` makes moves of them.

use super::motion_settings::{MotionSettings, MotionSpec};
use crate::geometry::{Lines, Point, Region, Stroke};
use crate::toolpath::Role;
use crate::work::cache::Shared;
use std::borrow::Cow;
use std::sync::Arc;

/// Where a path may be begun.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// A line at either end, and a loop at any corner.
    Anywhere,
    /// At its first point, as a wall is at its seam.
    AtFirstPoint,
    /// At its first point, and right after the path before it, as the lines of a monotonic skin.
    AfterPrevious,
}

/// A line of material, laid without a break.
#[derive(Clone)]
pub struct Path {
    pub role: Role,
    pub stroke: Stroke,
    pub start: Start,
    /// If it belongs to a raster whose cooling time is limited, that raster's lines.
    pub cooled_raster: Option<Lines>,
    /// Those of its region, if that lays it otherwise than the rest of its island.
    pub settings: Option<Arc<MotionSettings>>,
}

impl Path {
    /// Paths that may be laid in any order and direction.
    pub fn all(role: Role, strokes: impl IntoIterator<Item = Stroke>) -> Vec<Self> {
        let path = |stroke| Self {
            role,
            stroke,
            start: Start::Anywhere,
            cooled_raster: None,
            settings: None,
        };
        strokes.into_iter().map(path).collect()
    }

    /// Paths that are laid just as they are given.
    pub fn sequence(role: Role, strokes: Vec<Stroke>, cooled_raster: Option<Lines>) -> Vec<Self> {
        let path = |(index, stroke)| {
            let start = if index == 0 { Start::AtFirstPoint } else { Start::AfterPrevious };
            Self { role, stroke, start, cooled_raster, settings: None }
        };
        strokes.into_iter().enumerate().map(path).collect()
    }

    /// A path like this one, along another stroke.
    pub fn along(&self, stroke: Stroke) -> Self {
        Self { stroke, settings: self.settings.clone(), ..*self }
    }

    /// Its layer with the settings that it is laid by. `usual` is that of its island.
    pub fn spec<'a>(&self, usual: &'a MotionSpec) -> Cow<'a, MotionSpec> {
        match &self.settings {
            Some(own) => Cow::Owned(usual.with(own.clone())),
            None => Cow::Borrowed(usual),
        }
    }
}

/// The walls of one island.
pub struct Walls {
    /// The strokes of each wall, the outermost first.
    pub levels: Vec<Vec<Stroke>>,
    /// Single beads where the inside is too narrow to fill.
    pub gaps: Vec<Stroke>,
    /// What is left to fill.
    pub inside: Region,
}

/// One connected area of a layer. It is finished before the nozzle goes on to another.
#[derive(Clone)]
pub struct Island {
    pub outline: Region,
    /// Groups are printed one after another, such as inner walls, outer walls and infill. The paths
    /// of a group go in any order that their starts allow.
    pub groups: Vec<Vec<Path>>,
}

impl Island {
    pub fn paths(&self) -> impl DoubleEndedIterator<Item = &Path> {
        self.groups.iter().flatten()
    }

    pub fn has_paths(&self) -> bool {
        self.paths().next().is_some()
    }

    /// A copy that is moved over the bed.
    pub fn shifted(&self, shift: Point) -> Self {
        let mut groups = self.groups.clone();
        for path in groups.iter_mut().flatten() {
            for point in &mut path.stroke.points {
                point.at += shift;
            }
            if let Some(lines) = &mut path.cooled_raster {
                lines.phase += lines.direction.perp_dot(shift);
            }
        }
        Self { outline: self.outline.shifted(shift), groups }
    }
}

/// The islands of each layer of a region, or of an object's supports.
pub type Islands = Shared<Vec<Vec<Island>>>;

/// Islands, and the shift that takes them to their place on the bed.
#[derive(Clone, PartialEq)]
pub struct ShiftedIslands {
    pub islands: Islands,
    pub shift: Point,
}

/// An island in its place on the bed, waiting to be scheduled.
#[derive(Clone)]
pub struct PlacedIsland<'a> {
    pub island: Island,
    /// The index of its object on the plate.
    pub object: u16,
    pub filament: u8,
    pub spec: MotionSpec,
    /// The object's section in the layer below. Walls beyond it hang over air.
    pub below: Option<&'a Region>,
}

impl PlacedIsland<'_> {
    /// A skirt, a brim or a raft, which is printed in the first filament.
    pub fn adhesion(object: u16, spec: &MotionSpec, outline: Region, paths: Vec<Path>) -> Self {
        let island = Island { outline, groups: vec![paths] };
        Self { island, object, filament: 0, spec: spec.clone(), below: None }
    }
}
