//! The engine's three jobs, each joined together from its steps: slicing, sleeves and decoding.

mod decode;
mod finish;
mod messages;
mod plate;
pub mod released;
#[cfg(not(core_only))]
mod sleeve;
mod slice;
mod slice_messages;

pub use decode::{Decoded, decode_gcode, is_gcode};
#[cfg(not(core_only))]
pub use sleeve::{Sleeve, sleeve_gcode};
#[cfg(not(core_only))]
pub use slice::check_print;
pub use slice::{can_check_print, slice_again, slice_plate};
