//! What a list of names and types cannot pin: types that a program may build or match in full, a
//! trait that it may implement, generic functions, and the versions of the crates in signatures.

use beadwork::glam::{Vec3, vec3};
use beadwork::limits::FileKind;
use beadwork::profile::Kind;
use beadwork::schemars::JsonSchema;
use beadwork::serde::{Deserialize, Serialize};
use beadwork::serde_json::{self, Value, json};
use beadwork::settings::{Resolve, Settings};
use beadwork::toolpath::{Move, MoveKind, Role, Toolpath, with_starts};
use beadwork::{Error, ErrorCode, LayerImages, Mesh, Model, Part, Progress, Result};

const _: Progress = Progress::SILENT;
const _: [Kind; 3] = Kind::ALL;

// The error type of `Result` has a default, and may be another.
const _: fn(Result<u8>) -> std::result::Result<u8, Error> = |result| result;
const _: fn(Result<u8, u8>) -> std::result::Result<u8, u8> = |result| result;

// A program may match `Kind` without a wildcard, so it can gain no variant.
const _: fn(Kind) = |(Kind::Printer | Kind::Print | Kind::Filament)| ();

// These borrow for any lifetime, and one that borrows for longer can stand in.
const _: for<'a> fn(&'a [u8], &str) -> Result<LayerImages<'a>> =
    |bytes, name| LayerImages::open(bytes, name);
const _: for<'a> fn(Part<'static>, &'a ()) -> Part<'a> = |part, _| part;
const _: for<'a> fn(Progress<'static>, &'a ()) -> Progress<'a> = |progress, _| progress;

#[test]
fn a_program_builds_the_open_structs_from_their_fields_and_slices() {
    let vertices = vec![Vec3::ZERO, vec3(9.0, 0.0, 0.0), vec3(0.0, 9.0, 0.0), vec3(0.0, 0.0, 9.0)];
    let triangles = vec![[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];
    let model = Model::read(&Mesh { vertices, triangles }.to_stl(), "corner.stl").unwrap();
    let parts = [Part { model: &model, placement: None }];

    // The listener is neither `Send` nor `Sync`.
    let done = std::cell::Cell::new(0.0);
    let listener = |_, share| done.set(share);
    let print = beadwork::slice(&parts, &Settings::default(), Progress::new(&listener)).unwrap();
    assert_eq!((print.extension, done.get()), ("gcode", 1.0));

    let Error { code, message } = Model::read(b"", "empty.stl").unwrap_err();
    assert_eq!(code, ErrorCode::EmptyFile);
    assert_eq!(Error { code, message: message.clone() }.to_string(), message);
}

/// Settings of a program's own, with every method of `Resolve` that it may want to replace.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(crate = "beadwork::serde")]
#[schemars(crate = "beadwork::schemars")]
struct Oven {
    warm: f64,
    hot: f64,
}

impl Resolve for Oven {
    fn presets(&self) -> Vec<Value> {
        vec![json!({"warm": 50, "hot": 200})]
    }

    fn check_conflicts(&self) -> Result<()> {
        if self.warm > self.hot {
            return Err(Error { code: ErrorCode::InvalidSetting, message: "Too warm.".into() });
        }
        Ok(())
    }
}

/// `Resolve` asks for no method.
#[derive(Default, Serialize, Deserialize, JsonSchema)]
#[serde(crate = "beadwork::serde")]
#[schemars(crate = "beadwork::schemars")]
struct Timer {
    minutes: f64,
}

impl Resolve for Timer {}

signatures! {
    Timer::presets: fn(&Timer) -> Vec<Value>;
    Timer::check_conflicts: fn(&Timer) -> Result<()>;
    Timer::schema: fn() -> Value;
    Timer::resolve: fn(&Value) -> Result<Timer>;
    Timer::validate: fn(&Timer) -> Result<()>;
}

#[test]
fn a_program_resolves_settings_of_its_own() {
    assert_eq!(Oven::resolve(&json!({"hot": 180})), Ok(Oven { warm: 50.0, hot: 180.0 }));
    assert_eq!(Oven::resolve(&json!({"hot": 20})).unwrap_err().message, "Too warm.");
    assert_eq!(Oven::resolve(&json!({"cold": 1})).unwrap_err().code, ErrorCode::UnknownSetting);
    assert_eq!(
        Oven { warm: 2.0, hot: 1.0 }.validate().unwrap_err().code,
        ErrorCode::InvalidSetting
    );
    assert_eq!(Oven::schema()["properties"]["hot"]["type"], "number");
}

#[test]
fn a_program_walks_a_toolpath() {
    let mut step = Move::default();
    step.to = Vec3::X;
    let mut toolpath = Toolpath::default();
    toolpath.lead_in.push(step);

    let runs: Vec<&Vec<Move>> = toolpath.runs().collect();
    assert_eq!(runs[0], &[step]);
    let moves: Vec<(Vec3, &Move)> = toolpath.moves().collect();
    assert_eq!(moves, [(Vec3::ZERO, &step)]);
    let moves: Vec<(Vec3, &Move)> = with_starts(Vec3::Y, &toolpath.lead_in).collect();
    assert_eq!(moves, [(Vec3::Y, &step)]);
}

#[test]
fn roles_and_kinds_of_move_keep_their_numbers() {
    use MoveKind::{Bead, Reset, Retract, Travel, Unretract};
    use Role::*;
    let roles = [
        Custom,
        OuterWall,
        InnerWall,
        OverhangWall,
        GapFill,
        Infill,
        SolidInfill,
        TopSkin,
        Bridge,
        Ironing,
        Skirt,
        Support,
        SupportInterface,
        WipeTower,
    ];
    for (number, role) in roles.into_iter().enumerate() {
        assert_eq!((Role::ALL[number], role as usize), (role, number));
    }
    for (number, kind) in [Travel, Bead, Retract, Unretract, Reset].into_iter().enumerate() {
        assert_eq!((MoveKind::ALL[number], kind as usize), (kind, number));
    }
}

#[test]
fn kinds_of_file_keep_their_spellings() {
    let kinds: Vec<FileKind> =
        serde_json::from_value(json!(["model", "gcode", "settings"])).unwrap();
    assert_eq!(kinds, [FileKind::Model, FileKind::Gcode, FileKind::Settings]);
}

/// A program written against the release took these crates from its own Cargo.toml. Its `Vec3` is
/// ours only while both have the same major version.
#[test]
fn the_crates_in_signatures_keep_their_major_versions() {
    let manifest = include_str!("../../../Cargo.toml");
    for (name, major) in [("glam", "0.34"), ("schemars", "1"), ("serde", "1"), ("serde_json", "1")]
    {
        let line = manifest.lines().find(|line| line.starts_with(&format!("{name} = "))).unwrap();
        let version = line.split('"').nth(1).unwrap();
        assert!(format!("{version}.").starts_with(&format!("{major}.")), "{line}");
    }
}
