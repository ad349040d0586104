//! The link between long work and its caller: reports go out, and a request to stop comes in.
//!
//! Every long step is handed a `Progress`, scaled to the step's share of the whole job. Its maps
//! over layers report as they go. Once the caller asks to stop, they return an error in place of
//! their results, so no step ever sees a part of one.

use super::messages;
use super::parallel::{self, Handout};
use crate::message::Result;
use serde::Serialize;
use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;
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
    reports: RefCell<Vec<(Stage, Instant)>>,
}

impl Stopwatch {
    /// The stages so far, in the order in which they began.
    pub fn steps(&self) -> Vec<StepTime> {
        let reports = self.reports.borrow();
        let ends = reports.iter().skip(1).map(|&(_, time)| time).chain([Instant::now()]);
        let mut steps: Vec<StepTime> = Vec::new();
        for (&(stage, start), end) in reports.iter().zip(ends) {
            let seconds = (end - start).as_secs_f64();
            match steps.iter_mut().find(|step| step.stage == stage) {
                Some(step) => step.seconds += seconds,
                None => steps.push(StepTime { stage, seconds }),
            }
        }
        steps
    }
}

/// A listener for the stage and the share of the whole job that is done, and a way to stop the job.
/// Both are called on the caller's thread only.
#[derive(Clone, Copy)]
pub struct Progress<'a> {
    listener: Option<&'a dyn Fn(Stage, f64)>,
    should_stop: Option<&'a dyn Fn() -> bool>,
    watch: Option<&'a Stopwatch>,
    /// The share of the whole job that is done when the present step begins.
    start: f64,
    /// The present step's share of the whole job.
    span: f64,
}

impl<'a> Progress<'a> {
    pub const SILENT: Self =
        Self { listener: None, should_stop: None, watch: None, start: 0.0, span: 1.0 };

    pub fn new(listener: &'a dyn Fn(Stage, f64)) -> Self {
        Self { listener: Some(listener), ..Self::SILENT }
    }

    /// Lets the caller stop the job. `should_stop` is asked about once for each layer of each step,
    /// so it should be as quick as reading an `AtomicBool`. The first time that it says yes, the
    /// job ends with `ErrorCode::Interrupted`. A `Cache` keeps the steps that were finished.
    pub fn stop_when(self, should_stop: &'a dyn Fn() -> bool) -> Self {
        Self { should_stop: Some(should_stop), ..self }
    }

    /// For work that has no way to return an error.
    pub(crate) fn unstoppable(self) -> Self {
        Self { should_stop: None, ..self }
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

    /// Says that this share of the present step is done.
    pub(crate) fn report(self, stage: Stage, done: f64) {
        if let Some(watch) = self.watch {
            watch.reports.borrow_mut().push((stage, Instant::now()));
        }
        if let Some(listener) = self.listener {
            listener(stage, self.start + done * self.span);
        }
    }

    /// Fails if the caller asks to stop. Long loops on one thread call it now and then.
    pub(crate) fn check_stop(self) -> Result<()> {
        if self.is_asked_to_stop() { Err(messages::interrupted()) } else { Ok(()) }
    }

    /// As `check_stop`, for a loop over small items, such as the lines of a file. It asks at only
    /// one of many thousand `count`s.
    #[inline]
    pub(crate) fn check_stop_seldom(self, count: u32) -> Result<()> {
        if count.is_multiple_of(1 << 14) { self.check_stop() } else { Ok(()) }
    }

    fn is_asked_to_stop(self) -> bool {
        self.should_stop.is_some_and(|should_stop| should_stop())
    }

    fn checkpoint(self) -> ControlFlow<()> {
        if self.is_asked_to_stop() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Maps `0..count` in parallel and in order, with reports. It fails only if it is stopped.
    pub(crate) fn try_map<T: Send>(
        self,
        stage: Stage,
        count: usize,
        work: impl Fn(usize) -> T + Sync,
    ) -> Result<Vec<T>> {
        // A report may cross to another thread, so a map makes 16 of them at most.
        let stride = (count / 16).max(16);
        let next_report = Cell::new(stride);
        self.report(stage, 0.0);
        let checkpoint = |begun: usize| {
            if begun >= next_report.get() {
                next_report.set(begun + stride);
                self.report(stage, begun as f64 / count as f64);
            }
            self.checkpoint()
        };
        parallel::map_until(count, work, &checkpoint).ok_or_else(messages::interrupted)
    }

    /// As `parallel::each`, but it can be stopped. It makes no reports.
    pub(crate) fn try_each<T: Send, U: Send>(
        self,
        items: impl IntoIterator<Item = T>,
        work: impl Fn(T) -> U + Sync,
    ) -> Result<Vec<U>> {
        let items = Handout::of(items);
        let results = parallel::map_until(items.len(), |index| work(items.take(index)), &|_| {
            self.checkpoint()
        });
        results.ok_or_else(messages::interrupted)
    }
}
