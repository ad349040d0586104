//! Each step of the grid method against the true distance to the outline, on random tangles.
//! Those have the pockets, holes and touching rings that a CSG tree finds hardest.

use super::csg::Csg;
use super::half_plane::to_fixed;
use super::pixels::Pixel;
use super::*;
use crate::geometry::{Bounds, nearest_on_segment};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Corners on whole millimetres give many pockets, holes, collinear corners and rings that touch.
fn tangles() -> impl Strategy<Value = Region> {
    let corner = (-5..6i32, -5..6i32).prop_map(|(x, y)| Point::new(x.into(), y.into()));
    let rings = prop::collection::vec(prop::collection::vec(corner, 3..14), 1..4);
    rings
        .prop_map(|rings| Region::enclosed_by(rings, Winding::NonZero))
        .prop_filter("empty", |all| !all.is_empty())
}

/// Negative outside.
fn depth(region: &Region, at: Point) -> f64 {
    let distances =
        region.edges().map(|(a, b)| at.distance(a.lerp(b, nearest_on_segment(at, a, b))));
    distances.fold(f64::MAX, f64::min) * if region.contains(at) { 1.0 } else { -1.0 }
}

fn square(side: f64) -> Region {
    Region::rectangle(Bounds { min: Point::splat(-side / 2.0), max: Point::splat(side / 2.0) })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_tree_holds_the_points_of_its_region_also_on_the_lids_of_pockets(region in tangles()) {
        let tree = Csg::of(&region);
        for index in 0..45 * 45 {
            let at = Point::new(f64::from(index % 45), f64::from(index / 45)) * 0.25 - 5.5;
            let depth = depth(&region, at);
            prop_assert!(depth.abs() < 1e-3 || tree.contains(to_fixed(at)) == (depth > 0.0), "{at}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn shaving_leaves_the_pixels_that_are_deeper_than_the_radius(region in tangles(), radius in 0.0..0.9f64) {
        let mut pixels = Pixels::of(&region, 0.05);
        pixels.shave(&region.rings().collect::<Vec<_>>(), radius);
        let size = (region.bounds().size() / 0.05).as_i64vec2();
        for pixel in (0..size.x * size.y).step_by(3).map(|index| Pixel::new(index % size.x, index / size.x)) {
            let spare = depth(&region, pixels.centre(pixel)) - radius;
            prop_assert!(spare.abs() < 1e-3 || pixels.get(pixel) == (spare > 0.0), "{pixel}");
        }
    }

    #[test]
    fn the_outer_wall_runs_half_a_bead_inside(region in tangles(), step in 0.02..0.08f64) {
        let walls = walls(&region, 1, Bead { width: 0.5, height: 0.2 }, step);
        for (a, b) in walls.levels.iter().flatten().flat_map(Stroke::segments) {
            prop_assert!((depth(&region, a.at) - 0.25).abs() < step);
            prop_assert!((depth(&region, a.at.midpoint(b.at)) - 0.25).abs() < 1.5 * step);
        }
    }
}

#[test]
fn hatching_skips_a_hole_and_stays_half_a_bead_from_the_edges() {
    // The centres run from −9.7 to 9.7, round a hole from −4.3 to 4.3: 19 lines, of which 9 are
    // cut in two.
    let area = square(20.0).difference(&square(8.0));
    let bead = Bead { width: 0.643, height: 0.2 };
    let strokes = hatch(&area, Lines::at_angle(0.0, 1.0), 0.0, bead, 0.02);
    assert_eq!(strokes.len(), 28);
    let length: f64 = strokes.iter().map(Stroke::length).sum();
    assert!((length - (19.0 * 19.4 - 9.0 * 8.6)).abs() < 1.0, "{length}");
    assert!(hatch(&area, Lines::at_angle(0.0, 1.0), 4.0, bead, 0.02).len() < 7);
}
