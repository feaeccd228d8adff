//! A file that has no name of its own until it is whole.
//!
//! Linux can make a file without any name and link it later, so that even a kill leaves nothing.
//! On other systems, and on file systems such as NFS and FAT, the file has a hidden name, which is
//! removed on an error or a signal.

use std::{
    fs::{self, File},
    io::{self, Seek},
    path::Path,
};

use tempfile::{Builder, NamedTempFile, TempPath};

use super::{access::Access, destination::folder_of};
use crate::io::signals;

pub(super) struct Draft {
    pub file: File,
    access: Access,
    state: State,
}

enum State {
    /// It never had a name, and can be linked to one.
    Nameless,
    /// It has a hidden name, which is listed for removal on a signal.
    Hidden(TempPath),
    /// Its name was removed at once, since signals cannot be watched. It must be copied.
    Unlinked,
}

/// Makes the names of unfinished files and folders.
pub(super) fn hidden() -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(".sman-").suffix(".partial");
    builder
}

impl Draft {
    /// An empty draft on the file system of `folder`.
    pub(super) fn new(folder: &Path, access: Access) -> io::Result<Self> {
        let (file, state) = match nameless::create(folder, access) {
            Ok(file) => (file, State::Nameless),
            Err(_) if signals::watch() => {
                let mut unfinished = signals::unfinished();
                let (file, name) = hidden_file(folder, access)?.into_parts();
                unfinished.insert(name.to_path_buf());
                (file, State::Hidden(name))
            }
            Err(_) => (hidden_file(folder, access)?.into_file(), State::Unlinked),
        };
        Ok(Self {
            file,
            access,
            state,
        })
    }

    /// Takes over the permissions of the file at `path`, if there is one.
    pub(super) fn inherit_from(&self, path: &Path) -> io::Result<()> {
        let Ok(old) = fs::metadata(path) else {
            return Ok(());
        };
        self.access.inherit(&self.file, path, &old)
    }

    /// Gives the file its name in one step. Without `replace` that fails if the name is taken.
    pub(super) fn publish(mut self, path: &Path, replace: bool) -> io::Result<()> {
        let folder = folder_of(path);
        let hidden_name = match self.state {
            State::Nameless if !replace => return nameless::link(&self.file, path),
            // Only a rename can replace a file, and that needs a name to start from.
            State::Nameless => hidden()
                .make_in(folder, |name| nameless::link(&self.file, name))?
                .into_temp_path(),
            State::Hidden(name) => name,
            State::Unlinked => {
                let mut copy = hidden_file(folder, Access::Owner)?;
                let metadata = self.file.metadata()?;
                self.access.inherit(copy.as_file(), path, &metadata)?;
                self.file.rewind()?;
                io::copy(&mut self.file, copy.as_file_mut())?;
                copy.as_file().sync_all()?;
                copy.into_temp_path()
            }
        };
        let renamed = if replace {
            hidden_name.persist(path)
        } else {
            hidden_name.persist_noclobber(path)
        };
        renamed.map_err(|failed| failed.error)
    }
}

#[cfg(unix)]
fn hidden_file(folder: &Path, access: Access) -> io::Result<NamedTempFile> {
    let permissions = std::os::unix::fs::PermissionsExt::from_mode(access.mode());
    hidden().permissions(permissions).tempfile_in(folder)
}

#[cfg(not(unix))]
fn hidden_file(folder: &Path, _: Access) -> io::Result<NamedTempFile> {
    hidden().tempfile_in(folder)
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::{
        fs::File,
        io,
        os::{fd::AsRawFd, unix::fs::OpenOptionsExt},
        path::Path,
    };

    use rustix::fs::{AtFlags, CWD, OFlags, linkat};

    use crate::io::output::access::Access;

    /// The only way to link such a file without privileges.
    const DESCRIPTORS: &str = "/proc/self/fd";

    pub fn create(folder: &Path, access: Access) -> io::Result<File> {
        if !Path::new(DESCRIPTORS).is_dir() {
            return Err(io::ErrorKind::Unsupported.into());
        }
        File::options()
            .write(true)
            .custom_flags(OFlags::TMPFILE.bits() as i32)
            .mode(access.mode())
            .open(folder)
    }

    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        let descriptor = format!("{DESCRIPTORS}/{}", file.as_raw_fd());
        Ok(linkat(CWD, descriptor, CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::{fs::File, io, path::Path};

    use crate::io::output::access::Access;

    pub fn create(_: &Path, _: Access) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
