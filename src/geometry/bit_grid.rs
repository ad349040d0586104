//! A region sampled on a square lattice, with one bit for each point. Sixty-four points of a row
//! share a machine word, so filling the grid and finding where it changes take few steps.

use super::bounds::Bounds;
use super::point::Point;
use super::region::Region;

/// Points in rows and columns, `step` apart, from `origin` on.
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
        let steps = (bounds.max - origin) / step;
        Self { origin, step, columns: steps.x as usize + 3, rows: steps.y as usize + 3 }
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
        // Each edge flips the first point to its right, in every row that it passes.
        for (a, b) in region.edges() {
            let a = (a - lattice.origin) / lattice.step;
            let b = (b - lattice.origin) / lattice.step;
            let first_row = a.y.min(b.y).ceil() as usize;
            let end_row = (a.y.max(b.y).ceil() as usize).min(lattice.rows);
            for row in first_row..end_row {
                let x = a.x + (b.x - a.x) * (row as f64 - a.y) / (b.y - a.y);
                let column = (x.ceil() as usize).min(lattice.columns - 1);
                words[row * words_per_row + column / 64] ^= 1 << (column % 64);
            }
        }
        // A point is inside if the flips up to it are odd. Every row has an even number, so the
        // count can run on from one row into the next.
        let mut inside = 0;
        for word in &mut words {
            if *word != 0 {
                // After these shifts, each bit is the parity of itself and all before it.
                for shift in [1, 2, 4, 8, 16, 32] {
                    *word ^= *word << shift;
                }
            }
            *word ^= inside;
            // All ones if the word's last point is inside.
            inside = (*word as i64 >> 63) as u64;
        }
        Self { words_per_row, words }
    }

    /// Makes the column `to` the same as the column `from`.
    pub fn copy_column(&mut self, from: usize, to: usize) {
        for row in 0..self.words.len() / self.words_per_row {
            let differs = self.get(from, row) != self.get(to, row);
            self.words[row * self.words_per_row + to / 64] ^= u64::from(differs) << (to % 64);
        }
    }

    pub fn get(&self, column: usize, row: usize) -> bool {
        self.words[row * self.words_per_row + column / 64] >> (column % 64) & 1 == 1
    }

    /// The column and row of each point that differs from its neighbour in the next column.
    pub fn changes_along_rows(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.set_bits(|index| {
            let next_columns = self.word(index) >> 1 | self.word(index + 1) << 63;
            self.word(index) ^ next_columns
        })
    }

    /// The column and row of each point that differs from its neighbour in the next row.
    pub fn changes_along_columns(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.set_bits(|index| self.word(index) ^ self.word(index + self.words_per_row))
    }

    /// The column and row of each point that differs in another grid on the same lattice.
    pub fn changes_to<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (usize, usize)> + 'a {
        self.set_bits(|index| self.word(index) ^ other.word(index))
    }

    /// All is outside past the end of the grid.
    fn word(&self, index: usize) -> u64 {
        self.words.get(index).copied().unwrap_or(0)
    }

    /// The column and row of each bit that is set in a grid whose words `word_at` gives.
    fn set_bits<'a>(
        &'a self,
        word_at: impl Fn(usize) -> u64 + 'a,
    ) -> impl Iterator<Item = (usize, usize)> + 'a {
        (0..self.words.len()).flat_map(move |index| {
            ones(word_at(index)).map(move |bit| {
                let column = index % self.words_per_row * 64 + bit;
                (column, index / self.words_per_row)
            })
        })
    }
}

/// The places of the bits that are set in a word, from the lowest.
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        if word == 0 {
            return None;
        }
        let lowest = word.trailing_zeros() as usize;
        word &= word - 1;
        Some(lowest)
    })
}
