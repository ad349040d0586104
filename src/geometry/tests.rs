//! Regions, offsets, hatches and hulls against what geometry says of them, on known shapes and on
//! random scribbles.

use super::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::f64::consts::{PI, TAU};

fn rectangle(width: f64, depth: f64) -> Region {
    Region::rectangle(Bounds { min: Point::ZERO, max: Point::new(width, depth) })
}

fn circle(radius: f64) -> Vec<Point> {
    (0..256).map(|step| Point::from_angle(TAU * f64::from(step) / 256.0) * radius).collect()
}

fn point() -> impl Strategy<Value = Point> {
    (-12.0..12.0, -12.0..12.0).prop_map(|(x, y)| Point::new(x, y))
}

/// Scribbles give islands, holes, slivers and sharp corners.
fn region() -> impl Strategy<Value = Region> {
    prop::collection::vec(point(), 3..14)
        .prop_map(|ring| Region::enclosed_by([ring], Winding::NonZero))
}

fn distance_to(edges: impl Iterator<Item = Edge>, point: Point) -> f64 {
    edges
        .map(|(a, b)| point.distance(a.lerp(b, nearest_on_segment(point, a, b))))
        .fold(f64::INFINITY, f64::min)
}

#[test]
fn a_grown_square_gains_its_perimeter_times_the_distance_and_a_circle() {
    let grown = rectangle(10.0, 10.0).offset(2.0, Join::Round).area();
    assert!((grown - (100.0 + 40.0 * 2.0 + PI * 4.0)).abs() < 0.3, "{grown}");
    assert!((rectangle(10.0, 10.0).offset(2.0, Join::Sharp).area() - 196.0).abs() < 1e-6);
}

#[test]
fn a_shape_shrunk_past_its_middle_is_gone() {
    let disc = Region::enclosed_by([circle(1.0)], Winding::Positive);
    for distance in [1.01, 1.5, 2.0, 7.0] {
        assert!(rectangle(2.0, 2.0).offset(-distance, Join::Sharp).is_empty());
        assert!(disc.offset(-distance, Join::Round).is_empty());
    }
}

#[test]
fn the_axis_of_a_thin_ring_is_its_middle_circle() {
    let hole: Vec<Point> = circle(4.7).into_iter().rev().collect();
    let strokes =
        medial_axis(&Region::enclosed_by([circle(5.0), hole], Winding::Positive), 0.1, 0.3);
    assert!(strokes.len() == 1 && strokes[0].is_closed());
    assert!(
        strokes[0]
            .points
            .iter()
            .all(|point| (point.at.length() - 4.85).abs() < 0.005
                && (point.width - 0.3).abs() < 0.01)
    );
}

#[test]
fn a_rectangle_is_hatched_in_one_stroke() {
    let paths =
        zigzag(&rectangle(10.0, 4.0), Lines { phase: 0.5, ..Lines::at_angle(0.0, 1.0) }, 2.0, 1.0);
    assert_eq!(paths.len(), 1);
    assert!((paths[0].length() - (4.0 * 10.0 + 3.0)).abs() < 1e-6);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn union_and_intersection_add_up_to_both_areas(a in region(), b in region()) {
        prop_assert!((a.union(&b).area() + a.intersection(&b).area() - a.area() - b.area()).abs() < 0.02);
        prop_assert!((a.difference(&b).area() + a.intersection(&b).area() - a.area()).abs() < 0.02);
    }

    #[test]
    fn an_offset_holds_the_points_within_its_distance(
        region in region(),
        distance in -3.0..3.0f64,
        probes in prop::collection::vec(point(), 40),
    ) {
        let offset = region.offset(distance, Join::Round);
        for probe in probes {
            let outside_by = distance_to(region.edges(), probe) * if region.contains(probe) { -1.0 } else { 1.0 };
            if (outside_by - distance).abs() > 0.04 {
                prop_assert_eq!(offset.contains(probe), outside_by < distance);
            }
        }
    }

    #[test]
    fn hatch_lines_times_their_spacing_make_the_area(region in region(), angle in 0.0..360.0) {
        let paths = zigzag(&region, Lines::at_angle(angle, 0.01), 0.0, 1.0);
        let length: f64 = paths.iter().map(Stroke::length).sum();
        prop_assert!((length * 0.01 - region.area()).abs() < 0.002 * region.perimeter() + 1e-9);
    }

    #[test]
    fn a_zigzag_stays_in_its_region(region in region(), angle in 0.0..360.0) {
        for path in zigzag(&region, Lines::at_angle(angle, 0.7), 5.0, 1.0) {
            for middle in path.segments().map(|(a, b)| a.at.midpoint(b.at)) {
                prop_assert!(region.contains(middle) || distance_to(region.edges(), middle) < 1e-6);
            }
        }
    }

    #[test]
    fn a_simplified_ring_stays_within_its_tolerance(
        ring in prop::collection::vec(point(), 3..60),
        tolerance in 0.01..3.0,
    ) {
        let simple = simplify_ring(&ring, tolerance);
        prop_assert!(ring.iter().all(|&corner| distance_to(ring_edges(&simple), corner) <= tolerance));
    }

    #[test]
    fn the_grid_finds_every_edge_in_reach(region in region(), from in point(), to in point(), reach in 0.0..3.0) {
        let mut found = Vec::new();
        EdgeGrid::new(region.edges().collect()).near((from, to), reach, |edge| found.push(edge));
        for edge in region.edges() {
            let is_near =
                (0..=50).any(|step| distance_to([edge].into_iter(), from.lerp(to, f64::from(step) / 50.0)) <= reach);
            prop_assert!(!is_near || found.contains(&edge));
        }
    }

    #[test]
    fn no_point_lies_outside_its_hull(points in prop::collection::vec(point(), 3..40)) {
        let hull = convex_hull(points.clone());
        prop_assert!(ring_edges(&hull).all(|(a, b)| points.iter().all(|&point| (b - a).perp_dot(point - a) > -1e-9)));
    }
}
