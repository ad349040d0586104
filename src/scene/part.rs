//! The simplest object, and all that laying out needs to know of any object.

use super::mesh::Model;
use crate::settings::Placement;

/// A model in a build.
#[derive(Clone, Debug)]
pub struct Part<'a> {
    pub model: &'a Model,
    /// Parts without a placement, here or in `settings.parts`, take that of the settings and are
    /// set side by side.
    pub placement: Option<Placement>,
}
