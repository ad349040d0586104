//! What a message is about, so that a page can point at the field, the object or the line.

use serde::Serialize;

/// The things that a message concerns. Most messages name one or two, and some none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Subject {
    /// The key of a setting, such as `walls.count`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub setting: Option<String>,
    /// The index of an object on its plate, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub object: Option<usize>,
    /// The index of a layer, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub layer: Option<usize>,
    /// The name of a file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// A line of that file, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
}

// The `messages!` macro calls these for what stands between a message's square brackets.
impl Subject {
    pub(crate) fn setting(self, key: &str) -> Self {
        Self { setting: Some(key.to_owned()), ..self }
    }

    pub(crate) fn object(self, index: usize) -> Self {
        Self { object: Some(index), ..self }
    }

    pub(crate) fn layer(self, index: usize) -> Self {
        Self { layer: Some(index), ..self }
    }

    pub(crate) fn file(self, name: &str) -> Self {
        Self { file: Some(name.to_owned()), ..self }
    }

    pub(crate) fn line(self, number: u32) -> Self {
        Self { line: Some(number), ..self }
    }

    /// Takes from `other` whatever this subject leaves open.
    pub(super) fn fill_from(&mut self, other: &Self) {
        self.setting = self.setting.take().or_else(|| other.setting.clone());
        self.object = self.object.or(other.object);
        self.layer = self.layer.or(other.layer);
        self.file = self.file.take().or_else(|| other.file.clone());
        self.line = self.line.or(other.line);
    }
}
