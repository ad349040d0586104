//! The lines of a Klipper config, as statements.
//!
//! A file has `[section]` headers and `option: value` or `option = value` lines. A line that is
//! indented deeper than its option goes on with that option's value, as the G-code of a macro does.
//! At the end, Klipper keeps what it has calibrated in a block whose lines all start with `#*#`.

use crate::io::limits::SETTINGS_BYTES;
use crate::io::{archive, text};

const SAVED_MARK: &str = "#*#";
/// Headers that only a Klipper config has, by their starts.
const TELLING_SECTIONS: [&str; 5] = ["include ", "stepper_", "gcode_macro ", "mcu", "extruder"];
/// And options.
const TELLING_OPTIONS: [&str; 2] = ["kinematics", "max_accel"];

/// What one line says.
pub enum Statement<'a> {
    /// What is between the brackets.
    Header(&'a str),
    Option {
        name: &'a str,
        value: &'a str,
    },
    /// More of the value before it.
    Continuation(&'a str),
    Malformed(&'a str),
}

/// A line that is neither blank nor a comment.
pub struct Line<'a> {
    pub statement: Statement<'a>,
    pub number: u32,
    /// It is in the block that `SAVE_CONFIG` writes.
    pub is_saved: bool,
}

/// The statements of a text, in order.
pub fn lines(config: &str) -> impl Iterator<Item = Line<'_>> {
    let mut is_saved = false;
    // Of the option whose value may go on.
    let mut option_indent = None;
    text::lines(config.as_bytes()).filter_map(move |(number, line)| {
        let mut line = std::str::from_utf8(line).ok()?;
        if let Some(rest) = line.strip_prefix(SAVED_MARK) {
            if rest.contains("SAVE_CONFIG") {
                is_saved = true;
                option_indent = None;
                return None;
            }
            // The notice under the block's title is prose.
            if is_saved && !rest.contains("DO NOT EDIT") {
                line = rest.strip_prefix(' ').unwrap_or(rest);
            }
        }
        let line = without_comment(line);
        let content = line.trim_matches(is_blank);
        if content.is_empty() {
            return None;
        }
        let indent = line.chars().take_while(|&character| is_blank(character)).count();
        let statement = if option_indent.is_some_and(|option| indent > option) {
            Statement::Continuation(content)
        } else {
            let statement = statement(content);
            option_indent = matches!(statement, Statement::Option { .. }).then_some(indent);
            statement
        };
        Some(Line { statement, number, is_saved })
    })
}

/// Also the end-of-file mark and the padding that some editors leave.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || character.is_control()
}

/// `#` starts a comment anywhere, and `;` at the start of a word.
fn without_comment(line: &str) -> &str {
    let starts_comment = |&(at, character): &(usize, char)| {
        character == '#' || character == ';' && line[..at].chars().next_back().is_none_or(is_blank)
    };
    line.char_indices().find(starts_comment).map_or(line, |(at, _)| &line[..at])
}

fn statement(content: &str) -> Statement<'_> {
    let parsed = match content.strip_prefix('[') {
        Some(rest) => rest.rsplit_once(']').map(|(title, _)| Statement::Header(title.trim())),
        None => content
            .split_once([':', '='])
            .map(|(name, value)| Statement::Option { name: name.trim(), value: value.trim() }),
    };
    parsed.unwrap_or(Statement::Malformed(content))
}

/// Whether a file has a section or an option that only Klipper has.
pub fn is_config(bytes: &[u8]) -> bool {
    if bytes.len() > SETTINGS_BYTES || archive::is_zip(bytes) {
        return false;
    }
    lines(&text::string(bytes)).any(|line| match line.statement {
        Statement::Header(title) => TELLING_SECTIONS.iter().any(|start| title.starts_with(start)),
        Statement::Option { name, .. } => TELLING_OPTIONS.contains(&name),
        _ => false,
    })
}

/// Whether a file that comes with a config may be a part of it, whatever sections it has.
pub fn may_be_included(bytes: &[u8], name: &str) -> bool {
    let starts_with_header = || {
        lines(&text::string(bytes))
            .next()
            .is_none_or(|line| matches!(line.statement, Statement::Header(_)))
    };
    name.to_lowercase().ends_with(".cfg") && bytes.len() <= SETTINGS_BYTES && starts_with_header()
}
