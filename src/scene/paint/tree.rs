//! The paint of one triangle: a tree of smaller triangles, each leaf of which has a state.
//!
//! A triangle is split at the middles of one, two or three sides. The order of the pieces, and of
//! their corners, is the one that PrusaSlicer, Orca and Bambu Studio share.
//!
//! ```text
//!        a              a              a
//!       ╱│╲            ╱0╲            ╱0╲
//!      ╱ │ ╲          ├───┤          ├───┤       a is the apex
//!     ╱0 │ 1╲        ╱1 ╱ 2╲        ╱1╲3╱2╲
//!    b───┴───c      b───────c      b───┴───c
//! ```

use glam::DVec3;

/// The state of a piece that is not painted.
pub const UNPAINTED: u32 = 0;
/// The states of support and seam paint. Those of colours count the filaments from 1.
pub const ENFORCER: u32 = 1;
pub const BLOCKER: u32 = 2;

/// A piece of a triangle that has one state throughout.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Leaf {
    pub corners: [DVec3; 3],
    pub state: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Leaf(u32),
    /// It has one more piece than it has sides that are split.
    Split {
        /// The index of the corner across from the one split side, or between the two.
        apex: usize,
        pieces: Vec<Tree>,
    },
}

/// Names a point of a triangle: a bit for each corner, and two bits for the middle of a side.
type Label = u8;
const LABELS: [Label; 3] = [1, 2, 4];

fn split<T: Copy>(corners: [T; 3], apex: usize, count: usize, mid: fn(T, T) -> T) -> Vec<[T; 3]> {
    let [a, b, c] = [0, 1, 2].map(|step| corners[(apex + step) % 3]);
    let [ab, bc, ca] = [mid(a, b), mid(b, c), mid(c, a)];
    match count {
        2 => vec![[a, b, bc], [bc, c, a]],
        3 => vec![[a, ab, ca], [ab, b, ca], [b, c, ca]],
        _ => vec![[a, ab, ca], [ab, b, bc], [bc, c, ca], [ab, bc, ca]],
    }
}

/// The corners of each of `count` pieces.
pub fn pieces_of(corners: [DVec3; 3], apex: usize, count: usize) -> Vec<[DVec3; 3]> {
    split(corners, apex, count, DVec3::midpoint)
}

/// Where each corner of `new` is in `old`, if the two have the same corners.
pub fn order_of<T: PartialEq>(new: &[T; 3], old: &[T; 3]) -> Option<[usize; 3]> {
    let [a, b, c] = new.each_ref().map(|corner| old.iter().position(|other| other == corner));
    let order = [a?, b?, c?];
    (a != b && b != c && c != a).then_some(order)
}

impl Tree {
    /// Adds the leaves that are painted.
    pub fn add_leaves(&self, corners: [DVec3; 3], leaves: &mut Vec<Leaf>) {
        match self {
            Self::Leaf(UNPAINTED) => {}
            Self::Leaf(state) => leaves.push(Leaf { corners, state: *state }),
            Self::Split { apex, pieces } => {
                for (piece, corners) in pieces.iter().zip(pieces_of(corners, *apex, pieces.len())) {
                    piece.add_leaves(corners, leaves);
                }
            }
        }
    }

    /// The same paint on the same triangle, whose corner `i` is the one that was `order[i]`.
    pub fn reordered(&self, order: [usize; 3]) -> Self {
        let Self::Split { apex, pieces } = self else { return self.clone() };
        let is_mirrored = order[1] != (order[0] + 1) % 3;
        if is_mirrored && let [tip, middle, base] = &pieces[..] {
            // A split of two sides is lopsided, and has no mirror image. Two splits of one side
            // make the same pieces.
            let upper = vec![tip.reordered([2, 0, 1]), middle.clone()];
            let halves = vec![base.clone(), Self::Split { apex: 0, pieces: upper }];
            return Self::Split { apex: (apex + 1) % 3, pieces: halves }.reordered(order);
        }

        let count = pieces.len();
        let moved_apex = order.iter().position(|old| old == apex);
        let new_apex = moved_apex.filter(|_| count < 4).unwrap_or(0);
        let old_corners = split(LABELS, *apex, count, |a, b| a | b);
        let mut new_pieces = Vec::with_capacity(count);
        for corners in split(order.map(|old| LABELS[old]), new_apex, count, |a, b| a | b) {
            for (piece, old) in pieces.iter().zip(&old_corners) {
                new_pieces.extend(order_of(&corners, old).map(|order| piece.reordered(order)));
            }
        }
        Self::Split { apex: new_apex, pieces: new_pieces }
    }
}
