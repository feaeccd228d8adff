//! A folder in memory in which whole processes are timed, so that no disk is measured.

use std::{
    fmt,
    fs::{self, File},
    io::Write,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};
use rand::Rng;
use serde_json::Value;
use tempfile::TempDir;

use crate::{
    buffers::trimmed_scheme,
    measure::{Unit, rng, seconds},
    setup::Setup,
};

/// The files of [`Desk::with_files`].
pub const SOURCES: &str = "f0 f1 f2 f3 f4 f5 f6 f7 f8 f9";

/// Wall time, and peak resident memory.
pub struct Cost {
    pub seconds: f64,
    pub mebibytes: f64,
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let time = Unit::Seconds.show(self.seconds);
        write!(f, "{time}, {:.0} MiB", self.mebibytes)
    }
}

pub struct Desk<'a> {
    setup: &'a Setup,
    folder: TempDir,
}

impl<'a> Desk<'a> {
    pub fn new(setup: &'a Setup) -> Result<Self> {
        let folder = TempDir::new_in(&setup.scratch)?;
        Ok(Self { setup, folder })
    }

    /// With a (14,10) scheme, and ten random files that have this many bytes together.
    pub fn with_files(setup: &'a Setup, bytes: usize) -> Result<Self> {
        let desk = Self::new(setup)?;
        fs::write(desk.path("scheme.json"), trimmed_scheme(14, 10)?.to_json())?;
        let mut rng = rng();
        let mut tenth_of_a_file = vec![0; bytes / 100];
        for name in SOURCES.split(' ') {
            let mut file = File::create(desk.path(name))?;
            for _ in 0..10 {
                rng.fill_bytes(&mut tenth_of_a_file);
                file.write_all(&tenth_of_a_file)?;
            }
        }
        Ok(desk)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// The seconds and the standard output of a command, which must succeed.
    pub fn time(&self, command: &mut Command) -> Result<(f64, String)> {
        let (time, output) = seconds(|| command.current_dir(&self.folder).output());
        let output = output.with_context(|| format!("cannot start {command:?}"))?;
        let errors = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "{command:?} failed: {errors}");
        Ok((time, String::from_utf8(output.stdout)?))
    }

    /// The seconds of a program, with arguments separated by spaces.
    pub fn run(&self, program: &Path, arguments: &str) -> Result<f64> {
        let (time, _) = self.time(Command::new(program).args(arguments.split(' ')))?;
        Ok(time)
    }

    /// The seconds of a script.
    pub fn shell(&self, script: &str) -> Result<f64> {
        let (time, _) = self.time(Command::new("sh").args(["-ec", script]))?;
        Ok(time)
    }

    /// The cost of a run of sman, and its report. This needs GNU time.
    pub fn profile(&self, arguments: &str) -> Result<(Cost, Value)> {
        let mut command = Command::new("time");
        command
            .args(["-f", "%M", "-o", "peak"])
            .arg(&self.setup.sman);
        command.args(arguments.split(' ')).arg("--json");
        let (seconds, report) = self.time(&mut command)?;
        let kibibytes: f64 = fs::read_to_string(self.path("peak"))?.trim().parse()?;
        let mebibytes = kibibytes / 1024.0;
        Ok((Cost { seconds, mebibytes }, serde_json::from_str(&report)?))
    }
}
