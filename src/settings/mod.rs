//! Typed settings, their limits, and the files of printers and materials.
//!
//! JSON keys go in, in one set or in layers, and a complete and checked struct comes out.
//!
//! | Files | Job |
//! |---|---|
//! | `slice`, `sleeve`, `decode` and the groups they hold | Each setting, declared once |
//! | `declare`, `table` | The macros for that, and the schema that they make |
//! | `presets`, `catalogue` and the folders | The data files, their enums, and their search |
//! | `layers`, `resolver`, `resolve`, `kinds` | From layers of keys to settings |
//! | `overrides`, `overlay` | The layers of a plate, a part, a volume and a height range |
//! | `followers`, `spool` | Values that follow the nozzle or the filament |
//! | `conflicts`, `review` | Values that do not go together, or not well |
//! | `file`, `version`, `check`, `tree` | Reading, checking and merging JSON |

#[macro_use]
mod declare;
pub mod bead;
mod build_plate;
mod catalogue;
mod check;
mod conflicts;
mod decode;
mod deposition;
mod file;
mod followers;
mod gcode;
mod head;
mod infill;
mod key_messages;
mod kinds;
mod klipper_limit;
mod layers;
mod machine;
mod messages;
mod motion;
mod motion_limits;
mod overlay;
mod overrides;
mod paste;
mod placeholders;
mod placement;
mod plate;
mod powder;
mod presets;
mod process;
mod resin;
mod resolve;
mod resolver;
mod review;
mod roles;
mod shell;
mod sleeve;
mod slice;
mod slicing;
mod spool;
mod stock_code;
mod support;
mod table;
mod tree;
mod variables;
mod version;
mod volume;

pub use build_plate::*;
pub use catalogue::PrinterInfo;
pub use decode::*;
pub use deposition::*;
pub use gcode::*;
pub use head::*;
pub use infill::*;
pub use machine::*;
pub use motion::*;
pub use motion_limits::*;
pub use overrides::*;
pub use paste::*;
pub(crate) use placeholders::{Facts, Placeholders, expand};
pub use placement::*;
pub use plate::*;
pub use powder::*;
pub use presets::*;
pub use resin::*;
pub use roles::*;
pub use shell::*;
pub use sleeve::*;
pub use slice::*;
pub use slicing::*;
pub use support::*;
pub use volume::*;

pub use file::parse_file;
pub use layers::{LayeredSettings, SettingsLayer};
pub use resolve::{Layered, Resolve, ResolvedLayers};
pub use tree::merge;
pub use version::VERSION;

pub(crate) use check::quoted;
pub(crate) use file::parse_object;
#[cfg(feature = "js")]
pub(crate) use file::read_file;
pub(crate) use klipper_limit::KlipperLimit;
#[cfg(not(core_only))]
pub(crate) use resolve::cached_schema;
pub(crate) use resolve::{resolve, validate};
#[cfg(feature = "js")]
pub(crate) use resolver::Stack;
pub(crate) use tree::to_json;
