//! Meshes one face: its surface and its segments in, triangles out.
//!
//! The face is laid out flat and triangulated. A face that is curved both ways also gets a grid of
//! points. Then every edge that strays from the surface is split, until none does.

use super::boundary::Face;
use super::chart::{Chart, Side};
use super::effort::Effort;
use super::entities::File;
use super::parameter::tolerance;
use super::sheet::{Corner, Sheet, Triangle};
use super::surface::{Hints, Surface, place};
use super::units::Units;
use super::{gaps, messages};
use crate::geometry::Bounds;
use crate::io::limits::FACE_METRES;
use crate::message::Result;
use glam::{DAffine3, DVec2, DVec3};
use rustc_hash::{FxHashMap, FxHashSet};

/// Edges across a face may stray so many times as far as those round it. The diagonal of a cell of
/// the grid strays twice as far as its sides.
const SLACK: f64 = 3.0;
/// Edges are split in at most so many rounds.
const ROUNDS: usize = 10;
/// Along a straight parameter, triangles are about so many times as long as along a curved one.
const STRETCH: f64 = 30.0;
/// A point of the grid keeps this share of a cell away from the segments.
const CLEARANCE: f64 = 0.3;
/// A fault shows if it is wider than so many times the tolerance of the mesh.
const VISIBLE: f64 = 10.0;

#[derive(Default)]
pub struct FaceMesh {
    /// Its own vertices, whose numbers follow those of the body's boundary.
    pub vertices: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
    /// Whether it is closed with a patch that shows, or its edges are far from its surface.
    pub is_patched: bool,
}

pub fn mesh_face<'a>(
    face: &Face,
    vertices: &[DVec3],
    file: &'a File<'a>,
    units: Units,
) -> Result<FaceMesh> {
    let effort = &file.effort;
    let on_edges = face.segments.iter().map(|segment| &segment[0]).chain(&face.seam);
    let points: Vec<DVec3> = on_edges.map(|&vertex| vertices[vertex as usize]).collect();
    let edge_tolerance = tolerance(points.iter().copied());
    let hints = Hints { points: &points, has_seam: !face.seam.is_empty() };
    let surface = match face.surface {
        Some(id) => Surface::read(&file.entity(id)?, units, hints)?,
        None => plane_of(face, vertices),
    };
    let chart = Chart::of(&surface, face, vertices, effort)?;
    let is_reversed = face.is_reversed != surface.is_reversed;
    let mut sheet = Sheet::of(&chart, DVec2::ONE, is_reversed, effort)?;
    if !surface.is_flat() {
        let inside = sheet.inside()?;
        let corners = sheet.triangles(&inside).flat_map(|triangle| triangle.vertices());
        let bounds = Bounds::of(corners.map(|corner| corner.data().place));
        if bounds.size().min_element() > 0.0 {
            let grid = Grid::over(&surface, bounds, effort)?;
            sheet = Sheet::of(&chart, grid.scale, is_reversed, effort)?;
            grid.add_to(&mut sheet, &chart, effort)?;
            refine(&mut sheet, &surface, SLACK * grid.tolerance.max(edge_tolerance), effort)?;
        }
    }

    let inside = sheet.inside()?;
    let mut mesh = FaceMesh::default();
    let mut numbers = FxHashMap::default();
    for triangle in sheet.triangles(&inside) {
        let [a, b, c] = triangle.vertices().map(|corner| {
            let (place, vertex) = identity(corner.data(), &chart);
            vertex.unwrap_or_else(|| {
                *numbers.entry(place.to_array().map(f64::to_bits)).or_insert_with(|| {
                    mesh.vertices.push(surface.at(place));
                    (vertices.len() + mesh.vertices.len() - 1) as u32
                })
            })
        });
        if a != b && b != c && c != a {
            mesh.triangles.push(if inside.is_reversed { [a, c, b] } else { [a, b, c] });
        }
    }
    let point = |vertex: u32| match (vertex as usize).checked_sub(vertices.len()) {
        Some(own) => mesh.vertices[own],
        None => vertices[vertex as usize],
    };
    let is_lost = mesh.triangles.is_empty() && face.segments.is_empty();
    let patch_width = gaps::close(&mut mesh.triangles, &face.segments, point);
    mesh.is_patched = is_lost || patch_width.max(chart.misfit / 4.0) > VISIBLE * edge_tolerance;
    Ok(mesh)
}

/// The plane of a polygon, by Newell's method.
fn plane_of(face: &Face, vertices: &[DVec3]) -> Surface {
    let ends = face.segments.iter().map(|segment| segment.map(|at| vertices[at as usize]));
    let normal = ends.map(|[from, to]| from.cross(to)).sum::<DVec3>().normalize_or(DVec3::Z);
    let (x, y) = normal.any_orthonormal_pair();
    let origin = face.segments.first().map_or(DVec3::ZERO, |segment| vertices[segment[0] as usize]);
    Surface::plane(DAffine3::from_cols(x, y, normal, origin))
}

/// The one place that stands for all those of a corner's point, and its vertex if it has one.
fn identity(corner: &Corner, chart: &Chart) -> (DVec2, Option<u32>) {
    let mut place = corner.place;
    let ends = [chart.bounds.min, chart.bounds.max];
    for (axis, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        match chart.sides[axis][end] {
            _ if place[axis] != ends[end][axis] => {}
            Side::Cut => place[axis] = chart.bounds.min[axis],
            Side::Pole(vertex) => {
                place[1 - axis] = chart.bounds.min[1 - axis];
                return (place, corner.vertex.or(vertex));
            }
            Side::Free => {}
        }
    }
    (place, corner.vertex)
}

/// Lines of u and of v over a face, between which it is nearly flat.
struct Grid {
    values: [Vec<f64>; 2],
    /// Makes a cell about square.
    scale: DVec2,
    tolerance: f64,
}

impl Grid {
    fn over(surface: &Surface, bounds: Bounds, effort: &Effort) -> Result<Self> {
        let divide = |axis: usize| surface.divide(axis, bounds.min, bounds.max, effort);
        let values = [divide(0)?, divide(1)?];
        let lines = [0, 1].map(|axis| {
            let at = |&value: &f64| surface.at(place(axis, value, bounds.centre()[1 - axis]));
            values[axis].iter().map(at).collect::<Vec<DVec3>>()
        });
        let length =
            |line: &Vec<DVec3>| line.windows(2).map(|at| at[0].distance(at[1])).sum::<f64>();
        let lengths = DVec2::from(lines.each_ref().map(length)).max(DVec2::splat(1e-9));
        if lengths.max_element() > 1000.0 * FACE_METRES {
            return Err(messages::face_too_large(FACE_METRES));
        }
        // What counts is how far each turns. Knots make cells where the surface is straight too.
        let cells = DVec2::from(lines.each_ref().map(|line| {
            let turn = |at: &[DVec3]| {
                (at[1] - at[0]).normalize_or_zero().distance((at[2] - at[1]).normalize_or_zero())
            };
            let sags = line.windows(3).map(|at| (turn(at) * at[0].distance(at[2])).sqrt());
            sags.sum::<f64>()
        }));
        let density = cells / lengths;
        let relative = (density / density.max_element()).max(DVec2::splat(1.0 / STRETCH));
        let scale = relative * lengths / bounds.size();
        Ok(Self { values, scale, tolerance: tolerance(lines.into_iter().flatten()) })
    }

    fn add_to(&self, sheet: &mut Sheet, chart: &Chart, effort: &Effort) -> Result<()> {
        let [us, vs] = [0, 1].map(|axis| {
            let values = &self.values[axis];
            let mut lines = Vec::new();
            for (index, &value) in values.iter().enumerate() {
                let near = &values[index.saturating_sub(1)..values.len().min(index + 2)];
                let cell = near.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::MAX, f64::min);
                let is_side = value == chart.bounds.min[axis] || value == chart.bounds.max[axis];
                // The first and the last line otherwise only touch the face.
                if is_side || near.len() == 3 {
                    lines.push(Line { value, margin: CLEARANCE * cell, is_side });
                }
            }
            lines
        });
        effort.spend(us.len().saturating_mul(vs.len()).saturating_mul(20))?;
        let inside = sheet.inside()?;
        let mut places = Vec::new();
        for u in &us {
            for v in &vs {
                let place = DVec2::new(u.value, v.value);
                // Both sides of a cut must get the same points.
                let margin = DVec2::new(u.margin, v.margin);
                if u.is_side || v.is_side || sheet.has_room_at(place, margin, &inside) {
                    places.push(place);
                }
            }
        }
        // In the order of the grid, each point would turn the edges of a whole row. A few that are
        // spread over the face prevent that.
        for &place in places.iter().step_by(31).chain(&places) {
            sheet.insert(place, None)?;
        }
        Ok(())
    }
}

struct Line {
    value: f64,
    margin: f64,
    /// Whether it is a side of the chart.
    is_side: bool,
}

fn refine(sheet: &mut Sheet, surface: &Surface, tolerance: f64, effort: &Effort) -> Result<()> {
    // Edges that were found good, by their corners' indices.
    let mut settled = FxHashSet::default();
    for _ in 0..ROUNDS {
        let inside = sheet.inside()?;
        let mut middles = Vec::new();
        for triangle in sheet.triangles(&inside) {
            for edge in triangle.adjacent_edges() {
                let corners = edge.vertices();
                let key = corners.map(|corner| corner.fix().index());
                let is_inner = !edge.is_constraint_edge() && inside.holds(edge.rev().face());
                if !is_inner || key[0] > key[1] || !settled.insert(key) {
                    continue;
                }
                effort.spend(7 * surface.cost())?;
                let [from, to] = corners.map(|corner| corner.data().place);
                let middle = from.midpoint(to);
                let sag = surface.at(middle) - surface.at(from).midpoint(surface.at(to));
                let strays =
                    sag.length() > tolerance && sag.dot(surface.normal(middle)).abs() > tolerance;
                let sides = [Some(triangle), edge.rev().face().as_inner()];
                if strays || sides.into_iter().flatten().any(|side| is_blunt_ear(side, surface)) {
                    middles.push(middle);
                }
            }
        }
        if middles.is_empty() {
            break;
        }
        for middle in middles {
            sheet.insert(middle, None)?;
        }
    }
    Ok(())
}

/// Whether a triangle lies between two segments that run on nearly straight. The face beyond them
/// may have the same triangle, and the two would lie back to back.
fn is_blunt_ear(triangle: Triangle, surface: &Surface) -> bool {
    triangle.adjacent_edges().iter().any(|edge| {
        edge.is_constraint_edge() && edge.next().is_constraint_edge() && {
            let [a, b, c] =
                [edge.from(), edge.to(), edge.next().to()].map(|at| surface.at(at.data().place));
            (b - a).normalize_or_zero().dot((c - b).normalize_or_zero()) > 0.5
        }
    })
}
