//! Why a call did not succeed: a stable code for the kind of fault, and a message.
//!
//! The crate works with `Failure`, whose message is data. `Error` is the same with its message in
//! English. Programs may build or take apart an `Error` field by field, so it can never gain one.

use super::Message;
use serde::Serialize;
use std::fmt;

pub(crate) type Result<T, E = Failure> = std::result::Result<T, E>;

/// The kind of fault. Codes never change their meaning; messages may be reworded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ErrorCode {
    EmptyFile,
    TruncatedFile,
    UnknownFormat,
    MalformedFile,
    LimitExceeded,
    UnknownSetting,
    InvalidSetting,
    InvalidArgument,
    DoesNotFit,
    NothingToPrint,
    /// The caller asked to stop.
    Interrupted,
    /// See `core_only.rs`.
    #[cfg(core_only)]
    NotInCore,
}

/// A fault, with its message as an id, arguments and a subject.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Failure {
    pub code: ErrorCode,
    /// Boxed, so that a result costs little while nothing fails.
    pub message: Box<Message>,
}

impl Failure {
    pub(crate) fn new(code: ErrorCode, message: Message) -> Self {
        Self { code, message: Box::new(message) }
    }

    /// Says more of the fault. A stop is no fault of the file or the object that was at hand.
    fn amended(self, amend: impl FnOnce(Message) -> Message) -> Self {
        if self.code == ErrorCode::Interrupted {
            self
        } else {
            Self::new(self.code, amend(*self.message))
        }
    }

    /// See `Message::in_context`.
    pub(crate) fn in_context(self, phrase: Message) -> Self {
        self.amended(|message| message.in_context(phrase))
    }

    /// See `Message::about`.
    pub(crate) fn about(self, file_name: &str) -> Self {
        self.amended(|message| message.about(file_name))
    }

    /// See `Message::for_object`.
    pub(crate) fn for_object(self, index: usize) -> Self {
        self.amended(|message| message.for_object(index))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(formatter)
    }
}

impl std::error::Error for Failure {}

/// What is wrong, where, and what to do about it, in English.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub code: ErrorCode,
    pub message: String,
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        Self { code: failure.code, message: failure.to_string() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
