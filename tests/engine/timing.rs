//! The time estimate with a firmware's own planner, against times that were worked out by hand.
//!
//! A move of length s at speed v and acceleration a takes s / v, and (v − u)² / (2 a v) more for
//! each end at which its speed is only u. So from rest to rest it takes s / v + v / a.

use crate::common::*;
use beadwork::profile;
use beadwork::settings::merge;

/// 100 mm along X, and then 100 mm along Y, at 100 mm/s.
const RIGHT_ANGLE: &str = "G1 X100 F6000\nG1 Y100";

/// The time of some lines on a printer whose acceleration is 1,000 mm/s², unless `limits` say more.
fn seconds(planner: &str, limits: Value, lines: &str) -> f64 {
    let mut motion = json!({"planner": planner, "acceleration": 1000});
    merge(&mut motion, &limits);
    let gcode = format!("M83\n{lines}\n");
    try_decode(gcode.as_bytes(), json!({"motion": motion})).unwrap().summary.totals.seconds
}

#[track_caller]
fn assert_takes(planner: &str, limits: Value, lines: &str, expected: f64) {
    let actual = seconds(planner, limits, lines);
    assert!(
        (actual / expected - 1.0).abs() < 1e-4,
        "{planner} takes {actual} s and not {expected} s for\n{lines}"
    );
}

/// The time of two moves of 100 mm at 100 mm/s and 1,000 mm/s², from rest to rest.
fn two_moves_joined_at(speed: f64) -> f64 {
    2.1 + 2.0 * (100.0 - speed).powi(2) / 200_000.0
}

#[test]
fn a_lone_move_is_a_trapezoid_however_finely_it_is_cut() {
    let pieces: String =
        (1..=10_000).map(|step| format!("G1 X{:.2} F6000\n", f64::from(step) / 100.0)).collect();
    for planner in ["klipper", "marlin", "reprap"] {
        assert_takes(planner, json!({}), "G1 X100 F6000", 1.1);
        assert_takes(planner, json!({}), &pieces, 1.1);
    }
}

#[test]
fn klipper_takes_a_right_angle_at_its_corner_speed() {
    assert_takes("klipper", json!({}), RIGHT_ANGLE, two_moves_joined_at(5.0));
    assert_takes("klipper", json!({"cornerSpeed": 20}), RIGHT_ANGLE, two_moves_joined_at(20.0));
    assert_takes("klipper", json!({}), "G1 X100 F6000\nG1 X0", two_moves_joined_at(0.0));
}

#[test]
fn klipper_cruises_for_its_ratio_of_a_short_move() {
    // Of 2 mm, 1 mm is for both ramps, so v² = 2 a × 0.5 mm.
    let top = 1000f64.sqrt();
    assert_takes("klipper", json!({}), "G1 X2 F6000", 2.0 / top + top / 1000.0);
    assert_takes(
        "klipper",
        json!({}),
        "G1 X0.3 F6000\nG1 X0.6\nG1 X1.8\nG1 X2",
        2.0 / top + top / 1000.0,
    );
    assert_takes(
        "klipper",
        json!({"cruiseRatio": 0}),
        "G1 X2 F6000",
        2.0 * (2.0f64 / 1000.0).sqrt(),
    );
}

#[test]
fn klipper_limits_the_nozzle_z_and_the_extruder_alone() {
    assert_takes("klipper", json!({"speed": 50}), "G1 X100 F6000", 2.05);
    let z = json!({"z": {"speed": 10, "acceleration": 100}});
    assert_takes("klipper", z.clone(), "G1 Z10 F6000", 1.1);
    // On a slope, Z still takes just as long.
    assert_takes("klipper", z, "G1 X30 Z10 F6000", 1.1);
    let e = json!({"e": {"speed": 25, "acceleration": 500}});
    assert_takes("klipper", e.clone(), "G1 E-5 F6000", 0.25);
    assert_takes("klipper", e.clone(), "G1 X10 E-5 F6000", 0.25);
    assert_takes("klipper", e, "G1 X100 E50 F6000", 1.1);
}

#[test]
fn klipper_slows_where_the_flow_jumps() {
    // The extruder's speed jumps by a twentieth of the nozzle's.
    let lines = "G1 X100 F6000\nG1 X200 E5";
    assert_takes("klipper", json!({}), lines, two_moves_joined_at(20.0));
    assert_takes("klipper", json!({"extruderCornerSpeed": 2}), lines, two_moves_joined_at(40.0));
}

#[test]
fn klipper_cuts_arcs_by_its_resolution() {
    let square =
        seconds("klipper", json!({}), "G1 X10 Y10 F6000\nG1 X20 Y0\nG1 X10 Y-10\nG1 X0 Y0");
    assert_takes("klipper", json!({"arcSegment": 15}), "G2 X0 Y0 I10 J0 F6000", square);
    let chord = seconds("klipper", json!({}), "G1 X10 Y10 F6000");
    assert_takes("klipper", json!({"arcSegment": 15}), "G2 X10 Y10 I10 J0 F6000", chord);
}

#[test]
fn a_finely_cut_circle_is_taken_at_the_speed_that_its_radius_allows() {
    // v² = a r gives 100 mm/s. Klipper's corner speed is high enough to be out of the way.
    let circles = |count: usize| "G3 X0 Y0 I10 J0 F60000\n".repeat(count);
    for (planner, limits) in
        [("klipper", json!({"cornerSpeed": 50, "arcSegment": 0.1})), ("marlin", json!({}))]
    {
        let one_more =
            seconds(planner, limits.clone(), &circles(3)) - seconds(planner, limits, &circles(2));
        assert_within_percent(one_more, std::f64::consts::TAU * 10.0 / 100.0, 2.5);
    }
}

#[test]
fn klipper_follows_its_own_commands_and_no_others() {
    let after = |command: &str, expected: f64| {
        assert_takes("klipper", json!({}), &format!("{command}\nG1 X100 F6000"), expected);
    };
    after("SET_VELOCITY_LIMIT ACCEL=2000 VELOCITY=50", 2.025);
    after("set_velocity_limit accel=500 ; ACCEL=9", 1.2);
    after("SET_VELOCITY_LIMIT ACCEL=0 VELOCITY=-1", 1.1);
    after("M204 S500", 1.2);
    after("M204 P2000 T500", 1.2);
    after("M204 P500", 1.1);
    after("M201 X10\nM203 X10", 1.1);
    after("M220 S50", 2.05);
    after("G4 P1500", 2.6);
    after("G4 S3", 1.1);
    let corner = format!("SET_VELOCITY_LIMIT SQUARE_CORNER_VELOCITY=20\n{RIGHT_ANGLE}");
    assert_takes("klipper", json!({}), &corner, two_moves_joined_at(20.0));
    for no_cruise in ["MINIMUM_CRUISE_RATIO=0", "ACCEL_TO_DECEL=1000"] {
        let lines = format!("SET_VELOCITY_LIMIT {no_cruise}\nG1 X2.5 F6000");
        assert_takes("klipper", json!({}), &lines, 0.1);
    }
}

#[test]
fn waiting_for_the_machine_is_a_stop() {
    for command in ["M400", "G4", "M109 S200", "PAUSE"] {
        assert_takes("klipper", json!({}), &format!("G1 X100 F6000\n{command}\nG1 X200"), 2.2);
    }
    assert_takes("klipper", json!({}), "G1 X100 F6000\nM106 S255\nG92 E0\nG1 X200", 2.1);
    assert_takes("marlin", json!({}), "G1 X100 F6000\nG4 S2", 3.1);
}

#[test]
fn a_firmware_retraction_takes_its_time_once() {
    let limits = json!({"retractLength": 5, "retractSpeed": 25, "e": {"acceleration": 500}});
    assert_takes("klipper", limits.clone(), "G10\nG10\nG1 X100 F6000\nG11", 1.6);
    assert_takes("klipper", limits, "SET_RETRACTION RETRACT_LENGTH=10\nG10\nG1 X100 F6000", 1.55);
    assert_takes("reprap", json!({}), "M201 E500\nM207 S5 F1500\nG10\nG1 X100 F6000", 1.35);
}

#[test]
fn each_axis_keeps_to_its_own_limits() {
    // Along a 3-4-5 diagonal, the path is 5/3 as fast as X and 5/4 as fast as Y.
    for planner in ["marlin", "reprap"] {
        let diagonal = "G1 X60 Y80 E10 F6000";
        assert_takes(planner, json!({"x": {"speed": 30}}), diagonal, 2.05);
        assert_takes(planner, json!({"y": {"speed": 40}}), diagonal, 2.05);
        assert_takes(planner, json!({"e": {"speed": 5}}), diagonal, 2.05);
        assert_takes(planner, json!({"x": {"acceleration": 300}}), diagonal, 1.2);
        assert_takes(planner, json!({"y": {"acceleration": 400}}), diagonal, 1.2);
        assert_takes(planner, json!({}), &format!("M201 Y400\n{diagonal}"), 1.2);
        assert_takes(planner, json!({}), &format!("M204 P500 T2000\n{diagonal}"), 1.2);
        assert_takes(planner, json!({}), "M204 P500 T2000\nG1 X100 F6000", 1.05);
    }
    assert_takes("marlin", json!({}), "M203 X50\nG1 X100 F6000", 2.05);
    assert_takes("reprap", json!({}), "M203 X3000\nG1 X100 F6000", 2.05);
    assert_takes("marlin", json!({"retractAcceleration": 500}), "G1 E-5 F1500", 0.25);
    assert_takes("marlin", json!({}), "M204 R250\nG1 E-5 F1500", 0.3);
}

#[test]
fn marlin_takes_a_corner_by_its_junction_deviation() {
    // At a right angle, v² = a δ (1 + √2).
    let expected = two_moves_joined_at((1000.0 * 0.1 * (1.0 + 2f64.sqrt())).sqrt());
    assert_takes("marlin", json!({"junctionDeviation": 0.1}), RIGHT_ANGLE, expected);
    assert_takes("marlin", json!({}), &format!("M205 J0.1 X50 Y50\n{RIGHT_ANGLE}"), expected);
}

#[test]
fn marlin_with_jerk_jumps_from_rest_and_at_corners() {
    // It starts at 20 mm/s and not from rest, which saves (100² − 80²) / 200,000 s.
    let expected = two_moves_joined_at(15.0) - 0.018;
    assert_takes(
        "marlin-jerk",
        json!({"x": {"jerk": 20}, "y": {"jerk": 15}}),
        RIGHT_ANGLE,
        expected,
    );
    assert_takes("marlin-jerk", json!({}), &format!("M205 X20 Y15\n{RIGHT_ANGLE}"), expected);
    let back = "M205 X20\nG1 X100 F6000\nG1 X0";
    assert_takes("marlin-jerk", json!({}), back, two_moves_joined_at(20.0) - 0.018);
}

#[test]
fn reprap_jumps_only_between_moves_of_one_kind_unless_told_to() {
    let jerk = json!({"x": {"jerk": 20}, "y": {"jerk": 15}, "e": {"jerk": 2}});
    assert_takes("reprap", jerk.clone(), RIGHT_ANGLE, two_moves_joined_at(15.0));
    assert_takes(
        "reprap",
        json!({}),
        &format!("M566 X1200 Y600\n{RIGHT_ANGLE}"),
        two_moves_joined_at(10.0),
    );
    assert_takes("reprap", jerk.clone(), "G1 X100 F6000\nG1 X0", two_moves_joined_at(10.0));
    let travel_and_bead = "G1 X100 F6000\nG1 X200 E5";
    assert_takes("reprap", jerk.clone(), travel_and_bead, two_moves_joined_at(0.0));
    assert_takes("reprap", jerk, &format!("M566 P1\n{travel_and_bead}"), two_moves_joined_at(40.0));
    let everywhere = json!({"jerkEverywhere": true, "e": {"jerk": 3}});
    assert_takes("reprap", everywhere, travel_and_bead, two_moves_joined_at(60.0));
}

#[test]
fn commands_that_the_planner_follows_are_not_listed_as_skipped() {
    let skipped = |planner: &str| {
        let decoded =
            try_decode(b"M201 X500\nG4 P1\nG1 X9\n", json!({"motion": {"planner": planner}}))
                .unwrap();
        decoded.summary.skipped.into_keys().collect::<Vec<_>>()
    };
    assert_eq!(skipped("simple"), ["G4", "M201"]);
    assert_eq!(skipped("klipper"), ["M201"]);
    assert!(skipped("marlin").is_empty());
}

/// A round tower, which has arcs and retractions.
fn tower() -> Vec<u8> {
    Shape::star(&[8.0; 60], 1.6).and(Shape::block(4.0, 4.0, 1.0).moved(20.0, 0.0, 0.0)).binary_stl()
}

#[test]
fn slicing_states_the_time_that_reading_its_file_gives() {
    let flavours = [
        ("klipper", "klipper"),
        ("marlin", "marlin"),
        ("marlin-jerk", "prusa"),
        ("reprap", "reprap"),
    ];
    for (planner, flavour) in flavours {
        let motion =
            json!({"planner": planner, "acceleration": 900, "z": {"speed": 3, "acceleration": 50}});
        let gcode = json!({
            "flavour": flavour, "arcs": true, "pauses": [{"layer": 3}],
            "start": "G28\nG4 P7000\nM220 S80",
        });
        let settings =
            json!({"motion": motion, "gcode": gcode, "acceleration": {"outerWall": 300}});
        let print = try_slice(&tower(), settings).unwrap();
        let read =
            try_decode(&print.file, json!({"motion": motion})).unwrap().summary.totals.seconds;
        assert_within_percent(print.summary.seconds, read, 0.01);
        let text = String::from_utf8_lossy(&print.file);
        assert!(text.contains("\nG3 ") || text.contains("\nG2 "));
        assert!(text.contains(&format!(";TIME:{}\n", print.summary.seconds.round())), "{planner}");
        let simple = try_decode(&print.file, json!({})).unwrap().summary.totals.seconds;
        assert!(read > simple + 7.0, "{planner}");
    }
}

#[test]
fn a_file_never_raises_klippers_acceleration_and_leaves_it_as_it_was() {
    let settings = json!({
        "machine": "voron-0.1",
        "motion": {"planner": "klipper", "acceleration": 2000},
        "acceleration": {"outerWall": 800, "travel": 9000},
        "printer": {"acceleration": 1500},
        "gcode": {"pauses": [{"layer": 3}]},
    });
    let print = try_slice(&tower(), settings).unwrap();
    let text = String::from_utf8_lossy(&print.file);
    let asked: Vec<u32> = text
        .lines()
        .filter_map(|line| line.strip_prefix("SET_VELOCITY_LIMIT ACCEL=")?.parse().ok())
        .collect();
    assert_eq!(asked.iter().min(), Some(&800));
    assert_eq!(asked.iter().max(), Some(&2000));
    assert_eq!(asked.last(), Some(&2000));
    assert!(
        print.summary.messages.iter().any(|message| message.id == "toolpath.acceleration_lowered")
    );
}

const MARLIN_PROFILE: &str = "gcode_flavor = marlin2
machine_max_acceleration_x = 900,400
machine_max_acceleration_y = 800,400
machine_max_acceleration_z = 100,100
machine_max_acceleration_extruding = 700,400
machine_max_acceleration_retracting = 1200,1200
machine_max_feedrate_x = 200,100
machine_max_feedrate_e = 60,60
machine_max_jerk_x = 8,8
machine_max_jerk_z = 0.4,0.4
";

/// The settings of that profile, with more lines.
fn imported(more: &str) -> Value {
    let profile = format!("{MARLIN_PROFILE}{more}\n");
    profile::import(&[(profile.as_bytes(), "printer.ini")], &[]).unwrap().settings
}

#[test]
fn a_profiles_limits_fill_the_settings() {
    let expected = json!({
        "planner": "marlin-jerk", "acceleration": 700, "retractAcceleration": 1200, "send": false,
        "x": {"speed": 200, "acceleration": 900, "jerk": 8},
        "y": {"acceleration": 800},
        "z": {"acceleration": 100, "jerk": 0.4},
        "e": {"speed": 60},
    });
    assert_eq!(imported("")["motion"], expected);
    assert_eq!(
        imported("machine_max_junction_deviation = 0.08,0.08")["motion"]["planner"],
        "marlin"
    );
    assert_eq!(imported("machine_limits_usage = ignore").get("motion"), None);
    // What a profile says of Klipper's acceleration is not what its owner has set.
    let klipper = json!({
        "planner": "klipper", "speed": 200, "cornerSpeed": 8,
        "z": {"acceleration": 100}, "e": {"speed": 60},
    });
    assert_eq!(imported("gcode_flavor = klipper")["motion"], klipper);
}

#[test]
fn limits_are_sent_if_the_profile_says_so_in_the_firmwares_own_units() {
    let sent = |more: &str| {
        let file = String::from_utf8(try_slice(&tower(), imported(more)).unwrap().file).unwrap();
        let sets_limit = |line: &&str| {
            ["M201", "M203", "M204 R", "M205", "M566"].iter().any(|it| line.starts_with(it))
        };
        file.lines().filter(sets_limit).collect::<Vec<_>>().join("\n")
    };
    assert_eq!(sent("machine_limits_usage = time_estimate_only"), "");
    let emit = "machine_limits_usage = emit_to_gcode";
    assert_eq!(sent(emit), "M201 X900 Y800 Z100\nM203 X200 E60\nM205 X8 Z0.4\nM204 R1200");
    let reprap = format!("{emit}\ngcode_flavor = reprapfirmware");
    assert_eq!(sent(&reprap), "M201 X900 Y800 Z100\nM203 X12000 E3600\nM566 X480 Z24");
    assert_eq!(sent(&format!("{emit}\ngcode_flavor = klipper")), "");
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn real_files_take_the_time_that_klipper_took() {
    let table = String::from_utf8(corpus("timing/expected.tsv")).unwrap();
    assert!(table.lines().count() > 1);
    for row in table.lines().skip(1) {
        let [file, config, expected] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let import =
            profile::import(&[(&corpus(&format!("timing/{config}")), config)], &[]).unwrap();
        let gcode = corpus(&format!("timing/{file}"));
        let decoded = try_decode(&gcode, json!({"motion": import.settings["motion"]})).unwrap();
        assert_within_percent(decoded.summary.totals.seconds, expected.parse().unwrap(), 0.5);
    }
}
