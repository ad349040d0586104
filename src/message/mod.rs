//! Errors and warnings as data: an id, its arguments, and what it is about.
//!
//! Each folder declares what it can say in its `messages.rs`, with the `messages!` macro. The
//! English sentence is one rendering of a message. Programs, and the page, go by the id, the
//! arguments and the subject, which do not change when a sentence is reworded.

mod argument;
mod core_only;
mod declare;
mod english;
mod error;
mod subject;

pub use argument::Argument;
#[cfg(core_only)]
pub(crate) use core_only::not_in_core;
pub(crate) use core_only::whole_engine;
pub(crate) use declare::messages;
pub(crate) use english::{names_only, one_line};
pub(crate) use error::Result;
pub use error::{Error, ErrorCode, Failure};
pub use subject::Subject;

use serde::ser::{Serialize, SerializeMap, Serializer};
use std::fmt;

/// Something that the engine has to say. `to_string` gives it in English.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Message {
    /// The folder's prefix and the message's name, such as `mesh.empty_file`.
    pub id: &'static str,
    /// The names and values that the sentence is made from.
    pub arguments: Vec<(&'static str, Argument)>,
    pub subject: Subject,
    /// Phrases that go before the sentence and say where it applies, such as a file's name or
    /// "In part 2,". The outermost comes first.
    pub context: Vec<Message>,
    /// The English, with `{name}` in place of each argument.
    template: &'static str,
}

messages! { "context":
    phrase file(name: &str) [file(name)] = "{name}";
}

impl Message {
    /// For the `messages!` macro.
    pub(crate) fn new(
        id: &'static str,
        template: &'static str,
        arguments: Vec<(&'static str, Argument)>,
        subject: Subject,
    ) -> Self {
        Self { id, arguments, subject, context: Vec::new(), template }
    }

    /// The value of the argument with this name.
    pub fn argument(&self, name: &str) -> Option<&Argument> {
        self.arguments.iter().find(|(own, _)| *own == name).map(|(_, value)| value)
    }

    /// Puts a phrase before the sentence. What the phrase is about fills the gaps in the subject.
    pub(crate) fn in_context(mut self, phrase: Message) -> Self {
        self.subject.fill_from(&phrase.subject);
        self.context.insert(0, phrase);
        self
    }

    /// Completes a sentence such as "is empty." with the name of a file. Readers do not know that
    /// name, so they leave it to their caller.
    pub(crate) fn about(self, file_name: &str) -> Self {
        self.in_context(file(file_name))
    }

    /// Notes which object the message is about, without changing its sentence.
    pub(crate) fn for_object(mut self, index: usize) -> Self {
        self.subject.object = Some(index);
        self
    }
}

impl fmt::Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&english::sentence(self))
    }
}

/// As `{ id, arguments: { name: value }, subject, context, text, spans }`.
impl Serialize for Message {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(6))?;
        map.serialize_entry("id", self.id)?;
        map.serialize_entry("arguments", &argument::ByName(&self.arguments))?;
        map.serialize_entry("subject", &self.subject)?;
        map.serialize_entry("context", &self.context)?;
        map.serialize_entry("text", &self.to_string())?;
        map.serialize_entry("spans", &english::spans(self))?;
        map.end()
    }
}

/// The English of each message.
pub(crate) fn in_english(messages: &[Message]) -> Vec<String> {
    messages.iter().map(Message::to_string).collect()
}

#[cfg(test)]
mod tests;
