//! Text, pictures and metadata go in, and binary G-code comes out.
//!
//! The file keeps to what Prusa's Buddy firmware reads: metadata and thumbnails are not compressed,
//! and every block of G-code is, with Heatshrink. The text is not changed in any way.

use super::{codes, heatshrink};
use crate::message::Result;
use crate::work::progress::Progress;

/// The most text in a block. After a pause or a power cut, a printer unpacks its block again from
/// the start.
const BLOCK_BYTES: usize = 65_535;

/// Keys and their values.
pub type Metadata = Vec<(&'static str, String)>;

/// All that a file holds.
pub struct Contents<'a> {
    /// Which program wrote it.
    pub file: Metadata,
    /// What a printer shows and checks before it starts. It reads no other metadata.
    pub printer: Metadata,
    pub pictures: Vec<Picture<'a>>,
    /// The totals.
    pub print: Metadata,
    /// The settings.
    pub slicer: Metadata,
    pub gcode: &'a [u8],
}

/// The encodings that a thumbnail may have, with their codes.
#[derive(Clone, Copy)]
pub enum PictureFormat {
    Png = 0,
    Jpg = 1,
    Qoi = 2,
}

/// A thumbnail, already encoded.
pub struct Picture<'a> {
    pub format: PictureFormat,
    pub width: u16,
    pub height: u16,
    pub file: &'a [u8],
}

/// It fails only if it is stopped.
pub fn write(contents: &Contents, progress: Progress) -> Result<Vec<u8>> {
    let header = [&b"GCDE"[..], &codes::VERSION.to_le_bytes(), &codes::CRC32.to_le_bytes()];
    let mut blocks = vec![header.concat()];
    blocks.push(metadata_block(codes::FILE_METADATA, &contents.file));
    blocks.push(metadata_block(codes::PRINTER_METADATA, &contents.printer));
    for picture in &contents.pictures {
        let parameters = [picture.format as u16, picture.width, picture.height];
        blocks.push(block(codes::THUMBNAIL, &parameters, picture.file));
    }
    blocks.push(metadata_block(codes::PRINT_METADATA, &contents.print));
    blocks.push(metadata_block(codes::SLICER_METADATA, &contents.slicer));
    let gcode_block = |lines: &[u8]| block(codes::GCODE, &[codes::PLAIN], lines);
    blocks.extend(progress.try_each(split_at_lines(contents.gcode), gcode_block)?);
    Ok(blocks.concat())
}

/// The text of each block. Only a line that is longer than a block is cut.
fn split_at_lines(mut gcode: &[u8]) -> Vec<&[u8]> {
    let mut stretches = Vec::new();
    while !gcode.is_empty() {
        let most = gcode.len().min(BLOCK_BYTES);
        let length = memchr::memrchr(b'\n', &gcode[..most]).map_or(most, |end| end + 1);
        let (stretch, rest) = gcode.split_at(length);
        stretches.push(stretch);
        gcode = rest;
    }
    stretches
}

fn metadata_block(kind: u16, metadata: &Metadata) -> Vec<u8> {
    let lines = metadata.iter().map(|(key, value)| format!("{key}={value}\n"));
    block(kind, &[codes::PLAIN], lines.collect::<String>().as_bytes())
}

/// A header, the parameters, the data, and the checksum of all three.
fn block(kind: u16, parameters: &[u16], data: &[u8]) -> Vec<u8> {
    let compressed = (kind == codes::GCODE).then(|| heatshrink::compress(data, 12));
    let compression = if compressed.is_some() { codes::HEATSHRINK_12 } else { codes::UNCOMPRESSED };
    let mut block = [kind.to_le_bytes(), compression.to_le_bytes()].concat();
    block.extend((data.len() as u32).to_le_bytes());
    if let Some(compressed) = &compressed {
        block.extend((compressed.len() as u32).to_le_bytes());
    }
    block.extend(parameters.iter().flat_map(|parameter| parameter.to_le_bytes()));
    block.extend_from_slice(compressed.as_deref().unwrap_or(data));
    block.extend(crc32fast::hash(&block).to_le_bytes());
    block
}
