//! A region sampled on a square lattice.

use super::{Bounds, Point, Region};

#[derive(Clone, Copy, Debug)]
pub struct Lattice {
    pub origin: Point,
    pub step: f64,
    pub columns: usize,
    pub rows: usize,
}

impl Lattice {
    /// A lattice whose outermost points lie outside the bounds.
    pub fn around(bounds: Bounds, step: f64) -> Self {
        // An odd margin keeps the points off the round coordinates that edges tend to have.
        let origin = bounds.min - Point::new(1.4371, 1.4139) * step;
        let [columns, rows] = ((bounds.max - origin) / step).to_array().map(|count| count as usize + 3);
        Self { origin, step, columns, rows }
    }

    pub fn point(&self, column: usize, row: usize) -> Point {
        self.origin + Point::new(column as f64, row as f64) * self.step
    }
}

/// One bit for each point of a lattice: whether it is inside.
pub struct BitGrid {
    words_per_row: usize,
    words: Vec<u64>,
}

impl BitGrid {
    pub fn of(region: &Region, lattice: &Lattice) -> Self {
        let words_per_row = lattice.columns.div_ceil(64);
        let mut words = vec![0u64; words_per_row * lattice.rows];
        // Each edge flips the first point to its right in every row. A running parity then fills the rows.
        for (a, b) in
            region.edges().map(|(a, b)| ((a - lattice.origin) / lattice.step, (b - lattice.origin) / lattice.step))
        {
            for row in a.y.min(b.y).ceil() as usize..(a.y.max(b.y).ceil() as usize).min(lattice.rows) {
                let column =
                    ((a.x + (b.x - a.x) * (row as f64 - a.y) / (b.y - a.y)).ceil() as usize).min(lattice.columns - 1);
                words[row * words_per_row + column / 64] ^= 1 << (column % 64);
            }
        }
        let mut inside = 0;
        for word in &mut words {
            if *word != 0 {
                [1, 2, 4, 8, 16, 32].into_iter().for_each(|shift| *word ^= *word << shift);
            }
            *word ^= inside;
            inside = (*word as i64 >> 63) as u64;
        }
        Self { words_per_row, words }
    }

    pub fn copy_column(&mut self, from: usize, to: usize) {
        for row in 0..self.words.len() / self.words_per_row {
            self.words[row * self.words_per_row + to / 64] ^=
                u64::from(self.get(from, row) != self.get(to, row)) << (to % 64);
        }
    }

    pub fn get(&self, column: usize, row: usize) -> bool {
        self.words[row * self.words_per_row + column / 64] >> (column % 64) & 1 == 1
    }

    /// The column and row of each point that differs from its neighbour in the next column.
    pub fn changes_along_rows(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.set_bits(|index| self.word(index) ^ (self.word(index) >> 1 | self.word(index + 1) << 63))
    }

    /// The column and row of each point that differs from its neighbour in the next row.
    pub fn changes_along_columns(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.set_bits(|index| self.word(index) ^ self.word(index + self.words_per_row))
    }

    /// The column and row of each point that differs in another grid on the same lattice.
    pub fn changes_to<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (usize, usize)> + 'a {
        self.set_bits(|index| self.word(index) ^ other.word(index))
    }

    fn word(&self, index: usize) -> u64 {
        self.words.get(index).copied().unwrap_or(0)
    }

    fn set_bits<'a>(&'a self, word_at: impl Fn(usize) -> u64 + 'a) -> impl Iterator<Item = (usize, usize)> + 'a {
        (0..self.words.len()).flat_map(move |index| {
            let remaining = std::iter::successors(Some(word_at(index)), |word| Some(word & word.wrapping_sub(1)));
            let bits = remaining.take_while(|&word| word != 0).map(|word| word.trailing_zeros() as usize);
            bits.map(move |bit| (index % self.words_per_row * 64 + bit, index / self.words_per_row))
        })
    }
}
