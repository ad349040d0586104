//! What the steps of planning hand on: paths, gathered into islands.

use super::motion::MotionSettings;
use crate::geometry::Point;
use crate::geometry::{Lines, Region, Stroke};
use crate::toolpath::Role;
use crate::work::cache::Shared;
use std::sync::Arc;

/// What routing may do with a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// A line may be laid from either end, and a loop from any corner.
    Anywhere,
    /// It starts at its first point.
    AtFirstPoint,
    /// As `Fixed`, and it comes right after the path before it.
    AfterPrevious,
}

/// A line of material, laid without a break.
#[derive(Clone)]
pub struct Path {
    pub role: Role,
    pub stroke: Stroke,
    pub start: Start,
    /// The lines of a raster whose cooling time is limited.
    pub watched: Option<Lines>,
}

impl Path {
    pub fn all(role: Role, strokes: impl IntoIterator<Item = Stroke>) -> Vec<Self> {
        strokes.into_iter().map(|stroke| Self { role, stroke, start: Start::Anywhere, watched: None }).collect()
    }

    /// Paths that are laid just as they are given.
    pub fn sequence(role: Role, strokes: Vec<Stroke>, watched: Option<Lines>) -> Vec<Self> {
        let start = |index: usize| if index == 0 { Start::AtFirstPoint } else { Start::AfterPrevious };
        strokes
            .into_iter()
            .enumerate()
            .map(|(index, stroke)| Self { role, stroke, start: start(index), watched })
            .collect()
    }
}

/// What is finished before the nozzle goes on to something else in the layer.
pub struct Island {
    pub outline: Region,
    /// Groups are printed one after another, and the paths of a group in any order that their ties allow.
    pub groups: Vec<Vec<Path>>,
}

impl Island {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.groups.iter().flatten()
    }
}

/// The pieces of each layer of a part, or of its supports.
pub type Islands = Shared<Vec<Vec<Island>>>;

/// A piece in its place on the bed.
#[derive(Clone)]
pub struct PlacedIsland<'a> {
    pub part: u16,
    pub spec: LayerSpec,
    pub outline: Region,
    /// The part's section in the layer below. Walls beyond it hang over air.
    pub below: Option<&'a Region>,
    pub groups: Vec<Vec<Path>>,
}

impl PlacedIsland<'_> {
    /// An island that is no piece of the part itself, such as a support.
    pub fn aid(part: u16, spec: &LayerSpec, outline: Region, paths: Vec<Path>) -> Self {
        Self { part, spec: spec.clone(), outline, below: None, groups: vec![paths] }
    }

    pub fn paths(&self) -> impl DoubleEndedIterator<Item = &Path> {
        self.groups.iter().flatten()
    }
}

pub type LayerSpec<S = Arc<MotionSettings>> = crate::section::LayerSpec<S>;

/// Paths, and the shift that takes them to their place on the bed.
#[derive(Clone, PartialEq)]
pub struct Placed {
    pub pieces: Islands,
    pub shift: Point,
}
