use crate::common::*;
use beadwork::settings::merge;
use beadwork::toolpath::{MoveKind, Role};
use beadwork::{ErrorCode, Print};
use glam::DVec2;
use proptest::prelude::*;

const LAYER: f64 = 0.25;

/// A `$$POLYLINE` or a `$$HATCHES`.
struct Command {
    id: u32,
    /// Of a polyline.
    direction: Option<u32>,
    points: Vec<DVec2>,
}

fn melt(shape: &Shape, settings: Value) -> Print {
    let mut all =
        json!({"machine": "generic-lpbf", "layerHeight": LAYER, "powder": {"hatchDistance": 0.25}});
    merge(&mut all, &settings);
    try_slice(&shape.binary_stl(), all).unwrap()
}

fn parse(print: &Print) -> Vec<Vec<Command>> {
    let mut layers: Vec<Vec<Command>> = Vec::new();
    for (name, rest) in
        str::from_utf8(&print.file).unwrap().lines().filter_map(|line| line.split_once('/'))
    {
        let fields = match name {
            "$$POLYLINE" => 3,
            "$$HATCHES" => 2,
            _ => {
                layers.extend((name == "$$LAYER").then(Vec::new));
                continue;
            }
        };
        let numbers: Vec<f64> = rest.split(',').map(|number| number.parse().unwrap()).collect();
        let points: Vec<DVec2> = numbers[fields..].chunks(2).map(DVec2::from_slice).collect();
        assert_eq!(points.len(), numbers[fields - 1] as usize * (4 - fields));
        let direction = (fields == 3).then_some(numbers[1] as u32);
        layers.last_mut().unwrap().push(Command { id: numbers[0] as u32, direction, points });
    }
    layers
}

fn contours(layer: &[Command]) -> impl Iterator<Item = &Command> {
    layer.iter().filter(|command| matches!(command.direction, Some(0 | 1)))
}

fn hatches(layer: &[Command]) -> impl Iterator<Item = &Command> {
    layer.iter().filter(|command| command.direction.is_none())
}

fn area(contour: &Command) -> f64 {
    contour.points.windows(2).map(|pair| pair[0].perp_dot(pair[1])).sum::<f64>() / 2.0
}

fn is_inside(layer: &[Command], at: DVec2) -> bool {
    let edges = contours(layer).flat_map(|contour| contour.points.windows(2));
    let is_right = |edge: &&[DVec2]| {
        (edge[0].y > at.y) != (edge[1].y > at.y)
            && edge[0].lerp(edge[1], (at.y - edge[0].y) / (edge[1].y - edge[0].y)).x > at.x
    };
    edges.filter(is_right).count() % 2 == 1
}

fn with_void(outer: Shape) -> Shape {
    outer.and(Shape::block(3.0, 3.0, 0.5).moved(0.0, 0.0, 0.25).inside_out())
}

fn table() -> Shape {
    Shape::stack(&[
        [10.0, 4.0, 0.0],
        [10.0, 4.0, 1.0],
        [4.0, 4.0, 1.0],
        [4.0, 4.0, 4.0],
        [14.0, 10.0, 4.0],
        [14.0, 10.0, 5.0],
        [16.0, 12.0, 7.0],
    ])
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn contours_enclose_the_volume_and_hatches_fill_them(
        radii in prop::collection::vec(8.0f32..16.0, 5..12),
        pattern in prop::sample::select(&["raster", "concentric", "chessboard"][..]),
        size in 1.0f64..6.0,
        overlap in 0.0..0.5,
    ) {
        let shape = with_void(Shape::star(&radii, 1.0));
        let powder = json!({"pattern": pattern, "beamCompensation": 0, "hatchOffset": 0.001, "islandSize": size, "islandOverlap": overlap});
        let layers = parse(&melt(&shape, json!({"powder": powder})));
        assert_within_percent(layers.iter().flat_map(|layer| contours(layer)).map(area).sum::<f64>() * LAYER, shape.volume(), 0.1);
        prop_assert_eq!(layers.iter().map(|layer| contours(layer).count()).collect::<Vec<_>>(), [1, 2, 2, 1]);
        for layer in &layers {
            prop_assert!(contours(layer).all(|ring| ring.points.first() == ring.points.last() && (area(ring) > 0.0) == (ring.direction == Some(1))));
            let vectors: Vec<&[DVec2]> = hatches(layer).flat_map(|hatches| hatches.points.chunks(2)).collect();
            prop_assert!(vectors.iter().all(|ends| [0.0, 0.3, 0.7, 1.0].iter().all(|&share| is_inside(layer, ends[0].lerp(ends[1], share)))));
            let lengths = || vectors.iter().map(|ends| ends[0].distance(ends[1]));
            let doubled = if pattern == "chessboard" { 1.0 + overlap / ((size / 0.25).floor() * 0.25) } else { 1.0 };
            assert_within_percent(lengths().sum::<f64>() * 0.25, doubled * contours(layer).map(area).sum::<f64>(), 3.0);
            prop_assert!(pattern != "chessboard" || lengths().all(|length| length <= size + overlap));
        }
    }
}

#[test]
fn beam_compensation_moves_outlines_in_and_holes_out() {
    let layers = parse(&melt(
        &with_void(Shape::block(10.0, 10.0, 1.0)),
        json!({"powder": {"beamCompensation": 0.1}}),
    ));
    let areas: Vec<f64> = contours(&layers[1]).map(area).collect();
    assert_near(areas[0], 9.8 * 9.8, 1e-3);
    assert_near(areas[1], -3.2 * 3.2, 0.01);
}

#[test]
fn islands_alternate_move_and_are_scanned_apart() {
    // The direction and the middle of each island. The block's edges lie on the first layer's board.
    let islands = |powder: Value, layer: usize| -> Vec<(DVec2, DVec2)> {
        let layers = parse(&melt(&Shape::block(30.0, 30.0, 0.5), json!({"powder": powder})));
        let island = |Command { points, .. }: &Command| {
            (
                (points[1] - points[0]).normalize(),
                points.iter().sum::<DVec2>() / points.len() as f64,
            )
        };
        hatches(&layers[layer]).map(island).collect()
    };
    let first = islands(json!({"islandOverlap": 0}), 0);
    assert_eq!(first.len(), 36);
    for (a, b) in first.iter().flat_map(|a| first.iter().map(move |b| (a, b))) {
        assert!((a.1.distance(b.1) - 5.0).abs() > 0.2 || a.0.dot(b.0).abs() < 1e-6);
    }
    let touching = |islands: &[(DVec2, DVec2)]| {
        islands.windows(2).filter(|pair| pair[0].1.distance(pair[1].1) < 7.5).count()
    };
    assert!(touching(&first) <= 1);
    assert_eq!(touching(&islands(json!({"islandOrder": "rows", "islandOverlap": 0}), 0)), 30);

    let along = DVec2::from_angle(67f64.to_radians());
    assert!(
        islands(json!({}), 1)
            .iter()
            .all(|(way, _)| (way.dot(along) * way.perp_dot(along)).abs() < 0.01)
    );
    let shifted = islands(json!({"rotation": 0, "shiftX": 1, "shiftY": 2}), 1);
    assert!(shifted.iter().any(|(_, middle)| middle.distance(DVec2::new(123.5, 124.5)) < 1e-3));
}

#[test]
fn blocks_stand_on_the_base_and_reach_every_overhang() {
    let print = melt(
        &table(),
        json!({"support": {"style": "block"}, "powder": {"baseHeight": 0.5, "elevation": 1}}),
    );
    let layers = parse(&print);
    assert_eq!(
        (layers.len(), print.elevations[0], &print.summary.warnings[..]),
        (34, 1.5, &[][..])
    );
    let ids = |layer: usize| {
        layers[layer].iter().map(|command| command.id).collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(
        [1, 2, 6, 21, 22].map(|layer| Vec::from_iter(ids(layer))),
        [vec![3], vec![2], vec![1, 2], vec![1, 2], vec![1]]
    );

    let walls = |layer: usize| {
        layers[layer]
            .iter()
            .filter(|command| command.id == 2)
            .flat_map(|line| line.points.windows(2))
    };
    let on_walls = |layer: usize| {
        walls(layer)
            .flat_map(|ends| (0..=40).map(|step| ends[0].lerp(ends[1], f64::from(step) / 40.0)))
    };
    assert!(on_walls(2).all(|at| is_inside(&layers[1], at)));
    assert!((6..22).all(|layer| on_walls(layer).all(|at| !is_inside(&layers[layer], at))));
    for at in (0..15 * 11)
        .map(|index| DVec2::new(118.0 + f64::from(index % 15), 120.0 + f64::from(index / 15)))
    {
        assert!(
            is_inside(&layers[21], at) || on_walls(21).any(|wall| wall.distance(at) < 1.7),
            "{at}"
        );
    }
}

#[test]
fn a_part_that_starts_on_powder_or_is_thinner_than_the_beam_is_warned_of() {
    let floating =
        Shape::block(5.0, 5.0, 4.0).and(Shape::block(2.0, 2.0, 1.0).moved(6.0, 0.0, 2.0));
    assert!(
        melt(&floating, json!({})).summary.warnings[0]
            .contains("loose powder at a height of 2.25 mm")
    );
    assert!(melt(&floating, json!({"support": {"style": "block"}})).summary.warnings.is_empty());
    let finned = Shape::block(5.0, 5.0, 1.0).and(Shape::block(0.08, 5.0, 1.0).moved(6.0, 0.0, 0.0));
    assert!(melt(&finned, json!({})).summary.warnings[0].contains("thinner than the beam"));
}

#[test]
fn both_forms_read_back_as_the_toolpath() {
    for format in ["ascii", "binary"] {
        let print = melt(
            &table(),
            json!({"support": {"style": "block"}, "powder": {"format": format, "baseHeight": 0.5}}),
        );
        assert!(beadwork::is_gcode(&print.file) && print.extension == "cli");
        let read = try_decode(&print.file, json!({})).unwrap();
        assert_eq!(read.toolpath.moves().count(), print.toolpath.moves().count());
        for ((_, read), (_, made)) in read.toolpath.moves().zip(print.toolpath.moves()) {
            assert!(
                read.to.distance(made.to) < 2e-4
                    && (read.kind, read.role) == (made.kind, made.role)
            );
        }
        assert_eq!(
            try_decode(&print.file[..print.file.len() - 21], json!({})).unwrap_err().code,
            ErrorCode::TruncatedFile
        );
    }
}

#[test]
fn other_programs_forms_are_read() {
    let beads = |file: &[u8]| -> Vec<([f32; 3], Role)> {
        let toolpath = try_decode(file, json!({})).unwrap().toolpath;
        toolpath
            .moves()
            .filter(|(_, step)| step.kind == MoveKind::Bead)
            .map(|(_, step)| (step.to.to_array(), step.role))
            .collect()
    };
    let ascii = "// made by $$SOMEONE //\r\n$$HEADERSTART\r\n$$ASCII // text\r\n$$UNITS/0.5 $$HEADEREND $$GEOMETRYSTART\r\n$$LAYER/0\r\n\
                 $$LAYER/1 $$POWER/200\r\n$$POLYLINE/1,1,3,0,0, // corner // 4,0,\r\n4,4\r\n$$HATCHES/1,1,2,1,3,1 $$GEOMETRYEND";
    let wall = |x: f32, y: f32| ([x, y, 0.5], Role::OuterWall);
    let expected =
        [wall(2.0, 0.0), wall(2.0, 2.0), wall(0.0, 0.0), ([1.5, 0.5, 0.5], Role::SolidInfill)];
    assert_eq!(beads(ascii.as_bytes()), expected);
    assert_eq!(try_decode(ascii.as_bytes(), json!({})).unwrap().summary.skipped["$$POWER"], 1);
    let short = [128u16, 1, 129, 1, 1, 4, 0, 0, 4, 0, 4, 4, 0, 0, 131, 1, 1, 2, 1, 3, 1]
        .map(u16::to_le_bytes)
        .concat();
    assert_eq!(
        beads(&[b"$$HEADERSTART\n$$BINARY\n$$UNITS/0.5\n$$HEADEREND", &short[..]].concat()),
        expected
    );

    for (from, to, words) in [
        ("1,1,3", "1,1,4", "$$POLYLINE/1,1,4"),
        ("$$UNITS/0.5", "", "$$UNITS"),
        ("2,1,3,1", "2,1,3,1e9", "$$HATCHES"),
    ] {
        let error = try_decode(ascii.replace(from, to).as_bytes(), json!({})).unwrap_err();
        assert!(error.code == ErrorCode::MalformedFile && error.message.contains(words), "{error}");
    }
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn the_two_forms_of_a_real_file_agree() {
    let [ascii, binary] =
        ["ascii", "binary"].map(|form| corpus(&format!("formats/gyroplane-{form}.cli")));
    let [ascii, binary] =
        [&ascii, &binary].map(|file| try_decode(file, json!({})).unwrap().summary.totals);
    assert_eq!((ascii.layers, binary.layers), (94, 94));
    assert_within_percent(ascii.scan_mm.unwrap(), binary.scan_mm.unwrap(), 0.01);
}

#[test]
fn every_powder_setting_changes_the_file_or_the_time() {
    let changes = json!({
        "support": {"angle": 80, "automatic": false, "bedOnly": true, "density": 50, "xyGap": 1, "marks": [{"x": 5}]},
        "powder": {
            "pattern": "raster", "hatchDistance": 0.5, "beamCompensation": 0.1, "hatchOffset": 0.1, "angle": 10, "rotation": 90,
            "islandSize": 3, "islandOverlap": 0.3, "shiftX": 2, "shiftY": 2, "islandOrder": "rows", "elevation": 1, "baseHeight": 1,
            "baseMargin": 2, "scanSpeed": 500, "jumpSpeed": 500, "recoatTime": 5, "format": "binary",
        },
    });
    let outcome = |change: Value| {
        let mut settings = json!({"support": {"style": "block"}, "powder": {"baseHeight": 0.5}});
        merge(&mut settings, &change);
        let print = melt(&table(), settings);
        (print.file, print.summary.seconds)
    };
    let unchanged = outcome(json!({}));
    for (group, keys) in changes.as_object().unwrap() {
        keys.as_object().unwrap().iter().for_each(|(key, value)| {
            assert!(outcome(json!({group: {key: value}})) != unchanged, "{key}")
        });
    }
}
