//! Mesh files. Messages from here have no subject: the caller puts the file's name first.

mod amf;
pub mod image;
mod model;
mod obj;
mod stl;
mod threemf;
mod threemf_project;
mod write;
mod xml;

pub(crate) use model::Streamed;
pub use threemf::{OwnProject, is_own_project, own_project};
pub use write::{Item, write_3mf};

use crate::io::limits::{COMPONENTS, NESTING, SNIFF_BYTES, check_triangles};
use crate::io::{archive, text};
use crate::message::Message;
use crate::message::{Result, fail};
use crate::scene::Mesh;
use glam::Vec3;
use std::io::Read;

/// The entry of a 3MF in which Beadwork keeps a project's settings.
const PROJECT_PATH: &str = "Metadata/beadwork.json";
const HELPERS_IGNORED: &str = "has modifier, support or negative volumes. They are ignored; check the preview.";

#[derive(Default)]
pub struct Parsed {
    pub mesh: Mesh,
    pub warnings: Vec<Message>,
    /// A sign that the file may be cut off, such as "has no last line".
    pub doubt: Option<String>,
}

/// The mesh of a binary STL that has just the length that it states, or else the bytes of the file.
pub fn stream(source: &mut dyn Read, length: usize) -> Result<Result<Parsed, Vec<u8>>> {
    let mut fill = |buffer: &mut [u8]| match source.read_exact(buffer) {
        Ok(()) => Ok(()),
        Err(cause) => fail!(TruncatedFile, "cannot be read to its end: {cause}."),
    };
    let mut header = vec![0; length.min(stl::HEADER)];
    fill(&mut header)?;
    if let Some(count) = stl::exact_count(&header, length).filter(|_| !archive::is_zip(&header)) {
        return Ok(Ok(Parsed { mesh: stl::stream(count, &mut fill)?, ..Parsed::default() }));
    }
    let mut bytes = vec![0; length];
    let (start, rest) = bytes.split_at_mut(header.len());
    start.copy_from_slice(&header);
    fill(rest)?;
    Ok(Err(bytes))
}

pub fn parse(bytes: &[u8]) -> Result<Parsed> {
    if archive::is_zip(bytes) {
        let mut archive = archive::Archive::open(bytes)?;
        return match amf::unzip(&mut archive)? {
            Some(file) => amf::parse(&file),
            None => threemf::parse(archive),
        };
    }
    // The header of a binary file may look like any encoding, so only its start is decoded to tell.
    let is_text = || text::is_text(&text::decode(&bytes[..bytes.len().min(SNIFF_BYTES)]));
    if stl::exact_count(bytes, bytes.len()).is_some() || stl::looks_binary(bytes) && !is_text() {
        return stl::parse_binary(bytes);
    }
    let text = text::decode(bytes);
    if text.trim_ascii().is_empty() {
        fail!(EmptyFile, "is empty. Export or download it again.");
    }
    if amf::is_amf(&text) {
        return amf::parse(&text);
    }
    if text::is_text(&text) {
        for word in text::lines(&text).filter_map(|(_, line)| text::words(line).next()) {
            match &word.to_ascii_lowercase()[..] {
                b"solid" | b"facet" => return stl::parse_ascii(&text),
                b"v" => return obj::parse(&text),
                _ => {}
            }
        }
    }
    fail!(UnknownFormat, "is not a mesh that Beadwork reads. Export the model as STL, OBJ or 3MF.")
}

/// Counts an assembly up before any of it is built.
#[derive(Default)]
struct Tally {
    triangles: usize,
    components: usize,
}

impl Tally {
    /// Adds an object with its own triangles and the components that it names. `noun` is the format's word for those.
    fn add(&mut self, triangles: usize, components: usize, depth: usize, noun: &str) -> Result<()> {
        (self.triangles, self.components) = (self.triangles + triangles, self.components + components);
        if depth > NESTING {
            fail!(LimitExceeded, "nests {noun} more than {NESTING} deep, or inside themselves. Export it again.");
        }
        if self.components > COMPONENTS {
            fail!(LimitExceeded, "places more than the limit of {COMPONENTS} {noun}. Export it as one mesh.");
        }
        check_triangles(self.triangles)
    }
}

/// The units of 3MF and of AMF.
fn millimetres_per(unit: &str) -> Result<f64> {
    Ok(match unit.trim().to_lowercase().as_str() {
        "micron" | "micrometer" => 0.001,
        "millimeter" | "millimetre" | "mm" => 1.0,
        "centimeter" => 10.0,
        "inch" => 25.4,
        "foot" | "feet" => 304.8,
        "meter" => 1000.0,
        _ => fail!(
            MalformedFile,
            "is in the unknown unit \"{}\". Export it in millimetres.",
            text::excerpt(unit.as_bytes())
        ),
    })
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
