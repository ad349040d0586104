//! The one bead model: a rectangle with round sides.
//!
//! ```text
//!    .--------..--------.    -+-
//!   (         ><         )    | height
//!    '--------''--------'    -+-
//!        |-spacing-|
//! ```

use std::f64::consts::FRAC_PI_4;

/// How far neighbours overlap so that the plastic of one fills the grooves beside the other.
pub fn overlap(height: f64) -> f64 {
    height * (1.0 - FRAC_PI_4)
}

/// The distance between neighbours in a solid layer.
pub fn spacing(width: f64, height: f64) -> f64 {
    width - overlap(height)
}

/// The cross-section: h(w − h) + πh²/4.
pub fn area(width: f64, height: f64) -> f64 {
    height * spacing(width, height)
}

/// The width of a bead with this cross-section.
pub fn width(area: f64, height: f64) -> f64 {
    area / height + overlap(height)
}
