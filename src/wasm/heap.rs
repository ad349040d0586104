//! The allocator. Each thread keeps the small blocks that it frees, in a list for each class of
//! size, so that polygon work seldom takes the heap's lock.
//!
//! All blocks come from one dlmalloc heap and go back to it, where neighbours merge and serve any
//! size again.

use super::health;
use dlmalloc::Dlmalloc;
use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::ptr::null_mut;
use std::sync::atomic::Ordering;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// What dlmalloc gives every block.
const ALIGN: usize = 8;
/// A larger block goes straight back to the heap.
const LARGEST_KEPT: usize = 1 << 16;
const CLASSES: usize = class_of(LARGEST_KEPT) + 1;
/// A thread gives all its blocks back when they add up to this.
const MOST_KEPT: usize = 4 << 20;
/// Kept blocks lie between free ones and stop them from merging, so they are given back before a
/// request this large.
const LARGE: usize = 4 << 20;
/// Growing the memory interrupts every thread, so it is done in long steps.
const GROWTH: usize = 4 << 20;

#[global_allocator]
static ALLOCATOR: ThreadCaching = ThreadCaching;

static HEAP: Mutex<Dlmalloc> = Mutex::new({
    let mut heap = Dlmalloc::new();
    assert!(heap.set_granularity(GROWTH));
    heap
});

thread_local! {
    static KEPT: Kept = const { Kept { lists: [const { Cell::new(null_mut()) }; CLASSES], bytes: Cell::new(0) } };
}

/// Sizes are rounded up to 16, 32, 48, 64, and from there in four steps to each doubling.
const fn class_of(size: usize) -> usize {
    let last = size - 1;
    let step = (last | 64).ilog2() - 2;
    (last >> step) + 4 * (step as usize - 4)
}

const fn size_of_class(class: usize) -> usize {
    if class < 8 { 16 * (class + 1) } else { (class % 4 + 5) << (class / 4 + 3) }
}

/// The class of a block that is small enough to be kept.
fn class(layout: Layout) -> Option<usize> {
    (layout.size() <= LARGEST_KEPT && layout.align() <= ALIGN).then(|| class_of(layout.size()))
}

fn heap() -> MutexGuard<'static, Dlmalloc> {
    HEAP.lock().unwrap_or_else(PoisonError::into_inner)
}

/// One thread's free blocks. The first word of each points to the next of its class.
///
/// wasm-bindgen allocates a new thread's own storage while this still reads as zeros at address
/// 0. So nothing may be written here while no block is kept.
struct Kept {
    lists: [Cell<*mut u8>; CLASSES],
    bytes: Cell<usize>,
}

impl Kept {
    /// A kept block of this class, or null.
    fn take(&self, class: usize) -> *mut u8 {
        let block = self.lists[class].get();
        if !block.is_null() {
            // SAFETY: `keep` wrote the link, and nobody has had the block since.
            self.lists[class].set(unsafe { block.cast::<*mut u8>().read() });
            self.bytes.set(self.bytes.get() - size_of_class(class));
        }
        block
    }

    /// # Safety
    /// `block` is of this class, and no longer in use.
    unsafe fn keep(&self, class: usize, block: *mut u8) {
        unsafe { block.cast::<*mut u8>().write(self.lists[class].replace(block)) };
        self.bytes.set(self.bytes.get() + size_of_class(class));
        if self.bytes.get() > MOST_KEPT {
            self.give_back();
        }
    }

    #[cold]
    fn give_back(&self) {
        let mut heap = heap();
        for class in 0..CLASSES {
            for block in
                std::iter::repeat_with(|| self.take(class)).take_while(|block| !block.is_null())
            {
                // SAFETY: every kept block came from the heap with its class's size.
                unsafe { heap.free(block, size_of_class(class), ALIGN) };
            }
        }
    }
}

#[inline(never)]
fn from_heap(size: usize, request: impl FnOnce(&mut Dlmalloc) -> *mut u8) -> *mut u8 {
    // After a failure the other threads must end. All work comes by here often,
    // and the check costs nothing beside the lock.
    if health::HAS_ENDED.load(Ordering::Relaxed) {
        std::process::abort();
    }
    if size >= LARGE {
        KEPT.with(Kept::give_back);
    }
    let block = request(&mut heap());
    if block.is_null() {
        health::note_lack_of_memory();
    }
    block
}

struct ThreadCaching;

// SAFETY: a layout always maps to the same class, so a block returns to the heap with the size that
// it was made with. Nothing is inlined, since thousands of callers would each get a copy.
unsafe impl GlobalAlloc for ThreadCaching {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let size = match class(layout) {
            Some(class) => match KEPT.with(|kept| kept.take(class)) {
                block if block.is_null() => size_of_class(class),
                block => return block,
            },
            None => layout.size(),
        };
        from_heap(size, |heap| unsafe { heap.malloc(size, layout.align()) })
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match class(layout) {
            Some(class) => KEPT.with(|kept| unsafe { kept.keep(class, block) }),
            None => unsafe { heap().free(block, layout.size(), layout.align()) },
        }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        let new = unsafe { Layout::from_size_align_unchecked(size, old.align()) };
        match (class(old), class(new)) {
            (None, None) => from_heap(size, |heap| unsafe {
                heap.realloc(block, old.size(), old.align(), size)
            }),
            (before, after) if before == after => block,
            _ => unsafe {
                let moved = self.alloc(new);
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, size.min(old.size()));
                    self.dealloc(block, old);
                }
                moved
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use wasm_bindgen_test::wasm_bindgen_test;

    #[wasm_bindgen_test]
    fn each_size_gets_the_smallest_class_that_holds_it() {
        for size in 1..=LARGEST_KEPT {
            let class = class_of(size);
            assert!(
                size_of_class(class) >= size && (class == 0 || size_of_class(class - 1) < size),
                "{size}"
            );
        }
    }

    #[wasm_bindgen_test]
    fn memory_freed_in_small_blocks_serves_a_large_one() {
        let small: Vec<Vec<u8>> = (0..500_000).map(|index| vec![1; 100 + index % 100]).collect();
        drop(std::hint::black_box(small));
        let pages = std::arch::wasm32::memory_size(0);
        std::hint::black_box(vec![1u8; 50_000_000]);
        assert_eq!(std::arch::wasm32::memory_size(0), pages);
    }
}
