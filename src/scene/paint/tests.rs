//! The codes of painted triangles, against pieces worked out by hand and by their round trips.

use super::code::{read, write};
use super::tree::{BLOCKER, ENFORCER, Leaf, Tree};
use super::{PaintedTriangle, Painting, check_code, encode};
use crate::settings::{Mark, MarkKind, MarkShape};
use glam::{DVec3, Vec3, Vec3Swizzles};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const CORNERS: [Vec3; 3] = [Vec3::ZERO, Vec3::new(32.0, 0.0, 0.0), Vec3::new(0.0, 32.0, 0.0)];

fn painting(corners: [Vec3; 3], code: &str) -> Painting {
    Painting::new(vec![PaintedTriangle::new(corners, code.to_owned())])
}

fn leaves(corners: [Vec3; 3], code: &str) -> Vec<Leaf> {
    painting(corners, code).leaves().unwrap()
}

fn state_at(leaves: &[Leaf], point: DVec3) -> u32 {
    let holds = |leaf: &&Leaf| {
        let [a, b, c] = leaf.corners.map(|corner| (corner - point).xy());
        let turns = [a.perp_dot(b), b.perp_dot(c), c.perp_dot(a)];
        turns.iter().all(|&turn| turn >= 0.0) || turns.iter().all(|&turn| turn <= 0.0)
    };
    leaves.iter().find(holds).map_or(0, |leaf| leaf.state)
}

#[test]
fn a_whole_triangle_has_the_state_that_other_slicers_give_its_code() {
    for (code, state) in [("4", 1), ("8", 2), ("0C", 3), ("1C", 4), ("DC", 16), ("1FC", 19)] {
        assert_eq!(read(code).unwrap(), Tree::Leaf(state));
        assert_eq!(write(&Tree::Leaf(state)), code);
    }
}

#[test]
fn the_pieces_of_a_split_are_read_from_the_left() {
    let corners = |code: &str| {
        let [leaf] = leaves(CORNERS, code)[..] else { panic!("{code} has one painted piece") };
        leaf.corners.map(|corner| [corner.x as u8, corner.y as u8])
    };
    assert_eq!(corners("401"), [[0, 0], [32, 0], [16, 16]]);
    assert_eq!(corners("045"), [[0, 16], [0, 0], [32, 0]]);
    assert_eq!(corners("0402"), [[16, 0], [32, 0], [0, 16]]);
    assert_eq!(corners("400A"), [[0, 32], [0, 16], [16, 16]]);
    assert_eq!(corners("00043"), [[16, 0], [16, 16], [0, 16]]);
}

#[test]
fn a_broken_code_is_refused_by_its_fault() {
    let endless = "1".repeat(100_000);
    for (code, id) in [
        ("443", "paint.code_cut_off"),
        ("FC", "paint.code_cut_off"),
        ("44", "paint.code_too_long"),
        ("4é1", "paint.code_not_hexadecimal"),
        ("44D", "paint.code_has_fourth_side"),
        (&endless, "paint.code_too_deep"),
    ] {
        assert_eq!(check_code(code).unwrap_err().message.id, id);
    }
}

fn any_tree() -> impl Strategy<Value = Tree> {
    (0u32..40).prop_map(Tree::Leaf).prop_recursive(5, 60, 4, |piece| {
        let split = (0usize..3, prop::collection::vec(piece, 2..=4));
        split.prop_map(|(apex, pieces)| Tree::Split { apex, pieces })
    })
}

fn any_point() -> impl Strategy<Value = DVec3> {
    (0.0..32.0, 0.0..1.0).prop_map(|(x, share)| DVec3::new(x, (32.0 - x) * share, 0.0))
}

fn any_mark() -> impl Strategy<Value = Mark> {
    (any_point(), 3.0..20.0, any::<[bool; 2]>()).prop_map(|(at, width, [enforces, is_ball])| Mark {
        kind: if enforces { MarkKind::Enforcer } else { MarkKind::Blocker },
        shape: if is_ball { MarkShape::Ball } else { MarkShape::Box },
        x: at.x,
        y: at.y,
        width,
        depth: width,
        ..Mark::default()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_tree_is_read_as_it_was_written(tree in any_tree()) {
        prop_assert_eq!(read(&write(&tree)).unwrap(), tree);
    }

    #[test]
    fn paint_stays_in_place_on_a_triangle_that_is_turned_or_flipped(
        tree in any_tree(),
        order in Just([0u32, 1, 2]).prop_shuffle(),
        points in prop::collection::vec(any_point(), 40),
    ) {
        let code = write(&tree);
        let codes = encode(&CORNERS, &[order], &painting(CORNERS, &code), &[]).unwrap();
        let before = leaves(CORNERS, &code);
        let after = leaves(order.map(|corner| CORNERS[corner as usize]), &codes[0]);
        for point in points {
            prop_assert_eq!(state_at(&after, point), state_at(&before, point));
        }
    }

    #[test]
    fn marks_go_over_the_paint_to_within_half_a_millimetre(
        tree in any_tree(),
        marks in prop::collection::vec(any_mark(), 1..4),
        points in prop::collection::vec(any_point(), 40),
    ) {
        let code = write(&tree);
        let codes = encode(&CORNERS, &[[0, 1, 2]], &painting(CORNERS, &code), &marks).unwrap();
        let before = leaves(CORNERS, &code);
        let after = leaves(CORNERS, &codes[0]);
        for point in points {
            let depth = |mark: &Mark| {
                let way = (point - DVec3::new(mark.x, mark.y, 0.0)).abs();
                let is_ball = mark.shape == MarkShape::Ball;
                mark.width / 2.0 - if is_ball { way.length() } else { way.max_element() }
            };
            if marks.iter().any(|mark| depth(mark).abs() < 0.5) {
                continue;
            }
            let expected = match marks.iter().rfind(|mark| depth(mark) > 0.0) {
                Some(mark) if mark.kind == MarkKind::Enforcer => ENFORCER,
                Some(_) => BLOCKER,
                None => state_at(&before, point),
            };
            prop_assert_eq!(state_at(&after, point), expected);
        }
    }
}

/// The colours of every volume of a project in the corpus.
fn colours_in_corpus(path: &str) -> Vec<Painting> {
    let file = corpus(path);
    let scene = crate::scene::Scene::read(&file, path).unwrap();
    let objects = scene.plates.iter().flat_map(|plate| &plate.objects);
    objects.flat_map(|object| &object.volumes).map(|volume| volume.paint.colours.clone()).collect()
}

fn corpus(path: &str) -> Vec<u8> {
    let folder = std::env::var_os("BEADWORK_CORPUS").expect("BEADWORK_CORPUS is not set");
    std::fs::read(std::path::Path::new(&folder).join(path)).unwrap()
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn bambu_studios_codes_are_written_back_digit_for_digit() {
    let paintings = colours_in_corpus("projects/bambu-painted-two-plates.3mf");
    let triangles: Vec<_> = paintings.iter().flat_map(Painting::triangles).collect();
    assert!(triangles.iter().any(|triangle| triangle.code.len() > 2000));
    for PaintedTriangle { code, .. } in triangles {
        assert_eq!(&write(&read(code).unwrap()), code);
    }
}

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn each_painted_colour_covers_the_surface_that_its_tool_must_print() {
    let area = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a).length() / 2.0;
    let leaves = colours_in_corpus("models/colour/patches.3mf")[0].leaves().unwrap();
    for tool in [1, 2] {
        let file = corpus(&format!("models/colour/patches.{tool}.stl"));
        let surface = crate::scene::Model::read(&file, "surface").unwrap();
        let mesh = surface.mesh();
        let expected: f64 = (0..mesh.triangles.len()).map(|index| area(mesh.corners(index))).sum();
        let own = leaves.iter().filter(|leaf| leaf.state == tool + 1);
        let painted: f64 = own.map(|leaf| area(leaf.corners)).sum();
        assert!((painted / expected - 1.0).abs() < 1e-3, "{painted} of {expected} mm²");
    }
}
