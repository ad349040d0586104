//! The faces of a body and the edges round them: entities in, straight segments out.
//!
//! Each edge is cut into segments once, and both its faces use the same vertices. So the meshes of
//! the faces fit together exactly, however far the file's curves stray from its surfaces.

use super::curve::Curve;
use super::entities::{Attribute, Entity};
use super::units::Units;
use crate::io::limits::check_triangles;
use crate::message::Result;
use crate::work::progress::Progress;
use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Face {
    pub id: u64,
    /// A polygon may have none.
    pub surface: Option<u64>,
    /// Whether its outside is the back of its surface.
    pub is_reversed: bool,
    /// Pairs of vertices. Seen from outside, the face lies on their left.
    pub segments: Vec<[u32; 2]>,
    /// Vertices of the edges that it has on both sides of, which are not among the segments.
    pub seam: Vec<u32>,
}

pub struct Boundary {
    units: Units,
    pub vertices: Vec<DVec3>,
    pub faces: Vec<Face>,
    /// By their entities.
    vertex_numbers: FxHashMap<u64, u32>,
    edges: FxHashMap<u64, Vec<u32>>,
}

/// An edge as a face uses it.
struct EdgeUse {
    edge: u64,
    is_reversed: bool,
}

impl Boundary {
    pub fn of(body: &Entity, units: Units, progress: Progress) -> Result<Self> {
        let mut boundary = Self {
            units,
            vertices: Vec::new(),
            faces: Vec::new(),
            vertex_numbers: FxHashMap::default(),
            edges: FxHashMap::default(),
        };
        let mut shells = Vec::new();
        if is_surface_model(body) {
            shells = body.at(1).entities()?;
        } else {
            shells.push(body.of("MANIFOLD_SOLID_BREP", 1, 0).entity()?);
            if body.is("BREP_WITH_VOIDS") {
                shells.extend(body.of("BREP_WITH_VOIDS", 2, 0).entities()?);
            }
        }
        for shell in shells {
            boundary.add_shell(&shell, false, progress)?;
        }
        Ok(boundary)
    }

    fn add_shell(&mut self, shell: &Entity, is_reversed: bool, progress: Progress) -> Result<()> {
        if shell.kind().starts_with("ORIENTED_") {
            let is_reversed = is_reversed != shell.at(3).is_false();
            return self.add_shell(&shell.at(2).entity()?, is_reversed, progress);
        }
        for face in shell.at(1).list()? {
            progress.check_stop()?;
            self.add_face(&face.entity()?, is_reversed)?;
        }
        Ok(())
    }

    fn add_face(&mut self, entity: &Entity, is_reversed: bool) -> Result<()> {
        match entity.kind() {
            "ADVANCED_FACE" | "FACE_SURFACE" | "FACE" => {}
            "ORIENTED_FACE" => {
                let is_reversed = is_reversed != entity.at(3).is_false();
                return self.add_face(&entity.at(2).entity()?, is_reversed);
            }
            _ => return Err(entity.unknown()),
        }
        let mut face = Face {
            id: entity.id,
            surface: entity.at(2).id(),
            is_reversed: is_reversed != entity.at(3).is_false(),
            segments: Vec::new(),
            seam: Vec::new(),
        };
        let mut uses = Vec::new();
        for bound in entity.at(1).entities()? {
            let is_reversed = is_reversed != bound.at(2).is_false();
            let ring = bound.at(1).entity()?;
            match ring.kind() {
                "EDGE_LOOP" => {
                    for edge in ring.at(1).entities()? {
                        uses.push(self.edge_use(&edge, is_reversed)?);
                    }
                }
                "POLY_LOOP" => {
                    let corners = ring.at(1).list()?.into_iter().map(|point| self.vertex(point));
                    let mut corners = corners.collect::<Result<Vec<u32>>>()?;
                    corners.extend(corners.first().copied());
                    face.add(&corners, is_reversed);
                }
                "VERTEX_LOOP" => face.seam.push(self.vertex(ring.at(1))?),
                _ => return Err(ring.unknown()),
            }
        }

        let mut used_once = FxHashSet::default();
        for edge_use in &uses {
            if !used_once.insert(edge_use.edge) {
                used_once.remove(&edge_use.edge);
            }
        }
        for EdgeUse { edge, is_reversed } in uses {
            let vertices = &self.edges[&edge];
            entity.file.effort.spend(20 * vertices.len())?;
            if used_once.remove(&edge) {
                face.add(vertices, is_reversed);
            } else {
                face.seam.extend(vertices);
            }
        }
        self.faces.push(face);
        Ok(())
    }

    fn edge_use(&mut self, edge: &Entity, is_reversed: bool) -> Result<EdgeUse> {
        match edge.kind() {
            "EDGE_CURVE" => {}
            "ORIENTED_EDGE" => {
                return self.edge_use(&edge.at(3).entity()?, is_reversed != edge.at(4).is_false());
            }
            _ => return Err(edge.unknown()),
        }
        if !self.edges.contains_key(&edge.id) {
            let start = self.vertex(edge.at(1))?;
            let end = self.vertex(edge.at(2))?;
            let ends = [start, end].map(|vertex| self.vertices[vertex as usize]);
            let first = self.vertices.len() as u32;
            // The edge round a pole may have no curve.
            if edge.at(3).id().is_some() || start != end {
                let curve = Curve::read(&edge.at(3).entity()?, self.units, &ends)?;
                self.vertices.extend(curve.between(
                    ends,
                    !edge.at(4).is_false(),
                    &edge.file.effort,
                )?);
                check_triangles(self.vertices.len())?;
            }
            let vertices =
                [start].into_iter().chain(first..self.vertices.len() as u32).chain([end]);
            self.edges.insert(edge.id, vertices.collect());
        }
        Ok(EdgeUse { edge: edge.id, is_reversed })
    }

    /// The number of a vertex, or of a polygon's corner.
    fn vertex(&mut self, reference: Attribute) -> Result<u32> {
        let entity = reference.entity()?;
        if let Some(&number) = self.vertex_numbers.get(&entity.id) {
            return Ok(number);
        }
        let point = if entity.is("VERTEX_POINT") { entity.at(1) } else { reference };
        self.vertices.push(self.units.point(point)?);
        self.vertex_numbers.insert(entity.id, self.vertices.len() as u32 - 1);
        Ok(self.vertices.len() as u32 - 1)
    }
}

impl Face {
    fn add(&mut self, vertices: &[u32], is_reversed: bool) {
        for pair in vertices.windows(2).filter(|pair| pair[0] != pair[1]) {
            self.segments.push(if is_reversed { [pair[1], pair[0]] } else { [pair[0], pair[1]] });
        }
    }
}

/// Whether a body is given as faces that need not enclose anything.
pub fn is_surface_model(body: &Entity) -> bool {
    body.kind().ends_with("_SURFACE_MODEL")
}
