//! Splits a model into the solids that it is made of.

use super::shells::{self, Shell};
use super::weld::Welder;
use crate::io::limits::SHELLS;
use crate::message::{Result, fail};
use crate::scene::{Mesh, Model};
use glam::DVec3;

struct Piece {
    shell: Shell,
    size: usize,
    low: DVec3,
    high: DVec3,
}

impl Model {
    /// A model for each solid, in the coordinates of this one. A cavity stays in the solid round it, and so does a
    /// loose patch of its surface.
    pub fn split(&self) -> Result<Vec<Self>> {
        let groups = shells::shells(&self.mesh, &self.adjacency);
        if groups.len() > SHELLS {
            let (name, count) = (&self.name, groups.len());
            fail!(LimitExceeded, "{name} has {count} shells, and at most {SHELLS} can be split. Print it whole.");
        }
        let pieces: Vec<Piece> = groups.into_iter().map(|shell| self.piece(shell)).collect();
        let owners: Vec<_> = (0..pieces.len()).map(|index| owner(&self.mesh, &pieces, index)).collect();
        let mut solids = vec![Vec::new(); pieces.len()];
        for (index, piece) in pieces.iter().enumerate() {
            let chain = std::iter::successors(Some(index), |&inner| owners[inner]);
            solids[chain.take(pieces.len()).last().unwrap_or(index)].extend(piece.shell.triangles());
        }
        solids.retain(|triangles| !triangles.is_empty());
        if solids.len() == 1 {
            return Ok(vec![self.clone()]);
        }
        let solid = |(index, triangles): (usize, Vec<usize>)| {
            let mut welder = Welder::with_capacity(triangles.len());
            triangles.into_iter().for_each(|triangle| welder.add(self.mesh.corners(triangle).map(|at| at.as_vec3())));
            let stem = self.name.rsplit_once('.').map_or(&self.name[..], |(stem, _)| stem);
            Self::of_mesh(welder.finish(), &format!("{stem} ({})", index + 1))
        };
        solids.into_iter().enumerate().map(solid).collect()
    }

    fn piece(&self, shell: Shell) -> Piece {
        let corners = shell.triangles().flat_map(|triangle| self.mesh.corners(triangle));
        let (low, high) =
            corners.fold((DVec3::INFINITY, DVec3::NEG_INFINITY), |(low, high), at| (low.min(at), high.max(at)));
        Piece { size: shell.triangles().count(), shell, low, high }
    }
}

/// The shell that this one belongs to, if it is no solid of its own.
fn owner(mesh: &Mesh, pieces: &[Piece], index: usize) -> Option<usize> {
    // Wider than the cracks that rounding leaves between patches.
    const CRACK: f64 = 0.01;
    let Piece { shell, low, high, .. } = &pieces[index];
    let touches = |other: &Piece| (other.low - CRACK).cmple(*high).all() && low.cmple(other.high + CRACK).all();
    let rank = |index: usize| (pieces[index].size, index);
    let near = (0..pieces.len()).filter(|&other| other != index && touches(&pieces[other]));
    if !shell.is_closed {
        let larger = near.filter(|&other| !pieces[other].shell.is_closed && rank(other) > rank(index));
        larger.max_by_key(|&other| rank(other))
    } else if shell.volume < 0.0 {
        let around = near.filter(|&other| shells::surrounds(mesh, &pieces[other].shell, shell));
        around.min_by(|&a, &b| pieces[a].shell.volume.total_cmp(&pieces[b].shell.volume))
    } else {
        None
    }
}
