//! How long work is carried out: shared between threads, reported as it goes, and kept for reuse.

pub mod cache;
pub mod parallel;
pub mod progress;
