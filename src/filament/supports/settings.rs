//! What supports read of the settings. It is the cache's key for them.

use crate::settings::{Settings, Support};

/// In mm. Supports are broken off, so their outlines need not be exact.
pub const TOLERANCE: f64 = 0.05;

#[derive(PartialEq)]
pub struct SupportSettings {
    pub support: Support,
    pub line_width: f64,
}

impl SupportSettings {
    pub fn of(all: &Settings) -> Self {
        Self {
            support: all.support.clone(),
            line_width: all.width.support.unwrap_or(all.line_width),
        }
    }
}
