//! Plane geometry that knows nothing of printing. Every argument and result is in millimetres.
//!
//! A *ring* is a closed list of corners, a `Region` is an area bounded by rings, and a `Stroke` is
//! a line with a width. Regions are combined (`overlay`), grown and shrunk (`offset`), and turned
//! into strokes (`hatch`, `medial`, `weave`, `chessboard`). The grids answer "what is near here?".

mod bit_grid;
mod boundary;
mod bounds;
pub mod chessboard;
mod edge_grid;
mod hatch;
mod hull;
mod medial;
mod offset;
mod outline;
mod overlay;
mod point;
mod point_grid;
mod region;
mod ring;
mod simplify;
mod stroke;
mod weave;

pub use bit_grid::{BitGrid, Lattice, ones};
pub use boundary::Boundary;
pub use bounds::Bounds;
pub use edge_grid::EdgeGrid;
pub use hatch::{Lines, Sweep, hatch_lines, solid_zigzag, swept_zigzag, zigzag};
pub use hull::convex_hull;
pub use medial::medial_axis;
pub use offset::Join;
pub use outline::{DIRECTIONS, Outline, QUARTER};
pub use point::{Edge, Point, nearest_on_segment};
pub use point_grid::PointGrid;
pub use region::{Region, Winding};
pub use ring::{ring_contains, ring_edges, signed_area};
pub use simplify::simplify_ring;
pub use stroke::{Stroke, StrokePoint};
pub use weave::{clip, link};

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
