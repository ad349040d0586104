//! A first look at the beads of a whole file.

use crate::toolpath::{Move, MoveKind, with_starts};
use glam::Vec3;

pub struct Survey {
    /// Z follows an uneven bed, so that it says nothing of layers by itself.
    pub levelled: bool,
}

impl Survey {
    pub fn of(moves: &[Move]) -> Self {
        let (mut beads, mut rising, mut falling) = (0, 0, 0);
        for (from, bead) in with_starts(Vec3::ZERO, moves).filter(|(_, step)| step.kind == MoveKind::Bead) {
            beads += 1;
            rising += usize::from(bead.to.z > from.z);
            falling += usize::from(bead.to.z < from.z);
        }
        // A vase or a sloped seam only rises.
        Self { levelled: falling > 3 && falling * 200 > beads && falling * 4 > rising }
    }
}
