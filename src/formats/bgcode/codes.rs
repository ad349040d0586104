//! The numbers by which a file names its parts, as Prusa's specification gives them.

pub const VERSION: u32 = 1;

// Checksums
pub const NO_CHECKSUM: u16 = 0;
pub const CRC32: u16 = 1;

// Kinds of block, in the order that a file must have them
pub const FILE_METADATA: u16 = 0;
pub const PRINTER_METADATA: u16 = 3;
pub const THUMBNAIL: u16 = 5;
pub const PRINT_METADATA: u16 = 4;
pub const SLICER_METADATA: u16 = 2;
pub const GCODE: u16 = 1;

// Compressions. Heatshrink's number is that of the bits of a distance.
pub const UNCOMPRESSED: u16 = 0;
pub const DEFLATE: u16 = 1;
pub const HEATSHRINK_11: u16 = 2;
pub const HEATSHRINK_12: u16 = 3;

/// The encoding of G-code that is text, and of metadata that is lines of `key=value`.
pub const PLAIN: u16 = 0;
