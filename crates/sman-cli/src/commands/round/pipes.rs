//! Copying pipes to temporary files, all at once, and giving up on those that stay silent.
//!
//! Opening or reading a pipe can block for ever, and cannot be cancelled. So each has a thread of
//! its own, which is simply left behind.

use std::{
    fs::File,
    io::{self, Read, Seek, Write},
    path::{Path, PathBuf},
    sync::{Arc, Condvar, Mutex, MutexGuard},
    thread,
    time::{Duration, Instant},
};

use zeroize::Zeroizing;

use crate::{
    failure::{Failure, Outcome},
    io::input,
    terminal::{
        messages::warn,
        text::{list, shown},
    },
};

/// How long a pipe is silent before the user hears of it.
const NOTICE: Duration = Duration::from_secs(1);

/// How long a pipe that is never silent stays open before the user hears of it.
const LONG_NOTICE: Duration = Duration::from_secs(5);

/// How often silences are measured.
const TICK: Duration = Duration::from_millis(20);

/// As much as a pipe holds on Linux.
const BUFFER: usize = 1 << 16;

/// What a pipe gave.
pub struct Drained {
    pub copy: File,
    pub fell_silent: bool,
}

struct Pipe {
    path: PathBuf,
    copy: File,
    last_heard: Instant,
    state: State,
    /// Whether the user has been told that it is awaited.
    is_announced: bool,
}

enum State {
    Open,
    Ended,
    /// Given up. Whatever its thread still reads is dropped.
    Silent,
    Failed(Failure),
}

struct Shared {
    /// A lock for each, so that the copies are written side by side.
    pipes: Vec<Mutex<Pipe>>,
    start: Instant,
    /// Guards nothing, and is there for `one_has_ended` to wait on. A wake-up that is missed costs
    /// one [`TICK`].
    alarm: Mutex<()>,
    one_has_ended: Condvar,
}

/// Reads every pipe until it ends, or has been silent for `wait`.
pub fn drain(paths: &[&Path], wait: Option<Duration>) -> Outcome<Vec<Drained>> {
    let mut pipes = Vec::new();
    for &path in paths {
        pipes.push(Mutex::new(Pipe {
            path: path.to_owned(),
            copy: tempfile::tempfile().map_err(|error| cannot_copy(path, &error))?,
            last_heard: Instant::now(),
            state: State::Open,
            is_announced: false,
        }));
    }
    let shared = Arc::new(Shared {
        pipes,
        start: Instant::now(),
        alarm: Mutex::new(()),
        one_has_ended: Condvar::new(),
    });
    for (place, path) in paths.iter().enumerate() {
        let own = Arc::clone(&shared);
        let Err(error) = thread::Builder::new().spawn(move || own.follow(place)) else {
            continue;
        };
        if wait.is_some() {
            return Err(Failure::usage(format!(
                "cannot start a thread to wait for {}: {error}; raise the limit of `ulimit -u`, \
                 or drop --wait",
                shown(path)
            )));
        }
        // Without a thread it is read here, which will do if nothing is to be given up.
        shared.follow(place);
    }
    while shared.review(wait)? {
        let alarm = lock(&shared.alarm);
        drop(shared.one_has_ended.wait_timeout(alarm, TICK));
    }
    shared
        .pipes
        .iter()
        .map(|pipe| lock(pipe).hand_over())
        .collect()
}

impl Shared {
    /// Copies one pipe to its end, and records how that went.
    fn follow(&self, place: usize) {
        let outcome = copy(&self.pipes[place]);
        let mut pipe = lock(&self.pipes[place]);
        if pipe.is_open() {
            pipe.state = outcome.map_or_else(State::Failed, |()| State::Ended);
        }
        self.one_has_ended.notify_one();
    }

    /// Gives up on the pipes that have been silent too long, and says whether any is still open.
    fn review(&self, wait: Option<Duration>) -> Outcome<bool> {
        let mut is_any_open = false;
        let mut awaited = Vec::new();
        for pipe in &self.pipes {
            let mut pipe = lock(pipe);
            if let State::Failed(failure) = &pipe.state {
                return Err(failure.clone());
            }
            if !pipe.is_open() {
                continue;
            }
            let silence = pipe.last_heard.elapsed();
            if wait.is_some_and(|wait| silence >= wait) {
                pipe.give_up(silence);
                continue;
            }
            is_any_open = true;
            let is_slow = silence >= NOTICE || self.start.elapsed() >= LONG_NOTICE;
            if is_slow && !pipe.is_announced {
                pipe.is_announced = true;
                awaited.push(shown(&pipe.path));
            }
        }
        if !awaited.is_empty() {
            announce(awaited, wait);
        }
        Ok(is_any_open)
    }
}

/// This is no warning: the wait may well end. If it cannot be shown, it goes on anyway.
fn announce(awaited: Vec<String>, wait: Option<Duration>) {
    let remedy = match wait {
        Some(_) => "",
        None => "; --wait SECONDS gives up on a silent pipe",
    };
    let pipes = list(awaited.into_iter());
    let _ = writeln!(io::stderr(), "waiting for {pipes}{remedy}");
}

impl Pipe {
    fn is_open(&self) -> bool {
        matches!(self.state, State::Open)
    }

    fn give_up(&mut self, silence: Duration) {
        self.state = State::Silent;
        warn(&format!(
            "gave up waiting for {}, which was silent for {:.1} s",
            shown(&self.path),
            silence.as_secs_f64()
        ));
    }

    /// A second handle, since a thread that was left behind still shares the pipe.
    fn hand_over(&mut self) -> Outcome<Drained> {
        let copy = self.copy.rewind().and_then(|()| self.copy.try_clone());
        Ok(Drained {
            copy: copy.map_err(|error| cannot_copy(&self.path, &error))?,
            fell_silent: matches!(self.state, State::Silent),
        })
    }
}

/// The lock is not held while reading, or a silent pipe could not be given up.
fn copy(pipe: &Mutex<Pipe>) -> Outcome<()> {
    let path = lock(pipe).path.clone();
    let mut input = input::open(&path)?;
    let mut buffer = Zeroizing::new(vec![0; BUFFER]);
    loop {
        let count = match input.read(&mut buffer) {
            Ok(count) => count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(Failure::io("read", &path, &error)),
        };
        let mut pipe = lock(pipe);
        if count == 0 || !pipe.is_open() {
            return Ok(());
        }
        let written = pipe.copy.write_all(&buffer[..count]);
        written.map_err(|error| cannot_copy(&path, &error))?;
        pipe.last_heard = Instant::now();
    }
}

pub fn cannot_copy(path: &Path, error: &io::Error) -> Failure {
    Failure::io("keep a temporary copy of", path, error)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().expect("nothing panics under the lock")
}
