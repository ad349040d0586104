//! Where on a loop of wall the seam may go, if some of the loop is blocked or enforced.
//!
//! The loop is walked in short steps. If any step is enforced, only those count, and else those
//! that are not blocked. Out come the stretches that they make.

use crate::geometry::{Boundary, Stroke};
use crate::section::Marked;

/// In mm. It is less than the narrowest that paint is with its margin.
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

/// The marks of one layer, ready for many questions.
pub struct SeamMarks {
    blocked: Boundary,
    enforced: Boundary,
}

/// The places of one loop that may take its seam.
pub struct Allowed {
    /// Each in the order of the loop, with every corner in it. None is empty.
    pub stretches: Vec<Vec<Place>>,
    pub is_enforced: bool,
}

impl SeamMarks {
    /// None for a layer without marks.
    pub fn of(Marked { blocked, enforced }: &Marked) -> Option<Self> {
        let has_marks = !blocked.is_empty() || !enforced.is_empty();
        has_marks.then(|| Self { blocked: Boundary::of(blocked), enforced: Boundary::of(enforced) })
    }

    fn rank(&self, wall: &Stroke, place: Place) -> Rank {
        let at = wall.point_at(place).at;
        if self.enforced.contains(at) {
            Rank::Enforced
        } else if self.blocked.contains(at) {
            Rank::Blocked
        } else {
            Rank::Free
        }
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
