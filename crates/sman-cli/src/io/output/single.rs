//! One output: a file that appears whole, or a stream that is written as the data comes.

use std::{
    fs::File,
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
    sync::atomic::{AtomicBool, Ordering},
};

use super::{
    access::Access,
    destination::{Destination, Rules, folder_of},
    draft::Draft,
    publication::{all_or_none, sync_folder},
};
use crate::{
    failure::{Failure, Outcome},
    io::{
        input::{is_input, unbuffered},
        signals,
    },
};

static STDOUT_HAS_DATA: AtomicBool = AtomicBool::new(false);

/// Whether an output has claimed standard output, so that the report must go elsewhere.
pub fn stdout_has_data() -> bool {
    STDOUT_HAS_DATA.load(Ordering::Relaxed)
}

/// One output: a file, or a stream such as standard output, a pipe or a device.
pub struct Output {
    /// As the user gave it.
    path: PathBuf,
    force: bool,
    target: Target,
}

enum Target {
    Stdout(File),
    Stream(File),
    Disk(File),
    File { draft: Draft, path: PathBuf },
}

impl Output {
    /// Call it after opening the inputs, and before any long work.
    /// `Access::Owner` means binary data.
    pub fn create(path: &Path, access: Access, rules: Rules) -> Outcome<Self> {
        let destination = Destination::of(path, rules.force)?;
        if matches!(destination, Destination::Stdout) && rules.json {
            return Err(Failure::usage(
                "--json needs standard output to itself; give -o a file",
            ));
        }
        let target = Target::open(path, destination, access)
            .map_err(|error| Failure::io("write", path, &error))?;
        let output = Self {
            path: path.to_owned(),
            force: rules.force,
            target,
        };
        if access == Access::Owner && output.file().is_terminal() {
            return Err(Failure::usage(
                "a packet is binary, and is not written to a terminal; \
                 give -o a file, or redirect the output",
            ));
        }
        if output.is_stdout() {
            let metadata = output.file().metadata();
            if metadata.is_ok_and(|metadata| is_input(path, &metadata)) {
                return Err(Failure::usage(
                    "standard output is redirected to an input; choose another file",
                ));
            }
            STDOUT_HAS_DATA.store(true, Ordering::Relaxed);
        }
        Ok(output)
    }

    /// For text that the JSON report holds too. It goes to standard output by default, and
    /// nowhere if `--json` has that.
    pub fn unless_in_json(path: Option<&Path>, rules: Rules) -> Outcome<Option<Self>> {
        let path = path.unwrap_or(Path::new("-"));
        if rules.json && matches!(Destination::of(path, rules.force)?, Destination::Stdout) {
            return Ok(None);
        }
        Self::create(path, Access::Public, rules).map(Some)
    }

    /// Where to write the data.
    pub fn file(&self) -> &File {
        match &self.target {
            Target::Stdout(file) | Target::Stream(file) | Target::Disk(file) => file,
            Target::File { draft, .. } => &draft.file,
        }
    }

    /// Whether this is standard output, under any of its names.
    pub fn is_stdout(&self) -> bool {
        matches!(self.target, Target::Stdout(_))
    }

    /// A failed write to [`Self::file`], in words.
    pub fn failure(&self, error: &io::Error) -> Failure {
        Failure::io("write", &self.path, error)
    }

    /// Writes all of the output, and finishes it.
    pub fn write(self, text: &str) -> Outcome<()> {
        self.file()
            .write_all(text.as_bytes())
            .map_err(|error| self.failure(&error))?;
        self.finish()
    }

    /// Puts the data on the disk, and gives a file its name. Dropping the output discards a file.
    pub fn finish(self) -> Outcome<()> {
        if matches!(self.target, Target::Disk(_) | Target::File { .. }) {
            let synced = self.file().sync_all();
            synced.map_err(|error| self.failure(&error))?;
        }
        let Target::File { draft, path } = self.target else {
            return Ok(());
        };
        if self.force {
            // To replace a file, even a nameless draft has a hidden name for a moment.
            signals::watch();
        }
        all_or_none(&self.path, |publication| {
            publication.add_file(draft, &path, self.force)?;
            sync_folder(folder_of(&path))
        })
    }
}

impl Target {
    fn open(path: &Path, destination: Destination, access: Access) -> io::Result<Self> {
        Ok(match destination {
            Destination::Stdout => Self::Stdout(unbuffered(io::stdout())?),
            Destination::Stream => Self::Stream(File::options().append(true).open(path)?),
            Destination::Disk => Self::Disk(File::options().write(true).open(path)?),
            Destination::File(path) => {
                // The draft is no easier to read than the file, while it is being written.
                let draft = Draft::new(folder_of(&path), access)?;
                draft.inherit_from(&path)?;
                Self::File { draft, path }
            }
        })
    }
}
