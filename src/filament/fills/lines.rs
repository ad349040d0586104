//! Parallel lines that keep one direction, and so stand on one another as thin walls.

use super::area::Fill;
use super::zigzag;

/// It is a zigzag for which `Infill::angle_of_layer` does not turn.
pub const FILL: Fill = zigzag::FILL;
