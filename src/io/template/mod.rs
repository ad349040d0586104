//! Templates of G-code: a text with tags goes in, with its variables, and plain text comes out.
//!
//! The language is that of PrusaSlicer, Orca and Bambu Studio. Beadwork's own `{key.path}`
//! placeholders are the part of it that has no expressions. It has no loops, and its depth, its
//! work and its output each have a limit. What the variables mean is the business of a `Scope`.
//!
//! ```text
//! source ─► parse ─► tree ─► run ─► text
//! ```

mod cursor;
mod functions;
mod messages;
mod parse;
mod parse_expression;
mod pattern;
mod run;
mod tree;
mod value;

pub use run::{Memory, Scope, read_variables};
pub use tree::Template;
pub use value::Value;

#[cfg(test)]
mod tests;
