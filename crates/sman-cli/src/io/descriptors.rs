//! Making room for many open files: each source and each relay of a round takes one.
//!
//! Both steps may fail without harm. Opening a file past the limit then says what to do.

/// Call it before any thread is started.
#[cfg(unix)]
pub fn make_room() {
    use rustix::{
        io::fcntl_dupfd_cloexec,
        process::{Resource, Rlimit, getrlimit, setrlimit},
    };

    // The usual soft limit is only 1,024.
    let Rlimit { current, maximum } = getrlimit(Resource::Nofile);
    let wanted = maximum.unwrap_or(u64::MAX).min(1 << 16);
    if current.is_some_and(|current| current < wanted) {
        let current = Some(wanted);
        let _ = setrlimit(Resource::Nofile, Rlimit { current, maximum });
    }
    // Linux doubles a process's table of files as it fills, and once there are threads each
    // doubling waits for some milliseconds. One high descriptor makes it large while that is free.
    let highest = wanted.min(sman_core::MAX_RELAYS as u64).saturating_sub(1);
    let _ = fcntl_dupfd_cloexec(std::io::stderr(), highest as i32);
}

#[cfg(not(unix))]
pub fn make_room() {}
