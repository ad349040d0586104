//! Lines of G-code, built without the cost of general number formatting.
//!
//! Most of a file is numbers of a few digits. Each is scaled to a whole number, whose eight digits
//! are worked out side by side in one `u64` and copied at once.

use crate::message::one_line;

const POWERS: [f64; 8] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];
const EIGHT_DIGITS: u64 = 100_000_000;

/// Some lines of G-code.
#[derive(Default)]
pub struct Text {
    pub bytes: Vec<u8>,
    /// How many have been ended.
    pub lines: u32,
}

impl Text {
    /// Appends to the present line.
    #[inline]
    pub fn put(&mut self, text: &str) -> &mut Self {
        self.bytes.extend_from_slice(text.as_bytes());
        self
    }

    /// Appends `prefix` and a number with at most so many decimals, up to 7.
    #[inline]
    pub fn word(&mut self, prefix: &str, value: impl Into<f64>, decimals: u32) -> &mut Self {
        self.put(prefix).number(value.into(), decimals as usize);
        self
    }

    /// Writes no trailing zeros, and no minus before a zero.
    fn number(&mut self, value: f64, decimals: usize) {
        let scaled = (value.abs() * POWERS[decimals] + 0.5) as u64;
        if value < 0.0 && scaled > 0 {
            self.bytes.push(b'-');
        }
        let digits = eight_digits((scaled % EIGHT_DIGITS) as u32);
        // The first digit is the lowest byte, so leading zeros are the word's trailing bits.
        let leading_zeros = if scaled < EIGHT_DIGITS {
            (digits.trailing_zeros() as usize / 8).min(7 - decimals)
        } else {
            self.put(&(scaled / EIGHT_DIGITS).to_string());
            0
        };
        self.digits(digits >> (8 * leading_zeros), 8 - decimals - leading_zeros);
        let trailing_zeros = digits.leading_zeros() as usize / 8;
        if trailing_zeros < decimals {
            self.bytes.push(b'.');
            self.digits(digits >> (8 * (8 - decimals)), decimals - trailing_zeros);
        }
    }

    /// Appends the lowest `count` digits. It copies all eight and drops the rest, because a copy
    /// of a fixed size is one instruction, and any other is a call.
    fn digits(&mut self, digits: u64, count: usize) {
        let end = self.bytes.len() + count;
        self.bytes.extend_from_slice(&(digits | u64::from_le_bytes([b'0'; 8])).to_le_bytes());
        self.bytes.truncate(end);
    }

    /// Ends the present line.
    pub fn end(&mut self) {
        self.bytes.push(b'\n');
        self.lines += 1;
    }

    /// Appends to the present line, and ends it.
    pub fn line(&mut self, text: &str) {
        self.put(text).end();
    }

    /// Appends code of several lines, however an editor ended and indented them.
    pub fn lines_of(&mut self, code: &str) {
        let lines = code.trim_start_matches('\u{feff}').split(['\n', '\r']);
        for line in lines.filter(|line| !line.trim().is_empty()) {
            self.line(one_line(line).replace('\u{a0}', " ").trim());
        }
    }
}

/// A digit in each byte, the first in the lowest. The digits are split in half three times, with
/// all parts side by side in one word. The multiplications and shifts divide each part by 100, and
/// then by 10.
fn eight_digits(number: u32) -> u64 {
    let fours = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    let hundreds = (fours * 5243) >> 19 & 0x7f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (twos * 103) >> 10 & 0xf_000f_000f_000f;
    tens | (twos - 10 * tens) << 8
}

#[cfg(test)]
mod tests {
    use super::Text;

    #[test]
    fn numbers_are_rounded_and_lose_their_trailing_zeros() {
        let cases = [
            (0.0, "0"),
            (-0.0001, "0"),
            (0.05, "0.05"),
            (-1.5, "-1.5"),
            (100.0, "100"),
            (9.9996, "10"),
            (0.0126, "0.013"),
        ];
        for (value, expected) in cases {
            assert_eq!(Text::default().word("", value, 3).bytes, expected.as_bytes());
        }
    }

    #[test]
    fn numbers_of_every_length_are_written_as_the_standard_library_writes_them() {
        let scattered =
            (0..40).flat_map(|bits| (0..300u64).map(move |step| (1 << bits) + step * step * 37));
        for (whole, decimals) in (0..10_000).chain(scattered).zip((0..8).cycle()) {
            let value = whole as f64 / 10f64.powi(decimals);
            assert_eq!(
                Text::default().word("", value, decimals as u32).bytes,
                value.to_string().as_bytes()
            );
        }
    }
}
