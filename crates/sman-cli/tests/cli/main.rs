//! The real binary, run as users run it.

mod audits;
mod ciphers;
mod costs;
mod distances;
mod docs;
mod field;
mod frozen;
#[cfg(unix)]
mod limits;
mod networks;
#[cfg(unix)]
mod outputs;
mod plans;
mod reading;
mod reports;
mod sending;
mod sink;
#[path = "../../../sman-core/tests/faults/wire.rs"]
mod wire;

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Output, Stdio},
};

use itertools::Itertools;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;
use tempfile::TempDir;

const SMAN: &str = env!("CARGO_BIN_EXE_sman");

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn random_bytes(seed: u64, len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    ChaCha8Rng::seed_from_u64(seed).fill_bytes(&mut bytes);
    bytes
}

/// A fresh folder to work in, with a copy of `fixtures`.
struct Desk(TempDir);

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let [stdout, stderr] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(!stderr.contains("panicked"), "{stderr}");
        Self {
            status: output.status.code().unwrap_or(-1),
            stdout,
            stderr,
        }
    }
}

impl Run {
    #[track_caller]
    fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    fn says(self, words: &str) -> Self {
        assert!(
            self.stdout.contains(words) || self.stderr.contains(words),
            "{}{}",
            self.stdout,
            self.stderr
        );
        self
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

impl Desk {
    fn new() -> Self {
        fn copy(from: &Path, to: &Path) {
            fs::create_dir(to).unwrap();
            for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
                let (from, to) = (entry.path(), to.join(entry.file_name()));
                if from.is_dir() {
                    copy(&from, &to);
                } else {
                    fs::copy(from, to).unwrap();
                }
            }
        }
        let desk = Self(TempDir::new().unwrap());
        copy(&repository().join("fixtures"), &desk.path("fixtures"));
        desk
    }

    /// With `scheme.json`, a code for a sparsest network of this size.
    fn with_scheme(sources: usize, relays: usize) -> Self {
        let desk = Self::new();
        desk.run(&format!(
            "generate --sources {sources} --relays {relays} -o net.txt"
        ))
        .exits(0);
        desk.run("design net.txt -o scheme.json").exits(0);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        entries
            .map(|entry| entry.unwrap().file_name().to_string_lossy().into_owned())
            .sorted()
            .collect()
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .stdin(Stdio::null())
            .env_remove("CLICOLOR_FORCE");
        command
    }

    /// Runs `sman` with arguments separated by spaces.
    fn run(&self, arguments: &str) -> Run {
        self.command(SMAN)
            .args(arguments.split_whitespace())
            .output()
            .unwrap()
            .into()
    }

    #[track_caller]
    fn json(&self, arguments: &str, status: i32) -> Value {
        self.run(&format!("{arguments} --json"))
            .exits(status)
            .json()
    }

    /// Runs a script in which `sman` is the binary under test.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> Run {
        let path = format!(
            "{}:{}",
            Path::new(SMAN).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        self.command("sh")
            .env("PATH", path)
            .args(["-c", script])
            .output()
            .unwrap()
            .into()
    }
}
