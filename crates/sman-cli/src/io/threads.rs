//! Starting rayon's threads, or going on without them.
//!
//! Rayon panics if it cannot start its pool, and it can be asked only once. So the threads are
//! started first, and rayon is told of as many as there are. The main thread is one of them.

use std::{
    env, io,
    sync::mpsc::{self, Sender},
    thread,
};

use rayon::{ThreadBuilder, ThreadPoolBuilder};

use crate::terminal::messages::warn;

/// Starts the global pool. `None` and 0 mean one thread for each core.
///
/// # Panics
///
/// If it has been started before.
pub fn start(wanted: Option<usize>) {
    let wanted = wanted.filter(|&count| count > 0);
    let wanted = wanted.unwrap_or_else(default_count);
    let started: io::Result<Vec<_>> = (1..wanted).map(|_| idle_thread()).collect();
    // The threads that did start end here: they hold memory or processes that are short.
    let mut idle = started.unwrap_or_else(|error| {
        warn(&format!(
            "cannot start {wanted} threads ({error}), so going on with one; \
             pass a smaller --threads, or raise the limits of `ulimit -u` and `ulimit -v`"
        ));
        Vec::new()
    });
    ThreadPoolBuilder::new()
        .num_threads(idle.len() + 1)
        .use_current_thread()
        .spawn_handler(|worker| {
            let thread = idle.pop().expect("a thread for each worker but this one");
            thread.send(worker).expect("the thread waits for it");
            Ok(())
        })
        .build_global()
        .expect("the pool is started once");
}

/// As rayon would choose.
fn default_count() -> usize {
    let setting = env::var("RAYON_NUM_THREADS").ok();
    match setting.and_then(|count| count.parse::<usize>().ok()) {
        Some(count @ 1..) => count.min(rayon::max_num_threads()),
        _ => thread::available_parallelism().map_or(1, usize::from),
    }
}

/// A thread that runs the worker sent to it, and ends if none is.
fn idle_thread() -> io::Result<Sender<ThreadBuilder>> {
    let (sender, receiver) = mpsc::channel::<ThreadBuilder>();
    thread::Builder::new().spawn(move || receiver.recv().map(ThreadBuilder::run))?;
    Ok(sender)
}
