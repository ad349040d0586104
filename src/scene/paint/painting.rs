//! The plain data of paint: for each purpose, the triangles that carry some.

use glam::{DAffine3, Vec3};
use std::sync::Arc;

/// What has been painted on a volume.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Paint {
    /// Where support is enforced or blocked.
    pub supports: Painting,
    /// Where the seam is enforced or blocked.
    pub seams: Painting,
    /// Which filament shows where.
    pub colours: Painting,
}

impl Paint {
    pub fn is_empty(&self) -> bool {
        self.supports.is_empty() && self.seams.is_empty() && self.colours.is_empty()
    }

    /// The paint of those triangles that `is_kept` picks.
    pub(crate) fn only(&self, is_kept: impl Fn(&PaintedTriangle) -> bool) -> Self {
        let some = |painting: &Painting| {
            Painting::new(painting.0.iter().filter(|triangle| is_kept(triangle)).cloned().collect())
        };
        Self {
            supports: some(&self.supports),
            seams: some(&self.seams),
            colours: some(&self.colours),
        }
    }

    /// The paint of a mesh that has been moved.
    pub(crate) fn transformed(&self, transform: DAffine3) -> Self {
        Self {
            supports: self.supports.transformed(transform),
            seams: self.seams.transformed(transform),
            colours: self.colours.transformed(transform),
        }
    }
}

/// The triangles that are painted for one purpose. Its clones share them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Painting(Arc<[PaintedTriangle]>);

impl Painting {
    pub fn new(triangles: Vec<PaintedTriangle>) -> Self {
        Self(triangles.into())
    }

    pub fn triangles(&self) -> &[PaintedTriangle] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The corners keep their order even in a mirror, because the code goes by it.
    fn transformed(&self, transform: DAffine3) -> Self {
        let moved = |corner: Vec3| transform.transform_point3(corner.as_dvec3()).as_vec3();
        let mut triangles = self.0.to_vec();
        for triangle in &mut triangles {
            triangle.corners = triangle.corners.map(moved);
        }
        Self::new(triangles)
    }
}

/// A triangle of a mesh, and how it is painted.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PaintedTriangle {
    /// In the coordinates of the mesh, and in the order that `code` goes by.
    pub corners: [Vec3; 3],
    /// How the triangle is split and what state each piece has, in the hexadecimal digits of a 3MF.
    pub code: String,
}

impl PaintedTriangle {
    pub fn new(corners: [Vec3; 3], code: String) -> Self {
        Self { corners, code }
    }
}
