//! A file that has no name until it is whole.

use std::{fs::File, io, path::Path};

use tempfile::{Builder, TempPath};

/// Who may read a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// As the umask allows.
    Public,
    Owner,
}

/// On Linux it is nameless, so even a kill leaves nothing. Elsewhere it is hidden and named as partial.
pub struct Draft {
    pub file: File,
    hidden_name: Option<TempPath>,
}

pub(super) fn hidden() -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(".sman-").suffix(".partial");
    builder
}

impl Draft {
    pub(super) fn new(folder: &Path, access: Access) -> io::Result<Self> {
        let mode = if access == Access::Owner {
            0o600
        } else {
            0o666
        };
        #[cfg(target_os = "linux")]
        if Path::new("/proc/self/fd").is_dir() {
            use rustix::fs::{Mode, OFlags, open};
            if let Ok(file) = open(
                folder,
                OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC,
                Mode::from_raw_mode(mode),
            ) {
                return Ok(Self {
                    file: file.into(),
                    hidden_name: None,
                });
            }
        }
        let mut builder = hidden();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(mode));
        let (file, name) = builder.tempfile_in(folder)?.into_parts();
        Ok(Self {
            file,
            hidden_name: Some(name),
        })
    }

    /// Gives the file its name in one step. Without `replace` that fails if the name is taken.
    pub(super) fn publish(self, path: &Path, replace: bool) -> io::Result<()> {
        let name = match self.hidden_name {
            Some(name) => name,
            None if replace => hidden()
                .make_in(super::folder_of(path), |name| link(&self.file, name))?
                .into_temp_path(),
            None => return link(&self.file, path),
        };
        if replace {
            name.persist(path)
        } else {
            name.persist_noclobber(path)
        }
        .map_err(|failed| failed.error)
    }
}

#[cfg(target_os = "linux")]
fn link(file: &File, path: &Path) -> io::Result<()> {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, linkat};
    Ok(linkat(
        CWD,
        format!("/proc/self/fd/{}", file.as_raw_fd()),
        CWD,
        path,
        AtFlags::SYMLINK_FOLLOW,
    )?)
}

#[cfg(not(target_os = "linux"))]
fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
