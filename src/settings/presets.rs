//! The printers and materials that Beadwork knows, as the enums `Machine` and `Material`.
//!
//! Each is a file in `machines/` or `materials/`, with the settings in which it differs from the
//! defaults. `build.rs` lists those folders, so no code names a file.

include!(concat!(env!("OUT_DIR"), "/presets.rs"));
