//! Gets plain G-code out of the files that it comes in.

use super::{bgcode, line};
use crate::io::archive::{self, Archive};
use crate::io::limits::SNIFF_BYTES;
use crate::io::text;
use crate::message::{Result, fail};
use std::borrow::Cow;

/// Whether a file is G-code and not a model. Of anything but a zip, the start is enough.
pub fn is_gcode(bytes: &[u8]) -> bool {
    if archive::is_zip(bytes) {
        return Archive::open(bytes).is_ok_and(|archive| !plates(&archive).is_empty());
    }
    let text = text::decode(&bytes[..bytes.len().min(SNIFF_BYTES)]);
    let is_gcode_line = |line: &[u8]| line.trim_ascii_start().starts_with(b";") || line::is_command(line);
    // The group "g 1" of an OBJ file is also a move.
    let is_vertex = |line: &[u8]| text::words(line).next().is_some_and(|word| word == b"v" || word == b"vertex");
    let has = |test: &dyn Fn(&[u8]) -> bool| text::lines(&text).any(|(_, line)| test(line));
    // An AMF file may hold a slicer's settings as comments.
    let is_xml = text.trim_ascii_start().starts_with(b"<");
    bgcode::is_bgcode(bytes) || text::is_text(&text) && !is_xml && has(&is_gcode_line) && !has(&is_vertex)
}

/// The text, and the numbers of the plates if the file has any.
pub fn unpack(bytes: &[u8], plate: u32) -> Result<(Cow<'_, [u8]>, Vec<u32>)> {
    if archive::is_zip(bytes) {
        return unpack_plate(bytes, plate);
    }
    if bgcode::is_bgcode(bytes) {
        return Ok((bgcode::to_text(bytes)?.into(), Vec::new()));
    }
    let text = text::decode(bytes);
    if text.trim_ascii().is_empty() {
        fail!(EmptyFile, "is empty. Export or download it again.");
    }
    if !text::is_text(&text) {
        fail!(UnknownFormat, "is not G-code that Beadwork reads. Use a .gcode, .bgcode or .gcode.3mf file.");
    }
    Ok((text, Vec::new()))
}

/// Bambu Studio and Orca name them `Metadata/plate_N.gcode`. Other entries are numbered in their order.
fn plates(archive: &Archive) -> Vec<(u32, String)> {
    let stems =
        archive.names().iter().filter_map(|name| Some((name.to_lowercase().strip_suffix(".gcode")?.to_owned(), name)));
    let number = |stem: &str| stem.rsplit_once("plate_")?.1.parse().ok();
    let mut plates: Vec<_> =
        (1..).zip(stems).map(|(order, (stem, name))| (number(&stem).unwrap_or(order), name.clone())).collect();
    plates.sort();
    plates
}

fn unpack_plate(bytes: &[u8], wanted: u32) -> Result<(Cow<'static, [u8]>, Vec<u32>)> {
    let mut archive = Archive::open(bytes)?;
    let plates = plates(&archive);
    let numbers: Vec<u32> = plates.iter().map(|plate| plate.0).collect();
    let Some(first) = plates.first() else {
        fail!(
            UnknownFormat,
            "holds no G-code. If it is a project, export the sliced file from its slicer, or slice it here."
        );
    };
    // A file exported from a later plate holds only that one, and should open without being asked for by number.
    let Some((_, path)) = plates.iter().find(|plate| plate.0 == wanted).or((wanted == 1).then_some(first)) else {
        fail!(InvalidSetting, "has no plate {wanted}. Set plate to one of {numbers:?}.");
    };
    let entry = archive.read(path)?.unwrap_or_default();
    let decoded = Some(text::decode(&entry)).filter(|text| text.len() != entry.len()).map(Cow::into_owned);
    Ok((decoded.unwrap_or(entry).into(), numbers))
}
