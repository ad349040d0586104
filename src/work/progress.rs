//! Progress reports, and the parallel map over layers that makes them.

use super::parallel;
use serde::Serialize;
use std::cell::{Cell, RefCell};
use web_time::Instant;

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

/// The time that the engine spent on one stage.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct StepTime {
    pub stage: Stage,
    pub seconds: f64,
}

/// Adds up the time between reports, by stage.
#[derive(Default)]
pub(crate) struct Stopwatch {
    entries: RefCell<Vec<(Stage, Instant)>>,
}

impl Stopwatch {
    /// The stages so far, in the order in which they began.
    pub fn steps(&self) -> Vec<StepTime> {
        let entries = self.entries.borrow();
        let ends = entries.iter().skip(1).map(|entry| entry.1).chain([Instant::now()]);
        let mut steps: Vec<StepTime> = Vec::new();
        for (&(stage, start), end) in entries.iter().zip(ends) {
            let seconds = (end - start).as_secs_f64();
            match steps.iter_mut().find(|step| step.stage == stage) {
                Some(step) => step.seconds += seconds,
                None => steps.push(StepTime { stage, seconds }),
            }
        }
        steps
    }
}

/// A listener for the stage and the share of the whole job that is done. It is called on the caller's thread only.
#[derive(Clone, Copy)]
pub struct Progress<'a> {
    listener: Option<&'a dyn Fn(Stage, f64)>,
    watch: Option<&'a Stopwatch>,
    start: f64,
    span: f64,
}

impl<'a> Progress<'a> {
    pub const SILENT: Self = Self { listener: None, watch: None, start: 0.0, span: 1.0 };

    pub fn new(listener: &'a dyn Fn(Stage, f64)) -> Self {
        Self { listener: Some(listener), ..Self::SILENT }
    }

    pub(crate) fn timed(self, watch: &'a Stopwatch) -> Self {
        Self { watch: Some(watch), ..self }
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
        if let Some(watch) = self.watch {
            watch.entries.borrow_mut().push((stage, Instant::now()));
        }
        if let Some(listener) = self.listener {
            listener(stage, self.start + done * self.span);
        }
    }

    /// Maps `0..count` in parallel and in order.
    pub(crate) fn map<T: Send>(self, stage: Stage, count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
        let (stride, due) = ((count / 16).max(16), Cell::new(0));
        let report = |begun: usize| {
            if begun >= due.get() {
                due.set(begun + stride);
                self.report(stage, begun as f64 / count.max(1) as f64);
            }
        };
        report(0);
        parallel::map_reporting(count, work, &report)
    }

    /// As `map`, but a layer that `repeats` the one `period` below it gets a copy of that one's result.
    pub(crate) fn map_distinct<T: Clone + Send>(
        self,
        stage: Stage,
        count: usize,
        period: usize,
        repeats: impl Fn(usize) -> bool + Sync,
        work: impl Fn(usize) -> T + Sync,
    ) -> Vec<T> {
        let mut layers: Vec<T> = Vec::with_capacity(count);
        for own in self.map(stage, count, |layer| (layer < period || !repeats(layer)).then(|| work(layer))) {
            layers.push(own.unwrap_or_else(|| layers[layers.len() - period].clone()));
        }
        layers
    }
}
