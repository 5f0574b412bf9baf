//! Tunes glibc's allocator for a short run whose heap mostly grows.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

const HUGE_PAGE: usize = 2 << 20;

/// By default each thread's heap grows a few pages at a time, and each step interrupts all other threads.
pub(crate) fn grow_in_large_steps() {
    // SAFETY: these only set thresholds, and no other thread is running yet.
    unsafe {
        libc::mallopt(libc::M_TOP_PAD, 64 << 20);
        libc::mallopt(libc::M_MMAP_THRESHOLD, 2 * HUGE_PAGE as i32);
    }
}

/// Asks for huge pages where decoded chunks are about to go, as faulting in small ones takes a fifth of a run.
struct WithHugePages;

#[global_allocator]
static ALLOCATOR: WithHugePages = WithHugePages;

/// Rust would abort, with a message that names no cause and no remedy.
#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        crate::fatal::exit(
            "ifcref: error: out of memory; a model needs up to 2.5 times its unpacked size\n",
        );
    }
    block
}

/// For `length` bytes from the first huge page after `start`.
fn ask_for_huge_pages(start: *mut u8, length: usize) {
    let page = start.map_addr(|address| address.next_multiple_of(HUGE_PAGE));
    // SAFETY: this advice changes no content, whatever is or is not mapped there.
    unsafe { libc::madvise(page.cast(), length, libc::MADV_HUGEPAGE) };
}

// SAFETY: every block comes from `System` and goes back to it unchanged.
unsafe impl GlobalAlloc for WithHugePages {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        let block = granted(unsafe { System.alloc(layout) });
        if (HUGE_PAGE / 32..HUGE_PAGE / 2).contains(&layout.size()) {
            ask_for_huge_pages(block, HUGE_PAGE);
        }
        block
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        let block = granted(unsafe { System.alloc_zeroed(layout) });
        if layout.size() >= 2 * HUGE_PAGE {
            ask_for_huge_pages(block, layout.size() - HUGE_PAGE);
        }
        block
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        granted(unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) }
    }
}
