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

use crate::failure::{Failure, Outcome};

static OPENED: Mutex<Vec<Identity>> = Mutex::new(Vec::new());
static STDIN_TAKEN: AtomicBool = AtomicBool::new(false);

#[cfg(unix)]
type Identity = (u64, u64);

#[cfg(unix)]
fn identity(_: &Path, metadata: &Metadata) -> Identity {
    use std::os::unix::fs::MetadataExt;
    (metadata.dev(), metadata.ino())
}

#[cfg(not(unix))]
type Identity = std::path::PathBuf;

#[cfg(not(unix))]
fn identity(path: &Path, _: &Metadata) -> Identity {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// Whether this file has been opened as an input, under any name.
pub fn is_input(path: &Path, metadata: &Metadata) -> bool {
    metadata.is_file()
        && OPENED
            .lock()
            .is_ok_and(|opened| opened.contains(&identity(path, metadata)))
}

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

pub fn open(path: &Path) -> Outcome<File> {
    if is_dash(path) && STDIN_TAKEN.swap(true, Ordering::Relaxed) {
        return Err(Failure::usage(
            "standard input can be read only once; give the other inputs as files",
        ));
    }
    if is_dash(path) && io::stdin().is_terminal() {
        crate::terminal::messages::warn("reading from the terminal; end the input with Ctrl-D");
    }
    let opened = if is_dash(path) {
        unbuffered(io::stdin())
    } else {
        File::open(path)
    }
    .and_then(|file| {
        let metadata = file.metadata()?;
        OPENED
            .lock()
            .expect("nothing panics under the lock")
            .push(identity(path, &metadata));
        if metadata.is_dir() {
            Err(io::ErrorKind::IsADirectory.into())
        } else {
            Ok(file)
        }
    });
    opened.map_err(|error| Failure::io("read", path, &error))
}

/// As [`open`], but a pipe is first copied to a nameless temporary file.
pub fn open_seekable(path: &Path) -> Outcome<File> {
    let mut file = open(path)?;
    if file.stream_position().is_ok_and(|position| position == 0) {
        return Ok(file);
    }
    let copied = tempfile::tempfile().and_then(|mut copy| {
        io::copy(&mut file, &mut copy)
            .and_then(|_| copy.rewind())
            .map(|()| copy)
    });
    copied.map_err(|error| Failure::io("keep a temporary copy of", path, &error))
}

/// A whole small file. Reading stops at the limit, so an endless one is refused too.
pub fn bytes(path: &Path) -> Outcome<Vec<u8>> {
    let (file, limit) = (open(path)?, MAX_INPUT_BYTES as u64);
    let too_large = || {
        Failure::in_file(
            path,
            format!(
                "the file is past the limit of {} MiB; is it the right one?",
                limit >> 20
            ),
        )
    };
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    if size > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize);
    let mut file = file.take(limit);
    file.read_to_end(&mut bytes)
        .map_err(|error| Failure::io("read", path, &error))?;
    if file.into_inner().read(&mut [0]).is_ok_and(|more| more > 0) {
        Err(too_large())
    } else {
        Ok(bytes)
    }
}

pub fn scheme(path: &Path) -> Outcome<Scheme> {
    Scheme::from_json(&bytes(path)?).map_err(|error| match error {
        SchemeError::Format(FormatError::OtherFormat(_)) => Failure::in_file(
            path,
            "this is not a scheme file; the first argument is the file that `sman design` wrote",
        ),
        error => Failure::in_file(path, error),
    })
}

/// Each source and relay takes a file, and the usual soft limit is only 1,024.
pub fn allow_many_files() {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
        let Rlimit { current, maximum } = getrlimit(Resource::Nofile);
        let wanted = maximum.unwrap_or(u64::MAX).min(1 << 16);
        if current.is_some_and(|current| current < wanted) {
            // If this fails, opening the files says what to do.
            let _ = setrlimit(
                Resource::Nofile,
                Rlimit {
                    current: Some(wanted),
                    maximum,
                },
            );
        }
    }
}
