//! Reads the settings that a slicer has left inside a printer's file into a config.
//!
//! PrusaSlicer, Orca and Bambu Studio all list every setting as `key = value`, one to a line: in
//! comments between two marks in G-code, and in a block of its own in binary G-code.

use super::config::Entry;
use super::presets::{Library, Preset};
use super::{ini, messages};
use crate::formats::bgcode;
use crate::io::archive::Archive;
use crate::io::limits::SETTINGS_BYTES;
use crate::io::text;
use crate::message::Result;
use memchr::memmem;

/// The comments before and after a list of settings.
struct Marks {
    start: &'static str,
    end: &'static str,
    /// Orca and Bambu Studio have the same marks and the same keys.
    are_orcas: bool,
}

const MARKS: [Marks; 2] = [
    Marks { start: "; CONFIG_BLOCK_START", end: "; CONFIG_BLOCK_END", are_orcas: true },
    // PrusaSlicer and each of its forks put their own name first.
    Marks { start: "_config = begin", end: "_config = end", are_orcas: false },
];
/// Only a whole config has the bed. Many files, ours too, state a few settings for hosts to show.
const BED_KEYS: [&str; 2] = ["bed_shape", "printable_area"];

/// Whether a file is G-code, plain or binary. A profile may have commands in its values, but never
/// before its first key or section.
pub fn is_gcode(bytes: &[u8]) -> bool {
    if bgcode::is_bgcode(bytes) {
        return true;
    }
    for (_, line) in text::lines(&text::decode(bytes)) {
        match line.trim_ascii() {
            [b'G' | b'M' | b'g' | b'm' | b'N', b'0'..=b'9', ..] => return true,
            [b'[' | b'{' | b'"', ..] => return false,
            line if starts_with_key(line) => return false,
            _ => {}
        }
    }
    false
}

/// A macro such as `print_start BED=60` has no sign straight after its first word.
fn starts_with_key(line: &[u8]) -> bool {
    let is_of_key = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
    let length = line.iter().take_while(is_of_key).count();
    length > 0 && matches!(line[length..].trim_ascii_start(), [b'=' | b':', ..])
}

/// Adds the config in plain or binary G-code to the library.
pub fn read(bytes: &[u8], library: &mut Library) -> Result<()> {
    let entries = if bgcode::is_bgcode(bytes) {
        // The printer takes such files, whether or not the slicer had a key to say so.
        let mut entries = vec![Entry::text("binary_gcode", "1".to_owned())];
        entries.extend(entries_of(&bgcode::slicer_settings(bytes)?));
        entries
    } else {
        let gcode = text::decode(bytes);
        let (list, is_orcas) = find_list(&gcode)?;
        library.has_orca_presets |= is_orcas;
        entries_of(list)
    };
    if !entries.iter().any(|entry| BED_KEYS.contains(&entry.key.as_str())) {
        return Err(messages::no_embedded_settings());
    }
    library.presets.push(Preset { entries, ..Preset::new(None, "") });
    Ok(())
}

/// As `read`, for the first G-code in a zip. It does nothing if there is none.
pub fn read_package(bytes: &[u8], library: &mut Library) -> Result<()> {
    let mut archive = Archive::open(bytes)?;
    let is_gcode = |name: &&String| name.to_lowercase().ends_with(".gcode");
    let Some(name) = archive.names().iter().find(is_gcode).cloned() else { return Ok(()) };
    read(&archive.read(&name)?.unwrap_or_default(), library)
}

/// The comments that list the settings, and whether they are Orca's.
fn find_list(gcode: &[u8]) -> Result<(&[u8], bool)> {
    for marks in MARKS {
        if let Some(start) = memmem::find(gcode, marks.start.as_bytes()) {
            let rest = &gcode[start + marks.start.len()..];
            let rest = &rest[..rest.len().min(SETTINGS_BYTES)];
            let end = memmem::find(rest, marks.end.as_bytes());
            // The line of the closing mark is cut before its "=", so it is no setting.
            return Ok((&rest[..end.ok_or_else(messages::embedded_cut_off)?], marks.are_orcas));
        }
    }
    // Slic3r and PrusaSlicer before 2.4 have no marks. Their list is the last run of comments.
    let tail = gcode[gcode.len().saturating_sub(SETTINGS_BYTES)..].trim_ascii_end();
    let lines = tail.rsplit(|&byte| byte == b'\n');
    let comments = lines.take_while(|line| line.starts_with(b";"));
    let length: usize = comments.map(|line| line.len() + 1).sum();
    Ok((&tail[tail.len().saturating_sub(length)..], false))
}

/// Each line of `key = value`, whether it is a comment or not.
fn entries_of(list: &[u8]) -> Vec<Entry> {
    let mut entries = Vec::new();
    for (_, line) in text::lines(list) {
        let line = String::from_utf8_lossy(line);
        if let Some((key, value)) = ini::assignment(line.trim_start().trim_start_matches(';')) {
            // No one typed these, so a comma parts the values of filaments, and is never a decimal.
            entries.push(Entry { is_list: true, ..ini::entry(key, value) });
        }
    }
    entries
}
