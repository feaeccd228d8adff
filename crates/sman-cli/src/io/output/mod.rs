//! Outputs that appear whole or not at all, and replace nothing by surprise.

mod draft;
mod names;

use std::{
    fs::{self, File},
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
    sync::atomic::{AtomicBool, Ordering},
};

use rayon::prelude::*;

use crate::{
    failure::{Failure, Outcome},
    io::input::{is_dash, is_input, unbuffered},
};
pub use draft::Access;
use draft::Draft;
pub use names::safe_names;

static STDOUT_HAS_DATA: AtomicBool = AtomicBool::new(false);

/// Whether an output has claimed standard output, so that the report must go elsewhere.
pub fn stdout_has_data() -> bool {
    STDOUT_HAS_DATA.load(Ordering::Relaxed)
}

/// What the user allows outputs to do.
#[derive(Clone, Copy)]
pub struct Rules {
    /// Existing files may be replaced.
    pub force: bool,
    /// Standard output is kept for the JSON report.
    pub json: bool,
}

/// One output: a file, or a stream such as standard output, a pipe or a device.
pub struct Output {
    path: PathBuf,
    force: bool,
    target: Target,
}

enum Target {
    Stream(File),
    File(Draft),
}

impl Output {
    /// Call it after opening the inputs, and before any long work. `Access::Owner` means binary data.
    pub fn create(path: &Path, access: Access, rules: Rules) -> Outcome<Self> {
        if is_dash(path) && rules.json {
            return Err(Failure::usage(
                "--json needs standard output to itself; give -o a file",
            ));
        }
        let is_special =
            fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir());
        let target = match () {
            () if is_dash(path) => unbuffered(io::stdout()).map(Target::Stream),
            // /dev/stdout may be a link to a regular file, and must not be replaced.
            () if is_special || path.starts_with("/dev/fd") || path == Path::new("/dev/stdout") => {
                File::options().append(true).open(path).map(Target::Stream)
            }
            () => {
                check_free(path, rules.force)?;
                Draft::new(folder_of(path), access).map(Target::File)
            }
        };
        let target = target.map_err(|error| Failure::io("write", path, &error))?;
        if let Target::Stream(stream) = &target {
            if access == Access::Owner && stream.is_terminal() {
                return Err(Failure::usage(
                    "a packet is binary, and is not written to a terminal; give -o a file, or redirect the output",
                ));
            }
            if stream
                .metadata()
                .is_ok_and(|metadata| is_input(path, &metadata))
            {
                return Err(Failure::usage(
                    "standard output is redirected to an input; choose another file",
                ));
            }
        }
        let output = Self {
            path: path.to_owned(),
            force: rules.force,
            target,
        };
        STDOUT_HAS_DATA.fetch_or(output.is_stdout(), Ordering::Relaxed);
        Ok(output)
    }

    /// For text that the JSON report holds too: standard output by default, and none if `--json` has that.
    pub fn unless_in_json(path: Option<&Path>, rules: Rules) -> Outcome<Option<Self>> {
        let path = path.unwrap_or(Path::new("-"));
        (!(rules.json && is_dash(path)))
            .then(|| Self::create(path, Access::Public, rules))
            .transpose()
    }

    pub fn file(&self) -> &File {
        match &self.target {
            Target::Stream(file) | Target::File(Draft { file, .. }) => file,
        }
    }

    pub fn is_stdout(&self) -> bool {
        is_dash(&self.path) || self.path == Path::new("/dev/stdout")
    }

    pub fn failure(&self, error: &io::Error) -> Failure {
        Failure::io("write", &self.path, error)
    }

    pub fn write(self, text: &str) -> Outcome<()> {
        self.file()
            .write_all(text.as_bytes())
            .map_err(|error| self.failure(&error))?;
        self.finish()
    }

    pub fn finish(self) -> Outcome<()> {
        let Target::File(draft) = self.target else {
            return Ok(());
        };
        let published = draft
            .file
            .sync_all()
            .and_then(|()| draft.publish(&self.path, self.force));
        published.map_err(|error| Failure::io("write", &self.path, &error))?;
        sync_folder(folder_of(&self.path));
        Ok(())
    }
}

/// Several files for one folder, readable by their owner only.
pub struct Folder {
    path: PathBuf,
    force: bool,
    drafts: Vec<Draft>,
}

impl Folder {
    /// The folder is not made until the files are whole.
    pub fn create(path: &Path, files: usize, rules: Rules) -> Outcome<Self> {
        if is_dash(path) {
            return Err(Failure::usage(
                "there are several outputs, so -o takes a folder and not -",
            ));
        }
        let nearest = path
            .ancestors()
            .find(|folder| folder.exists())
            .unwrap_or(Path::new("."));
        if !nearest.is_dir() {
            return Err(Failure::in_file(
                nearest,
                "this is not a folder; give -o a folder, which need not exist yet",
            ));
        }
        let drafts = (0..files)
            .map(|_| Draft::new(nearest, Access::Owner))
            .collect::<io::Result<_>>();
        Ok(Self {
            path: path.to_owned(),
            force: rules.force,
            drafts: drafts.map_err(|error| Failure::io("write", path, &error))?,
        })
    }

    pub fn files(&self) -> Vec<&File> {
        self.drafts.iter().map(|draft| &draft.file).collect()
    }

    pub fn check_free(&self, names: &[PathBuf]) -> Outcome<()> {
        names
            .iter()
            .try_for_each(|name| check_free(&self.path.join(name), self.force))
    }

    /// Names the files, and returns their paths. A new folder appears in one step with all of them.
    pub fn finish(self, names: &[PathBuf]) -> Outcome<Vec<PathBuf>> {
        self.check_free(names)?;
        let (path, paths) = (
            self.path.clone(),
            names.iter().map(|name| self.path.join(name)).collect(),
        );
        self.publish(names)
            .map_err(|error| Failure::io("write", &path, &error))?;
        sync_folder(&path);
        Ok(paths)
    }

    fn publish(self, names: &[PathBuf]) -> io::Result<()> {
        self.drafts
            .par_iter()
            .try_for_each(|draft| draft.file.sync_all())?;
        if !self.path.exists() {
            fs::create_dir_all(folder_of(&self.path))?;
            let mut builder = draft::hidden();
            #[cfg(unix)]
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
            let mut staging = builder.tempdir_in(folder_of(&self.path))?;
            self.drafts
                .into_iter()
                .zip(names)
                .try_for_each(|(draft, name)| draft.publish(&staging.path().join(name), false))?;
            fs::rename(staging.path(), self.path.components().as_path())?;
            staging.disable_cleanup(true);
            sync_folder(folder_of(&self.path));
            return Ok(());
        }
        let mut added: Vec<PathBuf> = Vec::new();
        let published = self
            .drafts
            .into_iter()
            .zip(names)
            .try_for_each(|(draft, name)| {
                let path = self.path.join(name);
                let is_new = fs::symlink_metadata(&path).is_err();
                draft
                    .publish(&path, self.force)
                    .map(|()| added.extend(is_new.then_some(path)))
            });
        // Half a set of files would look like a result.
        published.inspect_err(|_| added.iter().for_each(|path| drop(fs::remove_file(path))))
    }
}

fn check_free(path: &Path, force: bool) -> Outcome<()> {
    let problem = match fs::metadata(path) {
        Ok(metadata) if is_input(path, &metadata) => {
            "this is an input, and an input is never overwritten; choose another output"
        }
        Ok(metadata) if metadata.is_dir() => {
            "this is a folder, where a file is to be written; choose another output"
        }
        _ if !force && fs::symlink_metadata(path).is_ok() => {
            "the file exists; pass --force to overwrite it, or choose another output"
        }
        _ => return Ok(()),
    };
    Err(Failure::in_file(path, problem))
}

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Makes new names survive a power cut, where the system can. The data is already safe.
fn sync_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}
