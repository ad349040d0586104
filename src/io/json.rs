//! JSON as people save it: a file's bytes to a value. The caller puts the file's name before a
//! message.
//!
//! Any encoding, comments and trailing commas leave no doubt of the meaning, and are read: they are
//! blanked out, and a strict parser reads the rest. Every other slip is refused with its line and
//! its likely cause.

use super::{messages, text};
use crate::message::{Failure, Message, Result};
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
    strict(&text::string(file)).trim_start().starts_with('{')
}

pub fn parse(file: &[u8], repeats: Repeats) -> Result<Value> {
    let json = strict(&text::string(file));
    if json.trim().is_empty() {
        return Err(messages::empty());
    }
    let value = serde_json::from_str(&json).map_err(|cause| explain(&cause, &json))?;
    if repeats == Repeats::Refuse
        && let Some((key, offsets)) = repeated_key(&json)
    {
        let [first, second] = offsets.map(|at| 1 + json[..at].matches('\n').count() as u32);
        return Err(messages::duplicate_key(text::excerpt(key.as_bytes()), first, second));
    }
    Ok(value)
}

/// The text as strict JSON: with blanks for comments and trailing commas, and all else in the line
/// and the column where it stood, so that the parser's errors point into the user's file.
fn strict(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut json = String::with_capacity(text.len());
    let mut rest = &text[..];
    // Where the last token stands, if that is a comma after a value.
    let mut comma = None;
    let mut is_after_value = false;
    while let Some(first) = rest.chars().next() {
        let (length, is_blank) = next_token(rest, first);
        let token = &rest[..length];
        rest = &rest[length..];
        if is_blank {
            json.extend(token.chars().map(|c| if c == '\n' { c } else { ' ' }));
            continue;
        }
        if let Some(at) = comma
            && matches!(first, '}' | ']')
        {
            json.replace_range(at..=at, " ");
        }
        comma = (first == ',' && is_after_value).then_some(json.len());
        is_after_value = !matches!(first, ',' | ':' | '[' | '{');
        json += token;
    }
    json
}

/// The length of the string, comment or single character that the text starts with, and whether
/// it counts as a blank.
fn next_token(text: &str, first: char) -> (usize, bool) {
    match text.as_bytes() {
        [b'"', ..] => (string_length(text), false),
        [b'/', b'/', ..] | [b'#', ..] => (text.find('\n').unwrap_or(text.len()), true),
        [b'/', b'*', ..] => match text[2..].find("*/") {
            Some(end) => (end + 4, true),
            // A comment that is never closed is left for the parser to refuse.
            None => (text.len(), false),
        },
        _ => {
            // Padding, DOS's end-of-file mark, and the spaces of no width that come with pasting.
            let is_invisible = matches!(first, '\0' | '\x1A' | '\u{200B}' | '\u{FEFF}');
            (first.len_utf8(), first.is_whitespace() || is_invisible)
        }
    }
}

/// The length of the string that the text starts with. One that is not closed ends with its line.
fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    for (at, byte) in text.bytes().enumerate().skip(1) {
        if byte == b'\n' || byte == b'"' && !is_escaped {
            return at + 1;
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    text.len()
}

/// The parser's error, with a quotation from the place and advice.
fn explain(cause: &serde_json::Error, json: &str) -> Failure {
    let number = cause.line() as u32;
    if cause.is_eof() {
        return messages::not_closed(number);
    }
    let line = json.lines().nth(cause.line().saturating_sub(1)).unwrap_or_default().as_bytes();
    let at = cause.column().saturating_sub(1).min(line.len());
    // Half of the excerpt comes before the error.
    let near = text::excerpt(line[at.saturating_sub(30)..].trim_ascii());
    messages::invalid(cause.to_string(), number, near, advice(line, at))
}

/// How to mend the likely cause of an error at this offset in a line.
fn advice(line: &[u8], at: usize) -> Message {
    if String::from_utf8_lossy(line).contains(['“', '”', '„', '‘', '’', '«', '»']) {
        return messages::curly_quotes();
    }
    let lower_case = line[at..].to_ascii_lowercase();
    let literals = ["true", "false", "null"];
    let is_literal = literals.iter().any(|literal| lower_case.starts_with(literal.as_bytes()));
    match line.split_at(at) {
        (_, [b'\'', ..]) => messages::single_quotes(),
        ([.., b'0'..=b'9', b','], [b'0'..=b'9', ..]) => messages::decimal_comma(),
        ([.., b'0'..=b'9'], [b'a'..=b'z' | b'%', ..]) => messages::number_with_unit(),
        (_, [b'.' | b'+', b'0'..=b'9', ..]) => messages::no_leading_digit(),
        _ if is_literal => messages::upper_case_literal(),
        (_, [b'"', ..]) => messages::missing_separator(),
        (_, [b'a'..=b'z' | b'A'..=b'Z', ..]) => messages::unquoted_word(),
        _ => messages::correct_it(),
    }
}

/// In valid JSON, the first key that an object repeats, and the offsets of both.
fn repeated_key(json: &str) -> Option<(String, [usize; 2])> {
    // For each object that is open, its keys so far with their offsets.
    let mut objects: Vec<BTreeMap<String, usize>> = Vec::new();
    let mut at = 0;
    while let Some(&byte) = json.as_bytes().get(at) {
        let end = at + if byte == b'"' { string_length(&json[at..]) } else { 1 };
        match byte {
            b'{' => objects.push(BTreeMap::new()),
            b'}' => drop(objects.pop()),
            b'"' if json[end..].trim_start().starts_with(':') => {
                // Parsed, because escapes can spell one key in several ways.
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
