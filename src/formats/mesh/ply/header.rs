//! The header of a PLY file: its lines in, the layout of the records that follow out.
//! Each `element` line starts a table, and each `property` line adds a column to it.

use crate::formats::mesh::messages;
use crate::io::text;
use crate::message::Result;

#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    Ascii,
    LittleEndian,
    BigEndian,
}

/// The type of a number, with its size in bytes.
#[derive(Clone, Copy)]
pub enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

pub struct Property {
    pub name: String,
    pub scalar: Scalar,
    /// For a list, the type of its length.
    pub length: Option<Scalar>,
}

/// A table, such as the vertices: `count` records of these properties.
pub struct Element {
    pub name: String,
    pub count: usize,
    pub properties: Vec<Property>,
}

pub struct Header<'a> {
    pub encoding: Encoding,
    pub elements: Vec<Element>,
    /// How many lines it has.
    pub lines: u32,
    /// The rest of the file.
    pub body: &'a [u8],
}

impl<'a> Header<'a> {
    pub fn read(file: &'a [u8]) -> Result<Self> {
        let mut header =
            Self { encoding: Encoding::Ascii, elements: Vec::new(), lines: 0, body: file };
        loop {
            let line = text::take_line(&mut header.body);
            header.lines += 1;
            let lower = String::from_utf8_lossy(line).to_lowercase();
            let words: Vec<&str> = lower.split_whitespace().collect();
            if words == ["end_header"] {
                return Ok(header);
            }
            if header.body.is_empty() {
                return Err(messages::cut_off(messages::ends_in_header()));
            }
            if header.declare(&words).is_none() {
                let fault = messages::not_a_declaration();
                return Err(messages::bad_line(&text::excerpt(line), header.lines, fault));
            }
        }
    }

    fn declare(&mut self, words: &[&str]) -> Option<()> {
        match *words {
            ["format", "ascii", ..] => self.encoding = Encoding::Ascii,
            ["format", "binary_little_endian", ..] => self.encoding = Encoding::LittleEndian,
            ["format", "binary_big_endian", ..] => self.encoding = Encoding::BigEndian,
            ["element", name, count] => {
                let count = count.parse().ok()?;
                self.elements.push(Element { name: name.into(), count, properties: Vec::new() });
            }
            ["property", "list", length, item, name, ..] => {
                self.add_property(name, scalar(item)?, Some(scalar(length)?))?;
            }
            ["property", kind, name, ..] => self.add_property(name, scalar(kind)?, None)?,
            ["format" | "element" | "property", ..] => return None,
            // Records mean that the header's end is missing.
            [word, ..] if word.parse::<f64>().is_ok() => return None,
            // Comments, which some programs write without their keyword.
            _ => {}
        }
        Some(())
    }

    fn add_property(&mut self, name: &str, scalar: Scalar, length: Option<Scalar>) -> Option<()> {
        self.elements.last_mut()?.properties.push(Property { name: name.into(), scalar, length });
        Some(())
    }
}

fn scalar(name: &str) -> Option<Scalar> {
    Some(match name {
        "char" | "int8" => Scalar::Signed(1),
        "short" | "int16" => Scalar::Signed(2),
        "int" | "int32" => Scalar::Signed(4),
        "int64" => Scalar::Signed(8),
        "uchar" | "uint8" => Scalar::Unsigned(1),
        "ushort" | "uint16" => Scalar::Unsigned(2),
        "uint" | "uint32" => Scalar::Unsigned(4),
        "uint64" => Scalar::Unsigned(8),
        "float" | "float32" => Scalar::Float(4),
        "double" | "float64" => Scalar::Float(8),
        _ => return None,
    })
}
