//! Reads the profiles in a zip package into presets: Orca's `.orca_printer` and `.orca_filament`,
//! and the 3MF projects of PrusaSlicer, Orca and Cura.

use super::presets::Library;
use super::{cura, ini, messages, orca};
use crate::io::archive::Archive;
use crate::io::json::{self, Repeats};
use crate::io::limits::{Allowance, SETTINGS_BYTES};
use crate::io::text;
use crate::message::Result;

/// Where each slicer's 3MF keeps its config.
const ORCA_PROJECT: &str = "Metadata/project_settings.config";
const PRUSA_PROJECT: &str = "Metadata/Slic3r_PE.config";

/// Adds a project's config to the library, or else every preset of a bundle.
pub fn read(bytes: &[u8], library: &mut Library) -> Result<()> {
    let mut archive = Archive::open(bytes)?;
    archive.allowance = Allowance::of(SETTINGS_BYTES);
    if read_project(&mut archive, library)? {
        return Ok(());
    }
    if let Some(stack) = cura::Stack::read(&mut archive)? {
        library.presets.push(cura::preset(&stack));
        return Ok(());
    }
    let is_json =
        |name: &&String| name.to_lowercase().ends_with(".json") && !name.starts_with("__MACOSX");
    for name in archive.names().iter().filter(is_json).cloned().collect::<Vec<_>>() {
        let contents = archive.read(&name)?.unwrap_or_default();
        // What is JSON but no preset, such as the bundle's index, is passed over.
        if orca::is_preset(&contents) || json::parse(&contents, Repeats::LastCounts).is_err() {
            orca::read(&contents, library)
                .map_err(|error| error.in_context(messages::in_entry(&name)))?;
        }
    }
    Ok(())
}

/// Adds the config of a project of PrusaSlicer or Orca to the library. Returns whether it has one.
pub fn read_project(archive: &mut Archive, library: &mut Library) -> Result<bool> {
    if let Some(config) = archive.read(ORCA_PROJECT)? {
        orca::read(&config, library)?;
    } else if let Some(config) = archive.read(PRUSA_PROJECT)? {
        ini::read(&uncommented(&text::decode(&config)), library)?;
    } else {
        return Ok(false);
    }
    Ok(true)
}

/// A project has its config as G-code has it, with each line a comment.
fn uncommented(config: &[u8]) -> Vec<u8> {
    let lines = text::lines(config).filter_map(|(_, line)| line.strip_prefix(b"; "));
    lines.filter(|line| line.contains(&b'=')).collect::<Vec<_>>().join(&b'\n')
}
