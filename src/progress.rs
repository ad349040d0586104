//! Progress reports, and the parallel map over layers that makes them.

use rayon::prelude::*;
use serde::Serialize;

/// What the engine is working on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Stage {
    Reading,
    Sections,
    Supports,
    Paths,
    Route,
    Writing,
    Rebuilding,
}

/// A listener for the stage and the share of the whole job that is done. It is called on the caller's thread only.
#[derive(Clone, Copy)]
pub struct Progress<'a> {
    listener: Option<&'a dyn Fn(Stage, f64)>,
    start: f64,
    span: f64,
}

impl<'a> Progress<'a> {
    pub const SILENT: Self = Self { listener: None, start: 0.0, span: 1.0 };

    pub fn new(listener: &'a dyn Fn(Stage, f64)) -> Self {
        Self { listener: Some(listener), ..Self::SILENT }
    }

    /// The listener for a step that makes up this share of the present one.
    pub(crate) fn within(self, from: f64, to: f64) -> Self {
        Self { start: self.start + from * self.span, span: (to - from) * self.span, ..self }
    }

    /// The listener for one of `count` equal steps.
    pub(crate) fn nth(self, index: usize, count: usize) -> Self {
        self.within(index as f64 / count as f64, (index + 1) as f64 / count as f64)
    }

    pub(crate) fn report(self, stage: Stage, done: f64) {
        if let Some(listener) = self.listener {
            listener(stage, self.start + done * self.span);
        }
    }

    /// Maps `0..count` in parallel and in order. A listener gets its turn between batches.
    pub(crate) fn map<T: Send>(self, stage: Stage, count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
        let batch = if self.listener.is_some() { (count / 16).max(16) } else { count.max(1) };
        let mut results = Vec::with_capacity(count);
        for first in (0..count).step_by(batch) {
            self.report(stage, first as f64 / count as f64);
            results.par_extend((first..count.min(first + batch)).into_par_iter().map(&work));
        }
        results
    }
}
