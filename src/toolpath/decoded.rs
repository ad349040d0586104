//! The totals of a file that was read, with what else it tells of itself.

use super::summary::Summary;
use serde::Serialize;
use std::collections::BTreeMap;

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
    /// How many commands were skipped, because they are macros, are unknown, or do not affect the
    /// toolpath.
    pub skipped_commands: u32,
    /// The same by name.
    pub skipped: BTreeMap<String, u32>,
}

impl DecodeSummary {
    pub(crate) fn of(
        totals: Summary,
        slicer: Option<String>,
        plates: Vec<u32>,
        skipped: BTreeMap<String, u32>,
    ) -> Self {
        Self { totals, slicer, plates, skipped_commands: skipped.values().sum(), skipped }
    }
}
