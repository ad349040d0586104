//! Settings from the profiles of PrusaSlicer and OrcaSlicer.
//!
//! ```text
//! files ─► presets ─► one of each kind, with its parents ─► config ─► settings, and what is left over
//! ```

mod bundle;
mod carrier;
mod code;
mod config;
mod expression;
mod filament;
mod ini;
mod orca;
mod presets;
mod print;
mod printer;
mod template;
mod vocabulary;

use crate::io::limits::{FileKind, SETTINGS_BYTES, check_input_size};
use crate::io::{archive, json, text};
use crate::message::{Result, fail};
use carrier::Carrier;
use presets::Library;
use serde::Serialize;
use serde_json::Value;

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

    pub fn name(self) -> &'static str {
        match self {
            Self::Printer => "printer",
            Self::Print => "print",
            Self::Filament => "filament",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| name.trim().eq_ignore_ascii_case(kind.name()))
    }
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Import {
    /// Only the keys that the profile gives. They resolve as `Settings`.
    pub settings: Value,
    pub not_carried: Vec<NotCarried>,
    pub presets: Vec<Presets>,
    /// What to check before printing.
    pub warnings: Vec<String>,
}

/// A key of the profile that the settings lack, wholly or in part.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct NotCarried {
    pub key: String,
    pub value: String,
    pub reason: String,
}

/// The named presets of one kind that the files hold.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Presets {
    pub kind: Kind,
    pub names: Vec<String>,
    pub chosen: String,
}

/// Whether a file is meant as another slicer's profile, and not as Beadwork's own settings.
pub fn is_profile(bytes: &[u8]) -> bool {
    archive::is_zip(bytes)
        || bytes.len() <= SETTINGS_BYTES && (ini::is_ini(&text::decode(bytes)) || orca::is_preset(bytes))
}

/// Turns files, each given as its bytes and its name, into settings. `wanted` picks presets by name where the files hold
/// several of a kind.
pub fn import(files: &[(&[u8], &str)], wanted: &[(Kind, &str)]) -> Result<Import> {
    if files.is_empty() {
        fail!(InvalidArgument, "Give at least one profile to import.");
    }
    let mut library = Library::default();
    for (bytes, name) in files {
        // A zip may be a whole project.
        check_input_size(
            name,
            bytes.len() as u64,
            if archive::is_zip(bytes) { FileKind::Model } else { FileKind::Settings },
        )?;
        read(bytes, &mut library).map_err(|error| error.about(&text::one_line(name)))?;
    }
    let mut carrier = Carrier::new(library.select(wanted)?);
    printer::carry(&mut carrier)?;
    print::carry(&mut carrier);
    filament::carry(&mut carrier);
    code::carry(&mut carrier);
    carrier.finish()
}

fn read(bytes: &[u8], library: &mut Library) -> Result<()> {
    let decoded = text::decode(bytes);
    let before = library.presets.len();
    if archive::is_zip(bytes) {
        bundle::read(bytes, library)?;
    } else if decoded.trim_ascii().is_empty() {
        fail!(EmptyFile, "is empty. Export the profile again.");
    } else if json::is_object(bytes) {
        orca::read(bytes, library)?;
    } else if ini::is_ini(&decoded) {
        ini::read(&decoded, library)?;
    }
    if library.presets.len() == before {
        fail!(
            UnknownFormat,
            "holds no printer, print or filament preset. Give a PrusaSlicer .ini, or an OrcaSlicer .json or bundle."
        );
    }
    Ok(())
}
