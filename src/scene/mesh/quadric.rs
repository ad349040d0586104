//! The sum of squared distances to a set of planes (Garland and Heckbert, 1997). It takes ten
//! numbers however many planes there are, and its least point is where a vertex best fits them all.

use glam::{DMat3, DVec3};

/// xᵀAx − 2bᵀx + c, with the symmetric A stored as its diagonal and the rest.
#[derive(Clone, Copy, Default)]
pub struct Quadric {
    diagonal: DVec3,
    /// yz, zx and xy.
    mixed: DVec3,
    b: DVec3,
    c: f64,
}

impl Quadric {
    /// The plane through a point, with a normal of unit length.
    pub fn plane(point: DVec3, normal: DVec3, weight: f64) -> Self {
        let DVec3 { x, y, z } = normal;
        let offset = normal.dot(point);
        Self {
            diagonal: normal * normal * weight,
            mixed: DVec3::new(y * z, z * x, x * y) * weight,
            b: normal * offset * weight,
            c: offset * offset * weight,
        }
    }

    /// A, with `added` on its diagonal.
    fn matrix(&self, added: f64) -> DMat3 {
        let d = self.diagonal + added;
        let m = self.mixed;
        DMat3::from_cols_array(&[d.x, m.z, m.y, m.z, d.y, m.x, m.y, m.x, d.z])
    }

    /// The sum at a point.
    pub fn at(&self, point: DVec3) -> f64 {
        point.dot(self.matrix(0.0) * point - 2.0 * self.b) + self.c
    }

    /// Where the sum is least. A `pull` toward `anchor`, as a share of the planes' weight, decides
    /// along the directions that they leave free.
    pub fn least_near(&self, anchor: DVec3, pull: f64) -> DVec3 {
        let inverse = self.matrix(pull * self.diagonal.element_sum() + 1e-12).inverse();
        // Each round takes out most of what the pull has left of the error.
        (0..3).fold(anchor, |point, _| point + inverse * (self.b - self.matrix(0.0) * point))
    }
}

impl std::ops::AddAssign for Quadric {
    fn add_assign(&mut self, other: Self) {
        *self = Self {
            diagonal: self.diagonal + other.diagonal,
            mixed: self.mixed + other.mixed,
            b: self.b + other.b,
            c: self.c + other.c,
        };
    }
}
