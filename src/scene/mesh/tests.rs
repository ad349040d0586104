//! The parallel steps against the plainest ways of doing the same. Their results must not depend on
//! the number of threads.

use super::adjacency::Adjacency;
use super::shells;
use super::triangles::Mesh;
use super::weld::{Welder, weld};
use glam::{Vec2, Vec3};
use std::collections::HashMap;
use std::f32::consts::TAU;

/// Tori, in shuffled order so that every batch shares vertices with the others. Some faces are
/// missing, flipped or stored twice, unless `is_sound`.
fn tori(count: u32, is_sound: bool) -> Vec<[Vec3; 3]> {
    const STEPS: u32 = 50;
    let mut soup = Vec::new();
    for (torus, cell) in
        (0..count).flat_map(|torus| (0..STEPS * STEPS).map(move |cell| (torus, cell)))
    {
        let [a, b, c, d] = [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(along, round)| {
            let [u, v] = [cell / STEPS + along, cell + round]
                .map(|step| (step % STEPS) as f32 / STEPS as f32);
            let spoke = Vec2::from_angle(u * TAU);
            let tube = Vec2::from_angle(v * TAU);
            (spoke * (10.0 + tube.x)).extend(tube.y + 3.0 * torus as f32)
        });
        soup.push([a, b, c]);
        match cell % 97 {
            0 if !is_sound => {}
            1 if !is_sound => soup.push([a, d, c]),
            2 if !is_sound => soup.extend([[a, c, d]; 2]),
            _ => soup.push([a, c, d]),
        }
    }
    let mut order: Vec<u32> = (0..soup.len() as u32).collect();
    order.sort_by_key(|index| index.wrapping_mul(2_654_435_761));
    order.into_iter().map(|index| soup[index as usize]).collect()
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

#[test]
fn vertices_are_numbered_by_first_use_on_any_number_of_threads() {
    let soup = tori(5, false);
    let mut expected = Mesh::default();
    let mut numbers = HashMap::new();
    for corners in &soup {
        expected.triangles.push(corners.map(|corner| {
            *numbers.entry((corner + 0.0).to_array().map(f32::to_bits)).or_insert_with(|| {
                expected.vertices.push(corner);
                expected.vertices.len() as u32 - 1
            })
        }));
    }
    assert_eq!(expected.vertices.len(), 5 * 2500);
    for threads in [1, 2, 7] {
        assert!(on_threads(threads, || weld(&soup, |corners| *corners)) == expected);
    }
    let mut welder = Welder::default();
    for &corners in &soup {
        welder.add(corners);
    }
    assert!(welder.finish() == expected);
}

#[test]
fn each_half_edge_is_paired_with_the_earliest_free_one_that_runs_back() {
    let mesh = weld(&tori(5, false), |corners| *corners);
    let ends = |edge: usize| {
        (mesh.triangles[edge / 3][edge % 3], mesh.triangles[edge / 3][(edge + 1) % 3])
    };
    let mut along: HashMap<_, Vec<usize>> = HashMap::new();
    for edge in 0..3 * mesh.triangles.len() {
        along.entry(ends(edge)).or_default().push(edge);
    }
    let twin = |edge: usize| {
        let (from, to) = ends(edge);
        along
            .get(&(to, from))?
            .get(along[&(from, to)].iter().position(|&other| other == edge)?)
            .copied()
    };
    let expected: Vec<_> = (0..3 * mesh.triangles.len()).map(twin).collect();
    let adjacency = on_threads(1, || Adjacency::of(&mesh));
    assert!((0..expected.len()).all(|edge| adjacency.twin(edge) == expected[edge]));
    assert_eq!(adjacency.open_edges(), expected.iter().filter(|twin| twin.is_none()).count());
    assert!(!adjacency.clashes.is_empty() && !adjacency.non_manifold.is_empty());
    assert!(on_threads(7, || Adjacency::of(&mesh)) == adjacency);
}

#[test]
fn each_torus_is_one_shell_with_the_volume_of_a_torus() {
    let mesh = weld(&tori(5, true), |corners| *corners);
    let volumes = |threads: usize| {
        let shells = on_threads(threads, || shells::shells(&mesh, &Adjacency::of(&mesh)));
        assert!(
            shells.len() == 5
                && shells.iter().all(|shell| shell.is_closed && shell.triangles().count() == 5000)
        );
        shells.iter().map(|shell| shell.volume).collect::<Vec<_>>()
    };
    assert!(
        volumes(1)
            .iter()
            .all(|volume| (volume / (20.0 * std::f64::consts::PI.powi(2)) - 1.0).abs() < 0.01)
    );
    assert_eq!(volumes(1), volumes(7));
}
