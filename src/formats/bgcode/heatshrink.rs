//! Heatshrink, the only compression that Prusa's printers read: bytes to fewer bytes, and back.
//!
//! It is LZSS, highest bit first. A 1 is followed by a byte. A 0 is followed by the distance and
//! the length of an earlier stretch to repeat, each less one.

const LENGTH_BITS: u32 = 4;
const LONGEST: usize = 1 << LENGTH_BITS;
/// Repeats are looked up by their first three bytes. One of two would save a single bit.
const SHORTEST: usize = 3;
const HASH_BITS: u32 = 13;
/// How many earlier places are compared. More would shrink G-code by only a few percent.
const TRIES: usize = 8;

/// `None` if the data ends before it has given `size` bytes.
pub fn decompress(stored: &[u8], window_bits: u32, size: usize) -> Option<Vec<u8>> {
    let mut bytes = stored.iter();
    let mut buffer = 0u32;
    let mut available = 0;
    let mut bits = |count: u32| {
        while available < count {
            buffer = buffer << 8 | u32::from(*bytes.next()?);
            available += 8;
        }
        available -= count;
        Some((buffer >> available & ((1 << count) - 1)) as usize)
    };
    let mut data = Vec::new();
    while data.len() < size {
        if bits(1)? == 1 {
            data.push(bits(8)? as u8);
            continue;
        }
        let distance = bits(window_bits)? + 1;
        for _ in 0..=bits(LENGTH_BITS)? {
            // The window starts full of zeros.
            data.push(data.len().checked_sub(distance).map_or(0, |earlier| data[earlier]));
        }
    }
    Some(data)
}

/// `window_bits` are those of a distance.
pub fn compress(data: &[u8], window_bits: u32) -> Vec<u8> {
    let mut output = BitWriter::default();
    let mut history = History::of(data);
    let mut at = 0;
    while at < data.len() {
        let mut length = 1;
        if let Some(repeat) = history.longest_repeat(at, 1 << window_bits) {
            // The leading 0 is the one bit more that the distance is given.
            output.put(repeat.distance - 1, window_bits + 1);
            output.put(repeat.length - 1, LENGTH_BITS);
            length = repeat.length;
        } else {
            output.put(0x100 | usize::from(data[at]), 9);
        }
        for place in at..at + length {
            history.add(place);
        }
        at += length;
    }
    output.finish()
}

/// A stretch that has been seen before.
struct Repeat {
    distance: usize,
    length: usize,
}

/// The places that have been passed, chained by the hash of the bytes that start there.
struct History<'a> {
    data: &'a [u8],
    /// By hash.
    latest: Vec<u32>,
    /// For each place, the one before it with the same hash.
    previous: Vec<u32>,
}

impl<'a> History<'a> {
    /// Ends a chain.
    const NOWHERE: u32 = u32::MAX;

    fn of(data: &'a [u8]) -> Self {
        let latest = vec![Self::NOWHERE; 1 << HASH_BITS];
        Self { data, latest, previous: vec![Self::NOWHERE; data.len()] }
    }

    /// `None` too near the end for a repeat to start.
    fn hash(&self, at: usize) -> Option<usize> {
        let &[a, b, c] = self.data[at..].first_chunk::<SHORTEST>()?;
        let mixed = u32::from_le_bytes([a, b, c, 0]).wrapping_mul(0x9E37_79B1);
        Some((mixed >> (32 - HASH_BITS)) as usize)
    }

    fn add(&mut self, at: usize) {
        if let Some(hash) = self.hash(at) {
            self.previous[at] = std::mem::replace(&mut self.latest[hash], at as u32);
        }
    }

    /// Of the bytes from `at`, among those that start at most `window` before.
    fn longest_repeat(&self, at: usize, window: usize) -> Option<Repeat> {
        let ahead = &self.data[at..self.data.len().min(at + LONGEST)];
        let mut best = Repeat { distance: 0, length: 0 };
        let mut candidate = self.latest[self.hash(at)?];
        for _ in 0..TRIES {
            let earlier = candidate as usize;
            if candidate == Self::NOWHERE || at - earlier > window {
                break;
            }
            let pairs = ahead.iter().zip(&self.data[earlier..]);
            let length = pairs.take_while(|(a, b)| a == b).count();
            if length > best.length {
                best = Repeat { distance: at - earlier, length };
            }
            candidate = self.previous[earlier];
        }
        (best.length >= SHORTEST).then_some(best)
    }
}

/// Gathers bits into bytes, the highest first.
#[derive(Default)]
struct BitWriter {
    bytes: Vec<u8>,
    /// Its lowest `pending` bits are not in `bytes` yet.
    buffer: u32,
    pending: u32,
}

impl BitWriter {
    fn put(&mut self, value: usize, bits: u32) {
        self.buffer = self.buffer << bits | value as u32;
        self.pending += bits;
        while self.pending >= 8 {
            self.pending -= 8;
            self.bytes.push((self.buffer >> self.pending) as u8);
        }
    }

    /// Zeros fill the last byte. They begin a repeat that never ends, which a reader drops.
    fn finish(mut self) -> Vec<u8> {
        self.put(0, (8 - self.pending) % 8);
        self.bytes
    }
}

#[cfg(test)]
mod tests {
    use super::{compress, decompress};

    #[test]
    fn a_run_is_one_byte_and_one_repeat() {
        // 1 01100001, then 0 000000000000 0011, then six zeros.
        assert_eq!(compress(b"aaaaa", 12), [0b1011_0000, 0b1000_0000, 0, 0b1100_0000]);
    }

    #[test]
    fn repeats_at_and_past_the_edge_of_the_window_come_back_whole() {
        for period in [1, 2, 17, 4095, 4096, 4097] {
            let noise =
                |index: u32| ((index % period).pow(2).wrapping_mul(0x9E37_79B1) >> 24) as u8;
            for size in [0, 1, 2, 3, 9000] {
                let data: Vec<u8> = (0..size).map(noise).collect();
                assert_eq!(decompress(&compress(&data, 12), 12, data.len()), Some(data));
            }
        }
    }
}
