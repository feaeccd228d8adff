//! Giving finished drafts their names: all of them, on the disk, or none.
//!
//! Half a set of files would look like a result. So signals wait while names are given, and an
//! error takes back the names given so far. Only a file that was replaced cannot be brought back.

use std::{
    fs::{self, File},
    io::{self, ErrorKind},
    path::{Path, PathBuf},
};

use super::{destination::folder_of, draft::Draft};
use crate::{
    failure::{Failure, Outcome},
    io::signals,
    terminal::{messages::warn, text::shown},
};

/// What has been done so far, so that it can be undone.
#[derive(Default)]
pub(super) struct Publication {
    new_files: Vec<PathBuf>,
    /// Each comes after the folder that holds it.
    new_folders: Vec<PathBuf>,
    has_replaced: bool,
}

/// Runs `steps` to the end, or undoes them. `output` is the path that the user gave.
pub(super) fn all_or_none(
    output: &Path,
    steps: impl FnOnce(&mut Publication) -> io::Result<()>,
) -> Outcome<()> {
    let _signals_wait = signals::unfinished();
    let mut publication = Publication::default();
    let Err(error) = steps(&mut publication) else {
        return Ok(());
    };
    publication.undo();
    let mut failure = Failure::io("write", output, &error);
    if publication.has_replaced {
        failure.message += ". What --force had replaced by then stays replaced";
    }
    Err(failure)
}

impl Publication {
    /// Gives a draft its name. With `force` it replaces a file of that name.
    pub(super) fn add_file(&mut self, draft: Draft, path: &Path, force: bool) -> io::Result<()> {
        let replaces = force && fs::symlink_metadata(path).is_ok();
        if replaces {
            draft.inherit_from(path)?;
        }
        draft.publish(path, replaces)?;
        if replaces {
            self.has_replaced = true;
        } else {
            self.new_files.push(path.to_owned());
        }
        Ok(())
    }

    /// Makes a folder and those above it, as far as they are missing.
    pub(super) fn add_folders(&mut self, path: &Path) -> io::Result<()> {
        if path.exists() {
            return Ok(());
        }
        self.add_folders(folder_of(path))?;
        match fs::create_dir(path) {
            Ok(()) => self.new_folders.push(path.to_owned()),
            // Another process was quicker, or the path ends in `..`.
            Err(_) if path.is_dir() => {}
            Err(error) => return Err(error),
        }
        sync_folder(folder_of(path))
    }

    /// Renames a folder that holds all the files added so far.
    pub(super) fn move_folder(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        fs::rename(from, to)?;
        for file in &mut self.new_files {
            *file = to.join(file.strip_prefix(from).expect("a file of this folder"));
        }
        self.new_folders.push(to.to_owned());
        Ok(())
    }

    /// The error that led here is the one to report, so further ones are passed over.
    fn undo(&self) {
        for file in &self.new_files {
            let _ = fs::remove_file(file);
        }
        for folder in self.new_folders.iter().rev() {
            let _ = fs::remove_dir(folder);
        }
    }
}

/// Makes the new names in a folder survive a power cut.
pub(super) fn sync_folder(folder: &Path) -> io::Result<()> {
    if cfg!(not(unix)) {
        return Ok(());
    }
    let Err(error) = File::open(folder).and_then(|folder| folder.sync_all()) else {
        return Ok(());
    };
    match error.kind() {
        // Nothing is broken: the file system has no such call, or the folder is write-only.
        ErrorKind::InvalidInput | ErrorKind::Unsupported | ErrorKind::PermissionDenied => {
            warn(&format!(
                "cannot sync the folder {} ({error}); run `sync` before the power is cut",
                shown(folder)
            ));
            Ok(())
        }
        kind => Err(io::Error::new(
            kind,
            format!("syncing the folder failed: {error}"),
        )),
    }
}
