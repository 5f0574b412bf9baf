//! Shows on a terminal that long work goes on.

use std::{
    io::{self, IsTerminal},
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicBool, Ordering::SeqCst},
    },
    thread,
    time::Duration,
};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle, WeakProgressBar};

/// Work that ends sooner shows nothing.
const LONG_RUN: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(200);

/// The latest bar, which whatever else is printed must keep clear of.
static CURRENT: Mutex<Option<WeakProgressBar>> = Mutex::new(None);
/// Whether that bar is out of the way already. It is then locked, and must be left alone.
static IS_ASIDE: AtomicBool = AtomicBool::new(false);

/// A line on standard error, which goes when this is dropped.
pub(crate) struct Progress(ProgressBar);

impl Progress {
    /// Work of one step shows the time that it has taken, and any other a bar.
    pub(crate) fn start(activity: &'static str, steps: usize) -> Self {
        let template = match steps {
            1 => "{spinner} {prefix}, {elapsed}",
            _ => "{spinner} {prefix} {wide_bar} {pos}/{len}",
        };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = ProgressBar::with_draw_target(Some(steps as u64), ProgressDrawTarget::hidden());
        let bar = bar.with_style(style).with_prefix(activity);
        if io::stderr().is_terminal() {
            *CURRENT.lock().unwrap_or_else(PoisonError::into_inner) = Some(bar.downgrade());
            let weak = bar.downgrade();
            let reveal = move || {
                thread::sleep(LONG_RUN);
                if let Some(bar) = weak.upgrade().filter(|bar| !bar.is_finished()) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.enable_steady_tick(TICK);
                }
            };
            // The run can do without a bar.
            thread::Builder::new().spawn(reveal).ok();
        }
        Self(bar)
    }

    pub(crate) fn advance(&self) {
        self.0.inc(1);
    }

    #[cfg(feature = "online")]
    pub(crate) fn set(&self, done: usize, steps: usize) {
        self.0.set_length(steps as u64);
        self.0.set_position(done as u64);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

fn current() -> Option<ProgressBar> {
    CURRENT.lock().unwrap_or_else(PoisonError::into_inner).as_ref()?.upgrade()
}

/// Prints whole lines with the bar out of the way.
pub(crate) fn aside<R>(print: impl FnOnce() -> R) -> R {
    let Some(bar) = current().filter(|_| !IS_ASIDE.swap(true, SeqCst)) else { return print() };
    let printed = bar.suspend(print);
    IS_ASIDE.store(false, SeqCst);
    printed
}

/// Takes the bar away for good, before a result is printed.
pub(crate) fn end() {
    if let Some(bar) = current().filter(|_| !IS_ASIDE.load(SeqCst)) {
        bar.finish_and_clear();
    }
}
