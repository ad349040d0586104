//! Welding: triangles with their own corners in, a mesh out in which corners at the same position
//! are one vertex. Vertices are numbered in the order of their first use.
//!
//! Each batch of triangles is welded alone, in a hash table that fits the cache. The few vertices
//! that are left then meet in one table that all threads share. There the earliest of equal
//! vertices wins, whichever thread comes first.

use super::triangles::{BATCH, Mesh};
use crate::work::parallel;
use glam::Vec3;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// A vertex's coordinates, bit for bit.
type Position = [u32; 3];

/// The most vertices that a batch can have.
const CORNERS: usize = 3 * BATCH;
/// An empty slot of the shared table.
const FREE: u32 = u32::MAX;

/// Welds triangles that can be read in any order, such as the records of a binary file.
pub fn weld<T: Sync>(records: &[T], corners: impl Fn(&T) -> [Vec3; 3] + Sync) -> Mesh {
    let mut welder = Welder::with_capacity(records.len());
    welder.add_all(records, corners);
    welder.finish()
}

/// Welds triangles as they are found.
#[derive(Default)]
pub struct Welder {
    /// Triangles that wait until there are enough to share among threads.
    pending: Vec<[Vec3; 3]>,
    /// The distinct vertices of each batch.
    positions: Vec<Vec<Position>>,
    /// Their indices count within their batch, until `finish`.
    triangles: Vec<[u32; 3]>,
}

impl Welder {
    pub fn with_capacity(triangles: usize) -> Self {
        Self { triangles: Vec::with_capacity(triangles), ..Self::default() }
    }

    pub fn add(&mut self, corners: [Vec3; 3]) {
        self.pending.push(corners);
        if self.pending.len() == 8 * BATCH {
            self.flush();
        }
    }

    pub fn triangle_count(&self) -> usize {
        self.triangles.len() + self.pending.len()
    }

    pub fn finish(mut self) -> Mesh {
        self.flush();
        self.triangles.shrink_to_fit();
        join(self.positions, self.triangles)
    }

    fn flush(&mut self) {
        let mut pending = std::mem::take(&mut self.pending);
        self.add_all(&pending, |corners| *corners);
        pending.clear();
        self.pending = pending;
    }

    /// Welds in parallel. All triangles so far must have come in whole batches.
    pub fn add_all<T: Sync>(&mut self, records: &[T], corners: impl Fn(&T) -> [Vec3; 3] + Sync) {
        let start = self.triangles.len();
        debug_assert!(records.is_empty() || self.pending.is_empty() && start.is_multiple_of(BATCH));
        self.triangles.resize(start + records.len(), [0; 3]);
        let batches = records.chunks(BATCH).zip(self.triangles[start..].chunks_mut(BATCH));
        let weld =
            |(records, triangles): (&[T], _)| weld_batch(records.iter().map(&corners), triangles);
        self.positions.extend(parallel::each(batches, weld));
    }
}

/// The first slot to try in a table of this many, which is a power of two.
fn first_slot([x, y, z]: Position, slots: usize) -> usize {
    let mixed = (u64::from(x) << 32 | u64::from(y)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mixed = (mixed.rotate_left(32) ^ u64::from(z)).wrapping_mul(0xD6E8_FEB8_6659_FD93);
    (mixed >> (64 - slots.trailing_zeros())) as usize
}

/// The batch's distinct vertices. `triangles` gets indices into them.
fn weld_batch(
    corners: impl Iterator<Item = [Vec3; 3]>,
    triangles: &mut [[u32; 3]],
) -> Vec<Position> {
    let slots = (8 * triangles.len()).next_power_of_two();
    const { assert!(CORNERS < u16::MAX as usize) };
    let mut table = vec![u16::MAX; slots];
    let mut positions: Vec<Position> = Vec::with_capacity(triangles.len());
    for (corners, triangle) in corners.zip(triangles) {
        for (corner, vertex) in corners.into_iter().zip(triangle) {
            // Adding zero turns −0 into 0.
            let position = (corner + Vec3::ZERO).to_array().map(f32::to_bits);
            let mut slot = first_slot(position, slots);
            while let Some(&other) = positions.get(usize::from(table[slot]))
                && !same(other, position)
            {
                slot = (slot + 1) & (slots - 1);
            }
            if table[slot] == u16::MAX {
                table[slot] = positions.len() as u16;
                positions.push(position);
            }
            *vertex = table[slot].into();
        }
    }
    positions
}

/// As `==`, which would compare through memory.
fn same(a: Position, b: Position) -> bool {
    (a[0] ^ b[0]) | (a[1] ^ b[1]) | (a[2] ^ b[2]) == 0
}

/// Turns each batch's own indices into those of one list of vertices.
fn join(positions: Vec<Vec<Position>>, mut triangles: Vec<[u32; 3]>) -> Mesh {
    let candidates: usize = positions.iter().map(Vec::len).sum();
    let table: Vec<AtomicU32> = std::iter::repeat_with(|| FREE.into())
        .take((candidates * 3 / 2 + 2).next_power_of_two())
        .collect();
    let id = |batch: usize, index: usize| (batch * CORNERS + index) as u32;
    let each_batch =
        |work: &(dyn Fn(usize) -> Vec<u32> + Sync)| parallel::map(positions.len(), work);

    // Every vertex claims the slot for its position. The one that holds it in the end has won.
    let slots: Vec<Vec<u32>> = each_batch(&|batch| {
        (0..positions[batch].len())
            .map(|index| claim(&table, &positions, id(batch, index)))
            .collect()
    });
    let winners: Vec<Vec<u32>> = each_batch(&|batch| {
        let has_won = |&(index, &slot): &(usize, &u32)| {
            table[slot as usize].load(Relaxed) == id(batch, index)
        };
        slots[batch].iter().enumerate().filter(has_won).map(|(index, _)| index as u32).collect()
    });

    // From here on, a slot holds its vertex's final number.
    let mut vertices = vec![[0.0; 3]; winners.iter().map(Vec::len).sum()];
    let mut rest = &mut vertices[..];
    let mut first = 0;
    // For each batch, the number of its first new vertex, and its part of the list.
    let mut shares = Vec::new();
    for own in &winners {
        shares.push((first, rest.split_off_mut(..own.len()).unwrap_or_default()));
        first += own.len() as u32;
    }
    parallel::each(shares.into_iter().enumerate(), |(batch, (first, share))| {
        for ((number, vertex), &index) in (first..).zip(share).zip(&winners[batch]) {
            *vertex = positions[batch][index as usize].map(f32::from_bits);
            table[slots[batch][index as usize] as usize].store(number, Relaxed);
        }
    });
    // Look up the final number of each batch's vertices, and then of each corner.
    parallel::each(triangles.chunks_mut(BATCH).zip(slots), |(triangles, mut numbers)| {
        for slot in &mut numbers {
            *slot = table[*slot as usize].load(Relaxed);
        }
        for vertex in triangles.as_flattened_mut() {
            *vertex = numbers[*vertex as usize];
        }
    });
    Mesh { vertices: vertices.into_iter().map(Vec3::from).collect(), triangles }
}

/// The slot for a vertex's position. It ends up with the least id of all vertices there.
fn claim(table: &[AtomicU32], positions: &[Vec<Position>], id: u32) -> u32 {
    let position_of = |id: u32| positions[id as usize / CORNERS][id as usize % CORNERS];
    let position = position_of(id);
    let mut slot = first_slot(position, table.len());
    loop {
        let Err(holder) = table[slot].compare_exchange(FREE, id, Relaxed, Relaxed) else {
            return slot as u32;
        };
        if same(position_of(holder), position) {
            if id < holder {
                table[slot].fetch_min(id, Relaxed);
            }
            return slot as u32;
        }
        slot = (slot + 1) & (table.len() - 1);
    }
}
