//! Finds the triangles that each plane cuts, in one sweep (Minetto, Volpato, Stolfi, Gregori and da Silva, 2017).
//!
//! Triangles are bucketed by the first plane that cuts them and stay active until the last, so the time is linear in
//! triangles plus segments. A vertex on a plane counts as above it. Every cut triangle then has exactly one edge going
//! down through the plane and one going up.

use crate::work::parallel;
use glam::DVec3;

/// The planes are swept in this many bands, side by side.
const BANDS: usize = 32;
/// Triangles that a thread takes at once.
const BATCH: usize = 1 << 14;

/// A triangle, the first plane that cuts it, and the first that no longer does.
type Span = (u32, u32, u32);

/// Calls `cut` with each plane's height and the triangles that it cuts. `planes` rise. Each band has its own `state`.
pub fn sweep<S, T: Send>(
    vertices: &[DVec3],
    triangles: &[[u32; 3]],
    planes: &[f64],
    state: impl Fn() -> S + Sync,
    cut: impl Fn(&mut S, f64, &[u32]) -> T + Sync,
) -> Vec<T> {
    let (levels, depth) = (levels(vertices, planes), planes.len().div_ceil(BANDS).max(1));
    let batches: Vec<Vec<Vec<Span>>> = parallel::each(triangles.chunks(BATCH).enumerate(), |(batch, triangles)| {
        let mut bands = vec![Vec::new(); BANDS];
        for (index, triangle) in ((batch * BATCH) as u32..).zip(triangles) {
            let [a, b, c] = triangle.map(|vertex| levels[vertex as usize]);
            let (first, end) = (a.min(b).min(c), a.max(b).max(c));
            if first < end {
                let crossed = &mut bands[first as usize / depth..=(end - 1) as usize / depth];
                crossed.iter_mut().for_each(|band| band.push((index, first, end)));
            }
        }
        bands
    });

    let bands = parallel::each(planes.chunks(depth).enumerate(), |(band, planes)| {
        let (lowest, mut starting) = (band * depth, vec![Vec::new(); planes.len()]);
        for &(triangle, first, end) in batches.iter().flat_map(|bands| &bands[band]) {
            starting[(first as usize).saturating_sub(lowest)].push((triangle, end));
        }
        let (mut state, mut active, mut cut_here) = (state(), Vec::<(u32, u32)>::new(), Vec::new());
        let cuts = (lowest as u32..).zip(planes).zip(starting).map(|((plane, &z), entering)| {
            active.retain(|&(_, end)| end > plane);
            active.extend(entering);
            cut_here.clear();
            cut_here.extend(active.iter().map(|&(triangle, _)| triangle));
            cut(&mut state, z, &cut_here)
        });
        cuts.collect::<Vec<T>>()
    });
    bands.into_iter().flatten().collect()
}

/// For each vertex, the number of planes at or below it. A table as fine as the planes finds it in constant time.
fn levels(vertices: &[DVec3], planes: &[f64]) -> Vec<u32> {
    let step = planes.last().map_or(1.0, |top| top / planes.len() as f64);
    let table: Vec<usize> =
        (0..=planes.len()).map(|slot| planes.partition_point(|&z| z < (slot as f64 - 0.5) * step)).collect();
    parallel::map_slice(vertices, |&DVec3 { z, .. }| {
        let below = table[((z / step) as usize).min(planes.len())];
        (below + planes[below..].iter().take_while(|&&plane| plane <= z).count()) as u32
    })
}
