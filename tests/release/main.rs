//! What release f94b90a promised to Rust programs and to scripts: its API, its command line, and
//! that its settings and projects still open. `f94b90a/` holds what that release offered and
//! stored. The promises of the package and the page are tested in `tests/web/release-*`.
//!
//! A failure here means that the change is wrong. See docs/releases.md before editing a test.

mod api;
mod command;
mod stored;

use beadwork::serde_json::{self, Value};
use std::path::PathBuf;

/// The path of a file that the release made.
fn released(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/release/f94b90a").join(name)
}

fn released_json(name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(released(name)).unwrap()).unwrap()
}

/// Asserts that `actual` has every value of `expected`. Its objects may have further keys.
#[track_caller]
fn assert_includes(actual: &Value, expected: &Value, path: &str) {
    match (actual, expected) {
        (Value::Object(actual), Value::Object(expected)) => {
            for (key, value) in expected {
                let path = format!("{path}.{key}");
                let Some(found) = actual.get(key) else { panic!("{path} is gone") };
                assert_includes(found, value, &path);
            }
        }
        (Value::Array(actual), Value::Array(expected)) if actual.len() == expected.len() => {
            for (index, (found, value)) in actual.iter().zip(expected).enumerate() {
                assert_includes(found, value, &format!("{path}[{index}]"));
            }
        }
        // JSON does not tell 60 from 60.0.
        (Value::Number(_), Value::Number(_)) => {
            assert_eq!(actual.as_f64(), expected.as_f64(), "{path}")
        }
        _ => assert_eq!(actual, expected, "{path}"),
    }
}
