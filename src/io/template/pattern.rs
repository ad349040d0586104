//! Regular expressions, with which code looks for keywords in a profile's names and notes.
//!
//! `.` matches a line break too. A search takes time in proportion to the length of the text times
//! that of the pattern, and is charged so many steps before it is made.

use crate::io::limits::CODE_DEPTH;
use regex_lite::{Captures, Regex, RegexBuilder};

/// What a pattern may grow to for each of its characters, in bytes. Only counts such as `{999}`
/// come near it.
const BYTES_PER_CHARACTER: usize = 512;
/// So many pairs of a character of the text and one of the pattern count as one step.
const PAIRS_PER_STEP: usize = 8;

pub(super) struct Pattern(Regex);

impl Pattern {
    /// One that is looked for anywhere in a text. `None` if it is malformed, or has look-arounds or
    /// back-references.
    pub fn anywhere(source: &str) -> Option<Self> {
        let mut builder = RegexBuilder::new(source);
        builder.dot_matches_new_line(true).nest_limit(CODE_DEPTH as u32);
        builder.size_limit(BYTES_PER_CHARACTER * (source.len() + 1)).build().ok().map(Self)
    }

    /// One that must match a whole text.
    pub fn whole(source: &str) -> Option<Self> {
        // Within the anchors, a stray parenthesis would find a partner.
        Self::anywhere(source)?;
        Self::anywhere(&format!(r"\A(?:{source})\z"))
    }

    /// `None` if `steps_left` run out.
    pub fn matches(&self, text: &str, steps_left: &mut usize) -> Option<bool> {
        self.pay_for_search(text, steps_left)?;
        Some(self.0.is_match(text))
    }

    /// The text with every match replaced. `None` if `steps_left` run out.
    pub fn replace(&self, text: &str, with: &str, steps_left: &mut usize) -> Option<String> {
        let mut result = String::new();
        let mut done = 0;
        self.pay_for_search(text, steps_left)?;
        for groups in self.0.captures_iter(text) {
            let found = groups.get(0)?;
            result.push_str(&text[done..found.start()]);
            *steps_left = steps_left.checked_sub(with.len().checked_mul(1 + found.len())?)?;
            expand(with, &groups, &mut result);
            done = found.end();
            self.pay_for_search(&text[done..], steps_left)?;
        }
        Some(result + &text[done..])
    }

    fn pay_for_search(&self, text: &str, steps_left: &mut usize) -> Option<()> {
        let pairs = (text.len() + 1).checked_mul(self.0.as_str().len() + 1)?;
        // Each group's place is carried along with each place in the pattern.
        let steps = (pairs / PAIRS_PER_STEP + 1).checked_mul(self.0.captures_len())?;
        *steps_left = steps_left.checked_sub(steps)?;
        Some(())
    }
}

/// Appends a replacement, in which `$1` to `$9` are the groups, `$&` the match, and `$$` a dollar.
fn expand(replacement: &str, groups: &Captures, result: &mut String) {
    let mut characters = replacement.chars().peekable();
    while let Some(character) = characters.next() {
        let is_mark = |&next: &char| character == '$' && matches!(next, '0'..='9' | '&' | '$');
        match characters.next_if(is_mark) {
            None | Some('$') => result.push(character),
            Some(mark) => {
                let group = groups.get(mark.to_digit(10).unwrap_or(0) as usize);
                result.push_str(group.map_or("", |group| group.as_str()));
            }
        }
    }
}
