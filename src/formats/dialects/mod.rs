//! Any 3MF in, a `Scene` out: the projects of PrusaSlicer, Bambu Studio, Orca and Cura as their
//! authors meant them, and plain 3MFs as their objects.
//!
//! ```text
//! build items ─► instances ─► plates ─► placements ─► Scene
//!                    ▲                                  ▲
//!  model_config, heights, cura              author ─► settings, pauses
//! ```
//!
//! `instances` and `plain` make a `Draft` of each object, whose settings are still the file's own
//! words, and `settings` turns those into ours. Whatever cannot be honoured is noted in `Losses`.

mod author;
mod cura;
mod dialect;
mod draft;
mod heights;
mod instances;
mod layout;
mod losses;
mod messages;
mod model_config;
mod objects;
mod pauses;
mod placement;
mod plain;
mod plates;
mod read;
mod setting_keys;
mod settings;
mod stacks;
mod thickness;

pub use read::{is_3mf, item_volumes, read};
pub use thickness::fit_layers;
