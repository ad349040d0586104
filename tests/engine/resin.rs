use crate::common::*;
use beadwork::settings::{Resolve, Settings, merge};
use beadwork::{ErrorCode, LayerImages, Model, Part, Print, Progress};
use glam::{Quat, Vec3};
use proptest::prelude::*;

const PIXEL: f64 = 0.1;
const LAYER: f64 = 0.2;
const COLUMNS: usize = 400;

/// A small, coarse machine, for speed.
fn small(settings: Value) -> Value {
    let mut all = json!({
        "machine": "elegoo-mars-4",
        "layerHeight": LAYER,
        "printer": {"width": 40, "depth": 30},
        "resin": {"display": {"pixelsX": COLUMNS, "pixelsY": 300}},
    });
    merge(&mut all, &settings);
    all
}

fn expose(shape: &Shape, settings: Value) -> Print {
    try_slice(&shape.binary_stl(), small(settings)).unwrap()
}

fn layers(print: &Print) -> Vec<Vec<u8>> {
    let images = LayerImages::open(&print.file, "print").unwrap();
    (0..images.info().layers).map(|layer| images.layer(layer).unwrap()).collect()
}

fn volume(print: &Print) -> f64 {
    layers(print).concat().into_iter().map(f64::from).sum::<f64>() / 255.0 * PIXEL * PIXEL * LAYER
}

/// Marks all that can be reached from `open` through `is_free`, by steps of these lengths either way.
fn flood(
    count: usize,
    mut open: Vec<usize>,
    steps: &[usize],
    is_free: impl Fn(usize) -> bool,
) -> Vec<bool> {
    let mut reached = vec![false; count];
    while let Some(at) = open.pop() {
        if at < count && !reached[at] && is_free(at) {
            reached[at] = true;
            open.extend(steps.iter().flat_map(|&step| [at + step, at.wrapping_sub(step)]));
        }
    }
    reached
}

/// The pixels, at least this bright, that are not joined to any over the layer before.
fn loose_pixels(layers: &[Vec<u8>], least: u8) -> usize {
    let loose = |pair: &[Vec<u8>]| {
        let (count, is_lit) = (pair[1].len(), |at: usize| pair[1][at] >= least);
        let resting = (0..count).filter(|&at| pair[0][at] >= least).collect();
        let held = flood(count, resting, &[1, COLUMNS], is_lit);
        (0..count).filter(|&at| is_lit(at) && !held[at]).count()
    };
    layers.windows(2).map(loose).sum()
}

/// The volume of the dark voxels that no air reaches once the print is off the plate.
fn trapped(print: &Print) -> f64 {
    let layers = layers(print);
    let voxels = layers.concat();
    let aired =
        flood(voxels.len(), (0..layers[0].len()).collect(), &[1, COLUMNS, layers[0].len()], |at| {
            voxels[at] < 128
        });
    voxels.iter().zip(aired).filter(|&(&grey, aired)| grey < 128 && !aired).count() as f64
        * PIXEL
        * PIXEL
        * LAYER
}

/// A slab on a stem, with a spike that hangs from it over a ledge.
fn mushroom() -> Shape {
    let spike = Shape::stack(&[[0.2, 0.2, 6.0], [2.0, 2.0, 9.1]]).moved(4.5, 0.0, 0.0);
    Shape::stack(&[
        [12.0, 6.0, 0.0],
        [12.0, 6.0, 1.0],
        [3.0, 3.0, 1.0],
        [3.0, 3.0, 9.0],
        [16.0, 12.0, 9.0],
        [16.0, 12.0, 10.0],
    ])
    .and(spike)
}

#[test]
fn lit_pixels_hold_the_volume_of_the_mesh_in_every_format() {
    let shape = Shape::star(&[12.0, 7.0, 11.0, 6.0, 13.0, 8.0, 9.0], 4.0);
    for format in ["photons", "sl1", "goo"] {
        let print = expose(&shape, json!({"resin": {"format": format}}));
        assert_within_percent(volume(&print), shape.volume(), 0.2);
        assert_within_percent(print.summary.resin_ml.unwrap(), volume(&print) / 1000.0, 1e-6);
        assert_within_percent(
            try_decode(&print.file, json!({})).unwrap().summary.totals.resin_ml.unwrap(),
            volume(&print) / 1000.0,
            1e-3,
        );
        assert_eq!((print.extension, print.summary.layers), (format, 20));
        assert_eq!(
            layers(&print)[0].iter().any(|&grey| grey > 0 && grey < 255),
            format != "photons"
        );
    }
}

#[test]
fn a_photons_file_has_the_layout_that_uvtools_reads() {
    let settings = json!({"machine": "photon-s", "resin": {"exposure": 7, "lift": 4, "liftSpeed": 2, "returnSpeed": 4}});
    // 200 by 100 pixels, and 10 layers.
    let print = try_slice(&Shape::block(9.45, 4.725, 0.5).binary_stl(), settings).unwrap();
    let float = |at: usize| f64::from_be_bytes(print.file[at..at + 8].try_into().unwrap());
    let whole = |at: usize| u32::from_be_bytes(print.file[at..at + 4].try_into().unwrap());
    assert_near(float(6), 0.04725, 1e-12);
    assert_eq!([14, 22, 30, 38, 50, 58, 66].map(float), [0.05, 7.0, 1.0, 60.0, 4.0, 2.0, 4.0]);
    assert_eq!(
        [46, 82, 90, 75362, 75378, 75382, 75390].map(whole),
        [6, 224, 168, 10, 1440, 2560, 0xA005_5000]
    );
    let length =
        |byte: &u8| 1 + (0..7).map(|bit| usize::from(byte >> (7 - bit) & 1) << bit).sum::<usize>();
    let runs = &print.file[75394..][..whole(75386) as usize / 8 - 4];
    assert_eq!(runs.iter().map(length).sum::<usize>(), 1440 * 2560);
    assert_eq!(runs.iter().filter(|&byte| byte & 1 == 1).map(length).sum::<usize>(), 200 * 100);
    assert_near(print.summary.seconds, 6.0 * 60.0 + 4.0 * 7.0 + 10.0 * (2.0 + 1.0 + 1.0), 1e-9);
    let preview: std::collections::BTreeSet<_> = print.file[98..75362].chunks(2).collect();
    assert!(preview.len() > 3, "the background and three faces");
}

#[test]
fn each_machine_mirrors_a_part_at_the_back_right_as_its_display_needs() {
    let cases = [
        ("photon-s", [34.02 - 20.0, 60.48 - 10.0]),
        ("elegoo-mars-4", [76.68 - 20.0, 38.88 - 10.0]),
        ("prusa-sl1", [34.02 + 10.0, 60.48 - 20.0]),
    ];
    for (machine, [right, down]) in cases {
        let settings = json!({"machine": machine, "placement": {"x": 20.5, "y": 9.5}});
        let print = try_slice(&Shape::block(1.0, 1.0, 0.05).binary_stl(), settings).unwrap();
        let images = LayerImages::open(&print.file, "print").unwrap();
        let (info, first) =
            (images.info(), images.layer(0).unwrap().iter().position(|&grey| grey > 127).unwrap());
        let columns = usize::from(info.columns);
        assert_near((first % columns) as f64 * info.pixel_width, right - 1.0, 0.05);
        assert_near(
            (first / columns) as f64 * info.pixel_height,
            down - f64::from(machine == "prusa-sl1"),
            0.05,
        );
    }
}

#[test]
fn an_island_is_reported_until_it_is_supported() {
    let bare = expose(&mushroom(), json!({}));
    let islands = bare.summary.islands.as_ref().unwrap();
    assert_eq!(islands.iter().map(|island| island.layer).collect::<Vec<_>>(), [30]);
    assert!(
        loose_pixels(&layers(&bare), 128) > 0
            && bare.summary.warnings.iter().any(|text| text.contains("1 island"))
    );
    assert!(bare.supports.is_none());

    let [pillars, tree] =
        ["column", "tree"].map(|style| expose(&mushroom(), json!({"support": {"style": style}})));
    for print in [&pillars, &tree] {
        assert_eq!((loose_pixels(&layers(print), 128), print.elevations[0]), (0, 6.0));
        assert!(print.summary.islands.as_ref().unwrap().is_empty() && print.supports.is_some());
    }
    // Halfway up the stem, trunks are fewer than pillars. So rows of pixels meet fewer.
    let edges =
        |print: &Print| layers(print)[10].windows(2).filter(|pair| pair[0] < pair[1]).count();
    assert!(edges(&tree) < edges(&pillars));
}

#[test]
fn a_flat_overhang_is_held_by_fine_tips_and_is_nowhere_far_from_one() {
    let print = expose(&Shape::block(20.0, 14.0, 1.0), json!({"support": {"style": "column"}}));
    let layers = layers(&print);
    let lit = |layer: usize| {
        (0..layers[0].len()).filter(|&at| layers[layer][at] > 127).collect::<Vec<_>>()
    };
    let (raft, tips, slab) = (lit(0), lit(29), lit(30));
    assert!(tips.len() * 20 < slab.len() && raft.len() > slab.len());
    let apart = |a: usize, b: usize| {
        ((a % COLUMNS).abs_diff(b % COLUMNS) as f64)
            .hypot((a / COLUMNS).abs_diff(b / COLUMNS) as f64)
    };
    assert!(
        slab.iter().step_by(37).all(|&at| tips.iter().any(|&tip| apart(at, tip) * PIXEL <= 3.0))
    );
}

#[test]
fn a_blocker_keeps_tips_away_and_an_enforcer_brings_them() {
    let under_the_slab = |support: Value| {
        let print = expose(&Shape::block(20.0, 14.0, 1.0), json!({"support": support}));
        let tips = &layers(&print)[29];
        // The image is mirrored.
        [COLUMNS / 2 + 5..COLUMNS, 0..COLUMNS / 2 - 5]
            .map(|half| tips.chunks(COLUMNS).any(|row| row[half.clone()].contains(&255)))
    };
    let right = |kind: &str| json!([{"kind": kind, "x": 10, "width": 20, "depth": 20}]);
    assert_eq!(under_the_slab(json!({"style": "tree", "marks": right("blocker")})), [true, false]);
    assert_eq!(
        under_the_slab(json!({"style": "tree", "automatic": false, "marks": right("enforcer")})),
        [false, true]
    );
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn with_supports_no_layer_has_an_island(
        turn in prop::array::uniform3(-3.0f32..3.0),
        style in prop::sample::select(&["column", "tree"][..]),
        shape in prop::sample::select(&["none", "gyroid", "octet"][..]),
        hollow: bool,
    ) {
        let turned = mushroom().map(|at| Quat::from_scaled_axis(Vec3::from(turn)) * at);
        let resin = json!({"cells": {"shape": shape}, "hollow": {"enabled": hollow, "thickness": 0.6, "holeDiameter": 1}});
        let layers = layers(&expose(&turned, json!({"support": {"style": style}, "resin": resin})));
        prop_assert_eq!([1, 128].map(|least| loose_pixels(&layers, least)), [0, 0]);
    }
}

#[test]
fn a_hollow_cube_keeps_its_walls_and_drains() {
    let cube = |holes: u32| {
        expose(
            &Shape::block(14.0, 14.0, 14.0),
            json!({"resin": {"hollow": {"enabled": true, "holes": holes}}}),
        )
    };
    let (sealed, drained) = (cube(0), cube(2));
    assert!((950.0..=1000.0).contains(&trapped(&sealed)), "{}", trapped(&sealed));
    assert!(sealed.summary.warnings[0].contains("no drain hole"));
    assert_eq!(trapped(&drained), 0.0);
    assert_within_percent(
        volume(&sealed) - volume(&drained),
        2.0 * std::f64::consts::PI * 1.5 * 1.5 * 2.0,
        3.0,
    );

    // Under this cavity the wall is too steep to bore down through.
    let funnel = Shape::stack(&[[1.0, 1.0, 0.0], [12.0, 12.0, 24.0]]);
    let sideways = expose(&funnel, json!({"resin": {"hollow": {"enabled": true}}}));
    assert!(volume(&sideways) < 0.9 * funnel.volume() && trapped(&sideways) == 0.0);

    let thin =
        expose(&Shape::block(14.0, 6.0, 14.0), json!({"resin": {"hollow": {"enabled": true}}}));
    assert!(thin.summary.warnings[0].contains("stays solid"));
    assert_within_percent(volume(&thin), 14.0 * 6.0 * 14.0, 0.1);
}

#[test]
fn a_supplied_cell_fills_its_density_and_its_subtraction_the_rest() {
    let block = Shape::block(12.0, 8.0, 8.0);
    for shape in ["cubic", "diagonal", "octet", "gyroid"] {
        let porous = |operation: &str| {
            expose(
                &block,
                json!({"resin": {"cells": {"shape": shape, "density": 25, "operation": operation}}}),
            )
        };
        assert_within_percent(volume(&porous("intersect")), 0.25 * block.volume(), 4.0);
        assert_within_percent(
            volume(&porous("intersect")) + volume(&porous("subtract")),
            block.volume(),
            0.1,
        );
    }
}

#[test]
fn a_users_cell_is_repeated_at_its_own_size() {
    let read = |shape: Shape| Model::read(&shape.binary_stl(), "mesh").unwrap();
    let (target, pyramid) = (
        read(Shape::block(12.0, 9.0, 8.0)),
        read(Shape::stack(&[[2.0, 3.0, 0.0], [0.0, 0.0, 4.0]]).moved(7.0, 1.0, 5.0)),
    );
    let (parts, settings) =
        ([Part { model: &target, placement: None }], Settings::resolve(&small(json!({}))).unwrap());
    let print =
        beadwork::slice_with_cell(&parts, Some(&pyramid), &settings, Progress::SILENT).unwrap();
    assert_within_percent(volume(&print), 12.0 * 9.0 * 8.0 / 3.0, 0.5);
    let layers = layers(&print);
    assert!(layers[3] == layers[23] && layers[3] != layers[13]);
    let error =
        try_slice(&mushroom().binary_stl(), small(json!({"resin": {"cells": {"shape": "mesh"}}})))
            .unwrap_err();
    assert_eq!(error.code, ErrorCode::InvalidArgument);
}

#[test]
fn every_resin_setting_changes_the_file() {
    let base = json!({"support": {"style": "tree"}, "resin": {"hollow": {"enabled": true, "thickness": 1, "holeDiameter": 1}, "cells": {"shape": "cubic"}}});
    let changes = json!({
        "support": {"style": "column", "angle": 80, "bedOnly": true, "spacing": 2, "diameter": 1.5, "branchAngle": 20, "xyGap": 2},
        "resin": {"exposure": 3, "bottomExposure": 9, "bottomLayers": 2, "rest": 2, "lift": 9, "liftSpeed": 2, "returnSpeed": 1, "antialias": false, "format": "sl1"},
        "resin/supports": {"elevation": 3, "tipDiameter": 0.8, "tipLength": 1, "raftThickness": 0, "raftMargin": 1},
        "resin/hollow": {"enabled": false, "thickness": 1.5, "holes": 1, "holeDiameter": 2},
        "resin/cells": {"shape": "gyroid", "operation": "subtract", "size": 3, "density": 50},
        "resin/display": {"pixelsX": 300, "pixelsY": 200, "portrait": true, "mirrorX": false, "mirrorY": true},
    });
    let shape = mushroom()
        .and(Shape::stack(&[[4.0, 4.0, 9.9], [10.0, 10.0, 16.0]]))
        .and(Shape::block(24.0, 18.0, 0.6));
    let file = |change: Value| {
        let mut settings = base.clone();
        merge(&mut settings, &change);
        expose(&shape, settings).file
    };
    let unchanged = file(json!({}));
    for (group, keys) in changes.as_object().unwrap() {
        for (key, value) in keys.as_object().unwrap() {
            let change =
                group.rsplit('/').fold(json!({key: value}), |inner, outer| json!({outer: inner}));
            assert!(file(change) != unchanged, "{group} {key}");
        }
    }
    let tilted = |seconds: u32| file(json!({"resin": {"format": "sl1", "tiltTime": seconds}}));
    assert!(tilted(5) != tilted(8));
}

#[test]
fn a_damaged_file_is_refused_or_read_without_a_panic() {
    for format in ["photons", "sl1", "goo"] {
        let file = expose(&Shape::star(&[3.0; 7], 0.6), json!({"resin": {"format": format}})).file;
        let read = |bytes: &[u8]| {
            LayerImages::open(bytes, "print").and_then(|images| images.measure_ml(Progress::SILENT))
        };
        assert!(read(&file).is_ok());
        for length in [0, 5, 20, file.len() / 2, file.len() - 30] {
            assert!(
                read(&file[..length]).unwrap_err().message.starts_with("print "),
                "{format} {length}"
            );
        }
        let damaged = |at: usize| read(&[&file[..at], &[!file[at]], &file[at + 1..]].concat());
        assert!(
            (0..100)
                .chain((file.len() - 3000..file.len()).step_by(7))
                .filter(|&at| damaged(at).is_err())
                .count()
                > 0
        );
    }
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn prusaslicers_own_file_opens() {
    let file = corpus("formats/uvtools-demo.sl1s");
    let images = LayerImages::open(&file, "demo").unwrap();
    let info = images.info();
    assert_eq!(
        (info.layers, info.columns, info.rows, info.layer_height, info.exposure),
        (10, 1620, 2560, 0.1, 3.0)
    );
    assert_within_percent(images.measure_ml(Progress::SILENT).unwrap(), 1.287402, 1.0);
}
