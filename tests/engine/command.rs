//! The `beadwork` command.

use crate::common::*;
use std::path::PathBuf;
use std::process::{Command, Output};

struct Folder(PathBuf);

impl Folder {
    fn with_a_cube(name: &str) -> Self {
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
        let _ = std::fs::remove_dir_all(&path);
        std::fs::create_dir_all(&path).unwrap();
        std::fs::write(path.join("cube.stl"), Shape::block(10.0, 10.0, 3.0).binary_stl()).unwrap();
        Self(path)
    }

    fn run(&self, arguments: &str) -> Output {
        Command::new(env!("CARGO_BIN_EXE_beadwork"))
            .current_dir(&self.0)
            .args(arguments.split(' '))
            .output()
            .unwrap()
    }

    fn summary(&self, arguments: &str) -> Value {
        let output = self.run(&format!("{arguments} --json"));
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        serde_json::from_slice(&output.stdout).unwrap()
    }
}

#[test]
fn set_goes_over_the_settings_file() {
    let folder = Folder::with_a_cube("set");
    std::fs::write(
        folder.0.join("s.json"),
        "\u{feff}{\"layerHeight\": 0.1, \"firstLayerHeight\": 0.3}",
    )
    .unwrap();
    let summary = folder.summary(
        "slice cube.stl -o out.gcode --settings s.json --set layerHeight=0.3 --set material=PETG",
    );
    assert_eq!((&summary["layers"], &summary["warnings"]), (&json!(10), &json!([])));
    assert!(std::fs::read_to_string(folder.0.join("out.gcode")).unwrap().contains("M109 S240"));
}

#[test]
fn several_models_are_set_side_by_side() {
    let folder = Folder::with_a_cube("several");
    let walls = |models: &str| {
        folder.summary(&format!("slice {models} -o out.gcode"))["roles"][1]["filamentMm"]
            .as_f64()
            .unwrap()
    };
    assert_within_percent(walls("cube.stl cube.stl cube.stl"), 3.0 * walls("cube.stl"), 0.1);
}

#[test]
fn bad_input_gives_one_message_and_no_file() {
    let folder = Folder::with_a_cube("bad");
    let cases = [
        ("slice missing.stl -o out.gcode", "missing.stl"),
        ("decode cube.stl -o out.stl", "not G-code"),
        ("slice cube.stl -o out.txt", ".gcode"),
        ("slice cube.stl -o nowhere/out.gcode", "cannot be written"),
        ("slice cube.stl -o out.gcode --set walls.cuont=3", "walls.count"),
        ("slice cube.stl -o out.gcode --set walls", "needs a value"),
        ("slice cube.stl -o out.gcode --settings cube.stl", "not valid JSON"),
        ("slice cube.stl -o out.gcode --set placement.scale=9000", "too large"),
    ];
    for (arguments, words) in cases {
        let output = folder.run(arguments);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(
            output.status.code() == Some(1)
                && message.lines().count() == 1
                && message.contains(words),
            "{message}"
        );
        assert_eq!(std::fs::read_dir(&folder.0).unwrap().count(), 1);
    }
}

#[test]
fn decode_picks_its_format_by_the_extension() {
    let folder = Folder::with_a_cube("decode");
    let sliced = folder.summary("slice cube.stl -o cube.gcode --check");
    assert!(sliced["deviation"]["meanMm"].as_f64().unwrap() < 0.01);
    assert_eq!(folder.summary("decode cube.gcode")["filamentMm"], sliced["filamentMm"]);
    for (name, start) in [
        ("a.stl", "Beadwork"),
        ("a.3mf", "PK"),
        ("a.OBJ", "v 1"),
        ("a.asc", "1"),
        ("a.vtk", "# vtk"),
    ] {
        folder.summary(&format!("decode cube.gcode -o {name}"));
        assert!(
            std::fs::read(folder.0.join(name)).unwrap().starts_with(start.as_bytes()),
            "{name}"
        );
    }
    assert_eq!(folder.summary("slice a.3mf -o again.gcode")["layers"], 15);
}

#[test]
fn sleeve_takes_a_relief_and_reports_its_steps() {
    let summary = Folder::with_a_cube("sleeve")
        .summary("sleeve -o out.gcode --relief cube.stl --set thickness=1 --set infill.angles=45");
    assert_eq!(summary["layers"], 20);
    assert_near(summary["stepsPerMm"].as_f64().unwrap(), 128.94, 0.01);
}

#[test]
fn the_extension_picks_the_format_and_a_machine_for_it() {
    let folder = Folder::with_a_cube("extensions");
    for format in ["photons", "sl1", "goo"] {
        folder.summary(&format!(
            "slice cube.stl -o cube.{format} --set layerHeight=0.5 --set placement.scale=200"
        ));
        let read = folder.summary(&format!("decode cube.{format}"));
        assert_eq!(read["layers"], 12);
        assert_within_percent(read["resinMl"].as_f64().unwrap(), 2.4, 0.5);
    }
    assert!(folder.run("decode cube.photons -o layer.png --layer 12").status.success());
    assert!(std::fs::read(folder.0.join("layer.png")).unwrap().starts_with(b"\x89PNG"));
    assert_eq!(
        folder.summary("slice cube.stl -o cube.cli")["layers"],
        folder.summary("decode cube.cli")["layers"]
    );
    folder.summary("slice cube.stl -o cube.ngc --set machine=generic-ded");
    assert!(std::fs::read_to_string(folder.0.join("cube.ngc")).unwrap().contains("\nM3 S"));
    let cut_out =
        folder.run("slice cube.stl -o no.goo --cell cube.stl --set resin.cells.operation=subtract");
    assert!(String::from_utf8_lossy(&cut_out.stderr).contains("No pixel is lit"));

    for wrong in [
        "no.gcode --set machine=photon-s",
        "no.sl1 --set machine=ender-5",
        "no.cli --set machine=prusa-sl1",
    ] {
        let output = folder.run(&format!("slice cube.stl -o {wrong}"));
        assert!(
            !output.status.success()
                && String::from_utf8_lossy(&output.stderr).contains("machine reads no")
        );
    }
}

#[test]
fn every_example_in_the_help_runs() {
    let folder = Folder::with_a_cube("examples");
    for name in ["bracket.stl", "lid.stl", "gears.stl"] {
        std::fs::copy(folder.0.join("cube.stl"), folder.0.join(name)).unwrap();
    }
    std::fs::write(folder.0.join("my-printer.json"), "{}").unwrap();
    let config = "[printer]\nkinematics: corexy\nmax_velocity: 300\nmax_accel: 3000\n";
    std::fs::write(folder.0.join("printer.cfg"), config).unwrap();
    for topic in ["--help", "slice -h", "help decode", "sleeve --help", "project --help"] {
        let help = String::from_utf8(folder.run(topic).stdout).unwrap();
        let examples: Vec<&str> =
            help.lines().filter_map(|line| line.strip_prefix("  beadwork ")).collect();
        assert!(help.contains("Usage:") && !examples.is_empty(), "{help}");
        for example in examples {
            let output = folder.run(example);
            assert!(
                output.status.success(),
                "{example}: {}",
                String::from_utf8_lossy(&output.stderr)
            );
        }
    }
}

/// `script`, of util-linux, lends the command a terminal.
#[cfg(target_os = "linux")]
#[test]
fn a_progress_bar_shows_only_on_a_terminal() {
    let folder = Folder::with_a_cube("bar");
    let cases = [
        "slice cube.stl -o a.gcode",
        "decode a.gcode -o a.stl",
        "sleeve -o b.gcode --set thickness=1 --set length=10",
    ];
    for arguments in cases {
        let piped = folder.run(arguments);
        assert!(piped.status.success() && !piped.stderr.contains(&b'\r'));
        let line = format!("'{}' {arguments}", env!("CARGO_BIN_EXE_beadwork"));
        let script = Command::new("script")
            .current_dir(&folder.0)
            .args(["-qec", &line, "/dev/null"])
            .output();
        let screen = String::from_utf8(script.unwrap().stdout).unwrap();
        let percent =
            |frame: &str| frame.strip_prefix('[')?.split([']', '%']).nth(1)?.trim().parse().ok();
        let percents: Vec<u32> = screen.split('\r').filter_map(percent).collect();
        assert!(
            percents.len() > 1 && percents.is_sorted() && percents.last() == Some(&100),
            "{screen:?}"
        );
        let wiped = screen.rsplit_once("100%").unwrap().1.split('\r').nth(2).unwrap();
        assert!(wiped.len() > 30 && wiped.trim().is_empty(), "{screen:?}");
    }
}

#[test]
fn a_tiny_model_is_told_its_likely_unit() {
    let folder = Folder::with_a_cube("inches");
    std::fs::write(folder.0.join("inch.stl"), Shape::block(2.0, 2.0, 1.0).binary_stl()).unwrap();
    assert!(
        folder.summary("slice inch.stl -o out.gcode")["warnings"]
            .to_string()
            .contains("placement.scale to 2540")
    );
}

#[test]
fn a_file_that_is_too_large_is_refused_unread() {
    let folder = Folder::with_a_cube("large");
    std::fs::File::create(folder.0.join("huge")).unwrap().set_len(1 << 36).unwrap();
    for arguments in
        ["slice huge -o out.gcode", "decode huge", "sleeve -o out.gcode --settings huge"]
    {
        assert!(
            String::from_utf8(folder.run(arguments).stderr)
                .unwrap()
                .contains("huge has 65536 MB, more than")
        );
    }
    std::fs::remove_file(folder.0.join("huge")).unwrap();
}

#[test]
fn the_outputs_name_chooses_the_container_over_a_printed_files_settings() {
    let folder = Folder::with_a_cube("containers");
    std::fs::write(folder.0.join("old.gcode"), include_str!("../../fuzz/seeds/profile/orca.gcode"))
        .unwrap();
    for (name, start) in [("a.gcode", "; generated"), ("a.bgcode", "GCDE"), ("a.GCODE.3mf", "PK")] {
        let sliced = folder.summary(&format!("slice cube.stl -o {name} --settings old.gcode"));
        assert!(std::fs::read(folder.0.join(name)).unwrap().starts_with(start.as_bytes()));
        assert_eq!(folder.summary(&format!("decode {name}"))["layers"], sliced["layers"]);
    }
    assert!(std::fs::read_to_string(folder.0.join("a.gcode")).unwrap().contains("M109 S235"));
    for refused in ["b.3mf", "b.bgcode --set machine=ceramic-delta", "b.gcode --settings a.bgcode"]
    {
        assert!(!folder.run(&format!("slice cube.stl -o {refused}")).status.success(), "{refused}");
    }
}

#[test]
fn copies_spill_onto_further_plates_and_a_bed_is_filled() {
    let folder = Folder::with_a_cube("spill");
    let small = "--set printer.width=42 --set printer.depth=42";
    let listed = folder.summary(&format!("project cube.stl --copies 5 {small}"));
    assert_eq!(listed["settings"]["parts"][4]["plate"], 2);
    assert_eq!(listed["warnings"], json!([]));
    let sliced = folder.summary(&format!("slice cube.stl -o out.gcode --copies 5 {small}"));
    assert!(sliced["warnings"].to_string().contains("plate 1 of 2"));
    let filled = folder.summary(&format!("project --fill-bed cube.stl {small}"));
    assert_eq!((filled["parts"].as_array().unwrap().len(), &filled["warnings"]), (4, &json!([])));
}
