//! JSON as people save it. Messages from here have no subject: the caller puts the file's name first.
//!
//! Any encoding, comments and trailing commas leave no doubt of the meaning, and are read. Every other slip is refused
//! with its line and its cause.

use super::text;
use crate::message::{Result, fail};
use serde_json::Value;
use std::collections::BTreeMap;

/// What to do with a key that an object has twice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repeats {
    Refuse,
    /// As in the program that the file is from.
    LastCounts,
}

/// Whether the first thing after any comments opens an object.
pub fn is_object(file: &[u8]) -> bool {
    plain(&text::string(file)).trim_start().starts_with('{')
}

pub fn parse(file: &[u8], repeats: Repeats) -> Result<Value> {
    let plain = plain(&text::string(file));
    if plain.trim().is_empty() {
        fail!(MalformedFile, "is empty. Write {{}} for no settings.");
    }
    let value = match serde_json::from_str(&plain) {
        Ok(value) => value,
        Err(cause) if cause.is_eof() => {
            fail!(
                TruncatedFile,
                "is not valid JSON: it is cut off, or a bracket is not closed, in line {}.",
                cause.line()
            )
        }
        Err(cause) => {
            let line = plain.lines().nth(cause.line().saturating_sub(1)).unwrap_or_default().as_bytes();
            let at = cause.column().saturating_sub(1).min(line.len());
            let quoted = text::excerpt(line[at.saturating_sub(30)..].trim_ascii());
            fail!(MalformedFile, "is not valid JSON: {cause}, near `{quoted}`. {}", advice(&line[..at], &line[at..]))
        }
    };
    if let Some((key, lines)) = (repeats == Repeats::Refuse).then(|| repeated_key(&plain)).flatten() {
        let [first, second] = lines.map(|at| 1 + plain[..at].matches('\n').count());
        let key = text::excerpt(key.as_bytes());
        fail!(MalformedFile, "has the duplicate key \"{key}\", in line {first} and in line {second}. Keep only one.");
    }
    Ok(value)
}

/// The length of the string that the text starts with.
fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    let ends = |byte: u8| {
        let ends = byte == b'\n' || byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        ends
    };
    text.bytes().skip(1).position(ends).map_or(text.len(), |at| at + 2)
}

/// The text with blanks for comments and trailing commas, and all else in the line and the column where it was.
fn plain(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let (mut plain, mut rest) = (String::with_capacity(text.len()), &text[..]);
    // The comma that the last value is followed by, and whether a value has just ended.
    let (mut comma, mut after_value) = (None, false);
    while let Some(first) = rest.chars().next() {
        let (length, is_blank) = match rest.as_bytes() {
            [b'"', ..] => (string_length(rest), false),
            [b'/', b'/', ..] | [b'#', ..] => (rest.find('\n').unwrap_or(rest.len()), true),
            [b'/', b'*', ..] => rest[2..].find("*/").map_or((rest.len(), false), |at| (at + 4, true)),
            _ => (first.len_utf8(), first.is_whitespace() || matches!(first, '\0' | '\x1A' | '\u{200B}' | '\u{FEFF}')),
        };
        let token;
        (token, rest) = rest.split_at(length);
        if is_blank {
            plain.extend(token.chars().map(|c| if c == '\n' { c } else { ' ' }));
            continue;
        }
        if let Some(at) = comma.filter(|_| matches!(first, '}' | ']')) {
            plain.replace_range(at..=at, " ");
        }
        comma = (first == ',' && after_value).then_some(plain.len());
        after_value = !matches!(first, ',' | ':' | '[' | '{');
        plain += token;
    }
    plain
}

/// The likely cause of an error between these two halves of a line.
fn advice(before: &[u8], after: &[u8]) -> &'static str {
    let line = String::from_utf8_lossy(&[before, after].concat()).into_owned();
    let word = after.to_ascii_lowercase();
    match (before, after) {
        _ if line.contains(['“', '”', '„', '‘', '’', '«', '»']) => {
            "Type straight double quotes (\") for the curly ones."
        }
        (_, [b'\'', ..]) => "Type double quotes for the single ones.",
        ([.., b'0'..=b'9', b','], [b'0'..=b'9', ..]) => "Write a decimal point, not a decimal comma.",
        ([.., b'0'..=b'9'], [b'a'..=b'z' | b'%', ..]) => "Write the number without its unit.",
        (_, [b'.' | b'+', b'0'..=b'9', ..]) => "Start the number with a digit, as in 0.5.",
        _ if [&b"true"[..], b"false", b"null"].iter().any(|name| word.starts_with(name)) => {
            "Write true, false and null in lower case."
        }
        (_, [b'"', ..]) => "A comma or a colon may be missing before it.",
        (_, [b'a'..=b'z' | b'A'..=b'Z', ..]) => "Put keys and words in double quotes.",
        _ => "Correct it there.",
    }
}

/// In valid JSON, the first key that an object repeats, and both places.
fn repeated_key(json: &str) -> Option<(String, [usize; 2])> {
    let (mut objects, mut at): (Vec<BTreeMap<String, usize>>, _) = (Vec::new(), 0);
    while let Some(&byte) = json.as_bytes().get(at) {
        let end = at + if byte == b'"' { string_length(&json[at..]) } else { 1 };
        match byte {
            b'{' => objects.push(BTreeMap::new()),
            b'}' => drop(objects.pop()),
            b'"' if json[end..].trim_start().starts_with(':') => {
                let key = serde_json::from_str::<Value>(&json[at..end]).ok()?.as_str()?.to_owned();
                if let Some(first) = objects.last_mut()?.insert(key.clone(), at) {
                    return Some((key, [first, at]));
                }
            }
            _ => {}
        }
        at = end;
    }
    None
}
