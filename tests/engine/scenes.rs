//! Objects made of several volumes: what each kind does to the print, on each kind of machine.

use crate::common::*;
use beadwork::message::Failure;
use beadwork::settings::{Resolve, Settings, merge};
use beadwork::{
    Cache, ErrorCode, Keys, Model, Object, Plate, Print, Progress, Scene, Volume, VolumeKind,
};
use proptest::prelude::*;

fn keys(value: Value) -> Keys {
    value.as_object().unwrap().clone()
}

pub fn volume(shape: Shape, kind: VolumeKind, settings: Value) -> Volume {
    let mut volume = Volume::new(Model::read(&shape.binary_stl(), "volume").unwrap(), kind);
    volume.settings = keys(settings);
    volume
}

/// An object of one solid, and more volumes.
pub fn plate(solid: Shape, more: impl IntoIterator<Item = Volume>) -> Plate {
    let mut object = Object::new(Model::read(&solid.binary_stl(), "object").unwrap());
    object.volumes.extend(more);
    Plate::new(vec![object])
}

pub fn try_slice_with(plate: &Plate, given: Value, cache: &Cache) -> Result<Print, Failure> {
    let mut all = json!({"adhesion": {"style": "none"}, "cooling": {"minLayerTime": 0}});
    merge(&mut all, &given);
    beadwork::slice_plate(plate, &Settings::resolve(&all).unwrap(), cache, Progress::SILENT)
}

pub fn slice(plate: &Plate, given: Value) -> Print {
    try_slice_with(plate, given, &Cache::default()).unwrap()
}

/// A 20 mm square roof on a 6 mm leg.
pub fn mushroom() -> Shape {
    Shape::stack(&[[6.0, 6.0, 0.0], [6.0, 6.0, 5.0], [20.0, 20.0, 5.0], [20.0, 20.0, 7.0]])
}

/// The middle of the default bed, where a lone object stands.
pub fn centre() -> f64 {
    Settings::default().printer.width / 2.0
}

#[test]
fn a_file_read_as_a_scene_slices_as_it_does_as_a_part() {
    let stl = mushroom().binary_stl();
    let scene = Scene::read(&stl, "part").unwrap();
    let [plate] = &scene.plates[..] else { panic!("{} plates", scene.plates.len()) };
    assert!(slice(plate, json!({})).file == try_slice(&stl, json!({})).unwrap().file);
}

#[test]
fn a_project_read_as_a_scene_keeps_each_objects_settings() {
    let mut project =
        beadwork::build::Project::read(&Shape::block(10.0, 10.0, 2.0).binary_stl(), "a").unwrap();
    project.repeat(2);
    project.set(&json!({"layerHeight": 0.25, "parts": [{}, {"walls": {"count": 5}}]})).unwrap();
    let file = project.write().unwrap();

    let scene = Scene::read(&file, "two.3mf").unwrap();
    assert_eq!(scene.settings, keys(json!({"layerHeight": 0.25})));
    assert_eq!(scene.plates[0].objects[1].settings["walls"], json!({"count": 5}));
    let job = Settings::resolve(&scene.settings.clone().into()).unwrap();
    let of_scene =
        beadwork::slice_plate(&scene.plates[0], &job, &Cache::default(), Progress::SILENT).unwrap();
    let reopened = beadwork::build::Project::read(&file, "two.3mf").unwrap();
    let of_parts =
        beadwork::slice(&reopened.parts(), &reopened.settings().unwrap(), Progress::SILENT)
            .unwrap();
    assert!(of_scene.file == of_parts.file);
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn solids_are_united_and_negatives_cut_out(overlap in 0.0f32..8.0, hole in 3.0f32..8.0) {
        let second = Shape::block(16.0, 16.0, 4.0).moved(16.0 - overlap, 0.0, 0.0);
        let drill = Shape::block(hole, hole, 30.0).moved(0.0, 0.0, -10.0);
        let more = [volume(second, VolumeKind::Solid, json!({})), volume(drill, VolumeKind::Negative, json!({}))];
        let plate = plate(Shape::block(16.0, 16.0, 4.0), more);
        let expected = f64::from(((32.0 - overlap) * 16.0 - hole * hole) * 4.0);

        let printed = Printed::of(slice(&plate, solid()));
        assert_within_percent(printed.volume(), expected, 3.0);
        // One wall round the outside and one round the hole, and none where the solids meet.
        let layer = printed.layer(8);
        let outer_walls = layer.iter().filter(|bead| bead.role == "External perimeter");
        let perimeter = f64::from(2.0 * (48.0 - overlap) + 4.0 * hole);
        assert_near(outer_walls.map(|bead| bead.length()).sum(), perimeter, 1.0);

        let resin = slice(&plate, json!({"machine": "prusa-sl1", "support": {"style": "none"}}));
        assert_within_percent(1000.0 * resin.summary.resin_ml.unwrap(), expected, 3.0);
    }
}

#[test]
fn a_modifier_gives_its_settings_to_what_is_solid_inside_it_and_adds_nothing() {
    // It covers the right half, and reaches far beyond the object.
    let dense = json!({"infill": {"density": 100}, "speed": {"print": 25}});
    let modifier =
        volume(Shape::block(60.0, 60.0, 60.0).moved(30.0, 0.0, -20.0), VolumeKind::Modifier, dense);
    let plate = plate(Shape::block(30.0, 20.0, 6.0), [modifier]);
    let printed = Printed::of(slice(&plate, json!({"infill": {"density": 0}})));

    let layer = printed.layer(15);
    assert_near(printed::extent(&layer).x, 30.0, 0.5);
    let right: Vec<_> = layer.iter().filter(|bead| bead.to.x > centre()).collect();
    assert_within_percent(right.iter().map(|bead| bead.volume()).sum(), 15.0 * 20.0 * 0.2, 3.0);
    let infill = printed.role("Internal infill");
    assert!(infill.len() > 100);
    assert!(infill.iter().all(|bead| bead.to.x > centre() && (bead.speed - 25.0).abs() < 0.1));
}

#[test]
fn a_modifier_ends_no_region_in_a_top_skin() {
    let upper_half = Shape::block(60.0, 60.0, 20.0).moved(0.0, 0.0, 4.0);
    let modifier = volume(upper_half, VolumeKind::Modifier, json!({"walls": {"count": 4}}));
    let printed = Printed::of(slice(&plate(Shape::block(20.0, 20.0, 8.0), [modifier]), json!({})));
    assert!(printed.summary.warnings.is_empty(), "{:?}", printed.summary.warnings);
    let tops = printed.role("Top solid infill");
    assert!(!tops.is_empty() && tops.iter().all(|bead| bead.to.z > 7.9));
    let inner_walls = |layer: usize| -> f64 {
        printed
            .layer(layer)
            .iter()
            .filter(|bead| bead.role == "Perimeter")
            .map(|bead| bead.length())
            .sum()
    };
    assert_near(inner_walls(30) / inner_walls(10), 3.0, 0.2);
}

#[test]
fn blockers_and_enforcers_decide_where_support_stands() {
    let right_half = || Shape::block(20.0, 40.0, 20.0).moved(10.0, 0.0, 0.0);
    let sides = |plate: &Plate, is_automatic: bool| {
        let given = json!({"support": {"style": "block", "automatic": is_automatic}});
        let printed = Printed::of(slice(plate, given));
        let support = printed.role("Support material");
        let has = |side: f64| support.iter().any(|bead| (bead.to.x - centre()) * side > 4.0);
        (has(-1.0), has(1.0))
    };
    assert_eq!(sides(&plate(mushroom(), []), true), (true, true));
    let blocker = volume(right_half(), VolumeKind::SupportBlocker, json!({}));
    assert_eq!(sides(&plate(mushroom(), [blocker]), true), (true, false));
    let enforcer = volume(right_half(), VolumeKind::SupportEnforcer, json!({}));
    assert_eq!(sides(&plate(mushroom(), [enforcer]), false), (false, true));
}

#[test]
fn settings_go_over_one_another_from_job_to_height_range() {
    let mut plate = plate(Shape::block(20.0, 20.0, 4.0), []);
    let speed_at = |plate: &Plate, job: Value| {
        let printed = Printed::of(slice(plate, job));
        printed.layer(10).iter().find(|bead| bead.role == "Perimeter").unwrap().speed.round()
    };
    let speed = |value: u32| json!({"speed": {"print": value}});
    assert_eq!(speed_at(&plate, speed(21)), 21.0);
    plate.settings = keys(speed(22));
    assert_eq!(speed_at(&plate, speed(21)), 22.0);
    plate.objects[0].settings = keys(speed(23));
    assert_eq!(speed_at(&plate, speed(21)), 23.0);
    plate.objects[0].volumes[0].settings = keys(speed(24));
    assert_eq!(speed_at(&plate, speed(21)), 24.0);
    assert_eq!(speed_at(&plate, json!({"ranges": [speed(25)]})), 25.0);
}

#[test]
fn a_cache_does_not_hide_a_changed_volume() {
    let cache = Cache::default();
    for (x, density) in [(0.0, 40), (5.0, 40), (5.0, 80), (0.0, 40)] {
        let shape = || Shape::block(8.0, 8.0, 10.0).moved(x, 0.0, 0.0);
        let modifier =
            volume(shape(), VolumeKind::Modifier, json!({"infill": {"density": density}}));
        let hole = volume(shape().moved(-7.0, 0.0, 2.0), VolumeKind::Negative, json!({}));
        let plate = plate(Shape::block(30.0, 20.0, 4.0), [modifier, hole]);
        assert!(
            try_slice_with(&plate, json!({}), &cache).unwrap().file
                == slice(&plate, json!({})).file
        );
    }
}

#[test]
fn what_a_volume_cannot_have_is_refused_by_name() {
    let block = || Shape::block(10.0, 10.0, 2.0);
    let refusal = |plate: Plate| try_slice_with(&plate, json!({}), &Cache::default()).unwrap_err();
    let with = |kind: VolumeKind, settings: Value| {
        refusal(plate(block(), [volume(block(), kind, settings)]))
    };

    let failure = with(VolumeKind::Modifier, json!({"layerHeight": 0.1}));
    assert_eq!(failure.message.id, "scene.not_a_volume_key");
    assert_eq!(failure.message.subject.setting.as_deref(), Some("layerHeight"));
    assert_eq!(failure.message.subject.object, Some(0));
    assert_eq!(
        with(VolumeKind::Modifier, json!({"walls": {"cont": 3}})).code,
        ErrorCode::UnknownSetting
    );
    assert_eq!(
        with(VolumeKind::Modifier, json!({"lineWidth": 0.1})).code,
        ErrorCode::InvalidSetting
    );
    assert_eq!(
        with(VolumeKind::Negative, json!({"lineWidth": 0.5})).message.id,
        "scene.volume_takes_no_settings"
    );

    let mut only_a_hole = plate(block(), []);
    only_a_hole.objects[0].volumes[0].kind = VolumeKind::Negative;
    assert_eq!(refusal(only_a_hole).message.id, "model.no_solid_volume");
    assert_eq!(with(VolumeKind::Negative, json!({})).code, ErrorCode::NothingToPrint);
    assert_eq!(refusal(Plate::default()).code, ErrorCode::InvalidArgument);
}

#[test]
fn a_resin_machine_says_that_it_leaves_out_a_modifier() {
    let modifier = volume(Shape::block(5.0, 5.0, 5.0), VolumeKind::Modifier, solid());
    let print =
        slice(&plate(Shape::block(10.0, 10.0, 1.0), [modifier]), json!({"machine": "prusa-sl1"}));
    assert!(
        print.summary.messages.iter().any(|message| message.id == "section.volume_settings_unused")
    );
}

#[test]
fn a_warning_tells_its_object_and_layer_as_data() {
    let floating =
        Shape::block(10.0, 10.0, 2.0).and(Shape::block(5.0, 5.0, 2.0).moved(15.0, 0.0, 1.0));
    let objects =
        [Shape::block(10.0, 10.0, 2.0), floating].map(|shape| plate(shape, []).objects.remove(0));
    let summary = slice(&Plate::new(objects.into()), json!({})).summary;
    let [warning] = &summary.messages[..] else { panic!("{:?}", summary.warnings) };
    assert_eq!(warning.id, "plan.starts_in_air");
    assert_eq!((warning.subject.object, warning.subject.layer), (Some(1), Some(5)));
    assert_eq!(summary.warnings, [warning.to_string()]);
}
