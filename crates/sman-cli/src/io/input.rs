//! Opening what the user names, and remembering it so that no output replaces it.

use std::{
    fs::{File, Metadata},
    io::{self, IsTerminal, Read, Seek},
    path::Path,
    sync::{
        Mutex,
        atomic::{AtomicBool, Ordering},
    },
};

use sman_core::{FormatError, MAX_INPUT_BYTES, Scheme, SchemeError};

use crate::{
    failure::{Failure, Outcome},
    io::identity::{Identity, Kind},
    terminal::messages::warn,
};

/// Every input so far. It is global, so that no command can forget to tell an output of one.
static OPENED: Mutex<Vec<Identity>> = Mutex::new(Vec::new());
/// A second reader of standard input would get nothing, and take that for an empty file.
static STDIN_TAKEN: AtomicBool = AtomicBool::new(false);

/// Whether writing to this file would change an input, under whatever name that was opened.
pub fn is_input(path: &Path, metadata: &Metadata) -> bool {
    let opened = OPENED.lock().expect("nothing panics under the lock");
    Kind::of(metadata) != Kind::Line && opened.contains(&Identity::of(path, metadata))
}

/// Whether two paths lead to one file.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    let identity = |path: &Path| Some(Identity::of(path, &path.metadata().ok()?));
    identity(one).is_some() && identity(one) == identity(other)
}

/// Whether the path stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

/// A standard stream without the standard library's buffer, which would keep a copy of secrets.
#[cfg(unix)]
pub fn unbuffered(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
pub fn unbuffered(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}

/// Opens a file, or standard input for `-`.
pub fn open(path: &Path) -> Outcome<File> {
    let opened = if is_dash(path) {
        take_stdin()?;
        unbuffered(io::stdin())
    } else {
        File::open(path)
    };
    opened
        .and_then(|file| remember(path, file))
        .map_err(|error| Failure::io("read", path, &error))
}

fn take_stdin() -> Outcome<()> {
    if STDIN_TAKEN.swap(true, Ordering::Relaxed) {
        return Err(Failure::usage(
            "standard input can be read only once; give the other inputs as files",
        ));
    }
    if io::stdin().is_terminal() {
        warn("reading from the terminal; end the input with Ctrl-D");
    }
    Ok(())
}

/// Also refuses a folder, which can be opened but not read.
fn remember(path: &Path, file: File) -> io::Result<File> {
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let mut opened = OPENED.lock().expect("nothing panics under the lock");
    opened.push(Identity::of(path, &metadata));
    Ok(file)
}

/// As [`open`], but a pipe is first copied to a nameless temporary file.
pub fn open_seekable(path: &Path) -> Outcome<File> {
    let mut file = open(path)?;
    if file.stream_position().is_ok_and(|position| position == 0) {
        return Ok(file);
    }
    temporary_copy(&mut file).map_err(|error| Failure::io("keep a temporary copy of", path, &error))
}

fn temporary_copy(file: &mut File) -> io::Result<File> {
    let mut copy = tempfile::tempfile()?;
    io::copy(file, &mut copy)?;
    copy.rewind()?;
    Ok(copy)
}

/// A whole small file. Reading stops at the limit, so an endless one is refused too.
pub fn bytes(path: &Path) -> Outcome<Vec<u8>> {
    let limit = MAX_INPUT_BYTES as u64;
    let too_large = || {
        let mebibytes = limit >> 20;
        let problem =
            format!("the file is past the limit of {mebibytes} MiB; is it the right one?");
        Failure::in_file(path, problem)
    };
    let unreadable = |error| Failure::io("read", path, &error);

    let mut file = open(path)?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    if size > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize);
    let mut within_limit = (&mut file).take(limit);
    within_limit.read_to_end(&mut bytes).map_err(unreadable)?;
    // The byte past the limit is read apart, or the buffer would double for it.
    if within_limit.limit() == 0 && file.read(&mut [0]).map_err(unreadable)? > 0 {
        return Err(too_large());
    }
    Ok(bytes)
}

/// Reads and checks a scheme file.
pub fn scheme(path: &Path) -> Outcome<Scheme> {
    Scheme::from_json(&bytes(path)?).map_err(|error| match error {
        SchemeError::Format(FormatError::OtherFormat(_)) => Failure::in_file(
            path,
            "this is not a scheme file; the first argument is the file that `sman design` wrote",
        ),
        error => Failure::in_file(path, error),
    })
}
