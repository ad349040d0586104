//! What an import returns: the settings, and an account of all that did not go into them. No key
//! that bears on the print is dropped without being listed.

use super::kind::Kind;
use crate::message::Message;
use crate::settings::Container;
use serde::Serialize;
use serde_json::Value;

/// The result of importing a profile.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Import {
    /// Only the keys that the profile gives. They resolve as `Settings`.
    pub settings: Value,
    /// The `gcode.container` that the printer takes. It is not among `settings`, so that a program
    /// which slices with those gets text unless it asks for this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub container: Option<Container>,
    /// Those with a reason of their own come first.
    pub not_carried: Vec<NotCarried>,
    pub presets: Vec<Presets>,
    /// What to check before printing.
    pub warnings: Vec<String>,
    /// The warnings as data.
    pub messages: Vec<Message>,
}

/// A key of the profile that the settings lack, wholly or in part.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct NotCarried {
    pub key: String,
    pub value: String,
    pub reason: String,
}

/// The named presets of one kind that the files hold.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Presets {
    pub kind: Kind,
    pub names: Vec<String>,
    pub chosen: String,
}
