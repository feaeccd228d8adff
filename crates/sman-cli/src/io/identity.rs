//! Telling whether two names lead to one file. Comparing paths would miss links and `/dev/fd`.

use std::{fs::Metadata, path::Path};

/// Equal for all the names of one file.
#[derive(PartialEq, Eq)]
pub struct Identity {
    #[cfg(unix)]
    device: u64,
    #[cfg(unix)]
    inode: u64,
    #[cfg(not(unix))]
    path: std::path::PathBuf,
}

impl Identity {
    #[cfg(unix)]
    pub fn of(_: &Path, metadata: &Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;
        Self {
            device: metadata.dev(),
            inode: metadata.ino(),
        }
    }

    #[cfg(not(unix))]
    pub fn of(path: &Path, _: &Metadata) -> Self {
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        Self { path }
    }
}

/// The kinds of file that outputs treat differently.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Regular,
    Folder,
    /// A block device: it holds data, and cannot be replaced in one step.
    Disk,
    Pipe,
    /// A character device or a socket: what is written is not what is read.
    Line,
}

impl Kind {
    pub fn of(metadata: &Metadata) -> Self {
        #[cfg(unix)]
        {
            use std::os::unix::fs::FileTypeExt;
            if metadata.file_type().is_block_device() {
                return Self::Disk;
            }
            if metadata.file_type().is_fifo() {
                return Self::Pipe;
            }
        }
        if metadata.is_file() {
            Self::Regular
        } else if metadata.is_dir() {
            Self::Folder
        } else {
            Self::Line
        }
    }
}
