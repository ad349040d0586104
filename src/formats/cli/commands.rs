//! Cuts the text of a CLI file into commands such as `$$LAYER/0.03`. A command runs up to the next
//! `$$`, whatever the line breaks. A comment runs from `//` to the next `//` or to the line's end.

use crate::io::text;
use std::borrow::Cow;

pub struct Command<'a> {
    /// In upper case, without the `$$`.
    pub name: String,
    /// What follows the slash. It is copied only if a comment had to be cut out of it.
    pub parameters: Cow<'a, [u8]>,
}

impl<'a> Command<'a> {
    fn parse(whole: Cow<'a, [u8]>) -> Self {
        let is_in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
        let length = whole.iter().take_while(is_in_name).count();
        let name = text::excerpt(&whole[..length]).to_ascii_uppercase();
        let slash = whole.iter().position(|&byte| byte == b'/');
        let start = slash.map_or(whole.len(), |slash| slash + 1);
        let parameters = match whole {
            Cow::Borrowed(whole) => Cow::Borrowed(&whole[start..]),
            Cow::Owned(whole) => Cow::Owned(whole[start..].to_vec()),
        };
        Self { name, parameters }
    }

    /// The parameters, if all are finite numbers. Commas or spaces part them.
    pub fn numbers(&self) -> Option<Vec<f64>> {
        let words = self.parameters.split(|&byte| byte == b',').flat_map(text::words);
        let number = |word| fast_float2::parse(word).ok().filter(|number: &f64| number.is_finite());
        words.map(number).collect()
    }

    /// The parameter of a command that has just one.
    pub fn only_number(&self) -> Option<f64> {
        match self.numbers()?[..] {
            [number] => Some(number),
            _ => None,
        }
    }
}

/// The commands of a text. What comes before the first is passed over.
pub fn commands(mut rest: &[u8]) -> impl Iterator<Item = Command<'_>> {
    take_until_next_command(&mut rest);
    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        Some(Command::parse(take_until_next_command(&mut rest)))
    })
}

/// Takes the text up to the next `$$` off `rest`, with that mark, and returns it without comments.
fn take_until_next_command<'a>(rest: &mut &'a [u8]) -> Cow<'a, [u8]> {
    let mut kept = Cow::Borrowed(&[][..]);
    loop {
        let text = *rest;
        let is_doubled = |&at: &usize| text.get(at + 1) == Some(&text[at]);
        let mark = memchr::memchr2_iter(b'$', b'/', text).find(is_doubled).unwrap_or(text.len());
        if kept.is_empty() {
            kept = Cow::Borrowed(&text[..mark]);
        } else {
            kept.to_mut().extend(&text[..mark]);
        }
        *rest = text.get(mark + 2..).unwrap_or_default();
        if text.get(mark) != Some(&b'/') {
            return kept;
        }
        *rest = after_comment(rest);
    }
}

/// `text` starts just after the `//` that opens a comment.
fn after_comment(text: &[u8]) -> &[u8] {
    if matches!(text, [b'\n' | b'\r', ..]) {
        return text;
    }
    let is_end = |pair: &[u8]| pair == b"//" || matches!(pair[1], b'\n' | b'\r');
    let end = text.windows(2).position(is_end).map_or(text.len(), |at| at + 2);
    &text[end..]
}
