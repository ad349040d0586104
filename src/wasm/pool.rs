//! The rayon pool. Wasm cannot start a thread, so the package starts workers on the engine's
//! memory. Rayon offers its threads here, and each worker takes one and runs it.

use rayon::{ThreadBuilder, ThreadPoolBuilder};
use std::sync::{Condvar, Mutex};
use wasm_bindgen::prelude::*;

const UNPOISONED: &str = "a panic ends the engine";

/// Threads that rayon has asked for, and that no worker has taken yet.
static VACANCIES: Mutex<Vec<ThreadBuilder>> = Mutex::new(Vec::new());
static OFFERED: Condvar = Condvar::new();

/// Makes a pool of the caller and of `helpers` workers, each of which must call `join_pool`. As the
/// caller works too, it is there to report progress.
#[wasm_bindgen(js_name = __startPool, skip_typescript)]
pub fn start_pool(helpers: usize) {
    let offer = |thread| {
        VACANCIES.lock().expect(UNPOISONED).push(thread);
        OFFERED.notify_one();
        Ok(())
    };
    let pool =
        ThreadPoolBuilder::new().num_threads(helpers + 1).use_current_thread().spawn_handler(offer);
    pool.build_global().expect("the pool is started before any work");
}

/// Works for the pool, and never returns.
#[wasm_bindgen(js_name = __joinPool, skip_typescript)]
pub fn join_pool() {
    super::health::keep_reserve();
    let offered =
        OFFERED.wait_while(VACANCIES.lock().expect(UNPOISONED), |vacancies| vacancies.is_empty());
    let thread = offered.expect(UNPOISONED).pop();
    if let Some(thread) = thread {
        thread.run();
    }
}
