//! The constrained Delaunay triangulation of a chart: segments and further places go in, and the
//! triangles that belong to the face come out.
//!
//! Crossing a segment leads into the face or out of it. So the triangles fall into two classes. The
//! face is the one that stays clear of the free sides, or else the one that holds its seam. Only
//! then is it taken to be the one on the segments' left, since files get their direction wrong.

use super::chart::{Chart, Node, Side};
use super::effort::Effort;
use crate::geometry::nearest_on_segment;
use crate::message::Result;
use glam::DVec2;
use spade::handles::{FaceHandle, FixedVertexHandle, InnerTag, PossiblyOuterTag};
use spade::{
    CdtEdge, ConstrainedDelaunayTriangulation, HasPosition, Point2, PositionInTriangulation,
    Triangulation,
};

/// Positions are multiples of this, so that points on one line lie on it exactly.
const GRAIN: f64 = 1.0 / (1u64 << 30) as f64;
/// The steps of `Effort` that a new point takes.
const POINT_COST: usize = 100;
/// So many crossings of segments are sorted out. With more, the face is beyond help.
const MOST_CROSSINGS: usize = 200;

#[derive(Clone, Copy)]
pub struct Corner {
    position: DVec2,
    pub place: DVec2,
    /// Without one it is new.
    pub vertex: Option<u32>,
}

impl HasPosition for Corner {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.position.to_array().into()
    }
}

pub type Triangle<'a> = FaceHandle<'a, InnerTag, Corner, (), CdtEdge<()>, ()>;

pub struct Sheet<'a> {
    triangulation: ConstrainedDelaunayTriangulation<Corner>,
    /// From places to positions.
    scale: DVec2,
    /// The segments that are edges of the triangulation.
    segments: Vec<[FixedVertexHandle; 2]>,
    /// A corner of the rectangle on a free side, and a place in the face.
    outer: Option<DVec2>,
    inner: Option<DVec2>,
    /// Whether the face lies on the segments' right.
    is_reversed: bool,
    effort: &'a Effort,
}

/// Which triangles belong to the face.
pub struct Inside {
    /// By the triangles' indices.
    is_inside: Vec<bool>,
    /// Whether they lie on the segments' right.
    pub is_reversed: bool,
}

impl Inside {
    pub fn holds(
        &self,
        triangle: FaceHandle<'_, PossiblyOuterTag, Corner, (), CdtEdge<()>, ()>,
    ) -> bool {
        self.is_inside[triangle.fix().index()]
    }
}

impl<'a> Sheet<'a> {
    pub fn of(chart: &Chart, scale: DVec2, is_reversed: bool, effort: &'a Effort) -> Result<Self> {
        let triangulation = ConstrainedDelaunayTriangulation::new();
        let mut sheet = Self {
            triangulation,
            scale,
            segments: Vec::new(),
            outer: None,
            inner: chart.inner,
            is_reversed,
            effort,
        };
        let mut segments = Vec::new();
        for nodes in &chart.segments {
            let [from, to] = nodes.map(|Node { place, vertex }| sheet.insert(place, Some(vertex)));
            segments.extend(from?.zip(to?).map(<[_; 2]>::from));
        }
        for (u, v) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let ends = [chart.bounds.min, chart.bounds.max];
            let corner = DVec2::new(ends[u].x, ends[v].y);
            sheet.insert(corner, None)?;
            if chart.sides[0][u] == Side::Free || chart.sides[1][v] == Side::Free {
                sheet.outer = Some(corner);
            }
        }
        sheet.constrain(segments)?;
        Ok(sheet)
    }

    /// Adds a corner, unless there is one already. It gives none if the place is out of all bounds.
    pub fn insert(
        &mut self,
        place: DVec2,
        vertex: Option<u32>,
    ) -> Result<Option<FixedVertexHandle>> {
        self.effort.spend(POINT_COST)?;
        let corner = Corner { position: self.position(place), place, vertex };
        if spade::validate_vertex(&corner).is_err() {
            return Ok(None);
        }
        if let PositionInTriangulation::OnVertex(known) =
            self.triangulation.locate(corner.position())
        {
            return Ok(Some(known));
        }
        let handle = self.triangulation.insert(corner).ok();
        // Each of its edges was turned toward it, and there may be very many.
        let edges =
            handle.map_or(0, |handle| self.triangulation.vertex(handle).out_edges().count());
        self.effort.spend(10 * edges)?;
        Ok(handle)
    }

    fn position(&self, place: DVec2) -> DVec2 {
        (place * self.scale / GRAIN).round() * GRAIN
    }

    /// Makes edges of the segments. Two that coincide cancel. Two that cross, as the chords of
    /// curves may where they touch, are both broken there.
    fn constrain(&mut self, mut segments: Vec<[FixedVertexHandle; 2]>) -> Result<()> {
        let mut crossings = 0;
        while let Some([from, to]) = segments.pop() {
            if from == to {
                continue;
            }
            if let Some(edge) = self.triangulation.get_edge_from_neighbors(from, to)
                && edge.is_constraint_edge()
            {
                self.triangulation.remove_constraint_edge(edge.fix().as_undirected());
                continue;
            }
            let crossed =
                self.triangulation.get_conflicting_edges_between_vertices(from, to).next();
            let Some(crossed) = crossed else {
                self.triangulation.try_add_constraint(from, to);
                self.segments.push([from, to]);
                continue;
            };
            crossings += 1;
            if crossings > MOST_CROSSINGS {
                break;
            }
            let [start, end] = crossed.vertices().map(|vertex| vertex.fix());
            let [a, b, c, d] =
                [from, to, start, end].map(|at| self.triangulation.vertex(at).data().place);
            let share = (c - a).perp_dot(d - c) / (b - a).perp_dot(d - c);
            self.triangulation.remove_constraint_edge(crossed.fix().as_undirected());
            if let Some(middle) = self.insert(a.lerp(b, share.clamp(0.0, 1.0)), None)? {
                segments.extend([[from, middle], [middle, to], [start, middle], [middle, end]]);
            }
        }
        Ok(())
    }

    pub fn inside(&self) -> Result<Inside> {
        self.effort.spend(10 * self.triangulation.num_all_faces())?;
        let mut classes = vec![None; self.triangulation.num_all_faces()];
        let mut reached: Vec<_> =
            self.triangulation.inner_faces().take(1).map(|first| (first, true)).collect();
        while let Some((triangle, class)) = reached.pop() {
            if classes[triangle.fix().index()].is_none() {
                classes[triangle.fix().index()] = Some(class);
                for edge in triangle.adjacent_edges() {
                    let beyond = edge.rev().face().as_inner();
                    reached
                        .extend(beyond.map(|beyond| (beyond, class != edge.is_constraint_edge())));
                }
            }
        }

        // The length of the segments that have the first class on their left, less the others'.
        let mut lead = 0.0;
        for &[from, to] in &self.segments {
            if let Some(edge) = self.triangulation.get_edge_from_neighbors(from, to)
                && let Some(class) = classes[edge.face().fix().index()]
                && edge.is_constraint_edge()
            {
                lead += edge.length_2().sqrt() * if class { 1.0 } else { -1.0 };
            }
        }
        let class_at = |place: Option<DVec2>| classes[self.triangle_at(place?)?.fix().index()];
        let by_direction = lead == 0.0 || (lead > 0.0) != self.is_reversed;
        let by_sides = class_at(self.outer).map(|class| !class);
        let inside = by_sides.or(class_at(self.inner)).unwrap_or(by_direction);
        Ok(Inside {
            is_inside: classes.into_iter().map(|class| class == Some(inside)).collect(),
            is_reversed: self.is_reversed != (inside != by_direction),
        })
    }

    /// The triangles of the face, with their corners counter-clockwise.
    pub fn triangles<'s>(&'s self, inside: &'s Inside) -> impl Iterator<Item = Triangle<'s>> {
        self.triangulation.inner_faces().filter(|triangle| inside.is_inside[triangle.fix().index()])
    }

    /// Whether a place lies in the face, and not within `margin` of a segment close by. The margin
    /// is given along each parameter.
    pub fn has_room_at(&self, place: DVec2, margin: DVec2, inside: &Inside) -> bool {
        let Some(triangle) = self.triangle_at(place) else { return false };
        let is_clear = triangle.adjacent_edges().iter().all(|edge| {
            let [from, to] = edge.vertices().map(|vertex| (vertex.data().place - place) / margin);
            let share = if edge.is_constraint_edge() {
                nearest_on_segment(DVec2::ZERO, from, to)
            } else {
                0.0
            };
            from.lerp(to, share).length() > 1.0
        });
        is_clear && inside.is_inside[triangle.fix().index()]
    }

    fn triangle_at(&self, place: DVec2) -> Option<Triangle<'_>> {
        let position = Some(self.position(place)).filter(|position| position.is_finite())?;
        let edge = match self.triangulation.locate(position.to_array().into()) {
            PositionInTriangulation::OnFace(face) => return Some(self.triangulation.face(face)),
            PositionInTriangulation::OnEdge(edge) => self.triangulation.directed_edge(edge),
            PositionInTriangulation::OnVertex(vertex) => {
                self.triangulation.vertex(vertex).out_edge()?
            }
            _ => return None,
        };
        edge.face().as_inner().or(edge.rev().face().as_inner())
    }
}
