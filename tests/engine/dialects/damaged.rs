//! Projects that are damaged, or made to use up time and memory.

use super::*;
use beadwork::ErrorCode;

#[test]
fn a_damaged_profile_or_list_costs_only_itself() {
    for (path, contents, words) in [
        (ORCA_PROFILE, r#"{"layer_height": "0."#, "were read without"),
        ("Metadata/layer_config_ranges.xml", r#"<objects><object id="1">"#, "cut off"),
        (
            "Metadata/layer_heights_profile.txt",
            "object_id=1|0;0.2;nan;0.1",
            "variable layer heights",
        ),
        ("Metadata/custom_gcode_per_layer.xml", r#"<layer top_z="high"/>"#, "top_z"),
    ] {
        let file =
            package(&tile(1), &item(1, [0.0; 3]), &[(ORCA_OBJECTS, "<a/>"), (path, contents)]);
        assert!(said(&scene(&file)).contains(words), "{}", said(&scene(&file)));
        assert_eq!(printed(&file, json!({})).beads().last().unwrap().layer, 10);
    }
}

#[test]
fn an_object_beyond_any_number_is_listed_and_the_rest_is_printed() {
    let build = item(1, [0.0; 3]) + &item(1, [1e308, 0.0, 0.0]);
    let file = package(&tile(1), &build, &[(ORCA_OBJECTS, "<config/>")]);
    assert!(said(&scene(&file)).contains("no possible place"));
    assert_within_percent(printed(&file, solid()).volume(), 200.0, 5.0);
}

#[test]
fn what_multiplies_is_refused_by_its_limit() {
    let settings = metadata(&[("perimeters", "3")]).repeat(1000);
    let many_settings = format!(r#"<object id="1">{settings}</object>"#);
    let modifier = metadata(&[("volume_type", "ParameterModifier")]);
    let runs = format!(r#"<volume firstid="0" lastid="15">{modifier}</volume>"#).repeat(1001);
    let many_runs = format!(r#"<object id="1">{runs}</object>"#);
    for (copies, config, words) in [
        (600, many_settings, "every copy counted"),
        (1, many_runs, "1000 modifiers"),
        (1, "<plate/>".repeat(1001), "1000 plates"),
        (65_536, "<config/>".to_owned(), "65535 parts"),
    ] {
        let build = r#"<item objectid="1"/>"#.repeat(copies);
        let error = Project::read(&package(&tile(1), &build, &[(PRUSA_OBJECTS, &config)]), "a");
        let error = error.unwrap_err();
        assert!(error.code == ErrorCode::LimitExceeded && error.message.contains(words), "{error}");
    }
}

#[test]
fn formulas_that_never_end_give_no_value() {
    let values = format!(
        "[values]\nlayer_height = =layer_height + layer_height + layer_height\n\
         wall_line_count = ={}2\n",
        "(-not ".repeat(100_000)
    );
    let stack = [("Cura/a.global.cfg", "[containers]\n0 = b"), ("Cura/b.inst.cfg", &values)];
    assert!(scene(&package(&tile(1), &item(1, [0.0; 3]), &stack)).settings.is_empty());
}
