//! The little of XML that mesh files need: elements and their attributes, without namespace
//! prefixes. A document is visited tag by tag, so that no tree of a large mesh is ever built.

use super::messages;
use crate::io::limits::NAME_CHARACTERS;
use crate::io::text;
use crate::message::{Message, Result};
use crate::work::progress::Progress;
use quick_xml::events::{BytesStart, Event};
use std::borrow::Cow;
use std::str::FromStr;

/// An opening tag.
pub struct Element<'a>(BytesStart<'a>);

impl Element<'_> {
    pub fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    /// An attribute, with its entities resolved.
    pub fn get(&self, key: &str) -> Option<Cow<'_, str>> {
        let mut attributes = self.0.attributes();
        let mut attributes = attributes.with_checks(false).flatten();
        let attribute = attributes.find(|found| found.key.local_name().into_inner() == key)?;
        attribute.normalized_value(Default::default()).ok()
    }

    /// An attribute that must be there.
    pub fn value<T: FromStr>(&self, key: &str) -> Result<T> {
        let value = self.get(key).and_then(|value| parse(&value));
        value.ok_or_else(|| messages::bad_attribute(key, &text::excerpt(self.0.as_bytes())))
    }

    /// As `value` for three keys, in one pass. Any other attribute goes to `other`, with its value.
    pub fn values<T: FromStr>(
        &self,
        keys: [&str; 3],
        mut other: impl FnMut(&str, &str),
    ) -> Result<[T; 3]> {
        let mut found = [None, None, None];
        for attribute in self.0.attributes().with_checks(false).flatten() {
            let name = attribute.key.local_name().into_inner();
            match keys.iter().position(|key| *key == name) {
                Some(index) if found[index].is_none() => found[index] = parse(&attribute.value),
                Some(_) => {}
                None => other(name, &attribute.value),
            }
        }
        match found {
            [Some(first), Some(second), Some(third)] => Ok([first, second, third]),
            // This resolves entities, or else names the attribute at fault.
            _ => Ok([self.value(keys[0])?, self.value(keys[1])?, self.value(keys[2])?]),
        }
    }
}

/// Some programs write numbers with a decimal comma.
fn parse<T: FromStr>(value: &str) -> Option<T> {
    value.trim().parse().or_else(|_| value.replace(',', ".").parse()).ok()
}

/// A name or a setting's value, cut to a length that is cheap to copy for each instance.
pub fn shortened(text: &str) -> String {
    text.trim().chars().take(NAME_CHARACTERS).collect()
}

/// What `walk` meets.
pub enum Step<'a> {
    Open(&'a Element<'a>),
    /// An element's name, and its text since the last tag.
    Close(&'a str, &'a str),
}

/// Visits each element as it opens. `path` is the document's name in its zip.
pub fn visit(
    file: &[u8],
    path: &str,
    progress: Progress,
    mut visitor: impl FnMut(&Element) -> Result<()>,
) -> Result<()> {
    walk(file, messages::zip_entry(path), progress, |step| match step {
        Step::Open(element) => visitor(element),
        Step::Close(..) => Ok(()),
    })
}

/// Visits each element as it opens and as it closes. `place` names the document in errors.
pub fn walk(
    file: &[u8],
    place: Message,
    progress: Progress,
    mut visitor: impl FnMut(Step) -> Result<()>,
) -> Result<()> {
    let decoded = text::decode(file);
    let document = String::from_utf8_lossy(&decoded);
    let mut reader = quick_xml::Reader::from_str(&document);
    let mut depth = 0;
    let mut content = String::new();
    let mut events: u32 = 0;
    loop {
        events = events.wrapping_add(1);
        progress.check_stop_seldom(events)?;
        match reader.read_event() {
            Ok(Event::Start(element)) => {
                depth += 1;
                content.clear();
                visitor(Step::Open(&Element(element)))?;
            }
            Ok(Event::Empty(element)) => {
                let element = Element(element);
                visitor(Step::Open(&element))?;
                visitor(Step::Close(element.name(), ""))?;
            }
            Ok(Event::Text(text)) => content.push_str(&text.into_inner()),
            Ok(Event::CData(text)) => content.push_str(&text.into_inner()),
            Ok(Event::End(end)) => {
                depth -= 1;
                visitor(Step::Close(end.local_name().into_inner(), content.trim()))?;
                content.clear();
            }
            // A syntax error is a tag that the file ends in.
            Ok(Event::Eof) | Err(quick_xml::Error::Syntax(_)) if depth > 0 => {
                return Err(messages::cut_off_in_xml(place));
            }
            Ok(Event::Eof) => return Ok(()),
            Ok(_) => {}
            Err(cause) => {
                // The parser's words may quote any length of the file.
                let cause = format!("{:.200}", cause.to_string());
                return Err(messages::broken_xml(place, &cause));
            }
        }
    }
}
