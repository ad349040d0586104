//! The Common Layer Interface 2.0, the layer file of powder-bed machines. For each layer it lists
//! what the beam scans: closed contours, open lines and hatches. A file has a text header, and then
//! either text commands or binary records.

mod commands;
mod messages;
mod read;
mod record;
mod write;

pub use read::{CliFile, is_cli, read};
pub use record::{Record, Sense, Shape};
pub use write::{Header, encode_layer, write};
