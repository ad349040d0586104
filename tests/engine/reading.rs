//! Reading G-code: dialects, spellings and containers.

use crate::common::files::*;
use crate::common::shapes::zip;
use crate::common::*;
use beadwork::settings::{Machine, Process};
use beadwork::toolpath::{Move, MoveKind};
use beadwork::{Decoded, ErrorCode};
use glam::{Vec3, Vec3Swizzles, vec2, vec3};
use proptest::prelude::*;
use std::f64::consts::PI;

fn beads(decoded: &Decoded) -> Vec<(Vec3, Move)> {
    decoded
        .toolpath
        .moves()
        .filter(|(_, step)| step.kind == MoveKind::Bead)
        .map(|(from, step)| (from, *step))
        .collect()
}

fn read(gcode: &str) -> Decoded<'_> {
    try_decode(gcode.as_bytes(), json!({})).unwrap()
}

fn fed(gcode: &str) -> Vec<f32> {
    beads(&read(gcode)).iter().map(|(_, bead)| (bead.filament * 1000.0).round() / 1000.0).collect()
}

fn ends(gcode: &str) -> Vec<Vec3> {
    beads(&read(gcode)).iter().map(|(_, bead)| bead.to).collect()
}

fn length(gcode: &str) -> f64 {
    beads(&read(gcode)).iter().map(|(from, bead)| f64::from(from.distance(bead.to))).sum()
}

fn warnings(gcode: &str) -> String {
    read(gcode).summary.totals.warnings.join("\n")
}

#[test]
fn our_own_gcode_reads_back_as_the_toolpath_that_was_sliced() {
    let shapes = [
        Shape::stack(&[[3.0, 3.0, 0.0], [14.0, 9.0, 2.0], [1.0, 0.3, 4.0]]),
        Shape::star(&[9.0, 1.0, 7.0, 2.0, 8.0, 0.5], 3.0),
        Shape::star(&[6.0; 60], 1.0),
    ];
    let plain = json!({"support": {"style": "block"}, "retraction": {"zHop": 0.3}, "firstLayerHeight": 0.3, "filament": {"diameter": 2.85, "flow": 95}});
    assert_reads_back(&slice_all(&shapes, &plain));
    for flavour in ["marlin", "prusa", "klipper", "reprap", "makerbot"] {
        let given = json!({
            "cooling": {"fan": 0.4}, "acceleration": {"outerWall": 400, "travel": 3000}, "temperature": {"bed": 50},
            "gcode": {
                "flavour": flavour, "arcs": true, "prime": false,
                "pauses": [{"layer": 1}, {"layer": 3, "kind": "filamentChange"}],
                "start": "G28\nM104 S200\nM106 S99\nM82\nG92 E0\nG1 X5 Y5 Z0.3 F900\nG1 Y60 E5\nG1 X5.5 Y5 E10\nG1 Z5",
                "end": "G91\nG1 Z2\nG90\nG28 X",
            },
        });
        assert_reads_back(&slice_all(&shapes, &given));
    }
}

#[test]
fn every_printer_s_own_start_and_end_code_reads_back() {
    for printer in Machine::search("") {
        // The reader is not told the firmware's limits, so the slicer must not time with them.
        let motion = json!({"planner": "simple"});
        let given =
            json!({"machine": printer.machine, "gcode": {"thumbnails": []}, "motion": motion});
        let has_beads = !matches!(printer.process, Process::Resin | Process::Powder);
        if has_beads && printer.needs_file_from.is_none() {
            assert_reads_back(&slice_all(&[Shape::block(8.0, 8.0, 1.2)], &given));
        }
    }
}

#[test]
fn a_wipe_is_a_travel_that_pulls_filament_back() {
    let decoded =
        read("M83\nG1 X10 Z0.2\nG1 X20 E1\nG1 X19 E-0.7\nG1 E-0.3\nG1 X30\nG1 E1\nG1 X40 E1\n");
    let moves: Vec<_> =
        decoded.toolpath.moves().map(|(_, step)| (step.kind, step.filament)).collect();
    assert_eq!(moves[2..4], [(MoveKind::Travel, -0.7), (MoveKind::Retract, -0.3)]);
    assert_eq!(decoded.summary.totals.filament_mm, 2.0);
}

#[test]
fn every_spelling_of_a_move_means_the_same() {
    let lines = [
        "g1 x10.5 y-2 e1",
        "G1X10.5Y-2E1",
        "G01 X 10.5 Y -2 E 1",
        "N7 G1 X10.5 Y-2. E+1*83",
        "G1 (go) X10.5 Y-2 (there) E1 ; X99",
        "(first) G1\tX10.500\u{a0}Y-2 E1.0",
        "G21 G1 X10.5 Y-2 E1",
        "X10.5 Y-2 E1",
    ];
    for line in lines {
        for ending in ["\n", "\r\n", "\r"] {
            let gcode = ["M83", "G1 Z0.2", line, ""].join(ending);
            assert_eq!(
                (ends(&gcode), fed(&gcode), warnings(&gcode)),
                (vec![vec3(10.5, -2.0, 0.2)], vec![1.0], String::new()),
                "{line}"
            );
        }
    }
}

#[test]
fn a_line_means_the_same_far_from_the_end_of_the_file_and_in_lower_case() {
    let numbers = [
        "7",
        "-7.",
        ".5",
        "-.03456",
        "110.123",
        "12.12345678",
        "1.1234567891",
        "00000000012",
        "-",
        ".",
        "+3",
        "1e2",
    ];
    let forms = [
        "X# E1",
        "X1 Y# E.5;c",
        "X2 E#  ; c",
        "X# X3",
        "X#G1 Y4",
        "X# M107",
        "X4 Y5 F#*71",
        "X#,5",
    ];
    let lines = forms
        .iter()
        .flat_map(|form| numbers.map(|number| format!("G1 {}", form.replace('#', number))));
    for ending in ["\n", "\r\n", "\r"] {
        let gcode = format!("M83\n{}\n;{:200}", lines.clone().collect::<Vec<_>>().join(ending), "");
        let lower = gcode.to_lowercase();
        assert_eq!(read(&gcode).toolpath, read(&lower).toolpath);
        assert_eq!(warnings(&gcode).to_lowercase(), warnings(&lower));
    }
}

#[test]
fn any_encoding_is_read() {
    let text = "\u{feff}; 210 °C\nG1 X5 E2\n";
    let utf16 =
        |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    for bytes in [
        text.as_bytes().to_vec(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        b"; 210 \xB0C\nG1 X5 E2\n".to_vec(),
    ] {
        assert!(beadwork::is_gcode(&bytes));
        assert_eq!(try_decode(&bytes, json!({})).unwrap().summary.totals.filament_mm, 2.0);
    }
    assert!(
        !beadwork::is_gcode(Shape::block(1.0, 1.0, 1.0).ascii_stl().as_bytes())
            && !beadwork::is_gcode(b"g 1\nv 0 0 0\n")
    );
}

#[test]
fn arcs_have_the_length_of_their_circle() {
    let arc = |command: &str| format!("M83\nG1 X10 Y0 Z1\n{command} E3\n");
    let cases = [
        ("G3 X0 Y10 I-10", 5.0 * PI),
        ("G2 X0 Y10 I-10", 15.0 * PI),
        ("G3 X0 Y10 R10", 5.0 * PI),
        ("G3 X0 Y10 R-10", 15.0 * PI),
        ("G2 X-10 Y0 R9.995", 10.0 * PI),
        ("G2 I-10 J0", 20.0 * PI),
        ("G3 X10 Y0 I-10 Z21", (20.0 * PI).hypot(20.0)),
        ("G3 X0 Y10 I-10 P2", 45.0 * PI),
    ];
    for (command, expected) in cases {
        assert_within_percent(length(&arc(command)), expected, 0.05);
        assert_near(read(&arc(command)).summary.totals.filament_mm, 3.0, 1e-4);
    }
    for command in ["G3 X0 Y10 I-10", "G3 X0 Y10 R10"] {
        assert!(
            ends(&arc(command))
                .iter()
                .all(|at| (at.xy().length() - 10.0).abs() < 1e-4 && at.min_element() >= 0.0)
        );
    }
}

#[test]
fn positions_follow_units_modes_offsets_and_homing() {
    assert_eq!(
        ends("G20\nM83\nG1 X1 Y2 E1\nG21\nG1 X1 E1"),
        [vec3(25.4, 50.8, 0.0), vec3(1.0, 50.8, 0.0)]
    );
    assert_eq!(
        ends("G1 X5 Y5\nG91\nG1 X2 Z1 E1\nG1 X2 E1"),
        [vec3(7.0, 5.0, 1.0), vec3(9.0, 5.0, 1.0)]
    );
    assert_eq!(
        ends("M83\nG1 X50 Y5 Z3\nG92 X0 Z0\nG1 X10 Z1 E1\nG28 X\nG1 X10 E1"),
        [vec3(60.0, 5.0, 4.0), vec3(10.0, 5.0, 4.0)]
    );
    assert_eq!(fed("M82\nG1 X1 E5\nG92 E1\nG1 X2 E3"), [5.0, 2.0]);
}

#[test]
fn firmwares_differ_on_g91_and_a_bare_g92() {
    let under_g91 =
        |flavour: &str| fed(&format!("; gcode_flavor = {flavour}\nM82\nG91\nG1 X1 E1\nG1 X1 E3"));
    assert_eq!(
        [under_g91("marlin2"), under_g91("klipper"), under_g91("reprapfirmware")],
        [[1.0, 3.0], [1.0, 3.0], [1.0, 2.0]]
    );
    let bare_g92 =
        |flavour: &str| fed(&format!("; gcode_flavor = {flavour}\nM82\nG1 X1 E1\nG92\nG1 X5 E3"));
    assert_eq!([bare_g92("marlin2"), bare_g92("klipper")], [[1.0, 2.0], [1.0, 3.0]]);
}

#[test]
fn relative_extrusion_is_recognised_from_its_values() {
    let (relative, absolute) = (
        "G1 X9 E0.3\nG1 Y1 E0.03\nG1 X0 E0.3\nG1 Y2 E0.03\n",
        "G1 X9 E0.3\nG1 Y1 E0.33\nG1 X0 E0.63\nG1 Y2 E0.66\n",
    );
    let cases = [
        ("", relative, "never says so"),
        ("M83\nG90\n", relative, "G90 after M83"),
        ("", absolute, ""),
        ("M83\nG90\n", absolute, ""),
        ("START_PRINT\nM83\nG90\n", relative, ""),
    ];
    for (start, moves, warning) in cases {
        let gcode = format!(";\n{start}{moves}");
        assert_eq!(fed(&gcode), [0.3, 0.03, 0.3, 0.03]);
        assert!(
            warnings(&gcode).contains(warning) && warnings(&gcode).is_empty() == warning.is_empty(),
            "{gcode}"
        );
    }
}

#[test]
fn extruders_of_every_age_are_read() {
    // A millimetre of 2 mm filament is π mm³.
    assert_eq!(fed("M200 D2\nM83\nG1 X1 E3.14159\nM200 D0\nG1 X2 E2"), [1.0, 2.0]);
    assert_eq!(fed("G1 X1 A2\nG1 X2 A5\nG1 X3 B1"), [2.0, 3.0, 1.0]);
    assert_eq!(ends("G1 X1 Z0.3\nM101\nG1 X9\nM103\nG1 X20"), [vec3(9.0, 0.0, 0.3)]);
    assert_eq!(ends("M101\nG1 X9 E1\nG1 X20").len(), 1);

    let kinds: Vec<MoveKind> = read("M83\nG1 X1 E1\nG10\nG1 X5\nG11\nG10 P0 S200")
        .toolpath
        .moves()
        .map(|(_, step)| step.kind)
        .collect();
    assert_eq!(kinds, [MoveKind::Bead, MoveKind::Retract, MoveKind::Travel, MoveKind::Unretract]);
}

#[test]
fn each_tool_has_its_own_temperature() {
    let decoded =
        read("M83\nM104 T1 S240\nM109 S200\nM106 S127\nG1 X1 E1 F600\nT1\nT255\nM107\nG1 X2 E1");
    let states: Vec<_> = beads(&decoded)
        .iter()
        .map(|(_, bead)| (bead.tool, bead.temperature, bead.fan, bead.speed))
        .collect();
    assert_eq!(states, [(0, 200, 127, 10.0), (1, 240, 0, 10.0)]);
}

#[test]
fn a_warning_about_a_line_has_it_as_its_subject() {
    let decoded = read("G28\nG1 X1.2.3\nG1 X1 E3\nG1 X2 E2\nG1 X3 E1\n");
    let messages = &decoded.summary.totals.messages;
    let lines: Vec<_> = messages.iter().map(|message| (message.id, message.subject.line)).collect();
    let expected =
        [("gcode.malformed_line", Some(2)), ("gcode.undeclared_relative_extrusion", Some(3))];
    assert_eq!(lines, expected);
}

#[test]
fn macros_are_counted_and_malformed_lines_are_named() {
    let decoded = read(
        "M83\nEXCLUDE_OBJECT_START NAME=X1\nM117 G1 X99 E9\nM117 again\nG1 X1.2.3 E1\nG1 Y{depth} E1\nG1 X1,5 E1\nG2 X5 E1\nG1 X4 E1",
    );
    assert_eq!(
        beads(&decoded).iter().map(|(from, bead)| (from.xy(), bead.to.xy())).collect::<Vec<_>>(),
        [(vec2(0.0, 0.0), vec2(4.0, 0.0))]
    );
    assert_eq!((decoded.summary.skipped_commands, decoded.summary.skipped["M117"]), (3, 2));
    let warnings = &decoded.summary.totals.warnings;
    assert!(
        warnings.len() == 4
            && (5..).zip(warnings).all(|(line, warning)| warning.contains(&format!("line {line}"))),
        "{warnings:?}"
    );
}

#[test]
fn a_file_with_no_moves_is_refused() {
    let code = |bytes: &[u8]| try_decode(bytes, json!({})).unwrap_err().code;
    assert_eq!(
        [code(b""), code(b"; only talk\nM104 S200\n"), code(b"solid cube\nendsolid\n")],
        [ErrorCode::EmptyFile; 3]
    );
    assert_eq!(
        [code(&Shape::block(1.0, 1.0, 1.0).binary_stl()), code(&zip(&[("3D/3dmodel.model", "")]))],
        [ErrorCode::UnknownFormat; 2]
    );
}

#[test]
fn a_sliced_3mf_offers_its_plates() {
    let file = zip(&[
        ("Metadata/plate_3.gcode", "G1 X1 E3"),
        ("Metadata/plate_2.gcode", "G1 X1 E2"),
        ("Metadata/plate_2.gcode.md5", ""),
    ]);
    let plate = |settings: Value| {
        try_decode(&file, settings)
            .map(|decoded| (decoded.summary.totals.filament_mm, decoded.summary.plates))
    };
    assert_eq!(
        [plate(json!({})), plate(json!({"plate": 3}))],
        [Ok((2.0, vec![2, 3])), Ok((3.0, vec![2, 3]))]
    );
    assert!(plate(json!({"plate": 4})).unwrap_err().message.contains("[2, 3]"));
}

#[test]
fn binary_gcode_is_unpacked_and_checked() {
    let block = |compression: u8, encoding: u8, size: u8, data: &[u8]| {
        let sizes = if compression == 0 {
            vec![size, 0, 0, 0]
        } else {
            vec![size, 0, 0, 0, data.len() as u8, 0, 0, 0]
        };
        let block = [&[1, 0, compression, 0][..], &sizes, &[encoding, 0], data].concat();
        [&block[..], &crc32fast::hash(&block).to_le_bytes()].concat()
    };
    // Heatshrink with an 11-bit window: a semicolon, a copy of three from one back, and a line feed.
    let shrunk =
        u64::from_str_radix(&"1 00111011 0 00000000000 0010 1 00001010 000000".replace(' ', ""), 2)
            .unwrap()
            .to_be_bytes();
    // MeatPack with spaces left out: "G1", "X5", a whole Y and "2", "E3", and a line feed.
    let packed = [0xFF, 0xFF, 251, 0xFF, 0xFF, 247, 0x1D, 0x5E, 0x2F, b'Y', 0x3B, 0x0C];
    let mut file =
        [b"GCDE\x01\0\0\0\x01\0".to_vec(), block(2, 0, 5, &shrunk[3..]), block(0, 1, 12, &packed)]
            .concat();
    assert_eq!(&*try_decode(&file, json!({})).unwrap().text, b";;;;\nG1 X5 Y2 E3\n");

    assert_eq!(
        try_decode(&file[..file.len() - 5], json!({})).unwrap_err().code,
        ErrorCode::TruncatedFile
    );
    file[50] ^= 1;
    assert_eq!(try_decode(&file, json!({})).unwrap_err().code, ErrorCode::MalformedFile);
}

#[test]
fn any_jumble_of_commands_gives_finite_moves_or_an_error() {
    let line = "(G[0-3]|G9[0-2]|G2[08]|G1[0189]|M8[23]|M200|M10[13]|T1|;LAYER:1|;HEIGHT:0.[0-9])\
        ( [XYZEFIJRD]-?[0-9]{1,2}(\\.[0-9])?){0,4}";
    let accepted = run_cases(seeded(200), prop::collection::vec(line, 1..40), |lines| {
        let text = lines.join("\n");
        let Ok(decoded) = try_decode(text.as_bytes(), json!({})) else { return false };
        for (_, step) in decoded.toolpath.moves() {
            assert!(step.to.is_finite() && step.width.is_finite() && step.seconds.is_finite());
        }
        true
    });
    assert_accepted(&accepted, 40, "jumbles");
}
