//! The way by crossings, against `i_overlay`. On random rings the fast way must give the same
//! islands as the sweep, and must answer often enough to be worth having.

use super::rings::{turn, winding};
use super::*;
use crate::geometry::ring_edges;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use std::cell::Cell;

const RULES: [Rule; 4] = [Rule::Positive, Rule::NonZero, Rule::Intersection, Rule::Difference];

/// On a coarse lattice, corners and edges often coincide.
fn scribbles(lattice: i32, corners: usize) -> impl Strategy<Value = Vec<Ring>> {
    let corner = (0..lattice, 0..lattice)
        .prop_map(move |(x, y)| [x, y].map(|at| at * (1_000_000 / lattice)));
    prop::collection::vec(
        prop::collection::vec(corner.prop_map(|[x, y]| GridPoint::new(x, y)), 3..corners),
        1..4,
    )
}

/// Wavy rings with long chains, some inside others, and with edges along the axes.
fn blobs() -> impl Strategy<Value = Vec<Ring>> {
    let blob = (4e5..6e5, 4e5..6e5, 2e4..4e5f64, 0.0..9.0f64, any::<bool>()).prop_map(
        |(x, y, radius, waves, is_hole)| {
            let corner = |step: i32| {
                let angle =
                    f64::from(if is_hole { -step } else { step }) * std::f64::consts::TAU / 60.0;
                let at =
                    glam::DVec2::from_angle(angle) * radius * (1.0 + 0.2 * f64::sin(angle * waves));
                let stepped = |at: f64| (at / 8000.0).round() * 8000.0;
                GridPoint::new((x + stepped(at.x)) as i32, (y + stepped(at.y)) as i32)
            };
            (0..60).map(corner).collect()
        },
    );
    prop::collection::vec(blob, 1..6)
}

fn gathered(operands: &[Vec<Ring>]) -> Rings {
    let mut rings = Rings::default();
    for (operand, side) in operands.iter().zip([Side::Subject, Side::Clip]) {
        for ring in operand {
            rings.add(ring.iter().copied(), side);
        }
    }
    rings
}

/// Of each island, the largest first.
fn areas(polygons: &[Polygon]) -> Vec<f64> {
    let area =
        |ring: &Ring| ring_edges(ring).map(|(a, b)| turn(ring[0], a, b) as f64 / 2.0).sum::<f64>();
    let mut areas: Vec<f64> = polygons.iter().map(|rings| rings.iter().map(area).sum()).collect();
    areas.sort_by(|a, b| b.total_cmp(a));
    areas
}

/// Returns whether the way by crossings gave an answer.
fn agrees(operands: &[Vec<Ring>], rule: Rule) -> bool {
    let rings =
        gathered(&operands[..if matches!(rule, Rule::Positive | Rule::NonZero) { 1 } else { 2 }]);
    let Some(ours) = by_crossings(&rings, rule) else { return false };
    let theirs = by_sweep(&rings, rule);
    let padded =
        |polygons: &[Polygon]| areas(polygons).into_iter().chain(std::iter::repeat(0.0)).take(200);
    assert!(
        padded(&ours).zip(padded(&theirs)).all(|(a, b)| (a - b).abs() < 4e6),
        "{rule:?} of {operands:?}"
    );
    for probe in
        (0..100).map(|step| GridPoint::new(step * 9973 + 501, step * step * 7919 % 1_000_000 + 307))
    {
        let count = |polygons: &[Polygon]| -> i32 {
            polygons.iter().flatten().map(|ring| winding(ring_edges(ring), probe)).sum()
        };
        assert_eq!(count(&ours), count(&theirs), "{rule:?} of {operands:?} at {probe:?}");
    }
    true
}

#[test]
fn overlapping_squares_are_cut_at_their_two_crossings() {
    let ring = |corners: &[(i32, i32)]| -> Ring {
        corners.iter().map(|&(x, y)| GridPoint::new(x, y)).collect()
    };
    let square =
        |at: i32| vec![ring(&[(at, at), (at + 20, at), (at + 20, at + 20), (at, at + 20)])];
    let result =
        |other: i32, rule: Rule| by_crossings(&gathered(&[square(0), square(other)]), rule);
    assert_eq!(
        result(10, Rule::Intersection),
        Some(vec![vec![ring(&[(10, 20), (10, 10), (20, 10), (20, 20)])]])
    );
    assert_eq!(areas(&result(10, Rule::Difference).unwrap()), [300.0]);
    assert_eq!(result(20, Rule::Difference), None, "squares that only touch are left to the sweep");
}

/// Compares the two ways on random operands. Under each of `RULES`, the way by crossings must
/// answer at least its percentage of them, because one that never answers agrees with anything.
#[track_caller]
fn assert_agrees_and_answers(
    operands: impl Strategy<Value = (Vec<Ring>, Vec<Ring>)>,
    percents: [u32; 4],
) {
    const CASES: u32 = 200;
    let config = ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        cases: CASES,
        ..Default::default()
    };
    let answers = RULES.map(|_| Cell::new(0));
    let result = TestRunner::new(config).run(&operands, |(subject, clip)| {
        let operands = [subject, clip];
        for (rule, count) in RULES.into_iter().zip(&answers) {
            count.set(count.get() + u32::from(agrees(&operands, rule)));
        }
        Ok(())
    });
    result.unwrap();
    for ((rule, count), percent) in RULES.into_iter().zip(answers).zip(percents) {
        let count = count.get();
        assert!(count * 100 >= CASES * percent, "{rule:?} answered {count} of {CASES}");
    }
}

#[test]
fn rings_in_general_position_need_no_sweep() {
    assert_agrees_and_answers(
        (scribbles(1_000_000, 6), scribbles(1_000_000, 5)),
        [100, 15, 85, 85],
    );
}

#[test]
fn rings_that_touch_get_the_same_answer_or_none() {
    assert_agrees_and_answers((scribbles(9, 6), scribbles(9, 5)), [40, 15, 10, 10]);
}

#[test]
fn nested_rings_get_the_same_islands_and_holes() {
    assert_agrees_and_answers((blobs(), blobs()), [90, 45, 90, 90]);
}
