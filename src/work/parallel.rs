//! Parallel maps whose results are in order, and so the same for any number of threads.
//!
//! Threads claim one index after another from a shared counter. The calling thread claims its share
//! too, so between its items it can report progress, or call the map off, with nobody waiting for
//! it. All maps share that one loop, which keeps the wasm file small.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

const UNPOISONED: &str = "a panic ends the whole map";

/// Runs on the calling thread before each of its items, and is given that item's index.
type Checkpoint<'a> = &'a dyn Fn(usize) -> ControlFlow<()>;

/// Maps `0..count`.
pub fn map<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let results = map_until(count, work, &|_| ControlFlow::Continue(()));
    results.expect("nothing calls this map off")
}

/// As `map`, unless `checkpoint` breaks. Then the items that were begun are finished, the others
/// are skipped, and there is no result at all.
pub(super) fn map_until<T: Send>(
    count: usize,
    work: impl Fn(usize) -> T + Sync,
    checkpoint: Checkpoint,
) -> Option<Vec<T>> {
    let slots: Vec<Mutex<Option<T>>> = (0..count).map(|_| Mutex::new(None)).collect();
    let fill_slot = |index: usize| *slots[index].lock().expect(UNPOISONED) = Some(work(index));
    if share_out(count, &fill_slot, checkpoint).is_break() {
        return None;
    }
    Some(slots.into_iter().filter_map(|slot| slot.into_inner().expect(UNPOISONED)).collect())
}

/// Maps items that are moved or changed.
pub fn each<T: Send, U: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    let items = Handout::of(items);
    map(items.len(), |index| work(items.take(index)))
}

/// A list from which any thread can move an item out, once.
pub(super) struct Handout<T>(Vec<Mutex<Option<T>>>);

impl<T> Handout<T> {
    pub fn of(items: impl IntoIterator<Item = T>) -> Self {
        Self(items.into_iter().map(|item| Mutex::new(Some(item))).collect())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn take(&self, index: usize) -> T {
        self.0[index].lock().expect(UNPOISONED).take().expect("an item is taken once")
    }
}

/// Maps many small items, in batches.
pub fn map_slice<T: Sync, U: Clone + Default + Send>(
    items: &[T],
    work: impl Fn(&T) -> U + Sync,
) -> Vec<U> {
    /// Enough items that claiming a batch costs nothing beside mapping it.
    const BATCH: usize = 1 << 14;
    let mut results = vec![U::default(); items.len()];
    each(results.chunks_mut(BATCH).zip(items.chunks(BATCH)), |(results, items)| {
        for (result, item) in results.iter_mut().zip(items) {
            *result = work(item);
        }
    });
    results
}

/// Does two things side by side. The first is done on the calling thread.
pub fn both<A, B: Send>(first: impl FnOnce() -> A, second: impl FnOnce() -> B + Send) -> (A, B) {
    if rayon::current_num_threads() == 1 {
        return (first(), second());
    }
    let mut second_result = None;
    let first_result = rayon::in_place_scope(|scope| {
        scope.spawn(|_| second_result = Some(second()));
        first()
    });
    (first_result, second_result.expect("a scope waits for its work"))
}

/// Runs `work` on each of `0..count`, and returns once no thread is at it any more.
fn share_out(
    count: usize,
    work: &(dyn Fn(usize) + Sync),
    checkpoint: Checkpoint,
) -> ControlFlow<()> {
    let next = AtomicUsize::new(0);
    let claim = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < count);
    let helper_share = || {
        while let Some(index) = claim() {
            work(index);
        }
    };
    let own_share = || {
        while let Some(index) = claim() {
            if checkpoint(index).is_break() {
                // The other threads find nothing left to claim.
                next.store(count, Ordering::Relaxed);
                return ControlFlow::Break(());
            }
            work(index);
        }
        ControlFlow::Continue(())
    };
    match rayon::current_num_threads().min(count) {
        0 | 1 => own_share(),
        threads => rayon::in_place_scope(|scope| {
            for _ in 1..threads {
                scope.spawn(|_| helper_share());
            }
            own_share()
        }),
    }
}
