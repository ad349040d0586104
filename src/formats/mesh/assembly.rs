//! What 3MF and AMF share: both build a model from objects that refer to other objects, and both
//! state a unit.

use super::messages;
use crate::io::limits::{COMPONENTS, NESTING, check_triangles};
use crate::io::text;
use crate::message::{Message, Result};

/// The size that an assembly will have. A few nested references can multiply into billions of
/// triangles, so they are counted before any is built.
#[derive(Default)]
pub struct AssemblySize {
    pub triangles: usize,
    references: usize,
}

impl AssemblySize {
    /// Adds one placed object, `depth` references below the top, and checks the limits. `noun`
    /// gives the format's word for references.
    pub fn add(
        &mut self,
        triangles: usize,
        references: usize,
        depth: usize,
        noun: fn() -> Message,
    ) -> Result<()> {
        self.triangles += triangles;
        self.references += references;
        if depth > NESTING {
            return Err(messages::nested_too_deep(noun(), NESTING));
        }
        if self.references > COMPONENTS {
            return Err(messages::too_many_references(noun(), COMPONENTS));
        }
        check_triangles(self.triangles)
    }
}

/// The length of a unit of 3MF or AMF.
pub fn millimetres_per(unit: &str) -> Result<f64> {
    Ok(match unit.trim().to_lowercase().as_str() {
        "micron" | "micrometer" => 0.001,
        "millimeter" | "millimetre" | "mm" => 1.0,
        "centimeter" => 10.0,
        "inch" => 25.4,
        "foot" | "feet" => 304.8,
        "meter" => 1000.0,
        _ => return Err(messages::unknown_unit(&text::excerpt(unit.as_bytes()))),
    })
}
