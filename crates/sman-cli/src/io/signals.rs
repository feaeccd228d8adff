//! Leaving nothing behind when a signal ends the process.
//!
//! An unfinished file may hold a seed. Where it must have a name, that name is listed here, and a
//! thread removes the listed files before it lets the signal act. A handler could not do that
//! safely, and the main thread may be waiting on a pipe.

use std::{
    collections::BTreeSet,
    path::PathBuf,
    sync::{Mutex, MutexGuard, OnceLock, PoisonError},
};

static UNFINISHED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// The files that a signal removes. While the guard lives, signals wait.
pub(super) fn unfinished() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts to watch for signals, if that has not been tried. False if it cannot be done.
pub(super) fn watch() -> bool {
    static IS_WATCHING: OnceLock<bool> = OnceLock::new();
    *IS_WATCHING.get_or_init(system::start_watcher)
}

/// Makes a write past `ulimit -f` fail like any other, where by default it ends the process.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    {
        // Any handler will do. Without one the limit still holds, only without a message.
        let never_read = std::sync::Arc::default();
        let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, never_read);
    }
}

#[cfg(unix)]
mod system {
    use std::{
        ffi::c_int,
        fs,
        io::{self, IsTerminal},
        sync::mpsc,
        thread,
    };

    use signal_hook::{consts::signal::*, iterator::Signals, low_level::emulate_default_handler};

    /// The signals that people, shells and limits send, and that end a process by default.
    const FATAL: [c_int; 8] = [
        SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU,
    ];

    pub fn start_watcher() -> bool {
        let (ready, is_ready) = mpsc::channel();
        // The thread sets the handlers itself: with nobody to act on them, Ctrl-C would be lost.
        let started = thread::Builder::new().spawn(move || {
            let Ok(mut signals) = Signals::new(not_ignored()) else {
                return;
            };
            let _ = ready.send(());
            for signal in &mut signals {
                clean_up_and_end(signal);
            }
        });
        started.is_ok() && is_ready.recv().is_ok()
    }

    fn clean_up_and_end(signal: c_int) {
        // The lock is held to the end, so that no further file is made.
        let unfinished = super::unfinished();
        for path in unfinished.iter() {
            let _ = fs::remove_file(path);
        }
        // Ending by the signal itself tells a shell to stop its script too.
        let _ = emulate_default_handler(signal);
    }

    /// A signal that the parent has us ignore, as `nohup` does, must stay ignored.
    fn not_ignored() -> Vec<c_int> {
        let mask = ignored_mask();
        let is_ignored = |signal: c_int| match mask {
            Some(mask) => mask >> (signal - 1) & 1 == 1,
            // `nohup` leaves no output on the terminal.
            None => signal == SIGHUP && !io::stderr().is_terminal(),
        };
        let mut signals = FATAL.to_vec();
        signals.retain(|&signal| !is_ignored(signal));
        signals
    }

    /// Bit s - 1 is set if signal s is ignored. Only Linux tells this to safe code.
    fn ignored_mask() -> Option<u128> {
        let status = fs::read_to_string("/proc/self/status").ok()?;
        let mask = status
            .lines()
            .find_map(|line| line.strip_prefix("SigIgn:"))?;
        u128::from_str_radix(mask.trim(), 16).ok()
    }
}

#[cfg(not(unix))]
mod system {
    pub fn start_watcher() -> bool {
        false
    }
}
