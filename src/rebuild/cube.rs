//! Which edges of a lattice cube the same sheet of surface passes through. A cube whose inside
//! corners are not all connected holds several sheets, and each needs a vertex of its own.
//!
//! A corner is three bits, one for each axis. On each face, the surface leads from one crossed edge
//! to another; edges that are connected in this way are one sheet.
//!
//! ```text
//!   #---x---o      #  a corner inside
//!   |     \ |      o  a corner outside
//!   x       x      On a chequered face the outside corners are cut off,
//!   | \     |      which keeps the plastic in one piece.
//!   o---x---#
//! ```

use std::sync::LazyLock;

#[derive(Clone, Copy)]
struct CubeEdge {
    axis: usize,
    /// The corner at its low end.
    low: usize,
}

impl CubeEdge {
    fn high(self) -> usize {
        self.low | 1 << self.axis
    }

    /// Below 24. Only half of those numbers are edges.
    fn index(self) -> usize {
        self.axis * 8 + self.low
    }
}

/// The number of the sheet that crosses the edge from the corner `low` along an axis. `inside` has
/// a bit for each corner.
pub fn sheet(inside: u8, axis: usize, low: usize) -> u8 {
    static SHEETS: LazyLock<Vec<[u8; 24]>> = LazyLock::new(|| (0..=255).map(sheets).collect());
    SHEETS[usize::from(inside)][CubeEdge { axis, low }.index()]
}

/// For each edge, its sheet, which has the number of the least of its edges.
fn sheets(inside: u8) -> [u8; 24] {
    let is_inside = |corner: usize| inside >> corner & 1 == 1;
    let is_crossed = |edge: &CubeEdge| is_inside(edge.low) != is_inside(edge.high());
    let outside_end = |edge: CubeEdge| if is_inside(edge.low) { edge.high() } else { edge.low };
    let mut sheets: [u8; 24] = std::array::from_fn(|edge| edge as u8);
    for face in faces() {
        let crossed: Vec<CubeEdge> = face.into_iter().filter(is_crossed).collect();
        for &a in &crossed {
            for &b in &crossed {
                if crossed.len() == 2 || outside_end(a) == outside_end(b) {
                    let kept = sheets[a.index()].min(sheets[b.index()]);
                    let merged = sheets[a.index()].max(sheets[b.index()]);
                    sheets = sheets.map(|sheet| if sheet == merged { kept } else { sheet });
                }
            }
        }
    }
    sheets
}

/// The four edges of each of the six faces.
fn faces() -> Vec<[CubeEdge; 4]> {
    let edge = |axis: usize, low: usize| CubeEdge { axis, low };
    let mut faces = Vec::new();
    for normal in 0..3 {
        let u = (normal + 1) % 3;
        let v = (normal + 2) % 3;
        for low in [0, 1 << normal] {
            faces.push([edge(u, low), edge(u, low | 1 << v), edge(v, low), edge(v, low | 1 << u)]);
        }
    }
    faces
}
