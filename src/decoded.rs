//! What `decode_gcode` returns.

use crate::mesh::Mesh;
use crate::toolpath::{Summary, Toolpath};
use serde::Serialize;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// G-code, read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded<'a> {
    pub summary: DecodeSummary,
    pub toolpath: Toolpath,
    /// The plain G-code that the moves' line numbers refer to. It is owned if the file had to be unpacked.
    pub text: Cow<'a, [u8]>,
    /// What the `output` setting asked for.
    pub file: Option<Vec<u8>>,
    /// The solid in `file`, if it is one.
    pub mesh: Option<Mesh>,
}

/// What a print takes, and what else its file tells.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify), tsify(missing_as_null, hashmap_as_object))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct DecodeSummary {
    #[serde(flatten)]
    pub totals: Summary,
    /// The program that the file says it is from.
    pub slicer: Option<String>,
    /// The plates that a sliced 3MF holds.
    pub plates: Vec<u32>,
    /// How many commands were skipped, because they are macros, are unknown, or do not affect the toolpath.
    pub skipped_commands: u32,
    /// The same by name.
    pub skipped: BTreeMap<String, u32>,
}
