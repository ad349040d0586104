//! The chordal axis of a region, which is close to its medial axis and simpler to find.
//!
//! The boundary is sampled finely, and the region cut into Delaunay triangles. A *chord* is a side
//! of a triangle that crosses the region. The middle of each is a node, and the nodes of one
//! triangle are linked:
//!
//! ```text
//!   +---+---+---+
//!   |\  |\  |\  |
//!   o-o-o-o-o-o-o
//!   |  \|  \|  \|
//!   +---+---+---+
//! ```

use super::graph::Graph;
use crate::geometry::overlay::GridPoint;
use crate::geometry::point::Point;
use crate::geometry::region::{Region, to_grid, to_mm};
use crate::geometry::ring::ring_edges;
use crate::geometry::stroke::StrokePoint;
use i_overlay::core::{fill_rule::FillRule, overlay::IntOverlayOptions};
use i_triangle::int::{custom::IntCustomTriangulatable, validation::Validation};

/// The two sides of a strip run opposite ways. If they part by more than 60°, it is a corner.
const STRIP_COSINE: f64 = -0.5;

/// A sample of the boundary, with the boundary's direction on either side of it.
#[derive(Clone, Copy)]
struct Sample {
    at: Point,
    arriving: Point,
    leaving: Point,
}

pub fn axis(region: &Region, step: f64) -> Graph {
    let shape: Vec<Vec<GridPoint>> = region.rings().map(|ring| sampled(&ring, step)).collect();
    // Samples along a straight edge are collinear, and would be dropped by default.
    let options = IntOverlayOptions::keep_all_points();
    let validation = Validation { fill_rule: FillRule::Positive, options };
    let mesh = shape.custom_triangulate(validation).into_delaunay();
    // A side on the boundary has no triangle beyond it, and names one that is out of range.
    let is_chord = |neighbour: usize| neighbour < mesh.triangles.len();
    // The side opposite a corner, counter-clockwise.
    let side = |triangle: usize, corner: usize| {
        let vertices = &mesh.triangles[triangle].vertices;
        [1, 2].map(|turn| vertices[(corner + turn) % 3].index)
    };

    let sample =
        |&at: &GridPoint| Sample { at: to_mm(at), arriving: Point::ZERO, leaving: Point::ZERO };
    let mut samples: Vec<Sample> = mesh.points.iter().map(sample).collect();
    for (index, triangle) in mesh.triangles.iter().enumerate() {
        for corner in (0..3).filter(|&corner| !is_chord(triangle.neighbors[corner])) {
            let [a, b] = side(index, corner);
            let direction = (samples[b].at - samples[a].at).normalize_or_zero();
            samples[a].leaving = direction;
            samples[b].arriving = direction;
        }
    }

    // A node for each chord, made from the first of its two triangles.
    let mut graph = Graph::default();
    let mut nodes_of_triangle = vec![Vec::new(); mesh.triangles.len()];
    for (index, triangle) in mesh.triangles.iter().enumerate() {
        for (corner, &neighbour) in triangle.neighbors.iter().enumerate() {
            if is_chord(neighbour) && neighbour > index {
                let [a, b] = side(index, corner).map(|end| samples[end]);
                let at = a.at.midpoint(b.at);
                let width = clearance(a, at) + clearance(b, at);
                let node = graph.add(StrokePoint { at, width }, is_strip(a, b));
                nodes_of_triangle[index].push(node);
                nodes_of_triangle[neighbour].push(node);
            }
        }
    }
    for mut nodes in nodes_of_triangle {
        if nodes.len() == 3 {
            // A fork is widest at its longest chord, so that is where its branches meet.
            nodes.sort_by(|&a, &b| graph.width(a).total_cmp(&graph.width(b)));
        }
        if let Some((&last, others)) = nodes.split_last() {
            for &other in others {
                graph.connect(other, last);
            }
        }
    }
    graph
}

/// The ring with corners added, so that none is more than `step` from the next.
fn sampled(ring: &[Point], step: f64) -> Vec<GridPoint> {
    let mut samples = Vec::new();
    for (a, b) in ring_edges(ring) {
        let count = (a.distance(b) / step).ceil() as usize;
        samples.extend((0..count).map(|index| to_grid(a.lerp(b, index as f64 / count as f64))));
    }
    samples
}

/// The distance from a point to the two edges that meet at a sample. A chord may cross a strip at
/// a slant, so its own length would overstate the width.
fn clearance(sample: Sample, point: Point) -> f64 {
    let offset = point - sample.at;
    let from_ray = |along: Point| {
        let is_beside = offset.dot(along) > 0.0;
        if is_beside { along.perp_dot(offset).abs() } else { offset.length() }
    };
    from_ray(-sample.arriving).min(from_ray(sample.leaving))
}

/// Whether the boundary runs about opposite ways at the two ends of a chord.
fn is_strip(a: Sample, b: Sample) -> bool {
    let opposes_b =
        |way: Point| way.dot(b.arriving) < STRIP_COSINE || way.dot(b.leaving) < STRIP_COSINE;
    opposes_b(a.arriving) || opposes_b(a.leaving)
}
