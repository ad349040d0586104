//! The values that go into a message: numbers, text from the user, lists and nested phrases.

use super::Message;
use serde::{Serialize, Serializer};

/// One value of a message. In JSON it is a plain number, string, array or message.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Argument {
    Number(f64),
    /// A name, a key or a quotation. It is never a piece of the sentence itself.
    Text(String),
    List(Vec<Argument>),
    /// A piece of the sentence that varies, such as a cause or a remedy.
    Phrase(Box<Message>),
}

macro_rules! from_numbers {
    ($($kind:ty)*) => {$(
        impl From<$kind> for Argument {
            fn from(number: $kind) -> Self {
                Self::Number(number as f64)
            }
        }
    )*};
}
from_numbers!(u8 u16 u32 u64 usize i32 i64 f64);

impl From<&str> for Argument {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Argument {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<Message> for Argument {
    fn from(phrase: Message) -> Self {
        Self::Phrase(Box::new(phrase))
    }
}

impl<T: Into<Argument>> From<Vec<T>> for Argument {
    fn from(items: Vec<T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

/// Serializes a message's arguments as one object.
pub(super) struct ByName<'a>(pub &'a [(&'static str, Argument)]);

impl Serialize for ByName<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}
