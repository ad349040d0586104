//! Turns marks into painted triangles, which is the form that other slicers read.
//!
//! A mesh, its painting and some boxes and balls go in, and a code for each triangle comes out. A
//! piece that the edge of a mark runs through is split until it is small, and then goes by its
//! middle.

use super::code;
use super::painting::Painting;
use super::tree::{BLOCKER, ENFORCER, Tree, UNPAINTED, order_of, pieces_of};
use crate::message::Result;
use crate::settings::{Mark, MarkKind, MarkShape};
use glam::{DVec3, Vec3};
use rustc_hash::FxHashMap;

/// The sides of the smallest pieces are this share of a mark's size, and `COARSEST` mm at most.
const DETAIL: f64 = 1.0 / 12.0;
const COARSEST: f64 = 0.5;
/// They are no less than this share of the mesh's size, which bounds the length of the codes.
const FINEST: f64 = 1.0 / 2048.0;
/// A side is split if it has this share of the longest, so that thin pieces get no thinner.
const LONG_SIDE: f64 = 0.7;
/// The dabs of a stroke lie together, so this many are passed over with one test.
const DABS_IN_RUN: usize = 32;

/// For each triangle of a mesh, the code of its painting with the marks painted over it. It is
/// empty where there is no paint.
pub fn encode(
    vertices: &[Vec3],
    triangles: &[[u32; 3]],
    painting: &Painting,
    marks: &[Mark],
) -> Result<Vec<String>> {
    let mut painted = FxHashMap::default();
    for triangle in painting.triangles() {
        painted.insert(key(triangle.corners), triangle);
    }
    let Extent { low, high } = Extent::of(vertices.iter().map(|vertex| vertex.as_dvec3()));
    let finest = FINEST * (high - low).max_element();
    let dabs: Vec<Dab> = marks.iter().map(|mark| Dab::of(mark, finest)).collect();
    let mut runs = Vec::new();
    for run in dabs.chunks(DABS_IN_RUN) {
        let corners = run.iter().flat_map(|dab| [dab.centre - dab.half, dab.centre + dab.half]);
        runs.push((Extent::of(corners), run));
    }

    let mut codes = Vec::with_capacity(triangles.len());
    for triangle in triangles {
        let corners = triangle.map(|vertex| vertices[vertex as usize]);
        let mut tree = Tree::Leaf(UNPAINTED);
        if let Some(old) = painted.get(&key(corners))
            && let Some(order) = order_of(&corners, &old.corners)
        {
            tree = code::read(&old.code)?.reordered(order);
        }
        let corners = corners.map(|corner| corner.as_dvec3());
        let extent = Extent::of(corners);
        for (_, run) in runs.iter().filter(|(reach, _)| reach.overlaps(extent)) {
            for dab in *run {
                dab.paint(&mut tree, corners);
            }
        }
        codes.push(code::write(&tree));
    }
    Ok(codes)
}

/// It is the same in whatever order the corners come. Adding zero makes -0 the same as 0.
fn key(corners: [Vec3; 3]) -> [[u32; 3]; 3] {
    let mut bits = corners.map(|corner| (corner + 0.0).to_array().map(f32::to_bits));
    bits.sort_unstable();
    bits
}

/// A box along the axes.
#[derive(Clone, Copy)]
struct Extent {
    low: DVec3,
    high: DVec3,
}

impl Extent {
    fn of(points: impl IntoIterator<Item = DVec3>) -> Self {
        let mut extent = Self { low: DVec3::INFINITY, high: DVec3::NEG_INFINITY };
        for point in points {
            extent = Self { low: extent.low.min(point), high: extent.high.max(point) };
        }
        extent
    }

    fn overlaps(self, other: Self) -> bool {
        self.low.cmple(other.high).all() && other.low.cmple(self.high).all()
    }
}

struct Dab {
    state: u32,
    is_ball: bool,
    centre: DVec3,
    /// Half of its size along each axis.
    half: DVec3,
    /// A piece with no longer side is not split.
    detail: f64,
}

impl Dab {
    fn of(mark: &Mark, finest: f64) -> Self {
        let is_ball = mark.shape == MarkShape::Ball;
        let size = if is_ball {
            DVec3::splat(mark.width)
        } else {
            DVec3::new(mark.width, mark.depth, mark.height)
        };
        Self {
            state: if mark.kind == MarkKind::Enforcer { ENFORCER } else { BLOCKER },
            is_ball,
            centre: DVec3::new(mark.x, mark.y, mark.z),
            half: size / 2.0,
            detail: (DETAIL * size.min_element()).min(COARSEST).max(finest),
        }
    }

    fn contains(&self, point: DVec3) -> bool {
        let way = point - self.centre;
        if self.is_ball { way.length() <= self.half.x } else { way.abs().cmple(self.half).all() }
    }

    fn paint(&self, tree: &mut Tree, corners: [DVec3; 3]) {
        let Extent { low, high } = Extent::of(corners);
        let nearest = self.centre.clamp(low, high);
        if !self.contains(nearest) || *tree == Tree::Leaf(self.state) {
            return;
        }
        if corners.iter().all(|&corner| self.contains(corner)) {
            *tree = Tree::Leaf(self.state);
            return;
        }

        if let Tree::Leaf(state) = *tree {
            let [a, b, c] = corners;
            let across = [b.distance(c), c.distance(a), a.distance(b)];
            if across.iter().all(|&side| side <= self.detail) {
                if self.contains((a + b + c) / 3.0) {
                    *tree = Tree::Leaf(self.state);
                }
                return;
            }
            *tree = split_long_sides(across, state);
        }
        if let Tree::Split { apex, pieces } = tree {
            let all_corners = pieces_of(corners, *apex, pieces.len());
            for (piece, corners) in pieces.iter_mut().zip(all_corners) {
                self.paint(piece, corners);
            }
            if let Tree::Leaf(state) = pieces[0]
                && pieces.iter().all(|piece| *piece == Tree::Leaf(state))
            {
                *tree = Tree::Leaf(state);
            }
        }
    }
}

/// `across` has the length of the side across from each corner.
fn split_long_sides(across: [f64; 3], state: u32) -> Tree {
    let longest = across.into_iter().fold(0.0, f64::max);
    let is_split = across.map(|side| side >= LONG_SIDE * longest);
    let count = is_split.into_iter().filter(|&is_split| is_split).count();
    // The apex is across from the odd side out.
    let apex = is_split.iter().position(|&is_split| is_split == (count == 1));
    Tree::Split { apex: apex.unwrap_or(0), pieces: vec![Tree::Leaf(state); count + 1] }
}
