//! What every reader and writer of files needs: text, JSON, zip archives and the limits on size.
//! Nothing here knows of printing.

pub(crate) mod archive;
pub(crate) mod bytes;
pub(crate) mod json;
pub mod limits;
mod messages;
pub(crate) mod skipped;
pub(crate) mod template;
pub(crate) mod text;
