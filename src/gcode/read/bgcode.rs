//! Prusa's binary G-code, version 1, turned back into text.
//!
//! The file is a header and a series of blocks: metadata, thumbnails and G-code. Each block has a
//! checksum, and may be compressed with Deflate or Heatshrink. G-code may be packed with MeatPack
//! before that.

use super::messages;
use crate::io::limits::Allowance;
use crate::io::text;
use crate::message::Result;
use std::io::Read;

// The kinds of block. All others hold metadata.
const GCODE_BLOCK: u32 = 1;
const THUMBNAIL_BLOCK: u32 = 5;

pub fn is_bgcode(bytes: &[u8]) -> bool {
    bytes.starts_with(b"GCDE")
}

/// Takes `count` bytes off the front.
fn take<'a>(rest: &mut &'a [u8], count: usize) -> Result<&'a [u8]> {
    rest.split_off(..count).ok_or_else(messages::binary_cut_off)
}

/// Takes a little-endian number of `width` bytes off the front.
fn take_number(rest: &mut &[u8], width: usize) -> Result<u32> {
    Ok(take(rest, width)?.iter().rfold(0, |value, &byte| value << 8 | u32::from(byte)))
}

/// A block as it is stored.
struct Block<'a> {
    kind: u32,
    compression: u32,
    /// Of its data, once that is decompressed.
    size: usize,
    /// For G-code, 0 is plain text and the others are MeatPack.
    encoding: u8,
    stored: &'a [u8],
    /// Its checksum matches, or the file has none.
    is_intact: bool,
}

fn take_block<'a>(rest: &mut &'a [u8], has_checksum: bool) -> Result<Block<'a>> {
    let start = *rest;
    let kind = take_number(rest, 2)?;
    let compression = take_number(rest, 2)?;
    let size = take_number(rest, 4)? as usize;
    let stored_size = if compression == 0 { size } else { take_number(rest, 4)? as usize };
    let parameters = take(rest, if kind == THUMBNAIL_BLOCK { 6 } else { 2 })?;
    let stored = take(rest, stored_size)?;
    let checked = &start[..start.len() - rest.len()];
    let is_intact = !has_checksum || take_number(rest, 4)? == crc32fast::hash(checked);
    Ok(Block { kind, compression, size, encoding: parameters[0], stored, is_intact })
}

/// The G-code, with the metadata as comments before it.
pub fn to_text(bytes: &[u8]) -> Result<Vec<u8>> {
    let rest = &mut &bytes[4..];
    let version = take_number(rest, 4)?;
    // 0 is none, and 1 is CRC-32.
    let checksum_kind = take_number(rest, 2)?;
    if version != 1 || checksum_kind > 1 {
        return Err(messages::unknown_binary_version());
    }
    let mut gcode = Vec::new();
    let mut allowance = Allowance::for_file(bytes);
    let mut meatpack = MeatPack::default();
    while !rest.is_empty() {
        let offset = bytes.len() - rest.len();
        let block = take_block(rest, checksum_kind == 1)?;
        // A small file must not unpack to a huge one, so the size is checked first.
        allowance.spend(block.size as u64)?;
        let data = decompress(block.stored, block.compression, block.size)
            .filter(|data| block.is_intact && data.len() == block.size)
            .ok_or_else(|| messages::binary_damaged(offset))?;
        let paid_length = gcode.len() + block.size;
        match block.kind {
            GCODE_BLOCK if block.encoding == 0 => gcode.extend(data),
            GCODE_BLOCK => meatpack.unpack(&data, &mut gcode),
            THUMBNAIL_BLOCK => {}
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

/// `None` if the method is unknown, or the data is not of that method.
fn decompress(stored: &[u8], compression: u32, size: usize) -> Option<Vec<u8>> {
    match compression {
        0 => Some(stored.to_vec()),
        1 => {
            let mut data = Vec::new();
            let mut decoder = flate2::read::ZlibDecoder::new(stored).take(size as u64);
            decoder.read_to_end(&mut data).ok()?;
            Some(data)
        }
        2 => heatshrink(stored, 11, size),
        3 => heatshrink(stored, 12, size),
        _ => None,
    }
}

/// LZSS, highest bit first: a 1 and a byte, or a 0, a distance and a length of 4 bits, each less
/// one.
fn heatshrink(stored: &[u8], window_bits: u32, size: usize) -> Option<Vec<u8>> {
    let mut bytes = stored.iter();
    let mut buffer = 0u32;
    let mut available = 0;
    let mut bits = |count: u32| {
        while available < count {
            buffer = buffer << 8 | u32::from(*bytes.next()?);
            available += 8;
        }
        available -= count;
        Some((buffer >> available & ((1 << count) - 1)) as usize)
    };
    let mut data = Vec::new();
    while data.len() < size {
        if bits(1)? == 1 {
            data.push(bits(8)? as u8);
            continue;
        }
        let distance = bits(window_bits)? + 1;
        for _ in 0..=bits(4)? {
            // The window starts full of zeros.
            data.push(data.len().checked_sub(distance).map_or(0, |earlier| data[earlier]));
        }
    }
    Some(data)
}

// MeatPack's commands, each of which follows two bytes of 0xFF.
const ENABLE_PACKING: u8 = 251;
const DISABLE_PACKING: u8 = 250;
const RESET: u8 = 249;
const ENABLE_NO_SPACES: u8 = 247;
const DISABLE_NO_SPACES: u8 = 246;
/// The half of a byte that stands for a line feed.
const LINE_FEED_CODE: u8 = 12;

/// Two common characters to a byte, low half first. A half of 15 stands for a whole byte that
/// follows. The modes carry on from one block to the next.
#[derive(Default)]
struct MeatPack {
    packing: bool,
    /// Spaces are then left out of moves, and their code stands for E.
    no_spaces: bool,
    /// The present line is a G command, and its comment has not begun.
    in_move: bool,
}

impl MeatPack {
    fn unpack(&mut self, mut data: &[u8], gcode: &mut Vec<u8>) {
        while let Some(&byte) = data.split_off_first() {
            if byte == 0xFF
                && let [0xFF, command, rest @ ..] = data
            {
                data = rest;
                match *command {
                    ENABLE_PACKING => self.packing = true,
                    DISABLE_PACKING | RESET => self.packing = false,
                    ENABLE_NO_SPACES => self.no_spaces = true,
                    DISABLE_NO_SPACES => self.no_spaces = false,
                    _ => {}
                }
            } else if !self.packing {
                self.put(byte, gcode);
            } else {
                for half in [byte & 15, byte >> 4] {
                    let letters =
                        if self.no_spaces { b"0123456789.E\nGX" } else { b"0123456789. \nGX" };
                    let Some(&letter) =
                        letters.get(usize::from(half)).or_else(|| data.split_off_first())
                    else {
                        return;
                    };
                    self.put(letter, gcode);
                    // Every line starts on a new byte.
                    if half == LINE_FEED_CODE {
                        break;
                    }
                }
            }
        }
    }

    /// Puts the spaces back, for people to read.
    fn put(&mut self, letter: u8, gcode: &mut Vec<u8>) {
        match gcode.last() {
            None | Some(b'\n') => self.in_move = letter == b'G',
            Some(last) if self.in_move && letter.is_ascii_uppercase() && *last != b' ' => {
                gcode.push(b' ')
            }
            _ => self.in_move &= letter != b';',
        }
        gcode.push(letter);
    }
}
