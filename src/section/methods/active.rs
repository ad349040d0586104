//! Finds the triangles that each plane cuts, in one sweep (Minetto, Volpato, Stolfi, Gregori and
//! da Silva, 2017).
//!
//! Triangles are bucketed by the first plane that cuts them and stay active until the last, so the
//! time is linear in triangles plus segments. A vertex on a plane counts as above it. Every cut
//! triangle then has exactly one edge going down through the plane and one going up.

use crate::work::parallel;
use glam::DVec3;

/// The planes are swept in this many bands, side by side: a few for each thread, to even out the
/// load.
const BANDS: usize = 32;
/// Triangles that a thread takes at once.
const BATCH: usize = 1 << 14;

/// A triangle and the planes that cut it, from `first` up to but not including `end`.
#[derive(Clone, Copy)]
struct Span {
    triangle: u32,
    first: u32,
    end: u32,
}

/// Calls `cut` with each plane's height and the triangles that it cuts. `planes` rise. Each band
/// has its own `state`, in which a method can keep its buffers.
pub fn sweep<S, T: Send>(
    vertices: &[DVec3],
    triangles: &[[u32; 3]],
    planes: &[f64],
    state: impl Fn() -> S + Sync,
    cut: impl Fn(&mut S, f64, &[u32]) -> T + Sync,
) -> Vec<T> {
    let levels = levels(vertices, planes);
    let band_planes = planes.len().div_ceil(BANDS).max(1);
    let batches = parallel::each(triangles.chunks(BATCH).enumerate(), |(batch, triangles)| {
        spans_by_band(triangles, (batch * BATCH) as u32, &levels, band_planes)
    });

    let bands = parallel::each(planes.chunks(band_planes).enumerate(), |(band, planes)| {
        // For each plane, the triangles that become active at it, each with its `end`.
        let lowest = band * band_planes;
        let mut entering = vec![Vec::new(); planes.len()];
        for span in batches.iter().flat_map(|bands| &bands[band]) {
            entering[(span.first as usize).saturating_sub(lowest)].push((span.triangle, span.end));
        }
        let mut state = state();
        let mut active: Vec<(u32, u32)> = Vec::new();
        let mut cut_here = Vec::new();
        let mut cuts = Vec::with_capacity(planes.len());
        for ((plane, &z), entering) in (lowest as u32..).zip(planes).zip(entering) {
            active.retain(|&(_, end)| end > plane);
            active.extend(entering);
            cut_here.clear();
            cut_here.extend(active.iter().map(|&(triangle, _)| triangle));
            cuts.push(cut(&mut state, z, &cut_here));
        }
        cuts
    });
    bands.into_iter().flatten().collect()
}

/// For each band, those of some triangles that its planes cut. They are numbered from
/// `first_index`.
fn spans_by_band(
    triangles: &[[u32; 3]],
    first_index: u32,
    levels: &[u32],
    band_planes: usize,
) -> Vec<Vec<Span>> {
    let band_of = |plane: u32| plane as usize / band_planes;
    let mut bands = vec![Vec::new(); BANDS];
    for (triangle, corners) in (first_index..).zip(triangles) {
        let [a, b, c] = corners.map(|vertex| levels[vertex as usize]);
        let first = a.min(b).min(c);
        let end = a.max(b).max(c);
        if first < end {
            for band in &mut bands[band_of(first)..=band_of(end - 1)] {
                band.push(Span { triangle, first, end });
            }
        }
    }
    bands
}

/// For each vertex, the number of planes at or below it. A table as fine as the planes gives a
/// number that is a little too low, and a step or two finds the rest.
fn levels(vertices: &[DVec3], planes: &[f64]) -> Vec<u32> {
    let step = planes.last().map_or(1.0, |top| top / planes.len() as f64);
    let surely_below = |slot: usize| planes.partition_point(|&z| z < (slot as f64 - 0.5) * step);
    let table: Vec<usize> = (0..=planes.len()).map(surely_below).collect();
    parallel::map_slice(vertices, |&DVec3 { z, .. }| {
        let below = table[((z / step) as usize).min(planes.len())];
        (below + planes[below..].iter().take_while(|&&plane| plane <= z).count()) as u32
    })
}
