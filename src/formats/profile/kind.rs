//! The three kinds of preset, which together make a profile.

use serde::Serialize;

/// What a preset describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Kind {
    Printer,
    /// Orca calls it a process.
    Print,
    Filament,
}

impl Kind {
    /// The printer comes first, because it names the others' defaults.
    pub const ALL: [Self; 3] = [Self::Printer, Self::Print, Self::Filament];

    /// As PrusaSlicer's sections and Beadwork's options spell it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Printer => "printer",
            Self::Print => "print",
            Self::Filament => "filament",
        }
    }

    /// The kind with this name, in either case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| name.trim().eq_ignore_ascii_case(kind.name()))
    }
}
