//! Tunes glibc's allocator for a short run whose heap mostly grows.
#![allow(unsafe_code)]

use std::{
    alloc::{GlobalAlloc, Layout, System},
    ops::Range,
};

/// The sizes of decoded chunks, which are filled as soon as they are allocated.
const PREFAULTED: Range<usize> = 32 << 10..1 << 20;
const PAGE: usize = 4 << 10;

/// By default each thread's heap grows a few pages at a time, and each step interrupts all other threads.
pub(crate) fn grow_in_large_steps() {
    // SAFETY: these only set thresholds, and no other thread is running yet.
    unsafe {
        libc::mallopt(libc::M_TOP_PAD, 64 << 20);
        libc::mallopt(libc::M_MMAP_THRESHOLD, 4 << 20);
    }
}

/// Gets the pages of a decoded chunk in one call, rather than in a fault for each.
///
/// Huge pages are no better: a virtual machine may have given free ones back to its host.
struct Prefaulting;

#[global_allocator]
static ALLOCATOR: Prefaulting = Prefaulting;

/// Rust would abort, with a message that names no cause and no remedy.
#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        crate::fatal::exit(
            "ifcref: error: out of memory; a model needs two to three times its unpacked size\n",
        );
    }
    block
}

// SAFETY: every block comes from `System` and goes back to it unchanged.
unsafe impl GlobalAlloc for Prefaulting {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        let block = granted(unsafe { System.alloc(layout) });
        if PREFAULTED.contains(&layout.size()) {
            let page = block.map_addr(|address| address - address % PAGE);
            // SAFETY: this advice changes no content. Where it is refused, the pages fault as usual.
            unsafe { libc::madvise(page.cast(), layout.size(), libc::MADV_POPULATE_WRITE) };
        }
        block
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        granted(unsafe { System.alloc_zeroed(layout) })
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
