//! From an instance's matrix to the scale, mirror and turns of a `Placement`.
//!
//! A placement stretches along the model's own axes and then turns, so the matrix's columns are the
//! turned axes and their lengths the stretches. A matrix that shears has no such form.

use crate::settings::Placement;
use glam::{DMat3, DQuat, DVec3, EulerRot};

/// The share of a model's size by which the placement may differ from the matrix: 3 µm in 300 mm.
const TOLERANCE: f64 = 1e-5;

/// `None` if the matrix shears, or scales beyond what a placement can.
pub fn pose_of(matrix: DMat3) -> Option<Placement> {
    let lengths =
        DVec3::new(matrix.x_axis.length(), matrix.y_axis.length(), matrix.z_axis.length());
    let mut turn = matrix * DMat3::from_diagonal(lengths.recip());
    if !turn.is_finite() {
        return None;
    }
    let mut mirrors = [false; 3];
    if turn.determinant() < 0.0 {
        // Any axis would do. The one that points most nearly backward leaves the least turn.
        let axis = DVec3::new(turn.x_axis.x, turn.y_axis.y, turn.z_axis.z).min_position();
        *turn.col_mut(axis) *= -1.0;
        mirrors[axis] = true;
    }
    let (z, y, x) = DQuat::from_mat3(&turn).normalize().to_euler(EulerRot::ZYX);

    let is_uniform = lengths.min_element() > (1.0 - TOLERANCE / 2.0) * lengths.max_element();
    let scale = if is_uniform { lengths.x } else { 1.0 };
    let stretch = if is_uniform { DVec3::ONE } else { lengths };
    let pose = Placement {
        rotate_x: tidy(x.to_degrees()),
        rotate_y: tidy(y.to_degrees()),
        rotate_z: tidy(z.to_degrees()),
        scale: tidy(100.0 * scale),
        scale_x: tidy(100.0 * stretch.x),
        scale_y: tidy(100.0 * stretch.y),
        scale_z: tidy(100.0 * stretch.z),
        mirror_x: mirrors[0],
        mirror_y: mirrors[1],
        mirror_z: mirrors[2],
        ..Placement::default()
    };
    let is_in_range = (1e-5..=1e4).contains(&scale)
        && stretch.min_element() >= 0.01
        && stretch.max_element() <= 100.0;
    let is_true = pose.pose().matrix3.abs_diff_eq(matrix, TOLERANCE * lengths.min_element());
    (is_in_range && is_true).then_some(pose)
}

/// To four decimals, so that a quarter turn is 90. Adding zero makes a negative zero a plain one.
pub fn tidy(value: f64) -> f64 {
    (value * 1e4).round() / 1e4 + 0.0
}
