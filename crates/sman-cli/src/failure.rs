//! Why a command stopped, and with which exit status.
//!
//! A failure is already in words: its cause, its place and the remedy. The library's errors are
//! data, and the command that meets one knows best which flag mends it.

use std::{fmt::Display, io, path::Path};

use crate::terminal::text::shown;

/// What a step of a command returns.
pub type Outcome<T> = Result<T, Failure>;

/// The exit statuses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Status {
    /// The work is done, or the property holds.
    #[default]
    Done = 0,
    /// The property fails, or the data cannot be recovered.
    Fails = 1,
    /// Bad usage or input, or a file that cannot be written.
    Usage = 2,
    /// Time ran out.
    Undecided = 3,
}

impl From<Option<bool>> for Status {
    fn from(holds: Option<bool>) -> Self {
        match holds {
            Some(true) => Self::Done,
            Some(false) => Self::Fails,
            None => Self::Undecided,
        }
    }
}

/// The remedy when time has run out.
pub const GO_ON: &str = "pass a longer --time-limit, or --time-limit 0 for none";

/// As a report it has no keys of its own: every report has `error`.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Failure {
    #[serde(skip)]
    pub status: Status,
    #[serde(skip)]
    pub message: String,
}

impl Failure {
    pub fn usage(message: impl Display) -> Self {
        Self {
            status: Status::Usage,
            message: message.to_string(),
        }
    }

    /// A fault of usage that lies in this file.
    pub fn in_file(path: &Path, message: impl Display) -> Self {
        Self::usage(format!("{}: {message}", shown(path)))
    }

    /// `state` is a clause, such as "no code is proved yet".
    pub fn out_of_time(state: &str) -> Self {
        Self {
            status: Status::Undecided,
            message: format!("time ran out, and {state}; {GO_ON}"),
        }
    }

    /// `action` is a verb, such as "read".
    pub fn io(action: &str, path: &Path, error: &io::Error) -> Self {
        let remedy = remedy(error);
        let place = if path == Path::new("-") && action == "write" {
            "standard output".to_owned()
        } else {
            shown(path)
        };
        Self::usage(format!("cannot {action} {place}: {error}; {remedy}"))
    }
}

fn remedy(error: &io::Error) -> &'static str {
    use io::ErrorKind::*;

    // "Too many open files" has no kind of its own, and a wrapped error has no number.
    if cfg!(unix) && error.to_string().contains("(os error 24)") {
        return "each source and relay takes one; raise the limit with `ulimit -n 20000`, \
                as root if need be";
    }
    match error.kind() {
        NotFound | NotADirectory | InvalidFilename => "check the path",
        IsADirectory => "name a file, not a folder",
        PermissionDenied | ReadOnlyFilesystem => "check the permissions, or use another place",
        StorageFull | QuotaExceeded => "make room, or use another disk",
        FileTooLarge => "make room by raising the limit of `ulimit -f`, or use another disk",
        BrokenPipe => "the reader closed the pipe, so the output is incomplete",
        _ => "check the device and try again",
    }
}
