//! How an instance ends, after a panic or a refused allocation, or when it is no longer wanted.
//!
//! Nothing unwinds in wasm, so a thread that fails just traps, and the others would wait for its
//! work for ever. The package therefore has them all trap, and starts a new instance. Stopping a
//! job needs none of this: see `stop.rs`.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use wasm_bindgen::prelude::*;

/// Enough for `end_threads` to queue a job for every thread.
const RESERVE_BYTES: usize = 1 << 18;

/// Once it is set, the allocator traps.
pub static HAS_ENDED: AtomicBool = AtomicBool::new(false);
static IS_ENDING: AtomicBool = AtomicBool::new(false);
static LACKED_MEMORY: AtomicBool = AtomicBool::new(false);

thread_local! {
    static RESERVE: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
}

#[wasm_bindgen(start, private)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| match panic.payload().downcast_ref() {
        // A list can have half of the memory at most. One that outgrows that never reaches the
        // allocator.
        Some(&"capacity overflow") => note_lack_of_memory(),
        _ => console_error_panic_hook::hook(panic),
    }));
}

/// Sets aside what this thread needs for `end_threads`, in case it is the memory that runs out.
pub fn keep_reserve() {
    RESERVE.set(Vec::with_capacity(RESERVE_BYTES));
}

pub fn note_lack_of_memory() {
    LACKED_MEMORY.store(true, Ordering::Relaxed);
}

/// Whether memory was refused since this was last asked. It tells a trap for want of memory from
/// any other.
#[wasm_bindgen(js_name = __ranOutOfMemory, skip_typescript)]
pub fn ran_out_of_memory() -> bool {
    LACKED_MEMORY.swap(false, Ordering::Relaxed)
}

/// Makes every thread trap soon, whether it works or waits.
#[wasm_bindgen(js_name = __endThreads, skip_typescript)]
pub fn end_threads() {
    // A second caller could trap in here with one of rayon's locks held, and a third wait for it.
    if IS_ENDING.swap(true, Ordering::Relaxed) {
        return;
    }
    RESERVE.take();
    rayon::spawn_broadcast(|_| std::process::abort());
    HAS_ENDED.store(true, Ordering::Relaxed);
}
