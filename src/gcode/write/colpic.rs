//! COLPIC, the picture that the displays of Elegoo's Neptunes read: pixels in, comments out.
//!
//! It has a header, a palette of 16-bit colours, and runs of pixels. All of that is spelt in a
//! Base64 of its own, and cut into lines that each fill one of the display's buffers.

use crate::gcode::text::Text;
use std::collections::BTreeSet;

const VERSION: u32 = 3;
const SIGNATURE: u32 = 0x05DD_C33C;
/// The palette is at most 32 pages of this many colours.
const PAGE: usize = 32;
/// The top three bits of a byte are a run's length, up to this. With 0 there, the length is the
/// next byte.
const SHORT_RUN: usize = 6;
/// With these top bits, a byte turns to another page.
const TURN_PAGE: u8 = 7 << 5;
/// Keeps ten bits of a colour, with which any picture fits the palette.
const COARSE: u16 = 0xE79C;
/// Letters in a line. With its tag and its ending that is 1,024 bytes.
const LINE_LENGTH: usize = 1015;

/// The picture's bytes. The pixels go row by row from the top.
pub fn encode(rgb: &[[u8; 3]], width: u32, height: u32) -> Vec<u8> {
    let mut pixels: Vec<u16> = rgb.iter().map(|&colour| rgb565(colour)).collect();
    let mut palette = colours_in(&pixels);
    if palette.len() > PAGE * PAGE {
        pixels = pixels.iter().map(|pixel| pixel & COARSE).collect();
        palette = colours_in(&pixels);
    }
    let runs = runs(&pixels, &palette);
    let palette_bytes = 2 * palette.len() as u32;
    let header = [VERSION, width, height, SIGNATURE, palette_bytes, runs.len() as u32, 0, 0];
    let mut file: Vec<u8> = header.into_iter().flat_map(u32::to_le_bytes).collect();
    file.extend(palette.into_iter().flat_map(u16::to_le_bytes));
    file.extend(runs);
    // The letters have no padding, so the bytes must come in whole threes.
    file.resize(file.len().next_multiple_of(3), 0);
    file
}

fn rgb565(colour: [u8; 3]) -> u16 {
    let [red, green, blue] = colour.map(u16::from);
    (red >> 3) << 11 | (green >> 2) << 5 | blue >> 3
}

/// Sorted.
fn colours_in(pixels: &[u16]) -> Vec<u16> {
    pixels.iter().copied().collect::<BTreeSet<_>>().into_iter().collect()
}

fn runs(pixels: &[u16], palette: &[u16]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut page = 0;
    for run in pixels.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(u8::MAX.into())) {
        let index = palette.partition_point(|&colour| colour < run[0]);
        if index / PAGE != page {
            page = index / PAGE;
            bytes.push(TURN_PAGE | page as u8);
        }
        let on_page = (index % PAGE) as u8;
        if run.len() <= SHORT_RUN {
            bytes.push((run.len() as u8) << 5 | on_page);
        } else {
            bytes.extend([on_page, run.len() as u8]);
        }
    }
    bytes
}

/// Four letters for each three bytes. They are ASCII from "0" on, with "~" for the backslash.
fn spell(file: &[u8]) -> String {
    let mut letters = String::new();
    for &[a, b, c] in file.as_chunks().0 {
        let bits = u32::from_be_bytes([0, a, b, c]);
        for shift in [18, 12, 6, 0] {
            let letter = char::from(b'0' + (bits >> shift & 63) as u8);
            letters.push(if letter == '\\' { '~' } else { letter });
        }
    }
    letters
}

/// Writes a picture's bytes as comments. The first picture of a file is the preview, and any other
/// is the small one that is shown while printing.
pub fn write(text: &mut Text, file: &[u8], is_first: bool) {
    let tag = if is_first { ";gimage:" } else { ";simage:" };
    let letters = spell(file);
    let mut rest = letters.as_str();
    // The display looks for a carriage return alone, which our readers count as a line's end too.
    while let Some((line, after)) = rest.split_at_checked(LINE_LENGTH) {
        text.put(tag).put(line).put("\r").lines += 1;
        rest = after;
    }
    // A second semicolon marks the last line, and zeros fill the buffer that it is read into.
    text.put(";").put(tag).put(rest).put("\r").lines += 1;
    // Klipper ends a comment only at a line feed.
    text.put(";").put(&"0".repeat(LINE_LENGTH - rest.len() + 7)).put("\r").end();
}
