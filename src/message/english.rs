//! Renders a message in English, by filling its arguments into its template.
//!
//! | In the template | Becomes |
//! |---|---|
//! | `{name}` | The argument. The items of a list are parted by commas. |
//! | `{count:face}` | "1 face" or "2 faces" |
//! | `{keys: or }` | The items of a list, parted by what follows the colon |
//! | `{{` and `}}` | A brace |

use super::{Argument, Message};

/// The whole message on one line, whatever it quotes from a file.
pub(super) fn sentence(message: &Message) -> String {
    let mut text = String::new();
    write_message(&mut text, message);
    one_line(&text)
}

fn write_message(text: &mut String, message: &Message) {
    for phrase in &message.context {
        write_message(text, phrase);
        text.push(' ');
    }
    let mut rest = message.template;
    while let Some(brace) = rest.find(['{', '}']) {
        text.push_str(&rest[..brace]);
        rest = &rest[brace..];
        if rest.starts_with("{{") || rest.starts_with("}}") {
            text.push_str(&rest[..1]);
            rest = &rest[2..];
            continue;
        }
        // `names_only` has checked, at compile time, that the brace closes and names an argument.
        let Some((placeholder, after)) = rest[1..].split_once('}') else { break };
        let (name, form) = placeholder.split_once(':').unwrap_or((placeholder, ""));
        if let Some(argument) = message.argument(name) {
            write_argument(text, argument, form);
        }
        rest = after;
    }
    text.push_str(rest);
}

/// `form` is what follows the colon: a number's noun, or a list's separator.
fn write_argument(text: &mut String, argument: &Argument, form: &str) {
    match argument {
        Argument::Number(number) => {
            text.push_str(&number.to_string());
            if !form.is_empty() {
                text.push(' ');
                text.push_str(form);
                if *number != 1.0 {
                    text.push('s');
                }
            }
        }
        Argument::Text(own) => text.push_str(own),
        Argument::Phrase(phrase) => write_message(text, phrase),
        Argument::List(items) => {
            let separator = if form.is_empty() { ", " } else { form };
            for (index, item) in items.iter().enumerate() {
                if index > 0 {
                    text.push_str(separator);
                }
                write_argument(text, item, "");
            }
        }
    }
}

/// The text with anything that could end a line, or that XML cannot hold, turned into a space.
pub fn one_line(text: &str) -> String {
    let is_unsafe = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FFFE}' | '\u{FFFF}');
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
