//! Gets plain G-code out of the files that it comes in.
//!
//! Those are text in any common encoding, Prusa's binary G-code, and zips such as a sliced 3MF,
//! which hold one file for each plate. The content tells which it is, never the file's name.

use super::{line, messages};
use crate::formats::{bgcode, mesh};
use crate::io::archive::{self, Archive};
use crate::io::limits::SNIFF_BYTES;
use crate::io::text;
use crate::message::{Result, whole_engine};
use std::borrow::Cow;

/// Whether a file is G-code and not a model. Of anything but a zip, the start is enough.
pub fn is_gcode(bytes: &[u8]) -> bool {
    if archive::is_zip(bytes) {
        return Archive::open(bytes).is_ok_and(|archive| !plates(&archive).is_empty());
    }
    if bgcode::is_bgcode(bytes) {
        return true;
    }
    if mesh::names_its_format(bytes) {
        return false;
    }
    let start = text::decode(&bytes[..bytes.len().min(SNIFF_BYTES)]);
    let has_line = |test: fn(&[u8]) -> bool| text::lines(&start).any(|(_, line)| test(line));
    // An AMF file may hold a slicer's settings as comments.
    let is_xml = start.trim_ascii_start().starts_with(b"<");
    // The group "g 1" of an OBJ file is also a move, so a vertex counts against.
    text::is_text(&start) && !is_xml && has_line(is_gcode_line) && !has_line(is_vertex)
}

fn is_gcode_line(line: &[u8]) -> bool {
    line.trim_ascii_start().starts_with(b";") || line::is_command(line)
}

fn is_vertex(line: &[u8]) -> bool {
    text::words(line).next().is_some_and(|word| word == b"v" || word == b"vertex")
}

/// The text, and the numbers of the plates if the file has any.
pub fn unpack(bytes: &[u8], plate: u32) -> Result<(Cow<'_, [u8]>, Vec<u32>)> {
    if archive::is_zip(bytes) {
        return unpack_plate(bytes, plate);
    }
    if bgcode::is_bgcode(bytes) {
        return whole_engine!(Ok((bgcode::to_text(bytes)?.into(), Vec::new())));
    }
    let text = text::decode(bytes);
    if text.trim_ascii().is_empty() {
        return Err(messages::empty_file());
    }
    if !text::is_text(&text) {
        return Err(messages::unknown_format());
    }
    Ok((text, Vec::new()))
}

/// A G-code file in a zip.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct PlateEntry {
    number: u32,
    path: String,
}

/// Bambu Studio and Orca name them `Metadata/plate_N.gcode`. Others are numbered in their order.
fn plates(archive: &Archive) -> Vec<PlateEntry> {
    let mut plates = Vec::new();
    for path in archive.names() {
        if let Some(stem) = path.to_lowercase().strip_suffix(".gcode") {
            let stated = stem.rsplit_once("plate_").and_then(|(_, digits)| digits.parse().ok());
            let number = stated.unwrap_or(plates.len() as u32 + 1);
            plates.push(PlateEntry { number, path: path.clone() });
        }
    }
    plates.sort();
    plates
}

fn unpack_plate(bytes: &[u8], wanted: u32) -> Result<(Cow<'static, [u8]>, Vec<u32>)> {
    let mut archive = Archive::open(bytes)?;
    let plates = plates(&archive);
    let numbers: Vec<u32> = plates.iter().map(|plate| plate.number).collect();
    let first = plates.first().ok_or_else(messages::archive_without_gcode)?;
    let plate = match plates.iter().find(|plate| plate.number == wanted) {
        Some(plate) => plate,
        // A file exported from a later plate holds only that one, and should open without being
        // asked for by number.
        None if wanted == 1 => first,
        None => return Err(messages::no_such_plate(wanted, numbers)),
    };
    let mut entry = archive.read(&plate.path)?.unwrap_or_default();
    // Text that decoding leaves as it is need not be copied.
    let decoded = text::decode(&entry);
    if decoded.len() != entry.len() {
        entry = decoded.into_owned();
    }
    Ok((entry.into(), numbers))
}
