//! Every subcommand and flag of the release does what it did, as a script would see it: the files,
//! the keys of `--json`, and the exit status.

use crate::{assert_includes, released, released_json};
use beadwork::glam::{DAffine3, Vec3, vec3};
use beadwork::serde_json::{self, Value, json};
use beadwork::{Mesh, Model};
use std::path::PathBuf;
use std::process::{Command, Output};

/// Boxes of one size, with their lowest corners at these X.
fn boxes(size: Vec3, places: &[f32]) -> Vec<u8> {
    let faces =
        [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
    let mut mesh = Mesh::default();
    for &x in places {
        let first = mesh.vertices.len() as u32;
        for bits in 0..8_u8 {
            let corner = vec3((bits & 1).into(), (bits >> 1 & 1).into(), (bits >> 2).into());
            mesh.vertices.push(corner * size + Vec3::X * x);
        }
        for face in faces {
            let [a, b, c, d] = face.map(|corner| first + corner);
            mesh.triangles.extend([[a, b, c], [a, c, d]]);
        }
    }
    mesh.to_stl()
}

/// A folder to run in, with a 10 × 6 × 2 mm `tile.stl` and two 2 × 2 × 30 mm posts in `posts.stl`.
struct Folder(PathBuf);

impl Folder {
    fn new(name: &str) -> Self {
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("release").join(name);
        if path.exists() {
            std::fs::remove_dir_all(&path).unwrap();
        }
        std::fs::create_dir_all(&path).unwrap();
        let folder = Self(path);
        folder.write("tile.stl", boxes(vec3(10.0, 6.0, 2.0), &[0.0]));
        folder.write("posts.stl", boxes(vec3(2.0, 2.0, 30.0), &[0.0, 8.0]));
        folder
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.0.join(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.join(name)).unwrap()
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    fn run(&self, line: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_beadwork"));
        command.current_dir(&self.0).args(line.split(' ')).output().unwrap()
    }

    /// What a command that must succeed prints.
    #[track_caller]
    fn printed(&self, line: &str) -> String {
        let output = self.run(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    fn report(&self, line: &str) -> Value {
        serde_json::from_str(&self.printed(&format!("{line} --json"))).unwrap()
    }
}

#[track_caller]
fn assert_has_keys(report: &Value, keys: &str) {
    for key in keys.split(' ') {
        assert!(report.get(key).is_some(), "{key} is not in {report}");
    }
}

const TOTALS: &str = "layers filamentMm filamentGrams seconds travelSeconds roles warnings steps";

#[test]
fn help_and_version_answer() {
    let folder = Folder::new("help");
    for flag in ["--version", "-V"] {
        assert_eq!(folder.printed(flag).trim(), concat!("beadwork ", env!("CARGO_PKG_VERSION")));
    }
    for command in ["slice", "sleeve", "decode", "project"] {
        assert!(folder.printed("--help").contains(command));
        for line in
            [format!("help {command}"), format!("{command} -h"), format!("{command} --help")]
        {
            assert!(folder.printed(&line).contains("--settings"), "{line}");
        }
    }
}

#[test]
fn bad_input_exits_with_1_and_wrong_arguments_with_2_and_neither_writes() {
    let folder = Folder::new("status");
    for (line, status) in [
        ("slice missing.stl -o out.gcode", 1),
        ("slice tile.stl -o out.gcode --set layerHeight=90", 1),
        ("slice tile.stl -o out.gcode --no-such-flag", 2),
        ("slice tile.stl", 2),
    ] {
        let output = folder.run(line);
        assert_eq!(output.status.code(), Some(status), "{line}");
        assert!(output.stdout.is_empty() && output.stderr.starts_with(b"error: "), "{line}");
        assert!(!folder.0.join("out.gcode").exists());
    }
}

#[test]
fn slice_writes_gcode_under_each_extension_and_reports_its_totals() {
    let folder = Folder::new("gcode");
    let report = folder.report("slice tile.stl --output out.gcode");
    assert_has_keys(&report, &format!("{TOTALS} pores"));
    assert_has_keys(&report["roles"][0], "role seconds filamentMm");
    assert_has_keys(&report["steps"][0], "stage seconds");
    assert_eq!(folder.text("out.gcode").matches(";LAYER_CHANGE").count(), 10);
    for name in ["out.gco", "out.g", "out.ngc", "out.nc"] {
        assert!(folder.printed(&format!("slice tile.stl -o {name}")).starts_with("10 layers"));
        assert!(folder.read(name) == folder.read("out.gcode"), "{name}");
    }
    let checked = folder.report("slice tile.stl -o out.gcode --check");
    assert!(checked["deviation"]["meanMm"].as_f64().unwrap() < 0.1);
    assert!(checked["deviation"]["lostPercent"].as_f64().unwrap() < 5.0);
}

#[test]
fn the_other_extensions_pick_their_machines_and_decode_reads_them() {
    let folder = Folder::new("machines");
    for (extension, key) in
        [("photons", "resinMl"), ("sl1", "resinMl"), ("goo", "resinMl"), ("cli", "scanMm")]
    {
        let sliced =
            folder.report(&format!("slice tile.stl -o out.{extension} --set layerHeight=0.1"));
        let decoded = folder.report(&format!("decode out.{extension}"));
        assert_eq!(
            (&sliced["layers"], &decoded["layers"]),
            (&json!(20), &json!(20)),
            "{extension}"
        );
        assert!(sliced[key].as_f64().unwrap() > 0.0 && decoded[key].as_f64().unwrap() > 0.0);
    }
}

#[test]
fn cell_repeats_a_mesh_through_a_resin_part_and_layer_picks_an_image() {
    let folder = Folder::new("cell");
    let resin = |line: &str| folder.report(line)["resinMl"].as_f64().unwrap();
    let solid = resin("slice tile.stl -o solid.photons");
    let porous =
        resin("slice tile.stl -o porous.photons --cell posts.stl --set resin.cells.size=15");
    assert!(porous < solid * 0.9, "{porous} of {solid} ml");
    folder.printed("project tile.stl -o cell.3mf --cell posts.stl --set machine=photon-s");
    assert_eq!(resin("slice cell.3mf -o saved.photons --set resin.cells.size=15"), porous);

    folder.printed("slice tile.stl -o tilted.photons --set placement.rotateX=30");
    folder.printed("decode tilted.photons -o default.png");
    folder.printed("decode tilted.photons -o 1.png --layer 1");
    folder.printed("decode tilted.photons -o 30.png --layer 30");
    assert!(folder.read("1.png").starts_with(b"\x89PNG"));
    assert!(folder.read("1.png") == folder.read("default.png"));
    assert!(folder.read("1.png") != folder.read("30.png"));
}

#[test]
fn a_later_settings_file_goes_over_an_earlier_and_set_goes_over_both() {
    let folder = Folder::new("settings");
    folder.write("a.json", r#"{"version": 1, "layerHeight": 0.1, "material": "ABS"}"#);
    folder.write("b.json", "// As an editor saves it.\n{\"layerHeight\": 0.3,}");
    let slice = |options: &str| folder.report(&format!("slice tile.stl -o out.gcode {options}"));
    assert_eq!(slice("--settings b.json --settings a.json")["layers"], 19);
    assert_eq!(slice("--settings a.json --settings b.json")["layers"], 7);
    let set = "--set layerHeight=0.2 --set material=PETG --set gcode.pauses=[{\"layer\":3}]";
    assert_eq!(slice(&format!("{set} --settings a.json"))["layers"], 10);
    assert!(folder.text("out.gcode").contains("M109 S240"));
}

#[test]
fn preset_picks_from_a_profile() {
    let folder = Folder::new("preset");
    let bundle = "[print:Fine]\nlayer_height = 0.1\n[print:Draft]\nlayer_height = 0.3\n\
        [filament:Cool]\ntemperature = 191\n[filament:Hot]\ntemperature = 233\n\
        [printer:Low]\nmax_print_height = 50\n[printer:Tall]\nmax_print_height = 333\n";
    folder.write("bundle.ini", bundle);
    let presets = "--preset print=Draft --preset filament=Hot --preset printer=Tall";
    let report = folder.report(&format!("project tile.stl --settings bundle.ini {presets}"));
    let expected =
        json!({"layerHeight": 0.3, "temperature": {"nozzle": 233}, "printer": {"height": 333}});
    assert_includes(&report["settings"], &expected, "settings");
    let line = format!("slice tile.stl -o out.gcode --settings bundle.ini {presets}");
    assert_eq!(folder.report(&line)["layers"], 7);
}

#[test]
fn project_splits_turns_copies_and_arranges() {
    let folder = Folder::new("project");
    let parts = |line: &str| folder.report(line)["parts"].as_array().unwrap().clone();
    let report = folder.report("project tile.stl posts.stl");
    assert_has_keys(&report, "parts settings warnings");
    assert_has_keys(&report["parts"][1], "name placement beyondMm collidesWith");
    assert_eq!(parts("project posts.stl --split").len(), 2);
    assert_eq!(parts("project posts.stl --split --copies 3").len(), 6);

    let crowded =
        "project tile.stl posts.stl --set parts.0.placement.x=1 --set parts.1.placement.x=2";
    assert_eq!(parts(crowded)[0]["collidesWith"], json!([1]));
    assert_eq!(parts(&format!("{crowded} --arrange"))[0]["collidesWith"], json!([]));

    // The flags do the same to a slice as to a project that is sliced later.
    for (flags, layers) in [
        ("tile.stl --lay-on -1,0,0", 50),
        ("posts.stl --split --orient", 10),
        ("tile.stl --copies 2 --arrange", 10),
    ] {
        folder.printed(&format!("project {flags} --output saved.3mf"));
        let later = folder.report("slice saved.3mf -o out.gcode");
        let at_once = folder.report(&format!("slice {flags} -o out.gcode"));
        assert_eq!(
            (&later["layers"], &at_once["layers"]),
            (&json!(layers), &json!(layers)),
            "{flags}"
        );
        let filament = [later, at_once].map(|report| report["filamentMm"].as_f64().unwrap());
        assert!((filament[0] - filament[1]).abs() < 0.5, "{flags}: {filament:?}");
    }
}

#[test]
fn the_command_opens_the_stored_projects() {
    let folder = Folder::new("stored");
    let all = released_json("projects.json");
    for (name, output) in [("filament.3mf", "out.gcode"), ("resin.3mf", "out.photons")] {
        folder.write(name, std::fs::read(released(name)).unwrap());
        let listed = folder.report(&format!("project {name}"));
        assert_includes(&listed["settings"], &all[name]["settings"], name);
        assert_eq!(
            folder.report(&format!("slice {name} -o {output}"))["layers"],
            all[name]["layers"]
        );
    }
    let gcode = folder.text("out.gcode");
    assert!(gcode.contains("\nM600\n") && gcode.contains("\nM117 239 {done}\n"));
}

#[test]
fn decode_reports_totals_and_rebuilds_solids_and_points() {
    let folder = Folder::new("decode");
    folder.printed("slice tile.stl -o in.gcode");
    let report = folder.report("decode in.gcode");
    assert_has_keys(&report, &format!("{TOTALS} slicer plates skippedCommands skipped"));
    assert_eq!(report["layers"], 10);
    for name in ["out.stl", "out.3mf", "out.obj"] {
        folder.printed(&format!("decode in.gcode --output {name}"));
        let (low, high) =
            Model::read(&folder.read(name), name).unwrap().mesh().bounds(DAffine3::IDENTITY);
        assert!((high - low).as_vec3().abs_diff_eq(vec3(10.0, 6.0, 2.0), 0.2), "{name}");
    }
    folder.printed("decode in.gcode -o out.vtk");
    assert!(folder.text("out.vtk").starts_with("# vtk"));

    folder.write("fine.json", r#"{"pointSpacing": 0.1}"#);
    let points = |options: &str| {
        folder.printed(&format!("decode in.gcode -o out.asc --settings fine.json{options}"));
        folder.text("out.asc").lines().count()
    };
    assert!(points("") > 3 * points(" --set pointSpacing=1"));
}

#[test]
fn sleeve_writes_gcode_and_wraps_a_relief() {
    let folder = Folder::new("sleeve");
    folder.write("size.json", r#"{"diameter": 20, "length": 12}"#);
    let plain = folder.report("sleeve --output out.gcode --settings size.json --set thickness=2");
    assert_has_keys(&plain, &format!("{TOTALS} stepsPerMm stepsPerDegree"));
    assert_eq!(plain["layers"], 10);
    let raised = folder
        .report("sleeve -o out.gcode --settings size.json --set thickness=2 --relief tile.stl");
    assert_eq!(raised["layers"], 20);
    assert_eq!(folder.text("out.gcode").matches(";LAYER_CHANGE").count(), 20);
}
