//! Every method, the manual's example too, against a shape whose sections are known.

use super::*;
use glam::DVec3;

/// |x| + |y| + |z − 10| ≤ 10, so the section at a height z is a square of area 2 (10 − |z − 10|)².
const OCTAHEDRON: &str = "v 10 0 10\nv 0 10 10\nv -10 0 10\nv 0 -10 10\nv 0 0 20\nv 0 0 0
f 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5\nf 2 1 6\nf 3 2 6\nf 4 3 6\nf 1 4 6\n";

#[test]
fn every_method_cuts_an_octahedron_into_its_squares() {
    let model = Model::from_file(OCTAHEDRON.as_bytes(), "octahedron").unwrap();
    let vertices: Vec<DVec3> = model.mesh.vertices.iter().map(|vertex| vertex.as_dvec3()).collect();
    // The second plane passes through four vertices.
    let planes = [2.5, 10.0, 17.0];
    let areas = [12.5, 200.0, 18.0];
    for method in [topology::cut as Method, sweep::cut, quadtree::cut, trivial::cut] {
        let cuts = method(&model, &vertices, &planes);
        assert_eq!(cuts.len(), planes.len());
        for (cut, area) in cuts.iter().zip(areas) {
            assert_eq!((cut.rings.len(), cut.chains.len()), (1, 0));
            assert!((signed_area(&cut.rings[0]) - area).abs() < 1e-9);
        }
    }
}

#[test]
fn the_manual_shows_the_example_that_is_compiled() {
    assert!(include_str!("../../../docs/methods.md").contains(include_str!("trivial.rs")));
}
