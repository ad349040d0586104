//! Works on layers in parallel, but on only a few at a time, so that a tall print's images are
//! never all in memory.

use crate::work::parallel;
use crate::work::progress::{Progress, Stage};

/// Layers that are in memory at once.
const BATCH: usize = 16;

/// Maps `0..count` in order, a batch in parallel whenever the one before is used up.
pub fn in_batches<'a, T: Send + 'a>(
    count: usize,
    stage: Stage,
    progress: Progress<'a>,
    work: impl Fn(usize) -> T + Sync + 'a,
) -> impl Iterator<Item = T> + 'a {
    (0..count).step_by(BATCH).flat_map(move |first| {
        progress.report(stage, first as f64 / count as f64);
        parallel::each(first..count.min(first + BATCH), &work)
    })
}
