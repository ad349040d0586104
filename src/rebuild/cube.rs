//! Which edges of a lattice cube the same sheet of surface passes through.
//!
//! A corner is three bits, one for each axis. An edge is its axis and the corner at its low end.

use std::sync::LazyLock;

fn edge_index(axis: usize, corner: usize) -> usize {
    axis * 8 + corner
}

/// The sheet that crosses an edge, given which corners are inside. A cube has at most four.
pub fn sheet(inside: u8, axis: usize, corner: usize) -> u8 {
    static SHEETS: LazyLock<Vec<[u8; 24]>> = LazyLock::new(|| (0..=255).map(sheets).collect());
    SHEETS[usize::from(inside)][edge_index(axis, corner)]
}

/// Names each sheet by the least of its edges.
fn sheets(inside: u8) -> [u8; 24] {
    let is_inside = |corner: usize| inside >> corner & 1 == 1;
    let mut names: [u8; 24] = std::array::from_fn(|edge| edge as u8);
    for (normal, side) in (0..3).flat_map(|normal| [(normal, 0), (normal, 1 << normal)]) {
        let (u, v) = ((normal + 1) % 3, (normal + 2) % 3);
        let edges = [(u, side), (u, side | 1 << v), (v, side), (v, side | 1 << u)];
        let crossed: Vec<_> =
            edges.into_iter().filter(|&(axis, low)| is_inside(low) != is_inside(low | 1 << axis)).collect();
        let outside_end = |(axis, low): (usize, usize)| if is_inside(low) { low | 1 << axis } else { low };
        for (&a, &b) in crossed.iter().flat_map(|a| crossed.iter().map(move |b| (a, b))) {
            // On a face with a chequered pattern the outside corners are cut off, which keeps the plastic in one piece.
            if crossed.len() == 2 || outside_end(a) == outside_end(b) {
                let (a, b) = (names[edge_index(a.0, a.1)], names[edge_index(b.0, b.1)]);
                names = names.map(|name| if name == a.max(b) { a.min(b) } else { name });
            }
        }
    }
    names
}
