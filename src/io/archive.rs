//! Zip packages, such as 3MF files, projects and resin printers' files: named entries to bytes, and
//! back. What one package may unpack to is capped, so a small file cannot use up the memory.

use super::limits::Allowance;
use super::{messages, text};
use crate::message::{Result, whole_engine};
use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};
use std::ops::Range;
use zip::CompressionMethod;
use zip::write::SimpleFileOptions;

/// Whether the bytes start with a first entry, or with the closing record of an empty zip.
pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

/// A zip of paths and their contents. `level` is Deflate's, from 1 to 9.
pub fn pack(
    entries: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
    level: i64,
) -> Vec<u8> {
    pack_some(entries, |_| Some(level))
}

/// As `pack`, with a level for each path. An entry without one is stored as it is.
pub fn pack_some(
    entries: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
    level_of: impl Fn(&str) -> Option<i64>,
) -> Vec<u8> {
    let pack = || -> zip::result::ZipResult<Vec<u8>> {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (path, contents) in entries {
            let options = match level_of(path.as_ref()) {
                None => SimpleFileOptions::default().compression_method(CompressionMethod::Stored),
                level => SimpleFileOptions::default().compression_level(level),
            };
            zip.start_file(path.as_ref(), options)?;
            zip.write_all(contents.as_ref())?;
        }
        Ok(zip.finish()?.into_inner())
    };
    pack().expect("writing to memory cannot fail")
}

/// What a path is looked up by. As in the Open Packaging Conventions, case and a leading slash do
/// not count.
fn key(path: &str) -> String {
    path.replace('\\', "/").trim_start_matches('/').to_ascii_lowercase()
}

/// An open zip. Entries are unpacked only when they are asked for.
pub struct Archive<'a> {
    zip: zip::ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
    /// The index of each entry, by `key`.
    indices: BTreeMap<String, usize>,
    /// Of the whole file, in bytes.
    length: u64,
    pub allowance: Allowance,
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        whole_engine!(Self::read_directory(bytes))
    }

    fn read_directory(bytes: &'a [u8]) -> Result<Self> {
        let Ok(zip) = zip::ZipArchive::new(Cursor::new(bytes)) else {
            return Err(messages::damaged_package());
        };
        let names: Vec<String> =
            zip.file_names().map(|name| name.map(String::from).unwrap_or_default()).collect();
        let mut indices = BTreeMap::new();
        for (index, name) in names.iter().enumerate() {
            indices.entry(key(name)).or_insert(index);
        }
        let allowance = Allowance::for_file(bytes);
        Ok(Self { zip, names, indices, length: bytes.len() as u64, allowance })
    }

    /// The entries' paths as the file spells them, in its order.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Where the packed bytes of the entry with this index lie, and whether they are deflated.
    pub fn locate(&mut self, index: usize) -> Result<(Range<usize>, bool)> {
        let place = |entry: zip::read::ZipFile<_>| {
            let start = entry.data_start()?;
            let end = start.checked_add(entry.compressed_size())?;
            let is_deflated = entry.compression() == CompressionMethod::Deflated;
            let is_stored = entry.compression() == CompressionMethod::Stored;
            let is_readable = (is_deflated || is_stored) && !entry.encrypted();
            let range = start as usize..end as usize;
            (is_readable && end <= self.length).then_some((range, is_deflated))
        };
        let found = self.zip.by_index_raw(index).ok().and_then(place);
        found.ok_or_else(|| messages::unreadable_entry(&self.names[index]))
    }

    /// The unpacked entry at a path, if the package has one.
    pub fn read(&mut self, path: &str) -> Result<Option<Vec<u8>>> {
        let Some(&index) = self.indices.get(&key(path)) else { return Ok(None) };
        let name = text::excerpt(path.trim_start_matches('/').as_bytes());
        let entry = match self.zip.by_index(index) {
            Ok(entry) => entry,
            Err(cause) => return Err(messages::refused_entry(&name, cause.to_string())),
        };
        let size = entry.size();
        self.allowance.spend(size)?;
        // Asking for one byte more than is stated shows up an entry that understates its size.
        let mut bytes = Vec::with_capacity(size as usize + 1);
        if entry.take(size + 1).read_to_end(&mut bytes).is_err() || bytes.len() as u64 != size {
            return Err(messages::damaged_entry(&name));
        }
        Ok(Some(bytes))
    }
}
