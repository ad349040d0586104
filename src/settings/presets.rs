//! The printers and materials that Beadwork knows, as `Machine`, `Material` and `SleeveMachine`.
//!
//! Each is a file in `machines/`, `catalogue/`, `materials/` or `sleeve_machines/`, with the
//! settings in which it differs from the defaults. `build.rs` lists those folders, so no code names
//! a file.

include!(concat!(env!("OUT_DIR"), "/presets.rs"));
