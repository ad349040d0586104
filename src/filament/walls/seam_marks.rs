//! Where on a loop of wall the seam may go, if some of the loop is blocked or enforced.
//!
//! The loop is walked in short steps. If any step is enforced, only those count, and else those
//! that are not blocked. Out come the stretches that they make.

use crate::geometry::{Boundary, EdgeGrid, Stroke, StrokePoint};
use crate::section::{Marked, PaintedOutline};
use crate::work::cache::Shared;

/// In mm. It is less than the narrowest that paint is on a wall.
const STEP: f64 = 0.1;

/// A place on a loop: the index of a segment, and the share of the way along it.
pub type Place = (usize, f64);

/// What a place on a wall is to the seam. The greatest wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Blocked,
    Free,
    Enforced,
}

/// What an object has in each layer to guide its seam, if it has any.
#[derive(PartialEq)]
pub struct Guides {
    pub marks: Option<Shared<Vec<Marked>>>,
    pub paint: Option<Shared<Vec<PaintedOutline>>>,
}

/// The marks and the paint of one layer, ready for many questions.
#[derive(Default)]
pub struct SeamMarks {
    marks: Vec<(Rank, Boundary)>,
    /// The enforcers come first, and so win.
    paint: Vec<(Rank, EdgeGrid)>,
    margin: f64,
}

/// The places of one loop that may take its seam.
pub struct Allowed {
    /// Each in the order of the loop, with every corner in it. None is empty.
    pub stretches: Vec<Vec<Place>>,
    pub is_enforced: bool,
}

impl Guides {
    /// None for a layer that has neither marks nor paint.
    pub fn of_layer(&self, layer: usize) -> Option<SeamMarks> {
        let mut own = SeamMarks::default();
        if let Some(Marked { blocked, enforced }) = self.marks.as_ref().map(|all| &all[layer]) {
            for (rank, area) in [(Rank::Enforced, enforced), (Rank::Blocked, blocked)] {
                own.marks.extend((!area.is_empty()).then(|| (rank, Boundary::of(area))));
            }
        }
        if let Some(outline) = self.paint.as_ref().map(|all| &all[layer]) {
            let PaintedOutline { blocked, enforced, margin } = outline;
            for (rank, lines) in [(Rank::Enforced, enforced), (Rank::Blocked, blocked)] {
                own.paint.extend((!lines.is_empty()).then(|| (rank, EdgeGrid::new(lines.clone()))));
            }
            own.margin = *margin;
        }
        (!own.marks.is_empty() || !own.paint.is_empty()).then_some(own)
    }
}

impl SeamMarks {
    /// Marks go over paint.
    fn rank(&self, wall: &Stroke, place: Place) -> Rank {
        let StrokePoint { at, width } = wall.point_at(place);
        if let Some((rank, _)) = self.marks.iter().find(|(_, area)| area.contains(at)) {
            return *rank;
        }
        let reach = width / 2.0 + self.margin;
        let painted = self.paint.iter().find(|(_, lines)| lines.is_near(at, reach));
        painted.map_or(Rank::Free, |(rank, _)| *rank)
    }

    /// None if the marks favour no place of the loop over another.
    pub fn allowed(&self, wall: &Stroke) -> Option<Allowed> {
        let mut steps = Vec::new();
        for (segment, (from, to)) in wall.segments().enumerate() {
            let count = (from.at.distance(to.at) / STEP).ceil().max(1.0);
            for step in 0..count as u32 {
                let place = (segment, f64::from(step) / count);
                steps.push((self.rank(wall, place), place));
            }
        }
        let best = steps.iter().map(|&(rank, _)| rank).max()?;
        // Starting outside them keeps a stretch whole that runs through the loop's first point.
        let outside = steps.iter().position(|&(rank, _)| rank < best)?;
        steps.rotate_left(outside);
        let runs = steps.split(|&(rank, _)| rank < best).filter(|run| !run.is_empty());
        let stretches = runs.map(|run| run.iter().map(|&(_, place)| place).collect()).collect();
        Some(Allowed { stretches, is_enforced: best == Rank::Enforced })
    }
}
