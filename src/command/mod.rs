//! A file for each subcommand, with its arguments and its `run`, and what those have in common.

mod bar;
pub mod decode;
mod files;
mod includes;
mod options;
pub mod printers;
pub mod project;
mod report;
pub mod sleeve;
pub mod slice;

/// Any error will do, since all that is done with one is to print it.
pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;
