//! Prusa's binary G-code, version 1: checksummed blocks, packed with Deflate or Heatshrink, and MeatPack.

use crate::io::limits::Allowance;
use crate::io::text;
use crate::message::{Result, fail};
use std::io::Read;

const GCODE_BLOCK: u32 = 1;
const THUMBNAIL_BLOCK: u32 = 5;

pub fn is_bgcode(bytes: &[u8]) -> bool {
    bytes.starts_with(b"GCDE")
}

fn take<'a>(rest: &mut &'a [u8], count: usize) -> Result<&'a [u8]> {
    match rest.split_off(..count) {
        Some(bytes) => Ok(bytes),
        None => fail!(TruncatedFile, "is cut off. Export or download it again."),
    }
}

fn number(rest: &mut &[u8], width: usize) -> Result<u32> {
    Ok(take(rest, width)?.iter().rfold(0, |value, &byte| value << 8 | u32::from(byte)))
}

/// The G-code, with the metadata as comments before it.
pub fn to_text(bytes: &[u8]) -> Result<Vec<u8>> {
    let rest = &mut &bytes[4..];
    let (version, checksums) = (number(rest, 4)?, number(rest, 2)?);
    if version != 1 || checksums > 1 {
        fail!(UnknownFormat, "is binary G-code of a version that Beadwork does not know. Export it as plain G-code.");
    }
    let mut gcode = Vec::new();
    let mut allowance = Allowance::for_file(bytes);
    let mut meatpack = MeatPack::default();
    while !rest.is_empty() {
        let block = *rest;
        let (kind, compression, size) = (number(rest, 2)?, number(rest, 2)?, number(rest, 4)? as usize);
        let stored_size = if compression == 0 { size } else { number(rest, 4)? as usize };
        let encoding = take(rest, if kind == THUMBNAIL_BLOCK { 6 } else { 2 })?[0];
        let stored = take(rest, stored_size)?;
        let covered = &block[..block.len() - rest.len()];
        let is_intact = checksums == 0 || number(rest, 4)? == crc32fast::hash(covered);
        allowance.spend(size as u64)?;
        let Some(data) = decompress(stored, compression, size).filter(|data| is_intact && data.len() == size) else {
            fail!(MalformedFile, "is damaged at byte {}. Export or download it again.", bytes.len() - block.len());
        };
        let plain_end = gcode.len() + size;
        match kind {
            GCODE_BLOCK if encoding == 0 => gcode.extend(data),
            GCODE_BLOCK => meatpack.unpack(&data, &mut gcode),
            THUMBNAIL_BLOCK => {}
            _ => text::lines(&data).for_each(|(_, line)| gcode.extend([b"; ", line, b"\n"].concat())),
        }
        allowance.spend(gcode.len().saturating_sub(plain_end) as u64)?;
    }
    Ok(gcode)
}

fn decompress(stored: &[u8], compression: u32, size: usize) -> Option<Vec<u8>> {
    match compression {
        0 => Some(stored.to_vec()),
        1 => {
            let mut data = Vec::new();
            flate2::read::ZlibDecoder::new(stored).take(size as u64).read_to_end(&mut data).ok().map(|_| data)
        }
        2 => heatshrink(stored, 11, size),
        3 => heatshrink(stored, 12, size),
        _ => None,
    }
}

/// LZSS, highest bit first: a 1 and a byte, or a 0, a distance and a length of 4 bits, each less one.
fn heatshrink(stored: &[u8], window_bits: u32, size: usize) -> Option<Vec<u8>> {
    let (mut bytes, mut buffer, mut available) = (stored.iter(), 0u32, 0);
    let mut bits = |count: u32| {
        while available < count {
            (buffer, available) = (buffer << 8 | u32::from(*bytes.next()?), available + 8);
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

/// Two common characters to a byte, low half first. A half of 15 stands for a whole byte that follows.
#[derive(Default)]
struct MeatPack {
    packing: bool,
    /// Spaces are then left out of moves, and their code stands for E.
    no_spaces: bool,
    in_move: bool,
}

impl MeatPack {
    fn unpack(&mut self, mut data: &[u8], gcode: &mut Vec<u8>) {
        while let Some(&byte) = data.split_off_first() {
            if let (0xFF, [0xFF, command, rest @ ..]) = (byte, data) {
                data = rest;
                match command {
                    251 => self.packing = true,
                    249 | 250 => self.packing = false,
                    246 | 247 => self.no_spaces = *command == 247,
                    _ => {}
                }
            } else if !self.packing {
                self.put(byte, gcode);
            } else {
                for half in [byte & 15, byte >> 4] {
                    let letters = if self.no_spaces { b"0123456789.E\nGX" } else { b"0123456789. \nGX" };
                    let Some(&letter) = letters.get(usize::from(half)).or_else(|| data.split_off_first()) else {
                        return;
                    };
                    self.put(letter, gcode);
                    // Every line starts on a new byte.
                    if half == 12 {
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
            Some(last) if self.in_move && letter.is_ascii_uppercase() && *last != b' ' => gcode.push(b' '),
            _ => self.in_move &= letter != b';',
        }
        gcode.push(letter);
    }
}
