//! Keeps the result of each step with the input that gave it.
//!
//! A step is a function that captures nothing, so all that it can read is in its input, and the
//! input is its key. No list says which setting affects which step: a step that needs another
//! setting does not compile until it is given it.

use super::progress::Progress;
use crate::message::Result;
use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::sync::Arc;

/// The steps of the last slice, from which the next takes whatever has not changed.
#[derive(Default)]
pub struct Cache {
    entries: RefCell<Vec<Entry>>,
}

struct Entry {
    /// The type of the step's function, which no two steps share.
    step: TypeId,
    /// The input and the output.
    record: Box<dyn Any>,
    /// By the run that is under way.
    is_used: bool,
    is_of_last_success: bool,
}

impl Cache {
    /// Runs `work`, unless it has been run on an equal input. It cannot be stopped midway.
    pub(crate) fn step<I, O, F>(&self, input: I, progress: Progress, work: F) -> O
    where
        I: PartialEq + 'static,
        O: Clone + 'static,
        F: Fn(&I, Progress) -> O + 'static,
    {
        let step = id_of::<F>();
        if let Some(output) = self.find(step, &input) {
            return output;
        }
        let output = work(&input, progress.unstoppable());
        self.keep(step, Box::new((input, output.clone())));
        output
    }

    /// As `step`, for work that can fail or be stopped. Of such a run nothing is kept.
    pub(crate) fn try_step<I, O, F>(&self, input: I, progress: Progress, work: F) -> Result<O>
    where
        I: PartialEq + 'static,
        O: Clone + 'static,
        F: Fn(&I, Progress) -> Result<O> + 'static,
    {
        let step = id_of::<F>();
        if let Some(output) = self.find(step, &input) {
            return Ok(output);
        }
        progress.check_stop()?;
        let output = work(&input, progress)?;
        self.keep(step, Box::new((input, output.clone())));
        Ok(output)
    }

    fn find<I: PartialEq + 'static, O: Clone + 'static>(
        &self,
        step: TypeId,
        input: &I,
    ) -> Option<O> {
        for entry in self.entries.borrow_mut().iter_mut().filter(|entry| entry.step == step) {
            if let Some((kept_input, output)) = entry.record.downcast_ref::<(I, O)>()
                && kept_input == input
            {
                entry.is_used = true;
                return Some(output.clone());
            }
        }
        None
    }

    fn keep(&self, step: TypeId, record: Box<dyn Any>) {
        self.entries.borrow_mut().push(Entry {
            step,
            record,
            is_used: true,
            is_of_last_success: false,
        });
    }

    /// Ends a run, and drops what it did not use. After one that failed or was stopped, the steps
    /// of the last success stay too: the change is likely to be undone.
    pub(crate) fn finish(&self, succeeded: bool) {
        self.entries.borrow_mut().retain_mut(|entry| {
            let is_used = std::mem::take(&mut entry.is_used);
            if succeeded {
                entry.is_of_last_success = is_used;
            }
            is_used || entry.is_of_last_success
        });
    }

    /// Frees all that is kept.
    pub fn clear(&self) {
        self.entries.take();
    }
}

fn id_of<F: 'static>() -> TypeId {
    const { assert!(size_of::<F>() == 0, "a step must take all that it reads as its input") };
    TypeId::of::<F>()
}

/// A step's result as the input of another. It never changes, so it is equal only to itself, and
/// comparing it costs nothing whatever its size.
pub(crate) struct Shared<T>(Arc<T>);

impl<T> Shared<T> {
    pub fn new(value: T) -> Self {
        Self(Arc::new(value))
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> std::ops::Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(cache: &Cache, input: u8, succeeded: bool) -> Shared<u8> {
        let output = cache.step(input, Progress::SILENT, |&input, _| Shared::new(input));
        cache.finish(succeeded);
        output
    }

    #[test]
    fn a_result_is_kept_until_a_run_succeeds_without_it() {
        let cache = Cache::default();
        let first = run(&cache, 1, true);
        for input in 2..10 {
            run(&cache, input, false);
        }
        assert_eq!(cache.entries.borrow().len(), 2);
        assert!(run(&cache, 1, true) == first);
        assert_eq!(*run(&cache, 2, true), 2);
        assert!(run(&cache, 1, true) != first);
    }
}
