//! Tunes glibc's allocator for a short run whose heap mostly grows.
#![allow(unsafe_code)]

use std::{
    alloc::{GlobalAlloc, Layout, System},
    io::{self, Cursor, Write},
    ops::Range,
};

use ifcref_project::Stage;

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
fn granted(block: *mut u8, size: usize) -> *mut u8 {
    if block.is_null() {
        report_refusal(size);
    }
    block
}

#[cold]
fn report_refusal(size: usize) -> ! {
    let mut message = Cursor::new([0; 1024]);
    describe_refusal(&mut message, size).ok();
    let text = &message.get_ref()[..message.position() as usize];
    crate::fatal::exit(str::from_utf8(text).unwrap_or_default())
}

fn describe_refusal(out: &mut impl Write, size: usize) -> io::Result<()> {
    write!(out, "ifcref: error: out of memory: the system refused {size} more bytes")?;
    for (resource, flag) in [(libc::RLIMIT_AS, 'v'), (libc::RLIMIT_DATA, 'd')] {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: this only fills in `limit`.
        unsafe { libc::getrlimit(resource, &mut limit) };
        if limit.rlim_cur != libc::RLIM_INFINITY {
            write!(out, ", under a limit of {} MiB (ulimit -{flag})", limit.rlim_cur >> 20)?;
        }
    }
    writeln!(out)?;
    Stage::current().try_for_each(|stage| writeln!(out, "ifcref: it was {}", stage.memory_use()))
}

// SAFETY: every block comes from `System` and goes back to it unchanged.
unsafe impl GlobalAlloc for Prefaulting {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        let block = granted(unsafe { System.alloc(layout) }, layout.size());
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
        granted(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        granted(unsafe { System.realloc(block, layout, size) }, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) }
    }
}
