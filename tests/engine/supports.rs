//! Supports and rafts.

use crate::common::files::slice_all;
use crate::common::printed::{Step, gap};
use crate::common::*;
use glam::{DVec2, Vec3Swizzles};
use proptest::prelude::*;
use rayon::prelude::*;
use std::collections::HashMap;

const STYLES: [&str; 3] = ["block", "column", "tree"];

/// The beads of each layer, sorted into squares of a millimetre.
struct Index<'a>(HashMap<(usize, i64, i64), Vec<&'a Step>>);

fn points(bead: &Step) -> impl Iterator<Item = DVec2> {
    let count = (bead.length() / 0.4).ceil();
    (0..=count as u32).map(move |step| bead.from.lerp(bead.to, f64::from(step) / count).xy())
}

impl<'a> Index<'a> {
    fn of(beads: impl IntoIterator<Item = &'a Step>) -> Self {
        let mut squares: HashMap<_, Vec<&Step>> = HashMap::new();
        for bead in beads {
            points(bead).for_each(|at| {
                squares.entry((bead.layer, at.x as i64, at.y as i64)).or_default().push(bead)
            });
        }
        Self(squares)
    }

    /// To the edge of the nearest bead, if that is less than half a millimetre.
    fn gap(&self, layer: usize, at: DVec2) -> f64 {
        let squares = (0..9).filter_map(|index| {
            self.0.get(&(layer, at.x as i64 + index % 3 - 1, at.y as i64 + index / 3 - 1))
        });
        squares.flatten().map(|bead| bead.distance(at)).fold(f64::INFINITY, f64::min)
    }
}

/// With the default gaps: 0.6 mm to the side, and one layer above and below.
fn check_supports(printed: &Printed) -> Result<(), String> {
    let beads = printed.role("Support");
    let (part, support) = (Index::of(printed.beads()), Index::of(beads.iter().copied()));
    for (bead, at) in beads.iter().flat_map(|bead| points(bead).map(move |at| (bead, at))) {
        let air = |layer: usize| part.gap(layer, at) - bead.width() / 2.0;
        if air(bead.layer) < 0.5 || air(bead.layer + 1).min(air(bead.layer - 1)) < -0.03 {
            return Err(format!("support touches the part at {at} in layer {}", bead.layer));
        }
    }
    for stroke in beads.chunk_by(|a, b| a.to == b.from).filter(|stroke| stroke[0].layer > 1) {
        let layer = stroke[0].layer;
        let on_part =
            |at: DVec2| (layer.saturating_sub(4)..layer).any(|lower| part.gap(lower, at) < 0.35);
        let is_held = |&at: &DVec2| support.gap(layer - 1, at) < 0.225 || on_part(at);
        let way: Vec<DVec2> = stroke.iter().flat_map(|bead| points(bead)).collect();
        let mut spans = way
            .split(is_held)
            .map(|span| span.windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f64>());
        if !is_held(&way[0]) || !is_held(&way[way.len() - 1]) || spans.any(|span| span > 10.0) {
            return Err(format!("support starts on air at {} in layer {layer}", stroke[0].from));
        }
    }
    Ok(())
}

/// A roof of 30 mm on a stem, over a plinth of 18 mm.
fn shelter() -> Shape {
    Shape::stack(&[
        [18.0, 18.0, 0.0],
        [18.0, 18.0, 2.0],
        [5.0, 5.0, 2.0],
        [5.0, 5.0, 12.0],
        [30.0, 30.0, 12.0],
        [30.0, 30.0, 13.0],
    ])
}

fn top_of_support(printed: &Printed) -> Vec<&Step> {
    printed.role("Support").into_iter().filter(|bead| bead.layer == 59).collect()
}

fn volume(printed: &Printed) -> f64 {
    printed.role("Support").iter().map(|bead| bead.volume()).sum()
}

#[test]
fn every_style_holds_a_roof_and_neither_touches_the_part_nor_starts_on_air() {
    for (style, detection) in
        STYLES.into_iter().flat_map(|style| [(style, "layers"), (style, "facets")])
    {
        let printed =
            print(&shelter(), json!({"support": {"style": style, "detection": detection}}));
        assert_eq!(check_supports(&printed), Ok(()), "{style}");
        let top = top_of_support(&printed);
        assert!(top.iter().all(|bead| bead.role == "Support material interface"));
        let roof =
            (0..841).map(|index| (f64::from(index % 29) - 14.0, f64::from(index / 29) - 14.0));
        let widest = roof
            .filter(|(x, y)| x.abs().max(y.abs()) > 3.5)
            .map(|(x, y)| gap(&top, x, y))
            .fold(0.0, f64::max);
        assert!(widest < 1.5, "{style} leaves {widest} mm");
    }
}

#[test]
fn branches_join_on_their_way_down_and_columns_do_not() {
    let table =
        Shape::stack(&[[4.0, 4.0, 0.0], [4.0, 4.0, 25.0], [24.0, 24.0, 25.0], [24.0, 24.0, 25.4]]);
    let [column, tree] =
        ["column", "tree"].map(|style| print(&table, json!({"support": {"style": style}})));
    let loops = |printed: &Printed, layer: usize| {
        let beads: Vec<&Step> =
            printed.role("Support").into_iter().filter(|bead| bead.layer == layer).collect();
        beads.chunk_by(|a, b| a.to == b.from).count()
    };
    assert!(loops(&column, 10) > 40 && loops(&column, 10) == loops(&column, 100));
    assert!(4 * loops(&tree, 10) < loops(&column, 10) && volume(&tree) < 0.6 * volume(&column));
}

#[test]
fn supports_on_the_bed_only_leave_the_plinth_alone_and_trees_reach_over_it() {
    for style in STYLES {
        let printed = print(&shelter(), json!({"support": {"style": style, "bedOnly": true}}));
        assert_eq!(check_supports(&printed), Ok(()), "{style}");
        let out = |bead: &&Step| (bead.to.xy() - 110.0).abs().max_element();
        assert!(
            printed
                .role("Support")
                .iter()
                .filter(|bead| bead.layer < 12)
                .all(|bead| out(bead) > 9.0),
            "{style}"
        );
        assert_eq!(
            top_of_support(&printed).iter().any(|bead| out(bead) < 6.0),
            style == "tree",
            "{style}"
        );
    }
}

#[test]
fn blockers_keep_support_away_and_enforcers_ask_for_it() {
    let right = |kind: &str| json!({"kind": kind, "x": 20, "z": 10, "width": 40, "depth": 40, "height": 10});
    for style in STYLES {
        let span = |support: Value| {
            let printed = print(&shelter(), json!({ "support": support }));
            top_of_support(&printed)
                .iter()
                .map(|bead| bead.to.x - 110.0)
                .fold((99.0, -99.0), |(low, high), x| (x.min(low), x.max(high)))
        };
        let (low, high) = span(json!({"style": style, "marks": [right("blocker")]}));
        assert!(low < -13.0 && high < 2.0, "{style}");
        let (low, high) =
            span(json!({"style": style, "automatic": false, "marks": [right("enforcer")]}));
        assert!(low > -2.0 && high > 13.0, "{style}");
    }
    let steep = Shape::stack(&[[6.0, 6.0, 0.0], [18.0, 18.0, 8.0]]);
    let dab = json!({"kind": "enforcer", "shape": "ball", "x": 7.5, "z": 6, "width": 4});
    assert!(print(&steep, json!({"support": {"style": "block"}})).role("Support").is_empty());
    let painted = print(&steep, json!({"support": {"style": "block", "marks": [dab]}}));
    assert!(volume(&painted) > 0.0 && painted.role("Support").iter().all(|bead| bead.to.x > 113.0));
}

#[test]
fn supports_keep_clear_of_other_parts() {
    let table =
        Shape::stack(&[[4.0, 4.0, 0.0], [4.0, 4.0, 6.0], [30.0, 14.0, 6.0], [30.0, 14.0, 7.0]]);
    for style in STYLES {
        let parts = json!([{"placement": {"x": 0}}, {"placement": {"x": 9}}]);
        let settings = json!({"support": {"style": style}, "parts": parts});
        assert_eq!(
            check_supports(&Printed::of(slice_all(
                &[table.clone(), Shape::block(6.0, 6.0, 3.0)],
                &settings
            ))),
            Ok(())
        );
    }
}

#[test]
fn a_raft_lifts_the_part_and_reaches_beyond_it() {
    let adhesion = json!({"style": "raft", "raftLayers": 3, "raftMargin": 4, "raftGap": 0.1});
    let printed = print(&Shape::block(10.0, 10.0, 1.0), json!({ "adhesion": adhesion }));
    let raft = printed.role("Support");
    assert!(
        raft.iter().all(|bead| bead.to.z <= 0.6)
            && gap(&raft, 8.5, 0.0) < 0.1
            && gap(&raft, 9.5, 0.0) > 0.4
    );
    assert_eq!(
        printed
            .beads()
            .map(|bead| bead.to.z)
            .fold((9.0, 0.0), |(low, high), z| (z.min(low), z.max(high))),
        (0.9, 1.7)
    );
    let tall = try_slice(
        &Shape::block(2.0, 2.0, 10.0).binary_stl(),
        json!({"adhesion": adhesion, "printer": {"height": 10}}),
    );
    assert!(tall.unwrap_err().message.contains("On its raft the print is 10.7 mm tall"));
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn the_supports_of_real_models_neither_touch_them_nor_start_on_air() {
    let cases =
        [("spot", "block"), ("spot", "tree"), ("rocker-arm", "block"), ("rocker-arm", "tree")];
    cases.into_par_iter().for_each(|(name, style)| {
        let model = corpus(&format!("models/{name}.stl"));
        let printed = Printed::of(try_slice(&model, json!({"support": {"style": style}})).unwrap());
        assert!(volume(&printed) > 1000.0);
        assert_eq!(check_supports(&printed), Ok(()), "{name} on {style}");
    });
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn no_support_of_any_stack_touches_it_or_starts_on_air(
        sizes in prop::collection::vec((3.0..20.0f32, 3.0..20.0f32, 0.3..3.0f32), 3..7),
        lean in -0.5..0.5f32,
        style in prop::sample::select(&STYLES[..]),
    ) {
        let levels: Vec<[f32; 3]> = sizes.iter().scan(0.0, |z, &(x, y, rise)| Some([x, y, std::mem::replace(z, *z + rise)])).collect();
        let shape = Shape::stack(&levels).map(|corner| corner.with_x(corner.x + lean * corner.z));
        prop_assert_eq!(check_supports(&print(&shape, json!({"support": {"style": style}}))), Ok(()));
    }
}
