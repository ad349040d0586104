//! The Common Layer Interface 2.0: for each layer, closed contours, open lines and hatches.

mod read;
mod write;

pub use read::{Reading, is_cli, read};
pub use write::{Header, encode_layer, write};

use crate::geometry::{Edge, Point};

/// The numbers that open the records of a binary file. Each has a short form, of 16-bit numbers, and a long one.
const LAYER_LONG: u16 = 127;
const LAYER_SHORT: u16 = 128;
const POLYLINE_SHORT: u16 = 129;
const POLYLINE_LONG: u16 = 130;
const HATCHES_SHORT: u16 = 131;
const HATCHES_LONG: u16 = 132;

/// The numbers are those of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    /// Clockwise.
    Hole = 0,
    /// Counter-clockwise.
    Outline = 1,
    Open = 2,
}

#[derive(Clone, Debug)]
pub enum Shape {
    /// A closed one repeats its first point.
    Polyline(Sense, Vec<Point>),
    Hatches(Vec<Edge>),
}

/// Something for the beam to scan.
#[derive(Clone, Debug)]
pub struct Record {
    /// The part that it belongs to, as the header's labels count.
    pub id: u32,
    pub shape: Shape,
}

impl Shape {
    pub fn vectors(&self) -> impl Iterator<Item = Edge> + '_ {
        let (points, hatches) = match self {
            Self::Polyline(_, points) => (&points[..], &[][..]),
            Self::Hatches(hatches) => (&[][..], &hatches[..]),
        };
        points.windows(2).map(|pair| (pair[0], pair[1])).chain(hatches.iter().copied())
    }
}
