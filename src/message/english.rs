//! Renders a message in English, by filling its arguments into its template.
//!
//! | In the template | Becomes |
//! |---|---|
//! | `{name}` | The argument. The items of a list are parted by commas. |
//! | `{count:face}` | "1 face" or "2 faces" |
//! | `{keys: or }` | The items of a list, parted by what follows the colon |
//! | `[[walls.count]]`, `[[{key}]]` | The key of a setting, or a list of them, marked as such |
//! | `{{` and `}}` | A brace |

use super::{Argument, Message};
use serde::Serialize;

/// A run of a sentence. A setting's key is a span of its own, so that a page can put the label that
/// its user sees in its place.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Span {
    pub text: String,
    pub is_setting: bool,
}

/// The whole message on one line, whatever it quotes from a file.
pub(super) fn sentence(message: &Message) -> String {
    spans(message).into_iter().map(|span| span.text).collect()
}

/// The same, cut before and after each setting's key.
pub(super) fn spans(message: &Message) -> Vec<Span> {
    let mut writer = Writer::default();
    writer.message(message);
    writer.end_span();
    writer.spans
}

#[derive(Default)]
struct Writer {
    spans: Vec<Span>,
    /// The span that is being written, and whether it is a key.
    text: String,
    is_setting: bool,
}

impl Writer {
    fn end_span(&mut self) {
        if !self.text.is_empty() {
            self.spans.push(Span { text: one_line(&self.text), is_setting: self.is_setting });
            self.text.clear();
        }
    }

    /// Goes on with a key, or with plain text.
    fn switch_to(&mut self, is_setting: bool) {
        if is_setting != self.is_setting {
            self.end_span();
            self.is_setting = is_setting;
        }
    }

    /// A run of a template that has no placeholder in it.
    fn literal(&mut self, mut rest: &str) {
        while let Some((before, after)) = rest.split_once(if self.is_setting { "]]" } else { "[[" })
        {
            self.text.push_str(before);
            self.switch_to(!self.is_setting);
            rest = after;
        }
        self.text.push_str(rest);
    }

    fn message(&mut self, message: &Message) {
        for phrase in &message.context {
            self.message(phrase);
            self.text.push(' ');
        }
        let mut rest = message.template;
        while let Some(brace) = rest.find(['{', '}']) {
            self.literal(&rest[..brace]);
            rest = &rest[brace..];
            if rest.starts_with("{{") || rest.starts_with("}}") {
                self.text.push_str(&rest[..1]);
                rest = &rest[2..];
                continue;
            }
            // `names_only` has checked that the brace closes and names an argument.
            let Some((placeholder, after)) = rest[1..].split_once('}') else { break };
            let (name, form) = placeholder.split_once(':').unwrap_or((placeholder, ""));
            if let Some(argument) = message.argument(name) {
                self.argument(argument, form);
            }
            rest = after;
        }
        self.literal(rest);
    }

    /// `form` is what follows the colon: a number's noun, or a list's separator.
    fn argument(&mut self, argument: &Argument, form: &str) {
        match argument {
            Argument::Number(number) => {
                self.text.push_str(&number.to_string());
                if !form.is_empty() {
                    self.text.push(' ');
                    self.text.push_str(form);
                    if *number != 1.0 {
                        self.text.push('s');
                    }
                }
            }
            Argument::Text(own) => self.text.push_str(own),
            Argument::Phrase(phrase) => self.message(phrase),
            Argument::List(items) => {
                let separator = if form.is_empty() { ", " } else { form };
                let are_keys = self.is_setting;
                for (index, item) in items.iter().enumerate() {
                    if index > 0 {
                        self.switch_to(false);
                        self.text.push_str(separator);
                        self.switch_to(are_keys);
                    }
                    self.argument(item, "");
                }
            }
        }
    }
}

/// The text with anything that could end a line, or that XML cannot hold, turned into a space.
pub fn one_line(text: &str) -> String {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FFFE}' | '\u{FFFF}');
    text.chars().map(|c| if is_unsafe(c) { ' ' } else { c }).collect()
}

/// Whether every placeholder of a template is closed and has one of the `names`. It runs in the
/// compiler, which allows no iterators.
pub const fn names_only(template: &str, names: &[&str]) -> bool {
    let mut rest = template.as_bytes();
    loop {
        rest = match rest {
            [] => return true,
            [b'{', b'{', after @ ..] | [b'}', b'}', after @ ..] => after,
            [b'}', ..] => return false,
            [b'{', after @ ..] if starts_with_name(after, names) => {
                let mut inside = after;
                loop {
                    match inside {
                        [] => return false,
                        [b'}', after @ ..] => break after,
                        [_, after @ ..] => inside = after,
                    }
                }
            }
            [b'{', ..] => return false,
            [_, after @ ..] => after,
        };
    }
}

/// Whether the text starts with one of the names, and then a colon or a closing brace.
const fn starts_with_name(text: &[u8], mut names: &[&str]) -> bool {
    while let [name, others @ ..] = names {
        let name = name.as_bytes();
        let mut same = 0;
        while same < name.len() && same < text.len() && name[same] == text[same] {
            same += 1;
        }
        if same == name.len() && same < text.len() && matches!(text[same], b':' | b'}') {
            return true;
        }
        names = others;
    }
    false
}
