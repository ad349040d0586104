//! A place in the source of a template, from which words and marks are taken one by one.
//! It also keeps count of the depth, and notes the variables that the template reads.

use super::messages;
use super::tree::Fault;
use crate::io::limits::CODE_DEPTH;
use crate::io::text::excerpt;
use crate::message::Message;
use std::collections::BTreeSet;

pub(super) type Parsed<T> = Result<T, Fault>;

/// What has been read of a source, and what is left.
pub(super) struct Cursor<'a> {
    pub source: &'a str,
    pub rest: &'a str,
    /// The byte of the `{` that is open, or `None` in plain text.
    pub open_brace: Option<usize>,
    /// The variables met so far.
    pub names: BTreeSet<&'a str>,
    depth: usize,
}

/// A dot is for the keys of Beadwork's settings.
fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '.'
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, rest: source, open_brace: None, names: BTreeSet::new(), depth: 0 }
    }

    /// The byte that comes next.
    pub fn at(&self) -> usize {
        self.source.len() - self.rest.len()
    }

    pub fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest;
        taken
    }

    pub fn skip_space(&mut self) {
        self.rest = self.rest.trim_start();
    }

    /// Whether a word or a mark comes next, and is not merely the start of a longer word.
    pub fn sees(&mut self, token: &str) -> bool {
        self.skip_space();
        let Some(after) = self.rest.strip_prefix(token) else { return false };
        !(token.ends_with(is_in_name) && after.starts_with(is_in_name))
    }

    /// Takes a word or a mark if it comes next.
    pub fn take(&mut self, token: &str) -> bool {
        let is_next = self.sees(token);
        if is_next {
            self.advance(token.len());
        }
        is_next
    }

    pub fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.take(token) {
            Ok(())
        } else {
            Err(self.surprise(|found| messages::unexpected(found, token)))
        }
    }

    /// Takes a name if one comes next.
    pub fn name(&mut self) -> Option<&'a str> {
        self.skip_space();
        if !self.rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
            return None;
        }
        Some(self.advance(self.rest.find(|c| !is_in_name(c)).unwrap_or(self.rest.len())))
    }

    pub fn fault(&self, cause: Message) -> Fault {
        Fault { at: self.at(), cause: cause.into() }
    }

    /// The fault of finding what comes next. If the open brace is not closed before another opens,
    /// that is the likelier mistake.
    pub fn surprise(&self, cause: impl FnOnce(&str) -> Message) -> Fault {
        let next_brace = self.rest.chars().find(|c| ['{', '}'].contains(c));
        match self.open_brace {
            Some(at) if next_brace != Some('}') => {
                Fault { at, cause: messages::never_closed("{").into() }
            }
            _ => self.fault(cause(&excerpt(self.rest.lines().next().unwrap_or("").as_bytes()))),
        }
    }

    /// Follows a rule one level deeper, within the limit that guards the stack.
    pub fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= CODE_DEPTH {
            return Err(self.fault(messages::too_deep(CODE_DEPTH)));
        }
        self.depth += 1;
        let parsed = rule(self);
        self.depth -= 1;
        parsed
    }
}
