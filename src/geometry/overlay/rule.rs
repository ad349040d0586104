//! What a boolean keeps, in terms of winding numbers: how often the rings of each operand go
//! counter-clockwise round a point.

/// Which operand a ring belongs to. As a number, it is an index into `Windings`.
#[derive(Clone, Copy, Debug)]
pub enum Side {
    Subject,
    Clip,
}

/// The winding numbers of the subject and of the clip.
pub type Windings = [i32; 2];

#[derive(Clone, Copy, Debug)]
pub enum Rule {
    /// The union of the subject's rings, in which a clockwise ring is a hole.
    Positive,
    /// The same, but a clockwise ring on its own is solid too.
    NonZero,
    Intersection,
    Difference,
}

impl Rule {
    /// Whether a point with these winding numbers is in the result.
    pub(super) fn holds(self, [subject, clip]: Windings) -> bool {
        match self {
            Self::Positive => subject > 0,
            Self::NonZero => subject != 0,
            Self::Intersection => subject > 0 && clip > 0,
            Self::Difference => subject > 0 && clip <= 0,
        }
    }
}
