//! Ctrl-C and its kin end the process as usual, but leave no temporary file.

use std::fs;

fn remove_temporary_files() {
    ifcref_spf::abandon_writes(|path| drop(fs::remove_file(path)));
}

/// If this cannot be set up, the signals keep their usual effect.
#[cfg(unix)]
pub(crate) fn clean_up_on_signals() {
    use std::{sync::mpsc, thread};

    use signal_hook::{consts::*, iterator::Signals, low_level::emulate_default_handler};

    const STACK_BYTES: usize = 64 << 10;
    let (ready, is_ready) = mpsc::channel::<()>();
    let watch = move || {
        // Under nohup, or in the background of a script, some are meant to be ignored.
        let heeded =
            [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&it| !crate::fatal::is_ignored(it));
        let Ok(mut signals) = Signals::new(heeded) else { return };
        drop(ready);
        if let Some(signal) = signals.forever().next() {
            remove_temporary_files();
            // A shell stops its loop only if the signal itself ended the command.
            emulate_default_handler(signal).ok();
        }
    };
    thread::Builder::new().stack_size(STACK_BYTES).spawn(watch).ok();
    is_ready.recv().ok();
}

/// If this cannot be set up, Ctrl-C keeps its usual effect.
#[cfg(windows)]
pub(crate) fn clean_up_on_signals() {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    ctrlc::set_handler(|| {
        remove_temporary_files();
        std::process::exit(STATUS_CONTROL_C_EXIT as i32);
    })
    .ok();
}
