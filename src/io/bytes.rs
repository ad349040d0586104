//! Reads a binary file from front to back.

use crate::message::{Result, fail};
use std::ops::Range;

pub struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8], at: usize) -> Self {
        Self { bytes, at }
    }

    pub fn position(&self) -> usize {
        self.at
    }

    pub fn rest(&self) -> &'a [u8] {
        self.bytes.get(self.at..).unwrap_or_default()
    }

    /// Returns where the skipped bytes lie.
    pub fn skip(&mut self, count: usize) -> Result<Range<usize>> {
        if self.at > self.bytes.len() || count > self.rest().len() {
            fail!(TruncatedFile, "is cut off. Export or download it again.");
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
