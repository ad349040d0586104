//! How long work is carried out: shared between threads, reported as it goes, stopped on request,
//! and kept for reuse. Nothing here knows what the work is.

pub mod cache;
mod messages;
pub mod parallel;
pub mod progress;
