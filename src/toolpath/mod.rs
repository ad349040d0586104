//! The toolpath: every move of the machine, in print order.
//!
//! Planners draw it with a `Pen`, and the G-code reader recovers it from a file. The writer, the
//! view, the totals and the rebuilt solid are all made from it. Its numbers are rounded as G-code
//! rounds them, so a file that is read back equals the toolpath that it was written from.

pub(crate) mod arc;
mod cooling;
pub(crate) mod custom_code;
pub(crate) mod decoded;
mod fan;
pub(crate) mod finish;
mod layer;
mod mandrel;
mod messages;
pub(crate) mod metering;
mod moves;
mod pauses;
mod pen;
pub(crate) mod print;
mod role;
pub(crate) mod rounding;
mod statistics;
mod summary;
mod time;
mod trace;

pub use crate::settings::bead;
pub(crate) use cooling::{Stretch, cool};
pub(crate) use layer::FittedArc;
pub use layer::{Layer, Toolpath};
pub use mandrel::{Mandrel, true_shift};
pub use moves::{Move, MoveKind, with_starts};
pub(crate) use pauses::pauses_by_layer;
pub(crate) use pen::Pen;
pub use role::Role;
pub(crate) use statistics::median;
pub use summary::{Pores, RoleTotal, Summary, UnsupportedPatch, UnsupportedPatch as Island};
pub(crate) use time::{estimate_times, time_run};
pub(crate) use trace::{BeadPath, Trace, bead_paths, traces};
