//! The bytes of a mesh file in, its unrepaired mesh out. The format is told by the content, since
//! names are often wrong: first zips and PLY, then binary STL, and then the text formats.

use super::parsed::Parsed;
use super::{amf, messages, obj, stl};
use crate::io::limits::SNIFF_BYTES;
use crate::io::{archive, text};
use crate::message::{Result, whole_engine};
use crate::scene::Mesh;
use crate::work::progress::Progress;
use std::io::Read;

/// A format that names itself does so within this many bytes.
const SIGNATURE_BYTES: usize = 1024;

/// What comes of reading a file from a stream.
pub enum Contents {
    /// The mesh of a binary STL that has just the length that it states.
    Mesh(Mesh),
    /// Any other file, whole.
    Bytes(Vec<u8>),
}

/// Reads `length` bytes. A sound binary STL is welded as it arrives, and never held whole.
pub fn stream(source: &mut dyn Read, length: usize, progress: Progress) -> Result<Contents> {
    let mut fill = |buffer: &mut [u8]| {
        progress.check_stop()?;
        source.read_exact(buffer).map_err(|cause| messages::read_failed(&cause.to_string()))
    };
    let mut header = vec![0; length.min(stl::HEADER)];
    fill(&mut header)?;
    if let Some(count) = stl::exact_count(&header, length)
        && !archive::is_zip(&header)
    {
        return Ok(Contents::Mesh(stl::stream(count, &mut fill)?));
    }
    let mut bytes = vec![0; length];
    let (start, rest) = bytes.split_at_mut(header.len());
    start.copy_from_slice(&header);
    fill(rest)?;
    Ok(Contents::Bytes(bytes))
}

pub fn parse(bytes: &[u8], progress: Progress) -> Result<Parsed> {
    if archive::is_zip(bytes) {
        let mut archive = archive::Archive::open(bytes)?;
        return match amf::unzip(&mut archive)? {
            Some(file) => amf::parse(&file, progress),
            // A 3MF holds more than a mesh, and is read in `dialects`.
            None => Err(messages::zip_without_model()),
        };
    }
    if is_ply(bytes) {
        return whole_engine!(super::ply::parse(bytes, progress));
    }
    if is_binary_stl(bytes) {
        return stl::parse_binary(bytes);
    }
    let text = text::decode(bytes);
    if text.trim_ascii().is_empty() {
        return Err(messages::empty_file());
    }
    if amf::is_amf(&text) {
        return whole_engine!(amf::parse(&text, progress));
    }
    if text::is_text(&text) {
        // The first line that starts with a keyword of either format decides.
        for word in text::lines(&text).filter_map(|(_, line)| text::words(line).next()) {
            match &word.to_ascii_lowercase()[..] {
                b"solid" | b"facet" => return stl::parse_ascii(&text, progress),
                b"v" => return obj::parse(&text, progress),
                _ => {}
            }
        }
    }
    Err(messages::unknown_format())
}

/// Whether the first line of a file says that it is a model.
pub fn names_its_format(bytes: &[u8]) -> bool {
    is_ply(bytes) || is_step(bytes)
}

/// STEP gives a model of several solids, and so is not for `parse`.
pub fn is_step(bytes: &[u8]) -> bool {
    let start = text::decode(&bytes[..bytes.len().min(SIGNATURE_BYTES)]);
    let is_signature =
        |(_, line): (u32, &[u8])| line.trim_ascii_start().starts_with(b"ISO-10303-21;");
    text::is_text(&start) && text::lines(&start).any(is_signature)
}

fn is_ply(bytes: &[u8]) -> bool {
    let start = text::decode(&bytes[..bytes.len().min(SIGNATURE_BYTES)]);
    let first_line = text::take_line(&mut start.trim_ascii_start());
    first_line.trim_ascii().eq_ignore_ascii_case(b"ply")
}

fn is_binary_stl(bytes: &[u8]) -> bool {
    if stl::exact_count(bytes, bytes.len()).is_some() {
        return true;
    }
    // The header of a binary file may look like any encoding, so only its start is decoded to tell.
    let start = &bytes[..bytes.len().min(SNIFF_BYTES)];
    stl::looks_binary(bytes) && !text::is_text(&text::decode(start))
}
