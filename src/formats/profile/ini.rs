//! Reads PrusaSlicer's `.ini` into presets. A file is a config of bare `key = value` lines, or a
//! bundle with a `[kind:name]` section for each preset.

use super::config::Entry;
use super::kind::Kind;
use super::messages;
use super::presets::{Library, Preset};
use crate::io::text;
use crate::message::Result;

/// The lines that are neither blank nor comments, with their numbers.
fn statements(bytes: &[u8]) -> impl Iterator<Item = (u32, String)> + '_ {
    let lines = text::lines(bytes).map(|(number, line)| {
        (
            number,
            String::from_utf8_lossy(line)
                .trim_matches(|c: char| c.is_whitespace() || c.is_control())
                .to_owned(),
        )
    });
    lines.filter(|(_, line)| !line.is_empty() && !line.starts_with(['#', ';']))
}

/// The title in a line such as `[print:Draft]`.
fn header(line: &str) -> Option<&str> {
    let (title, _) = line.strip_prefix('[')?.rsplit_once(']')?;
    Some(title.trim()).filter(|title| title.starts_with(char::is_alphabetic))
}

/// The two sides of `key = value`.
pub fn assignment(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once('=')?;
    let key = key.trim();
    let is_key = !key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || "_-.: ".contains(c));
    is_key.then_some((key, value.trim()))
}

/// Judges by the first statement.
pub fn is_ini(bytes: &[u8]) -> bool {
    statements(bytes)
        .next()
        .is_some_and(|(_, line)| header(&line).is_some() || assignment(&line).is_some())
}

/// The section that is being read.
enum Section {
    Preset(Preset),
    /// The presets that were in use when the bundle was exported.
    Selection,
    Other,
}

impl Section {
    fn titled(title: &str) -> Self {
        let (kind, name) = title.split_once(':').unwrap_or((title, ""));
        match Kind::named(kind) {
            Some(kind) => {
                let name = name.trim();
                Self::Preset(Preset {
                    is_abstract: name.starts_with('*'),
                    ..Preset::new(Some(kind), name)
                })
            }
            None if title.eq_ignore_ascii_case("presets") => Self::Selection,
            None => Self::Other,
        }
    }

    /// Adds the section's preset to the library, if it has one.
    fn close(self, library: &mut Library) {
        if let Self::Preset(mut preset) = self
            && (preset.kind.is_some() || !preset.entries.is_empty())
        {
            // PrusaSlicer exports every key, and then names the parent only for the record.
            preset.is_complete = preset.entries.len() > 30 && preset.value("settings_id").is_some();
            library.presets.push(preset);
        }
    }
}

/// Adds the file's presets to the library. Keys before any section make a config.
pub fn read(bytes: &[u8], library: &mut Library) -> Result<()> {
    let mut section = Section::Preset(Preset::new(None, ""));
    for (number, line) in statements(bytes) {
        if let Some(title) = header(&line) {
            std::mem::replace(&mut section, Section::titled(title)).close(library);
            continue;
        }
        match (&mut section, assignment(&line)) {
            (Section::Other, _) => {}
            (_, None) => return Err(messages::bad_line(&text::excerpt(line.as_bytes()), number)),
            (Section::Selection, Some((key, name))) => {
                if let Some(kind) = Kind::named(key) {
                    library.in_use.push((kind, unquoted(name).to_owned()));
                }
            }
            (Section::Preset(preset), Some((key, value)))
                if key.eq_ignore_ascii_case("inherits") =>
            {
                preset.parents = value
                    .split(';')
                    .map(unquoted)
                    .filter(|name| !name.is_empty())
                    .map(Into::into)
                    .collect();
            }
            (Section::Preset(preset), Some((key, value))) => preset.entries.push(entry(key, value)),
        }
    }
    section.close(library);
    Ok(())
}

/// A key with its value as the file spells it.
pub fn entry(key: &str, value: &str) -> Entry {
    let key = key.to_lowercase();
    let is_prose = key.ends_with("gcode") || key.ends_with("notes");
    // A comment after a value is no part of the format, but people type one.
    let value = if is_prose { value } else { before(before(value, " #"), " ;") };
    // A config has a quoted text for each filament.
    let is_per_filament = key.contains("filament") && (is_prose || key.ends_with("settings_id"));
    let value = if is_per_filament { first_quoted(value.trim()) } else { unquoted(value) };
    Entry::text(&key, unescaped(value))
}

/// The first of texts such as `"a";"b"`, or all of a value that has no quotes.
fn first_quoted(value: &str) -> &str {
    let Some(inner) = value.strip_prefix('"') else { return value };
    let mut is_escaped = false;
    for (at, character) in inner.char_indices() {
        if character == '"' && !is_escaped {
            return &inner[..at];
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    value
}

/// The text up to a mark, or all of it.
fn before<'a>(text: &'a str, mark: &str) -> &'a str {
    text.split_once(mark).map_or(text, |(start, _)| start)
}

fn unquoted(value: &str) -> &str {
    let value = value.trim();
    value.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(value)
}

/// Resolves backslashes, with which a value of several lines is written on one.
fn unescaped(value: &str) -> String {
    let mut plain = String::with_capacity(value.len());
    let mut characters = value.chars();
    while let Some(character) = characters.next() {
        if character != '\\' {
            plain.push(character);
            continue;
        }
        plain.push(match characters.next() {
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            other => other.unwrap_or('\\'),
        });
    }
    plain
}
