//! Reads a binary file from front to back. Reading past its end is an error, never a panic, so a
//! reader of a format can trust no length that the file states and still be safe.

use super::messages;
use crate::message::Result;
use std::ops::Range;

/// A file's bytes, and the offset of the next one to read.
pub struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    /// Starts at the offset `at`, which may lie past the end.
    pub fn new(bytes: &'a [u8], at: usize) -> Self {
        Self { bytes, at }
    }

    pub fn position(&self) -> usize {
        self.at
    }

    /// All that has not been read yet.
    pub fn rest(&self) -> &'a [u8] {
        self.bytes.get(self.at..).unwrap_or_default()
    }

    /// Returns where the skipped bytes lie.
    pub fn skip(&mut self, count: usize) -> Result<Range<usize>> {
        if self.at > self.bytes.len() || count > self.rest().len() {
            return Err(messages::cut_off());
        }
        self.at += count;
        Ok(self.at - count..self.at)
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        Ok(&self.bytes[self.skip(count)?])
    }

    /// The next value, as in `read(u32::from_be_bytes)`.
    pub fn read<const N: usize, T>(&mut self, convert: fn([u8; N]) -> T) -> Result<T> {
        Ok(convert(self.take(N)?.as_chunks().0[0]))
    }
}
