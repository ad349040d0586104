//! Binary G-code goes in, and its text or its slicer's settings come out.
//!
//! Blocks are taken off the front one at a time, and each is checked before it is unpacked.

use super::meatpack::MeatPack;
use super::{codes, heatshrink, messages};
use crate::io::limits::{Allowance, SETTINGS_BYTES};
use crate::io::text;
use crate::message::Result;
use std::io::Read;

/// The G-code, with the metadata as comments before it.
pub fn to_text(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut blocks = Blocks::of(bytes)?;
    let mut gcode = Vec::new();
    let mut allowance = Allowance::for_file(bytes);
    let mut meatpack = MeatPack::default();
    while let Some(block) = blocks.take_block()? {
        let data = block.data(&mut allowance)?;
        let paid_length = gcode.len() + block.size;
        match block.kind {
            codes::GCODE if block.encoding == codes::PLAIN => gcode.extend(data),
            codes::GCODE => meatpack.unpack(&data, &mut gcode),
            codes::THUMBNAIL => {}
            _ => {
                for (_, line) in text::lines(&data) {
                    gcode.extend([b"; ", line, b"\n"].concat());
                }
            }
        }
        // MeatPack and the comment signs make the text longer still.
        allowance.spend(gcode.len().saturating_sub(paid_length) as u64)?;
    }
    Ok(gcode)
}

/// The settings that the file was sliced with, as lines of `key=value`. They come before the
/// G-code, so the start of a file is enough.
pub fn slicer_settings(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut blocks = Blocks::of(bytes)?;
    while let Some(block) = blocks.take_block()? {
        match block.kind {
            codes::SLICER_METADATA if block.encoding == codes::PLAIN => {
                return block.data(&mut Allowance::of(SETTINGS_BYTES));
            }
            codes::GCODE => break,
            _ => {}
        }
    }
    Ok(Vec::new())
}

/// A file that is being read.
struct Blocks<'a> {
    bytes: &'a [u8],
    /// The end of `bytes` that has not been read.
    rest: &'a [u8],
    has_checksums: bool,
}

impl<'a> Blocks<'a> {
    /// Reads the file's header.
    fn of(bytes: &'a [u8]) -> Result<Self> {
        let mut blocks = Self { bytes, rest: bytes, has_checksums: false };
        blocks.take(4)?;
        let version = blocks.take_u32()?;
        let checksum = blocks.take_u16()?;
        if version != codes::VERSION || ![codes::NO_CHECKSUM, codes::CRC32].contains(&checksum) {
            return Err(messages::unknown_version());
        }
        blocks.has_checksums = checksum == codes::CRC32;
        Ok(blocks)
    }

    fn offset(&self) -> usize {
        self.bytes.len() - self.rest.len()
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..count).ok_or_else(messages::cut_off)
    }

    fn take_u16(&mut self) -> Result<u16> {
        Ok(u16::from_le_bytes(self.take(2)?.as_chunks().0[0]))
    }

    fn take_u32(&mut self) -> Result<u32> {
        Ok(u32::from_le_bytes(self.take(4)?.as_chunks().0[0]))
    }

    /// `None` at the end of the file.
    fn take_block(&mut self) -> Result<Option<Block<'a>>> {
        if self.rest.is_empty() {
            return Ok(None);
        }
        let offset = self.offset();
        let kind = self.take_u16()?;
        let compression = self.take_u16()?;
        let size = self.take_u32()? as usize;
        let is_compressed = compression != codes::UNCOMPRESSED;
        let stored_size = if is_compressed { self.take_u32()? as usize } else { size };
        let encoding = self.take_u16()?;
        if kind == codes::THUMBNAIL {
            // Its width and its height.
            self.take(4)?;
        }
        let stored = self.take(stored_size)?;
        let checked = &self.bytes[offset..self.offset()];
        let is_intact = !self.has_checksums || self.take_u32()? == crc32fast::hash(checked);
        Ok(Some(Block { offset, kind, compression, size, encoding, stored, is_intact }))
    }
}

/// A block as it is stored.
struct Block<'a> {
    /// In the file.
    offset: usize,
    kind: u16,
    compression: u16,
    /// Of its data, once that is decompressed.
    size: usize,
    /// G-code that is not plain is in MeatPack.
    encoding: u16,
    stored: &'a [u8],
    /// Its checksum matches, or the file has none.
    is_intact: bool,
}

impl Block<'_> {
    fn data(&self, allowance: &mut Allowance) -> Result<Vec<u8>> {
        // A small file must not unpack to a huge one, so the size is checked first.
        allowance.spend(self.size as u64)?;
        let data = self.decompressed().filter(|data| self.is_intact && data.len() == self.size);
        data.ok_or_else(|| messages::damaged(self.offset))
    }

    /// `None` if the method is unknown, or the data is not of that method.
    fn decompressed(&self) -> Option<Vec<u8>> {
        match self.compression {
            codes::UNCOMPRESSED => Some(self.stored.to_vec()),
            codes::DEFLATE => {
                let mut data = Vec::new();
                let decoder = flate2::read::ZlibDecoder::new(self.stored);
                decoder.take(self.size as u64).read_to_end(&mut data).ok()?;
                Some(data)
            }
            codes::HEATSHRINK_11 => heatshrink::decompress(self.stored, 11, self.size),
            codes::HEATSHRINK_12 => heatshrink::decompress(self.stored, 12, self.size),
            _ => None,
        }
    }
}
