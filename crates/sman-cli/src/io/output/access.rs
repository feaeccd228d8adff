//! Who may read an output. Replacing a file never lets more people read it.

use std::{
    fs::{File, Metadata},
    io,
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

    /// Gives `file` the permissions of the file that it replaces, as far as this access allows.
    pub(super) fn inherit(self, file: &File, old: &Metadata) -> io::Result<()> {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

        let mut mode = old.mode() & 0o700;
        // A secret is not handed to whoever owned the old file.
        if self == Self::Public {
            mode |= old.mode() & 0o007;
            if fchown(file, None, Some(old.gid())).is_ok() {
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

#[cfg(not(unix))]
impl Access {
    pub(super) fn inherit(self, _: &File, _: &Metadata) -> io::Result<()> {
        Ok(())
    }
}
