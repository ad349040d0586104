//! The fan curve, the fan over air, and the auxiliary and exhaust fans.
//! Speeds are read back from the G-code, of shapes whose layers take a known time.

use crate::common::*;

/// In percent, for the first bead of a layer that is counted from 1.
fn fan(printed: &Printed, layer: usize) -> f64 {
    (printed.layer(layer)[0].fan / 2.55).round()
}

/// One wall round a square, so that a layer takes its girth over the speed.
fn tube(seconds: f64, mut settings: Value) -> Printed {
    let plain = json!({
        "walls": {"count": 1}, "skin": {"top": 0, "bottom": 0}, "infill": {"density": 0},
        "speed": {"outerWall": 4.0 * 19.55 / seconds}, "lineWidth": 0.45,
    });
    beadwork::settings::merge(&mut settings, &plain);
    print(&Shape::block(20.0, 20.0, 1.6), settings)
}

const CURVE: &str = "min_fan_speed = 20\nmax_fan_speed = 80\nslowdown_below_layer_time = 10
fan_below_layer_time = 30\ndisable_fan_first_layers = 2\n";

#[test]
fn a_profiles_fan_falls_from_its_greatest_to_its_least_as_layers_take_longer() {
    let at = |seconds: f64, more: &str| {
        fan(&tube(seconds, from_profiles(&[&format!("{CURVE}{more}")], json!({}))), 6)
    };
    assert_eq!([at(5.0, ""), at(40.0, "")], [80.0, 20.0]);
    assert_near(at(20.0, ""), 50.0, 1.5);
    assert_eq!([at(5.0, "fan_always_on = 0"), at(40.0, "fan_always_on = 0")], [80.0, 0.0]);
    assert_eq!(at(5.0, "cooling = 0\nfan_always_on = 1"), 20.0);
    assert_eq!(at(5.0, "cooling = 0\nfan_always_on = 0"), 0.0);
    assert_near(at(20.0, "slow_down_for_layer_cooling = 0"), 50.0, 1.5);
}

#[test]
fn the_fan_rises_in_even_steps_to_its_full_layer() {
    let profile = format!("{CURVE}full_fan_speed_layer = 6");
    let printed = tube(5.0, from_profiles(&[&profile], json!({})));
    let fans: Vec<f64> = (1..=7).map(|layer| fan(&printed, layer)).collect();
    assert_eq!(fans, [0.0, 0.0, 20.0, 40.0, 60.0, 80.0, 80.0]);
}

#[test]
fn one_stated_speed_goes_over_a_materials_curve_for_the_job_and_in_a_range() {
    let mut petg = json!({"material": "PETG", "cooling": {"minLayerTime": 8}});
    assert_eq!(fan(&tube(5.0, petg.clone()), 6), 70.0);
    assert_eq!(fan(&tube(5.0, json!({"material": "PETG", "cooling": {"fan": 0}})), 6), 0.0);
    petg["ranges"] = json!([
        {"from": 0.8, "to": 1.0, "cooling": {"fan": 10}},
        {"from": 1.0, "to": 1.2, "cooling": {"maxFan": 90}},
    ]);
    let printed = tube(5.0, petg);
    assert_eq!([4, 5, 6, 7].map(|layer| fan(&printed, layer)), [70.0, 10.0, 90.0, 70.0]);
}

#[test]
fn a_bridge_keeps_to_its_filaments_limit() {
    let post = |x: f32| Shape::block(2.0, 4.0, 1.2).moved(x, 0.0, 0.0);
    let gate = post(-5.0).and(post(5.0)).and(Shape::block(12.0, 4.0, 0.4).moved(0.0, 0.0, 1.2));
    let greatest = |settings: Value| {
        let printed = print(&gate, settings);
        assert!(!printed.role("Bridge infill").is_empty());
        (printed.beads().map(|bead| bead.fan).fold(0.0, f64::max) / 2.55).round()
    };
    for material in ["ABS", "ASA", "PA", "PC"] {
        assert_eq!(greatest(json!({"material": material})), 30.0, "{material}");
    }
    let profile = "filament_type = ABS\nmax_fan_speed = 10\nbridge_fan_speed = 45\n";
    assert_eq!(greatest(from_profiles(&[profile], json!({}))), 45.0);
    let without = format!("{profile}enable_overhang_bridge_fan = 0");
    assert_eq!(greatest(from_profiles(&[&without], json!({}))), 10.0);
}

#[test]
fn a_wall_gets_the_overhangs_fan_from_the_profiles_threshold_on() {
    // Each layer steps out by 0.3 mm, which is two thirds of a bead.
    let funnel = Shape::stack(&[[6.0, 6.0, 0.0], [9.6, 9.6, 1.2]]);
    let outer_fan = |threshold: &str| {
        let profile =
            format!("{CURVE}bridge_fan_speed = 100\noverhang_fan_threshold = {threshold}");
        let printed = print(&funnel, from_profiles(&[&profile], json!({})));
        let walls = printed.role("External perimeter");
        let longest = walls.iter().find(|bead| bead.layer == 5 && bead.length() > 3.0).unwrap();
        (longest.fan / 2.55).round()
    };
    assert_eq!([outer_fan("50%"), outer_fan("95%")], [100.0, 80.0]);
}

#[test]
fn the_auxiliary_and_the_exhaust_fan_run_only_on_a_printer_that_has_them() {
    let filament = r#"{"type": "filament", "additional_cooling_fan_speed": ["60"],
        "close_fan_the_first_x_layers": ["2"], "activate_air_filtration": ["1"],
        "during_print_exhaust_fan_speed": ["40"], "complete_print_exhaust_fan_speed": ["100"]}"#;
    let printed = |has: &str, changes: Value| {
        let printer = json!({"type": "machine", "machine_start_gcode": "G28", "auxiliary_fan": has,
            "support_air_filtration": has});
        tube(5.0, from_profiles(&[&printer.to_string(), filament], changes))
    };
    assert_eq!(printed("0", json!({})).lines_starting(&["M106 P"]), [""; 0]);
    let ranges = json!({"ranges": [{"from": 1.4, "cooling": {"auxiliaryFan": 20}}]});
    let with = printed("1", ranges);
    let mut lines = with.lines_starting(&["M106 P", ";Z:0.2", ";Z:0.6", ";Z:1.6"]);
    lines.dedup();
    let expected =
        "M106 P3 S102|;Z:0.2|;Z:0.6|M106 P2 S153|;Z:1.6|M106 P2 S51|M106 P2 S0|M106 P3 S255";
    assert_eq!(lines.join("|"), expected);
}
