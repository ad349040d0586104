//! Splits a line of G-code into its command and words.
//!
//! `statement` and `Words::read` take every spelling that firmware does: any case, missing spaces,
//! line numbers, checksums and comments in brackets. `Words::read_plain_move` is a fast path for
//! the one spelling that nearly every line has, and gives the same numbers.

use crate::io::text::{self, take_line};

/// Larger numbers are no machine's, and would overflow the geometry.
const LARGEST: f64 = 1e9;
const POWERS: [f64; 10] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

/// A line that firmware would not understand.
pub struct Malformed;

/// What a line, or the rest of one, starts with.
pub enum Statement<'a> {
    Nothing,
    /// Without its `;`, or without its opening bracket.
    Comment(&'a [u8]),
    /// The letter and code of a command such as G1, and the rest of the line. A code with a
    /// fraction, such as G29.1, comes as a name.
    Command(u8, u32, &'a [u8]),
    /// Words with no command, which repeat the last kind of move.
    Words(&'a [u8]),
    /// A Klipper macro or the like, and the rest of the line.
    Named(&'a [u8], &'a [u8]),
}

/// Whether a line starts with a G or an M command.
pub fn is_command(line: &[u8]) -> bool {
    matches!(statement(line), Ok(Statement::Command(b'G' | b'M', ..)))
}

#[inline(always)]
fn skip_blanks(mut text: &[u8]) -> &[u8] {
    // Also no-break spaces, end-of-file marks, and the byte-order marks of files that were joined.
    let is_blank = |byte: u8| {
        !byte.is_ascii_graphic() && matches!(byte, 0..=b' ' | 0xC2 | 0xA0 | 0xEF | 0xBB | 0xBF)
    };
    while let [first, rest @ ..] = text
        && is_blank(*first)
    {
        text = rest;
    }
    text
}

/// The first statement of a line, after any line number and bracketed comment.
pub fn statement(line: &[u8]) -> Result<Statement<'_>, Malformed> {
    let mut line = skip_blanks(line);
    loop {
        let Some((&first, rest)) = line.split_first() else { return Ok(Statement::Nothing) };
        let letter = first.to_ascii_uppercase();
        line = match (letter, number(skip_blanks(rest))) {
            (b';', _) => return Ok(Statement::Comment(rest)),
            (b'%' | b'*' | b'#', _) => return Ok(Statement::Nothing),
            (b'(', _) => match after_bracket(rest) {
                code if is_code(code) => code,
                _ => return Ok(Statement::Comment(rest)),
            },
            (b'N', Some((_, rest))) => skip_blanks(rest),
            (b'G' | b'M' | b'T', Some((code, rest))) if f64::from(code as u32) == code => {
                return Ok(Statement::Command(letter, code as u32, rest));
            }
            (b'X' | b'Y' | b'Z' | b'E' | b'F', Some(_)) => return Ok(Statement::Words(line)),
            (b'A'..=b'Z' | b'_' | b'@', _) => {
                let length = line.iter().take_while(|&&byte| byte > b' ' && byte != b';').count();
                let (name, rest) = line.split_at(length);
                return Ok(Statement::Named(name, rest));
            }
            _ => return Err(Malformed),
        };
    }
}

/// What follows the next closing bracket.
fn after_bracket(text: &[u8]) -> &[u8] {
    memchr::memchr(b')', text).map_or(&[], |close| skip_blanks(&text[close + 1..]))
}

/// Whether the text starts with a command or a line number.
fn is_code(text: &[u8]) -> bool {
    matches!(text, [b'G' | b'g' | b'M' | b'm' | b'N' | b'n', b'0'..=b'9', ..])
}

/// A decimal number and what follows it. There are no exponents: E is an axis.
#[inline(always)]
pub fn number(text: &[u8]) -> Option<(f64, &[u8])> {
    let (sign, mut rest) = match text {
        [b'-', rest @ ..] => (-1.0, rest),
        [b'+', rest @ ..] => (1.0, rest),
        _ => (1.0, text),
    };
    // All digits are gathered into one integer, which is divided once, so it is rounded once.
    let mut digits = 0i64;
    let mut decimals = 0;
    let mut has_digit = false;
    while let [digit @ b'0'..=b'9', tail @ ..] = rest {
        digits = digits * 10 + i64::from(digit - b'0');
        has_digit = true;
        rest = tail;
        if digits >= LARGEST as i64 {
            return None;
        }
    }
    if let [b'.', tail @ ..] = rest {
        rest = tail;
        while let [digit @ b'0'..=b'9', tail @ ..] = rest {
            if decimals + 1 < POWERS.len() {
                digits = digits * 10 + i64::from(digit - b'0');
                decimals += 1;
            }
            has_digit = true;
            rest = tail;
        }
    }
    has_digit.then(|| (sign * digits as f64 / POWERS[decimals], rest))
}

/// The number after a `key` such as `ACCEL=`, which may be in any case.
pub fn parameter(parameters: &[u8], key: &[u8]) -> Option<f64> {
    text::words(parameters).find_map(|word| {
        let (value, _) = number(word.to_ascii_uppercase().strip_prefix(key)?)?;
        Some(value)
    })
}

/// The value of up to eight digits that these bytes start with, and their count. The bytes are
/// worked on side by side in one word, so there is no branch to mispredict.
#[inline(always)]
fn leading_digits(bytes: &[u8]) -> (u32, usize) {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let lanes = bytes.first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes))
        ^ (EACH * u64::from(b'0'));
    // A digit's byte holds its value. The top bit of any other byte gets set.
    let above_nine = (lanes.wrapping_add(EACH * (0x80 - 10)) | lanes) & (EACH * 0x80);
    let count = above_nine.trailing_zeros() / 8;
    // Shifting drops what follows the digits. Neighbours are then joined, three times over.
    let digits = lanes.unbounded_shl(64 - 8 * count);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    ((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32, count as usize)
}

/// The letters after a command, with their numbers.
#[derive(Default)]
pub struct Words {
    values: [f64; 26],
    /// A bit for each letter that has a number, and for each that has none.
    with_value: u32,
    bare: u32,
}

const fn bit(letter: u8) -> u32 {
    1 << (letter - b'A')
}

impl Words {
    /// A quick way through nearly every line of a file: a move with single spaces and short
    /// numbers, as slicers write it. Returns its code and the text after its line. Any other
    /// spelling is left to `statement` and `read`.
    #[inline(always)]
    pub fn read_plain_move<'a>(&mut self, text: &'a [u8]) -> Option<(u32, &'a [u8])> {
        const COMMANDS: u32 = bit(b'G') | bit(b'M');
        // A word that starts in the first part ends in the window, so the compiler drops the
        // checks of bounds.
        const FIRST_PART: usize = 80;
        let window: &[u8; FIRST_PART + 32] = text.first_chunk()?;
        let [b'G', code @ b'0'..=b'3', ..] = *window else { return None };
        let mut at = 2;
        // A second command on the line ends the fast path, as a repeated letter does.
        let mut taken = COMMANDS;
        while at < FIRST_PART
            && let (b' ', letter @ b'A'..=b'Z') = (window[at], window[at + 1])
        {
            let is_negative = window[at + 2] == b'-';
            let start = at + 2 + usize::from(is_negative);
            let (whole, places) = leading_digits(&window[start..]);
            let point = start + places;
            let has_point = window[point] == b'.';
            let (fraction, decimals) =
                if has_point { leading_digits(&window[point + 1..]) } else { (0, 0) };
            if taken & bit(letter) != 0 || places + decimals == 0 || places + decimals > 15 {
                return None;
            }
            // Fifteen digits are exact, so the division rounds just as that of `number` does.
            let size =
                (f64::from(whole) * POWERS[decimals] + f64::from(fraction)) / POWERS[decimals];
            self.values[usize::from(letter - b'A')] = if is_negative { -size } else { size };
            at = point + usize::from(has_point) + decimals;
            taken |= bit(letter);
        }
        self.with_value = taken & !COMMANDS;
        self.bare = 0;

        // Only a comment may follow the words.
        let mut rest = &text[at..];
        if let [b'\n', next @ ..] | [b'\r', b'\n', next @ ..] = rest {
            rest = next;
        } else if !matches!(take_line(&mut rest).trim_ascii_start(), [] | [b';', ..]) {
            return None;
        }
        Some((u32::from(code - b'0'), rest))
    }

    /// Reads up to the end of the command, and returns any further command on the line.
    pub fn read<'a>(&mut self, mut text: &'a [u8]) -> Result<&'a [u8], Malformed> {
        self.with_value = 0;
        self.bare = 0;
        loop {
            text = skip_blanks(text);
            let Some((&first, rest)) = text.split_first() else { return Ok(text) };
            text = match first.to_ascii_uppercase() {
                b';' | b'*' => return Ok(&[]),
                b'(' => after_bracket(rest),
                b'G' | b'M' if is_code(text) => return Ok(text),
                letter @ b'A'..=b'Z' => match number(skip_blanks(rest)) {
                    Some((value, rest)) if !self.has(letter) => {
                        self.values[usize::from(letter - b'A')] = value;
                        self.with_value |= bit(letter);
                        rest
                    }
                    // The letter has come before.
                    Some(_) => return Err(Malformed),
                    None => {
                        self.bare |= bit(letter);
                        rest
                    }
                },
                _ => return Err(Malformed),
            };
        }
    }

    /// The letter's number, if it has one.
    pub fn get(&self, letter: u8) -> Option<f64> {
        (self.with_value & bit(letter) != 0).then(|| self.values[usize::from(letter - b'A')])
    }

    /// Whether the letter is there, with a number or without.
    pub fn has(&self, letter: u8) -> bool {
        (self.with_value | self.bare) & bit(letter) != 0
    }

    pub fn has_any(&self, letters: &[u8]) -> bool {
        letters.iter().any(|&letter| self.has(letter))
    }

    /// Whether any letter has no number, as in `G28 X`.
    pub fn has_bare_letters(&self) -> bool {
        self.bare != 0
    }
}
