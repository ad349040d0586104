//! Prusa's binary G-code, version 1: `write` packs text into it, and `read` gets the text back.
//!
//! The file is a header and a series of blocks: metadata, thumbnails and G-code. Each block has a
//! checksum, and may be compressed with Deflate or Heatshrink. G-code may be packed with MeatPack
//! before that.

mod codes;
mod heatshrink;
mod meatpack;
mod messages;
mod read;
mod write;

pub use read::{slicer_settings, to_text};
pub use write::{Contents, Picture, PictureFormat, write};

/// The first four bytes are enough to tell.
pub fn is_bgcode(bytes: &[u8]) -> bool {
    bytes.starts_with(b"GCDE")
}
