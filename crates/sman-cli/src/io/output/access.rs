//! Who may read an output. Replacing a file never lets more people read it.

use std::{
    fs::{File, Metadata},
    io,
    path::Path,
};

/// Who may read a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// As the umask allows, or as the file that is replaced did.
    Public,
    /// The user alone: packets and recovered data.
    Owner,
}

#[cfg(unix)]
impl Access {
    /// The mode of a new file, before the umask.
    pub(super) fn mode(self) -> u32 {
        match self {
            Self::Public => 0o666,
            Self::Owner => 0o600,
        }
    }

    /// Gives `file` the permissions of `old`, which it replaces at `path`, as far as this access
    /// allows.
    pub(super) fn inherit(self, file: &File, path: &Path, old: &Metadata) -> io::Result<()> {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

        let mut mode = old.mode() & 0o700;
        // A secret is not handed to whoever owned the old file.
        if self == Self::Public {
            mode |= old.mode() & 0o007;
            if fchown(file, None, Some(old.gid())).is_ok() {
                inherit_access_list(file, path)?;
                mode |= old.mode() & 0o070;
            }
            // Only root may give a file away.
            let _ = fchown(file, Some(old.uid()), None);
        }
        match file.set_permissions(PermissionsExt::from_mode(mode)) {
            // A file system without modes gives all files the same, which is no wider.
            Err(_) if file.metadata()?.mode() & 0o777 & !old.mode() == 0 => Ok(()),
            result => result,
        }
    }
}

/// Gives `file` the access control list of the file at `old`, or none if that has none.
///
/// With a list, the group's bits of a mode only cap its entries. Without the old list they would
/// open the file to the whole group, and with the folder's default list to whoever that names.
#[cfg(target_os = "linux")]
fn inherit_access_list(file: &File, old: &Path) -> io::Result<()> {
    use rustix::{
        fs::{XattrFlags, fremovexattr, fsetxattr, getxattr},
        io::Errno,
    };
    const NAME: &str = "system.posix_acl_access";
    const MOST_BYTES: usize = 1 << 16;

    let mut list = vec![0; MOST_BYTES];
    let copied = match getxattr(old, NAME, &mut list) {
        Ok(length) => fsetxattr(file, NAME, &list[..length], XattrFlags::empty()),
        Err(Errno::NODATA) => fremovexattr(file, NAME),
        Err(error) => Err(error),
    };
    match copied {
        // There is no old file, no list to remove, or no such list on this file system.
        Ok(()) | Err(Errno::NOENT | Errno::NODATA | Errno::NOTSUP) => Ok(()),
        Err(error) => Err(error.into()),
    }
}

#[cfg(all(unix, not(target_os = "linux")))]
fn inherit_access_list(_: &File, _: &Path) -> io::Result<()> {
    Ok(())
}

#[cfg(not(unix))]
impl Access {
    pub(super) fn inherit(self, _: &File, _: &Path, _: &Metadata) -> io::Result<()> {
        Ok(())
    }
}
