//! Parallel maps whose results are in order, and so the same for any number of threads.
//!
//! The calling thread takes its share of the items, and can report progress between them with nobody waiting for it.
//! All maps share one loop, which keeps the wasm file small.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

const UNPOISONED: &str = "a panic ends the whole map";

/// Maps `0..count`.
pub fn map<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    map_reporting(count, work, &|_| {})
}

/// As `map`. `report` is told, on the calling thread, how many items have been begun.
pub fn map_reporting<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync, report: &dyn Fn(usize)) -> Vec<T> {
    let slots: Vec<Mutex<Option<T>>> = (0..count).map(|_| Mutex::new(None)).collect();
    share_out(count, &|index| *slots[index].lock().expect(UNPOISONED) = Some(work(index)), report);
    slots.into_iter().filter_map(|slot| slot.into_inner().expect(UNPOISONED)).collect()
}

/// Maps items that are moved or changed.
pub fn each<T: Send, U: Send>(items: impl IntoIterator<Item = T>, work: impl Fn(T) -> U + Sync) -> Vec<U> {
    let items: Vec<Mutex<Option<T>>> = items.into_iter().map(|item| Mutex::new(Some(item))).collect();
    map(items.len(), |index| work(items[index].lock().expect(UNPOISONED).take().expect("an item is taken once")))
}

/// Maps many small items, in batches.
pub fn map_slice<T: Sync, U: Clone + Default + Send>(items: &[T], work: impl Fn(&T) -> U + Sync) -> Vec<U> {
    const BATCH: usize = 1 << 14;
    let mut results = vec![U::default(); items.len()];
    each(results.chunks_mut(BATCH).zip(items.chunks(BATCH)), |(results, items)| {
        results.iter_mut().zip(items).for_each(|(result, item)| *result = work(item));
    });
    results
}

/// Does two things side by side. The first is done on the calling thread.
pub fn both<A, B: Send>(first: impl FnOnce() -> A, second: impl FnOnce() -> B + Send) -> (A, B) {
    if rayon::current_num_threads() == 1 {
        return (first(), second());
    }
    let mut later = None;
    let earlier = rayon::in_place_scope(|scope| {
        scope.spawn(|_| later = Some(second()));
        first()
    });
    (earlier, later.expect("a scope waits for its work"))
}

fn share_out(count: usize, work: &(dyn Fn(usize) + Sync), report: &dyn Fn(usize)) {
    let next = AtomicUsize::new(0);
    let claimed = || std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)).take_while(|&index| index < count);
    let own_share = || {
        for index in claimed() {
            report(index);
            work(index);
        }
    };
    match rayon::current_num_threads().min(count) {
        0 | 1 => own_share(),
        threads => rayon::in_place_scope(|scope| {
            (1..threads).for_each(|_| scope.spawn(|_| claimed().for_each(work)));
            own_share();
        }),
    }
}
