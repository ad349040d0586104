//! What many tests share: slicing and decoding in one call, shapes, and assertions.

pub mod files;
pub mod printed;
pub mod shapes;
pub mod sleeve;
pub mod step;

pub use printed::Printed;
pub use shapes::Shape;

use beadwork::settings::{Resolve, merge};
use beadwork::{Decoded, Model, Part, Print, Progress, Result};
use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner, contextualize_config};
pub use serde_json::{Value, json};
use std::cell::RefCell;

/// Slices with no skirt and no slowing for cooling, unless the settings ask for them.
pub fn try_slice(bytes: &[u8], settings: Value) -> Result<Print> {
    let mut all = json!({"adhesion": {"style": "none"}, "cooling": {"minLayerTime": 0}});
    merge(&mut all, &settings);
    let settings = Resolve::resolve(&all)?;
    let model = Model::read(bytes, "part")?;
    beadwork::slice(&[Part { model: &model, placement: None }], &settings, Progress::SILENT)
}

pub fn print(shape: &Shape, settings: Value) -> Printed {
    Printed::of(try_slice(&shape.binary_stl(), settings).unwrap())
}

pub fn try_decode(bytes: &[u8], settings: Value) -> Result<Decoded<'_>> {
    beadwork::decode_gcode(bytes, "print", &Resolve::resolve(&settings)?, Progress::SILENT)
}

pub fn without_comments(gcode: &[u8]) -> Vec<u8> {
    String::from_utf8_lossy(gcode)
        .lines()
        .flat_map(|line| [line.split(';').next().unwrap(), "\n"])
        .collect::<String>()
        .into_bytes()
}

/// The settings that give one key, such as "infill.density", a value.
pub fn nested(key: &str, value: Value) -> Value {
    key.rsplit('.').fold(value, |value, name| json!({ name: value }))
}

pub fn solid() -> Value {
    json!({"infill": {"density": 100}})
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Runs a property test whose cases may be refused, and returns what `test` said of each. The
/// caller asserts that enough were not, because a test in which all are refused checks nothing.
#[track_caller]
pub fn run_cases<S: Strategy, T>(config: Config, cases: S, test: impl Fn(S::Value) -> T) -> Vec<T> {
    let outcomes = RefCell::new(Vec::new());
    // As in `proptest!`, `PROPTEST_CASES` and `PROPTEST_RNG_SEED` go over the config.
    let result = TestRunner::new(contextualize_config(config)).run(&cases, |case| {
        let outcome = test(case);
        outcomes.borrow_mut().push(outcome);
        Ok(())
    });
    if let Err(failure) = result {
        panic!("{failure}");
    }
    outcomes.into_inner()
}

/// Asserts that at least `percent` of the cases, and at least one, were not refused.
#[track_caller]
pub fn assert_accepted(accepted: &[bool], percent: usize, what: &str) {
    let count = accepted.iter().filter(|&&is_accepted| is_accepted).count();
    let report = format!("{what}: {count} of {} cases were accepted", accepted.len());
    println!("{report}");
    assert!(count > 0 && count * 100 >= accepted.len() * percent, "{report}");
}

/// A file of the corpus of real models and G-code, which is not in the project. A test that reads
/// one is marked `#[ignore]`, and `npm test` runs it if `BEADWORK_CORPUS` names its folder.
pub fn corpus(path: &str) -> Vec<u8> {
    let folder = std::env::var_os("BEADWORK_CORPUS").expect("BEADWORK_CORPUS is not set");
    let path = std::path::Path::new(&folder).join(path);
    std::fs::read(&path).unwrap_or_else(|cause| panic!("{}: {cause}", path.display()))
}

#[track_caller]
pub fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!(
        (actual - expected).abs() <= tolerance,
        "{actual} is not within {tolerance} of {expected}"
    );
}

#[track_caller]
pub fn assert_within_percent(actual: f64, expected: f64, percent: f64) {
    assert_near(actual, expected, expected * percent / 100.0);
}

/// The settings that some profiles give, with `changes` over them.
pub fn from_profiles(texts: &[&str], changes: Value) -> Value {
    let files: Vec<_> = texts.iter().map(|text| (text.as_bytes(), "profile")).collect();
    let mut settings = beadwork::profile::import(&files, &[]).unwrap().settings;
    beadwork::settings::merge(&mut settings, &changes);
    settings
}
