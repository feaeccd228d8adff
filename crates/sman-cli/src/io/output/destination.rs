//! What an output's path leads to, and whether it may be written.
//!
//! The answer comes from the file itself and not from how its name is spelt: standard output is
//! also `/dev/stdout`, `/dev/fd/1`, `/proc/self/fd/1`, and any link to one of those.

use std::{
    fs::{self, File, Metadata},
    io::{self, IsTerminal},
    path::{Path, PathBuf},
};

use crate::{
    failure::{Failure, Outcome},
    io::{
        identity::{Identity, Kind},
        input::{is_dash, is_input, unbuffered},
    },
};

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

const IS_INPUT: &str = "this is an input, and an input is never overwritten; choose another output";
const IS_FOLDER: &str = "this is a folder, where a file is to be written; choose another output";
const EXISTS: &str = "the file exists; pass --force to overwrite it, or choose another output";
const IS_DISK: &str =
    "this is a disk; pass --force to overwrite what it holds, or choose another output";
const IS_STDERR: &str = "this is standard error, where warnings would mix with the data; \
                         give -o a file, or - for standard output";
const IS_STDOUT: &str = "standard output is redirected to this file, and the report would be \
                         lost; redirect it elsewhere";
const IS_NOT_PLAIN: &str = "this is a link, a pipe or a device, and only plain files are \
                            replaced inside a folder; remove it, or choose another folder";

/// What the user allows outputs to do.
#[derive(Clone, Copy)]
pub struct Rules {
    /// Existing files may be replaced.
    pub force: bool,
    /// Standard output is kept for the JSON report.
    pub json: bool,
}

/// How an output is written.
pub(super) enum Destination {
    Stdout,
    /// A pipe, a character device or an open descriptor: written as the data comes.
    Stream,
    /// A block device: overwritten from its start.
    Disk,
    /// A regular file at this path, which is no link: made or replaced in one step.
    File(PathBuf),
}

impl Destination {
    /// Looks at `path`, and refuses it if writing there would lose or mix data.
    pub(super) fn of(path: &Path, force: bool) -> Outcome<Self> {
        if is_dash(path) {
            return Ok(Self::Stdout);
        }
        let refuse = |problem| Err(Failure::in_file(path, problem));
        let unwritable = |error| Failure::io("write", path, &error);
        let found = existing(path).map_err(unwritable)?;
        let target = follow_links(path).map_err(unwritable)?;
        let Some(metadata) = found else {
            if path.is_symlink() && !force {
                return refuse(EXISTS);
            }
            return Ok(Self::File(target));
        };
        if is_input(path, &metadata) {
            return refuse(IS_INPUT);
        }
        let is_stdout = mixes_with(unbuffered(io::stdout()), path, &metadata);
        let is_stderr = mixes_with(unbuffered(io::stderr()), path, &metadata);
        // The order matters: what would lose data is refused first, and standard output is known as
        // such whatever kind of file it is.
        match Kind::of(&metadata) {
            Kind::Folder => refuse(IS_FOLDER),
            Kind::Disk if !force => refuse(IS_DISK),
            Kind::Regular if !force && !is_descriptor(&target) => refuse(EXISTS),
            Kind::Regular if is_stdout && !is_descriptor(&target) => refuse(IS_STDOUT),
            _ if is_stdout => Ok(Self::Stdout),
            _ if is_stderr && !io::stderr().is_terminal() => refuse(IS_STDERR),
            Kind::Disk => Ok(Self::Disk),
            Kind::Regular if !is_descriptor(&target) => Ok(Self::File(target)),
            Kind::Regular | Kind::Pipe | Kind::Line => Ok(Self::Stream),
        }
    }
}

/// Refuses a name inside an output folder unless it is free, or a plain file that may be replaced.
///
/// A source chooses such a name, so a link is not followed: it might lead out of the folder.
pub(super) fn check_free_in_folder(path: &Path, force: bool) -> Outcome<()> {
    let Ok(entry) = fs::symlink_metadata(path) else {
        return Ok(());
    };
    let problem = if fs::metadata(path).is_ok_and(|target| is_input(path, &target)) {
        IS_INPUT
    } else if entry.is_dir() {
        IS_FOLDER
    } else if !entry.is_file() {
        IS_NOT_PLAIN
    } else if !force {
        EXISTS
    } else if mixes_with(unbuffered(io::stdout()), path, &entry) {
        IS_STDOUT
    } else {
        return Ok(());
    };
    Err(Failure::in_file(path, problem))
}

/// What the path leads to, if anything. A link that the system will not follow is an error.
fn existing(path: &Path) -> io::Result<Option<Metadata>> {
    match fs::metadata(path) {
        Ok(metadata) => Ok(Some(metadata)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

/// Where a chain of symbolic links ends, whether or not a file is there. A descriptor ends it too.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..=MAX_LINKS {
        if !path.is_symlink() || is_descriptor(&path) {
            return Ok(path);
        }
        path = folder_of(&path).join(fs::read_link(&path)?);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Whether the path names an open descriptor. The file behind it is its opener's, to keep.
fn is_descriptor(path: &Path) -> bool {
    let Ok(folder) = folder_of(path).canonicalize() else {
        return false;
    };
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

/// Whether what is written to this file ends up among what is written to `stream`.
fn mixes_with(stream: io::Result<File>, path: &Path, metadata: &Metadata) -> bool {
    let identity = Identity::of(path, metadata);
    let is_same = |name: &str, other: io::Result<Metadata>| {
        other.is_ok_and(|other| Identity::of(Path::new(name), &other) == identity)
    };
    is_same("-", stream.and_then(|stream| stream.metadata()))
        && !is_same("/dev/null", fs::metadata("/dev/null"))
}

/// The folder that holds `path`.
pub(super) fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(parent) if !parent.as_os_str().is_empty() => parent,
        _ => Path::new("."),
    }
}
