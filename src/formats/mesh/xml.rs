//! The little of XML that mesh files need: elements and their attributes, without namespace prefixes.

use crate::io::text;
use crate::message::{Result, fail};
use quick_xml::events::{BytesStart, Event};
use std::borrow::Cow;
use std::str::FromStr;

pub struct Element<'a>(BytesStart<'a>);

impl Element<'_> {
    pub fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    pub fn get(&self, key: &str) -> Option<Cow<'_, str>> {
        let mut attributes = self.0.attributes();
        let attribute =
            attributes.with_checks(false).flatten().find(|found| found.key.local_name().into_inner() == key)?;
        attribute.normalized_value(Default::default()).ok()
    }

    /// An attribute that must be there.
    pub fn value<T: FromStr>(&self, key: &str) -> Result<T> {
        match self.get(key).and_then(|value| value.trim().parse().or_else(|_| value.replace(',', ".").parse()).ok()) {
            Some(value) => Ok(value),
            None => fail!(
                MalformedFile,
                "has no valid \"{key}\" in <{}>. Export it again.",
                text::excerpt(self.0.as_bytes())
            ),
        }
    }
}

pub enum Step<'a> {
    Open(&'a Element<'a>),
    /// An element's name, and its text since the last tag.
    Close(&'a str, &'a str),
}

/// Visits each element as it opens.
pub fn visit(file: &[u8], path: &str, mut visitor: impl FnMut(&Element) -> Result<()>) -> Result<()> {
    walk(file, path, |step| if let Step::Open(element) = step { visitor(element) } else { Ok(()) })
}

pub fn walk(file: &[u8], path: &str, mut visitor: impl FnMut(Step) -> Result<()>) -> Result<()> {
    let decoded = text::decode(file);
    let document = String::from_utf8_lossy(&decoded);
    let mut reader = quick_xml::Reader::from_str(&document);
    let (mut depth, mut content) = (0, String::new());
    loop {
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
                fail!(TruncatedFile, "is cut off in {path}. Export it again.")
            }
            Ok(Event::Eof) => return Ok(()),
            Ok(_) => {}
            Err(cause) => {
                fail!(MalformedFile, "has broken XML in {path} ({:.200}). Export it again.", cause.to_string())
            }
        }
    }
}
