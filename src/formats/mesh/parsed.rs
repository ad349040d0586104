//! What every mesh reader returns: the triangles as the file has them, before any repair.

use crate::message::Message;
use crate::scene::Mesh;

#[derive(Default)]
pub struct Parsed {
    pub mesh: Mesh,
    pub warnings: Vec<Message>,
    /// A phrase that says why the file may be cut off, such as `messages::no_endsolid`. It becomes
    /// an error if the mesh turns out to have holes, and a warning if it is closed.
    pub truncation_sign: Option<Message>,
}
