//! Regular expressions, with which code looks for keywords in a profile's names and notes.
//!
//! A pattern must match the whole text, and `.` matches a line break too. Each part of a pattern
//! turns the set of places where it may start into the set where it may end. So nothing backtracks,
//! and the stack grows only with the nesting of the pattern.

use crate::io::limits::CODE_DEPTH;
use std::ops::RangeInclusive;

type Ranges = Vec<RangeInclusive<char>>;

pub(super) enum Pattern {
    /// One character that is in these ranges, or else in none of them.
    Character {
        ranges: Ranges,
        is_negated: bool,
    },
    Start,
    End,
    Sequence(Vec<Pattern>),
    Alternatives(Vec<Pattern>),
    Repeat {
        part: Box<Pattern>,
        least: usize,
        most: usize,
    },
}

impl Pattern {
    /// `None` if it is malformed, or has look-arounds, flags or back-references.
    pub fn parse(mut source: &str) -> Option<Self> {
        alternatives(&mut source, 0).filter(|_| source.is_empty())
    }

    /// `None` if `steps_left` run out.
    pub fn matches(&self, text: &str, steps_left: &mut usize) -> Option<bool> {
        Some(self.ends(text, vec![0], steps_left)?.contains(&text.len()))
    }

    /// The bytes at which a match that begins at one of the `starts` may end.
    fn ends(
        &self,
        text: &str,
        mut starts: Vec<usize>,
        steps_left: &mut usize,
    ) -> Option<Vec<usize>> {
        *steps_left = steps_left.checked_sub(1 + starts.len())?;
        match self {
            Self::Character { ranges, is_negated } => {
                *steps_left = steps_left.checked_sub(starts.len() * (ranges.len() / 8))?;
                starts.retain_mut(|at| {
                    let Some(next) = text[*at..].chars().next() else { return false };
                    *at += next.len_utf8();
                    ranges.iter().any(|range| range.contains(&next)) != *is_negated
                });
            }
            Self::Start => starts.retain(|&at| at == 0),
            Self::End => starts.retain(|&at| at == text.len()),
            Self::Sequence(parts) => {
                for part in parts {
                    starts = part.ends(text, starts, steps_left)?;
                }
            }
            Self::Alternatives(parts) => {
                let mut ends = Vec::new();
                for part in parts {
                    ends.extend(part.ends(text, starts.clone(), steps_left)?);
                }
                ends.sort_unstable();
                ends.dedup();
                return Some(ends);
            }
            Self::Repeat { part, least, most } => {
                for _ in 0..*least {
                    starts = part.ends(text, starts, steps_left)?;
                }
                return part.ends_of_repeats(text, starts, most - least, steps_left);
            }
        }
        Some(starts)
    }

    /// As `ends`, for up to `most` matches in a row. Each round goes on only from new places.
    fn ends_of_repeats(
        &self,
        text: &str,
        mut newest: Vec<usize>,
        most: usize,
        steps_left: &mut usize,
    ) -> Option<Vec<usize>> {
        *steps_left = steps_left.checked_sub(text.len() / 64)?;
        let mut is_reached = vec![false; text.len() + 1];
        let mut ends = Vec::new();
        for round in 0.. {
            newest.retain(|&at| !std::mem::replace(&mut is_reached[at], true));
            ends.extend_from_slice(&newest);
            if newest.is_empty() || round == most {
                break;
            }
            newest = self.ends(text, newest, steps_left)?;
        }
        Some(ends)
    }
}

fn take(rest: &mut &str, mark: &str) -> bool {
    let after = rest.strip_prefix(mark);
    *rest = after.unwrap_or(rest);
    after.is_some()
}

fn next(rest: &mut &str) -> Option<char> {
    let character = rest.chars().next()?;
    *rest = &rest[character.len_utf8()..];
    Some(character)
}

fn alternatives(rest: &mut &str, depth: usize) -> Option<Pattern> {
    let mut sequences = Vec::new();
    loop {
        let mut parts = Vec::new();
        while !rest.is_empty() && !rest.starts_with(['|', ')']) {
            let part = single(rest, depth)?;
            parts.push(repeated(rest, part)?);
        }
        sequences.push(Pattern::Sequence(parts));
        if !take(rest, "|") {
            return Some(Pattern::Alternatives(sequences));
        }
    }
}

/// A part, with the `*`, `+`, `?` or `{2,5}` that follows it.
fn repeated(rest: &mut &str, part: Pattern) -> Option<Pattern> {
    if !rest.starts_with(['*', '+', '?', '{']) {
        return Some(part);
    }
    let (least, most) = match next(rest)? {
        '*' => (0, usize::MAX),
        '+' => (1, usize::MAX),
        '?' => (0, 1),
        _ => {
            let (counts, after) = rest.split_once('}')?;
            *rest = after;
            let (least, most) = counts.split_once(',').unwrap_or((counts, counts));
            (least.parse().ok()?, if most.is_empty() { usize::MAX } else { most.parse().ok()? })
        }
    };
    // Whether it is lazy makes no difference to a match of the whole text.
    take(rest, "?");
    (least <= most).then(|| Pattern::Repeat { part: part.into(), least, most })
}

fn single(rest: &mut &str, depth: usize) -> Option<Pattern> {
    Some(match next(rest)? {
        '(' if depth < CODE_DEPTH => {
            take(rest, "?:");
            alternatives(rest, depth + 1).filter(|_| take(rest, ")"))?
        }
        '(' | '*' | '+' | '?' => return None,
        '^' => Pattern::Start,
        '$' => Pattern::End,
        '.' => Pattern::Character { ranges: Vec::new(), is_negated: true },
        '[' => class(rest)?,
        '\\' => {
            let letter = next(rest)?;
            let is_negated = "DSW".contains(letter);
            let ranges = escaped(if is_negated { letter.to_ascii_lowercase() } else { letter })?;
            Pattern::Character { ranges, is_negated }
        }
        plain => Pattern::Character { ranges: vec![plain..=plain], is_negated: false },
    })
}

/// What follows a `[`.
fn class(rest: &mut &str) -> Option<Pattern> {
    let is_negated = take(rest, "^");
    let mut ranges = Vec::new();
    while ranges.is_empty() || !take(rest, "]") {
        match next(rest)? {
            '\\' => ranges.extend(escaped(next(rest)?)?),
            '[' if rest.starts_with(':') => return None,
            first if !rest.starts_with("-]") && take(rest, "-") => ranges.push(first..=next(rest)?),
            lone => ranges.push(lone..=lone),
        }
    }
    Some(Pattern::Character { ranges, is_negated })
}

/// The characters that a backslash and this one stand for.
fn escaped(letter: char) -> Option<Ranges> {
    Some(match letter {
        'd' => vec!['0'..='9'],
        'w' => vec!['0'..='9', 'A'..='Z', 'a'..='z', '_'..='_'],
        's' => vec!['\t'..='\r', ' '..=' '],
        'n' => vec!['\n'..='\n'],
        't' => vec!['\t'..='\t'],
        _ if letter.is_ascii_alphanumeric() => return None,
        mark => vec![mark..=mark],
    })
}
