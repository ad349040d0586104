//! Text as editors save it. A file's bytes go in, with any byte-order mark, encoding and line
//! ending; lines, words and numbers come out. They stay bytes, since models and G-code are large,
//! and what matters in them is ASCII.

pub(crate) use crate::message::one_line;
use std::borrow::Cow;

/// How much of a file is looked at to tell text from binary data.
const SAMPLE_BYTES: usize = 1024;
/// How much of a file a message quotes: enough to find the place, and less than a line.
const EXCERPT_BYTES: usize = 60;

/// Strips a byte-order mark and turns UTF-16 into UTF-8. Other bytes, such as Latin-1, pass
/// unchanged.
pub fn decode(bytes: &[u8]) -> Cow<'_, [u8]> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
        let letters = char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER));
        Cow::Owned(letters.collect::<String>().into_bytes())
    };
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => Cow::Borrowed(rest),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // Without a mark, UTF-16 shows by the zero beside each ASCII letter.
        [1..=127, 0, 1..=127, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=127, 0, 1..=127, ..] => utf16(bytes, u16::from_be_bytes),
        _ => Cow::Borrowed(bytes),
    }
}

/// The text of a small file. One that is not UTF-8 is taken to be in Windows' western code page.
pub fn string(bytes: &[u8]) -> String {
    // The code page is Latin-1, with curly quotes among its additions.
    let western = |&byte: &u8| match byte {
        0x91 | 0x92 => '’',
        0x93 | 0x94 => '”',
        _ => char::from(byte),
    };
    match String::from_utf8(decode(bytes).into_owned()) {
        Ok(text) => text,
        Err(not_utf8) => not_utf8.as_bytes().iter().map(western).collect(),
    }
}

/// Whether decoded bytes begin like text. One in 50 may be a stray control character, such as an
/// end-of-file mark; random bytes have about one in nine.
pub fn is_text(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let is_stray = |byte: &&u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    sample.iter().filter(is_stray).count() <= sample.len() / 50
}

/// Each line with its number, counted from 1. LF, CR LF and CR all end a line.
pub fn lines(mut rest: &[u8]) -> impl Iterator<Item = (u32, &[u8])> {
    (1..).map_while(move |number| (!rest.is_empty()).then(|| (number, take_line(&mut rest))))
}

/// Takes the first line and its ending off the text.
pub fn take_line<'a>(text: &mut &'a [u8]) -> &'a [u8] {
    let end = memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len());
    let (line, tail) = text.split_at(end);
    *text = match tail {
        [b'\r', b'\n', next @ ..] | [_, next @ ..] => next,
        [] => tail,
    };
    line
}

/// The words of a line. A no-break space, which word processors insert, also parts them.
pub fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    let is_space = |byte: &u8| byte.is_ascii_whitespace() || matches!(byte, 0xC2 | 0xA0);
    line.split(is_space).filter(|word| !word.is_empty())
}

/// A number with a decimal point or a decimal comma.
pub fn number(word: &[u8]) -> Option<f32> {
    fast_float2::parse(word).ok().or_else(|| unusual_number(word))
}

/// Reads a decimal comma, Fortran's exponent (`1D3`), a typeset minus, and the ways that C
/// libraries print what is not a number (`1.#QNAN`, `-nan(ind)`).
#[cold]
fn unusual_number(word: &[u8]) -> Option<f32> {
    let word =
        String::from_utf8_lossy(word).to_ascii_lowercase().replace(',', ".").replace('−', "-");
    if word.contains("1.#") || word.trim_start_matches(['+', '-']).starts_with("nan") {
        return Some(f32::NAN);
    }
    fast_float2::parse(word.replace('d', "e")).ok()
}

/// The start of some text from a file, fit to be quoted in a message.
pub fn excerpt(bytes: &[u8]) -> String {
    one_line(&String::from_utf8_lossy(&bytes[..bytes.len().min(EXCERPT_BYTES)])).trim().to_owned()
}

/// A length for a message, to three significant digits or a tenth of a millimetre.
pub fn rounded(value: f64) -> f64 {
    let digits = (2.0 - value.abs().log10().floor()).clamp(1.0, 9.0);
    let scale = 10f64.powi(digits as i32);
    (value * scale).round() / scale
}
