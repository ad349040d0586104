//! Mesh files. Messages from here have no subject: the caller puts the file's name first.

pub mod image;
mod obj;
mod stl;
mod threemf;
mod threemf_project;
mod write;
mod xml;

use super::Mesh;
use crate::error::fail;
use crate::{Result, archive, text};
use glam::Vec3;

/// More triangles than this do not fit in a browser tab's memory.
const MAX_TRIANGLES: usize = 20_000_000;

#[derive(Default)]
pub struct Parsed {
    pub mesh: Mesh,
    pub warnings: Vec<String>,
    /// A sign that the file may be cut off, such as "has no last line".
    pub doubt: Option<String>,
}

pub fn parse(bytes: &[u8]) -> Result<Parsed> {
    if archive::is_zip(bytes) {
        return threemf::parse(bytes);
    }
    if stl::has_exact_binary_size(bytes) {
        return stl::parse_binary(bytes);
    }
    let text = text::decode(bytes);
    if text.trim_ascii().is_empty() {
        fail!(EmptyFile, "is empty. Export or download it again.");
    }
    if text::is_text(&text) {
        for word in text::lines(&text).filter_map(|(_, line)| text::words(line).next()) {
            match &word.to_ascii_lowercase()[..] {
                b"solid" | b"facet" => return stl::parse_ascii(&text),
                b"v" => return obj::parse(&text),
                _ => {}
            }
        }
    } else if stl::looks_binary(bytes) {
        return stl::parse_binary(bytes);
    }
    fail!(UnknownFormat, "is not a mesh that Beadwork reads. Export the model as STL, OBJ or 3MF.")
}

fn check_triangle_count(count: usize) -> Result<()> {
    if count > MAX_TRIANGLES {
        fail!(LimitExceeded, "has more than {} million triangles. Simplify it first.", MAX_TRIANGLES / 1_000_000);
    }
    Ok(())
}

/// The next three words as a point.
fn point<'a>(words: &mut impl Iterator<Item = &'a [u8]>) -> Option<Vec3> {
    let mut coordinate = || text::number(words.next()?);
    Some(Vec3::new(coordinate()?, coordinate()?, coordinate()?))
}

/// The error for a line that cannot be read. If it is the file's last, the file was cut off.
fn bad_line<T>(file: &[u8], number: u32, line: &[u8], expected: &str) -> Result<T> {
    if text::lines(file.trim_ascii_end()).count() <= number as usize {
        fail!(TruncatedFile, "is cut off in line {number}. Export or download it again.");
    }
    fail!(MalformedFile, "has \"{}\" in line {number}, where {expected}. Export it again.", text::excerpt(line))
}
