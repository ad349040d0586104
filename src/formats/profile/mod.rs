//! Settings from the profiles of PrusaSlicer and OrcaSlicer, and from Klipper's `printer.cfg`.
//!
//! ```text
//! files ─► presets ─► one of each kind, with its parents ─► config ─► settings, and a report
//! ```
//!
//! `ini`, `orca` and `bundle` read files into presets. `presets` chooses among them, and merges the
//! chosen ones into a `Config` under PrusaSlicer's names. `printer`, `print`, `filament` and
//! `custom_gcode` say which key becomes which setting. They work through an `Importer`, which keeps
//! account, so that the report lists every key that was not carried over.

mod bed;
pub(super) mod bundle;
pub(super) mod config;
mod cooling;
pub(super) mod cura;
mod custom_gcode;
mod embedded;
mod filament;
mod head;
pub(super) mod importer;
mod ini;
mod kind;
mod klipper;
mod losses;
mod material;
mod messages;
mod motion;
mod orca;
pub(super) mod orca_keys;
mod output;
mod plates;
pub(super) mod presets;
pub(super) mod print;
mod printer;
mod read;
mod report;
mod variables;

pub use kind::Kind;
pub use klipper::Include;
pub(crate) use read::import;
pub use read::is_profile;
pub use report::{Import, NotCarried, Presets};
