//! Several outputs in one folder, which appear together.
//!
//! The data is written before the names are known, since a packet carries its file's name.

use std::{
    fs::File,
    io,
    path::{Path, PathBuf},
};

use rayon::prelude::*;

use super::{
    access::Access,
    destination::{Rules, check_free_in_folder, folder_of},
    draft::{self, Draft},
    publication::{Publication, all_or_none, sync_folder},
};
use crate::{
    failure::{Failure, Outcome},
    io::{input::is_dash, signals},
};

/// Several files for one folder, readable by their owner only.
pub struct Folder {
    path: PathBuf,
    force: bool,
    drafts: Vec<Draft>,
}

/// A whole file, and its name inside the folder.
struct Finished<'a> {
    draft: Draft,
    name: &'a Path,
}

impl Folder {
    /// The folder is not made until the files are whole.
    pub fn create(path: &Path, files: usize, rules: Rules) -> Outcome<Self> {
        if is_dash(path) {
            return Err(Failure::usage(
                "there are several outputs, so -o takes a folder and not -",
            ));
        }
        // Without a slash or a dot at its end, the path can be the target of a rename.
        let path = path.components().as_path();
        // The drafts must be on the file system that the folder will be on.
        let nearest = path
            .ancestors()
            .find(|folder| folder.exists() || folder.is_symlink())
            .unwrap_or(Path::new("."));
        if !nearest.is_dir() {
            return Err(Failure::in_file(
                nearest,
                "this is not a folder; give -o a folder, which need not exist yet",
            ));
        }
        let drafts: io::Result<_> = (0..files)
            .map(|_| Draft::new(nearest, Access::Owner))
            .collect();
        Ok(Self {
            path: path.to_owned(),
            force: rules.force,
            drafts: drafts.map_err(|error| Failure::io("write", path, &error))?,
        })
    }

    /// Where to write the data of each file.
    pub fn files(&self) -> Vec<&File> {
        self.drafts.iter().map(|draft| &draft.file).collect()
    }

    /// Refuses now what [`Self::finish`] would refuse after the work.
    pub fn check_free(&self, names: &[PathBuf]) -> Outcome<()> {
        for name in names {
            check_free_in_folder(&self.path.join(name), self.force)?;
        }
        Ok(())
    }

    /// The path that each named file would get, unless one is refused. Nothing is written.
    pub fn free_paths(&self, names: &[Option<PathBuf>]) -> Outcome<Vec<Option<PathBuf>>> {
        let path_of = |name: &Option<PathBuf>| Some(self.path.join(name.as_ref()?));
        let paths: Vec<_> = names.iter().map(path_of).collect();
        for path in paths.iter().flatten() {
            check_free_in_folder(path, self.force)?;
        }
        Ok(paths)
    }

    /// Names the files, and returns their paths. A new folder appears in one step with them all.
    pub fn finish(self, names: &[PathBuf]) -> Outcome<Vec<PathBuf>> {
        let names: Vec<_> = names.iter().cloned().map(Some).collect();
        Ok(self.finish_some(&names)?.into_iter().flatten().collect())
    }

    /// As [`Self::finish`], but discards each file without a name. No folder is made for none.
    pub fn finish_some(self, names: &[Option<PathBuf>]) -> Outcome<Vec<Option<PathBuf>>> {
        assert_eq!(names.len(), self.drafts.len(), "an entry for each file");
        let paths = self.free_paths(names)?;
        let mut files = Vec::new();
        for (draft, name) in self.drafts.into_iter().zip(names) {
            if let Some(name) = name {
                files.push(Finished { draft, name });
            }
        }
        if !files.is_empty() {
            publish(files, &self.path, self.force)?;
        }
        Ok(paths)
    }
}

/// The data is synced before any name is given, so that no name can outlive its data in a crash.
fn publish(files: Vec<Finished>, folder: &Path, force: bool) -> Outcome<()> {
    files
        .par_iter()
        .try_for_each(|file| file.draft.file.sync_all())
        .map_err(|error| Failure::io("write", folder, &error))?;
    signals::watch();
    all_or_none(folder, |publication| {
        if folder.exists() {
            fill(publication, files, folder, force)
        } else {
            fill_new(publication, files, folder)
        }
    })
}

fn fill(
    publication: &mut Publication,
    files: Vec<Finished>,
    folder: &Path,
    force: bool,
) -> io::Result<()> {
    for Finished { draft, name } in files {
        publication.add_file(draft, &folder.join(name), force)?;
    }
    sync_folder(folder)
}

/// Fills a hidden folder, and then gives it its name.
fn fill_new(publication: &mut Publication, files: Vec<Finished>, folder: &Path) -> io::Result<()> {
    let parent = folder_of(folder);
    publication.add_folders(parent)?;
    let mut builder = draft::hidden();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    let mut staging = builder.tempdir_in(parent)?;
    fill(publication, files, staging.path(), false)?;
    publication.move_folder(staging.path(), folder)?;
    staging.disable_cleanup(true);
    sync_folder(parent)
}
