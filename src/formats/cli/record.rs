//! What a layer of a CLI file is made of: polylines and hatches, in mm. The writer takes these, and
//! the reader gives them.

use crate::geometry::{Edge, Point};

/// The numbers that open the records of a binary file. Each has a short form, of 16-bit numbers,
/// and a long one.
pub const LAYER_LONG: u16 = 127;
pub const LAYER_SHORT: u16 = 128;
pub const POLYLINE_SHORT: u16 = 129;
pub const POLYLINE_LONG: u16 = 130;
pub const HATCHES_SHORT: u16 = 131;
pub const HATCHES_LONG: u16 = 132;

/// Which way a polyline runs, which the format calls `dir`. The numbers are those of the file.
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
    /// Separate straight lines, each scanned from its first point to its second.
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
    /// Each straight stretch that the beam scans, in order.
    pub fn vectors(&self) -> impl Iterator<Item = Edge> + '_ {
        let (points, hatches) = match self {
            Self::Polyline(_, points) => (&points[..], &[][..]),
            Self::Hatches(hatches) => (&[][..], &hatches[..]),
        };
        points.windows(2).map(|pair| (pair[0], pair[1])).chain(hatches.iter().copied())
    }
}
