//! Zip packages. They are read with a cap on the unpacked size.

use super::limits::Allowance;
use crate::message::{Result, fail};
use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};
use std::ops::Range;
use zip::CompressionMethod;
use zip::write::SimpleFileOptions;

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

/// A zip of paths and their contents. `level` is Deflate's, from 1 to 9.
pub fn pack(entries: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>, level: i64) -> Vec<u8> {
    let pack = || -> zip::result::ZipResult<Vec<u8>> {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (path, contents) in entries {
            zip.start_file(path.as_ref(), SimpleFileOptions::default().compression_level(Some(level)))?;
            zip.write_all(contents.as_ref())?;
        }
        Ok(zip.finish()?.into_inner())
    };
    pack().expect("writing to memory cannot fail")
}

/// As in the Open Packaging Conventions, case and a leading slash do not count.
fn key(path: &str) -> String {
    path.replace('\\', "/").trim_start_matches('/').to_ascii_lowercase()
}

pub struct Archive<'a> {
    zip: zip::ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
    /// The index of each entry, by `key`.
    indices: BTreeMap<String, usize>,
    length: u64,
    pub allowance: Allowance,
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let Ok(zip) = zip::ZipArchive::new(Cursor::new(bytes)) else {
            fail!(TruncatedFile, "is a zip package that is cut off or damaged. Save or download it again.");
        };
        let names: Vec<String> = zip.file_names().map(|name| name.map(String::from).unwrap_or_default()).collect();
        let mut indices = BTreeMap::new();
        for (index, name) in names.iter().enumerate() {
            indices.entry(key(name)).or_insert(index);
        }
        Ok(Self { zip, names, indices, length: bytes.len() as u64, allowance: Allowance::for_file(bytes) })
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Where the packed bytes of the entry with this index lie, and whether they are deflated.
    pub fn locate(&mut self, index: usize) -> Result<(Range<usize>, bool)> {
        let place = |entry: zip::read::ZipFile<_>| {
            let is_deflated = entry.compression() == CompressionMethod::Deflated;
            let end = entry.data_start()?.checked_add(entry.compressed_size()).filter(|&end| end <= self.length)?;
            let is_readable = (is_deflated || entry.compression() == CompressionMethod::Stored) && !entry.encrypted();
            is_readable.then_some((entry.data_start()? as usize..end as usize, is_deflated))
        };
        let Some(place) = self.zip.by_index_raw(index).ok().and_then(place) else {
            fail!(
                MalformedFile,
                "cannot be unpacked at {}. Save it again.",
                crate::io::text::one_line(&self.names[index])
            );
        };
        Ok(place)
    }

    /// The entry at a package path.
    pub fn read(&mut self, path: &str) -> Result<Option<Vec<u8>>> {
        let Some(&index) = self.indices.get(&key(path)) else { return Ok(None) };
        let wanted = crate::io::text::excerpt(path.trim_start_matches('/').as_bytes());
        let entry = match self.zip.by_index(index) {
            Ok(entry) => entry,
            Err(cause) => fail!(MalformedFile, "cannot be unpacked at {wanted} ({cause}). Save it again."),
        };
        let size = entry.size();
        self.allowance.spend(size)?;
        let mut bytes = Vec::with_capacity(size as usize + 1);
        if entry.take(size + 1).read_to_end(&mut bytes).is_err() || bytes.len() as u64 != size {
            fail!(MalformedFile, "is damaged at {wanted}. Save or download it again.");
        }
        Ok(Some(bytes))
    }
}
