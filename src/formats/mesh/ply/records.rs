//! The body of a PLY file: text or bytes in, the numbers of one record at a time out.
//! In a text file each record has a line. In a binary one they follow without a gap.

use super::header::{Element, Encoding, Header, Scalar};
use crate::formats::mesh::messages;
use crate::io::text;
use crate::message::{Failure, Message, Result};
use std::ops::Range;

pub struct Records<'a> {
    encoding: Encoding,
    rest: &'a [u8],
    /// In a text file, the latest record's line and its number.
    line: &'a [u8],
    line_number: u32,
    /// The latest record's numbers, and which of them belong to each property.
    values: Vec<f64>,
    ranges: Vec<Range<usize>>,
}

impl<'a> Records<'a> {
    pub fn after(header: &Header<'a>) -> Self {
        Self {
            encoding: header.encoding,
            rest: header.body,
            line: &[],
            line_number: header.lines,
            values: Vec::new(),
            ranges: Vec::new(),
        }
    }

    /// Reads the record with this index in its element.
    pub fn advance(&mut self, element: &Element, index: usize) -> Result<()> {
        let outcome = if self.encoding == Encoding::Ascii {
            self.take_line();
            let mut words = text::words(self.line);
            self.fill(element, |_| {
                let word = words.next()?;
                fast_float2::parse(word).ok().or_else(|| text::number(word).map(f64::from))
            })
        } else {
            let mut rest = self.rest;
            let encoding = self.encoding;
            let outcome = self.fill(element, |scalar| take_number(&mut rest, scalar, encoding));
            self.rest = rest;
            outcome
        };
        outcome.map_err(|fault| {
            if self.rest.trim_ascii().is_empty() {
                messages::cut_off(messages::fewer_records(&element.name, element.count, index))
            } else {
                self.damaged(element, index, fault())
            }
        })
    }

    /// The numbers of one property of the latest record.
    pub fn property(&self, index: usize) -> &[f64] {
        &self.values[self.ranges[index].clone()]
    }

    /// The error for the latest record.
    pub fn damaged(&self, element: &Element, index: usize, fault: Message) -> Failure {
        if self.encoding == Encoding::Ascii {
            return messages::bad_line(&text::excerpt(self.line), self.line_number, fault);
        }
        messages::bad_record(&element.name, index + 1, fault)
    }

    /// Goes on to the next line that is neither blank nor a comment.
    fn take_line(&mut self) {
        self.line = &[];
        while !self.rest.is_empty() && self.line.is_empty() {
            self.line_number += 1;
            let line = text::take_line(&mut self.rest).trim_ascii();
            if !line.starts_with(b"comment") {
                self.line = line;
            }
        }
    }

    /// Fails with what makes the phrase for the fault.
    fn fill(
        &mut self,
        element: &Element,
        mut next: impl FnMut(Scalar) -> Option<f64>,
    ) -> Result<(), fn() -> Message> {
        self.values.clear();
        self.ranges.clear();
        for property in &element.properties {
            let mut count = 1;
            if let Some(scalar) = property.length {
                count = next(scalar).and_then(whole).ok_or(messages::bad_length as fn() -> _)?;
            }
            let start = self.values.len();
            for _ in 0..count {
                self.values
                    .push(next(property.scalar).ok_or(messages::missing_value as fn() -> _)?);
            }
            self.ranges.push(start..self.values.len());
        }
        Ok(())
    }
}

/// A number as a count or an index, if it can be one.
pub fn whole(value: f64) -> Option<u32> {
    (f64::from(value as u32) == value).then_some(value as u32)
}

/// Takes a binary number off the bytes. If they are too few, it takes them all.
fn take_number(rest: &mut &[u8], scalar: Scalar, encoding: Encoding) -> Option<f64> {
    let (Scalar::Signed(size) | Scalar::Unsigned(size) | Scalar::Float(size)) = scalar;
    let (bytes, after) = std::mem::take(rest).split_at_checked(size)?;
    *rest = after;
    let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
    let bits = match encoding {
        Encoding::BigEndian => bytes.iter().fold(0, append),
        _ => bytes.iter().rev().fold(0, append),
    };
    let unused = 64 - 8 * size;
    Some(match scalar {
        Scalar::Unsigned(_) => bits as f64,
        Scalar::Signed(_) => ((bits << unused) as i64 >> unused) as f64,
        Scalar::Float(4) => f32::from_bits(bits as u32).into(),
        Scalar::Float(_) => f64::from_bits(bits),
    })
}
