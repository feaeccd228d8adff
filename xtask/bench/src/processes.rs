//! Whole processes, from start to exit.

use std::{
    fs::{self, File},
    io::Write,
    path::Path,
    process::Command,
};

use anyhow::{Context, Result, ensure};
use rand::{Rng, RngExt};
use serde_json::Value;
use sman_core::Network;
use tempfile::TempDir;

use crate::{
    Setup,
    buffers::trimmed_scheme,
    measure::{self, Unit, best_of, rng, seconds},
};

const MIB: usize = 1 << 20;
const SOURCES: &str = "f0 f1 f2 f3 f4 f5 f6 f7 f8 f9";

/// Wall time, and peak resident memory.
struct Cost {
    seconds: f64,
    mebibytes: f64,
}

impl std::fmt::Display for Cost {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{}, {:.0} MiB",
            Unit::Seconds.show(self.seconds),
            self.mebibytes
        )
    }
}

/// A folder in memory, in which commands run.
struct Desk<'a> {
    setup: &'a Setup,
    folder: TempDir,
}

impl<'a> Desk<'a> {
    fn new(setup: &'a Setup) -> Result<Self> {
        Ok(Self {
            setup,
            folder: TempDir::new_in(&setup.scratch)?,
        })
    }

    /// With a (14,10) scheme, and ten random files that have this many bytes together.
    fn with_files(setup: &'a Setup, bytes: usize) -> Result<Self> {
        let (desk, mut rng, mut block) = (Self::new(setup)?, rng(), vec![0; bytes / 100]);
        fs::write(
            desk.folder.path().join("scheme.json"),
            trimmed_scheme(14, 10)?.to_json(),
        )?;
        for name in SOURCES.split(' ') {
            let mut file = File::create(desk.folder.path().join(name))?;
            for _ in 0..10 {
                rng.fill_bytes(&mut block);
                file.write_all(&block)?;
            }
        }
        Ok(desk)
    }

    /// The seconds and the standard output.
    fn time(&self, command: &mut Command) -> Result<(f64, String)> {
        let (time, output) = seconds(|| command.current_dir(&self.folder).output());
        let output = output.with_context(|| format!("cannot start {command:?}"))?;
        ensure!(
            output.status.success(),
            "{command:?} failed: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        Ok((time, String::from_utf8(output.stdout)?))
    }

    fn run(&self, program: &Path, arguments: &str) -> Result<f64> {
        Ok(self
            .time(Command::new(program).args(arguments.split(' ')))?
            .0)
    }

    fn shell(&self, script: &str) -> Result<()> {
        self.time(Command::new("sh").args(["-ec", script]))
            .map(drop)
    }

    /// The cost of a run of sman, and its report.
    fn profile(&self, arguments: &str) -> Result<(Cost, Value)> {
        let mut command = Command::new("time");
        let (time, report) = self.time(
            command
                .args(["-f", "%M", "-o", "peak"])
                .arg(&self.setup.sman)
                .args(arguments.split(' '))
                .arg("--json"),
        )?;
        let peak: f64 = fs::read_to_string(self.folder.path().join("peak"))?
            .trim()
            .parse()?;
        Ok((
            Cost {
                seconds: time,
                mebibytes: peak / 1024.0,
            },
            serde_json::from_str(&report)?,
        ))
    }

    fn compare_restored(&self) -> Result<()> {
        self.shell(&format!(
            "for file in {SOURCES}; do cmp $file out/$file; done; rm -r out packets"
        ))
    }
}

const ENCODE: &str = "encode scheme.json f0 f1 f2 f3 f4 f5 f6 f7 f8 f9 -o packets";
const LOSE_FOUR: &str = "rm packets/relay-0[1-4].packet";
const DECODE: &str = "decode scheme.json packets -o out";

pub fn files(setup: &Setup) -> Result<()> {
    let desk = Desk::with_files(setup, 256 * MIB)?;
    desk.shell(&format!("cat {SOURCES} > whole"))?;
    let shares: Vec<String> = (4..14)
        .map(|share| format!("whole.{share:02}_14.fec"))
        .collect();
    let [encode, zfec, decode, zunfec] = best_of(7, || {
        let encode = desk.run(&setup.sman, ENCODE)?;
        desk.shell(LOSE_FOUR)?;
        let decode = desk.run(&setup.sman, DECODE)?;
        desk.compare_restored()?;
        let zfec = desk.run(&setup.peers.join("zfec"), "-q -k 10 -m 14 whole")?;
        let zunfec = desk.run(
            &setup.peers.join("zunfec"),
            &format!("-o back {}", shares.join(" ")),
        )?;
        desk.shell("cmp whole back; rm back whole.*.fec")?;
        Ok([encode, zfec, decode, zunfec])
    })?;
    measure::heading("zfec");
    measure::compare(
        "encode, 256 MiB, sealed",
        &Unit::Seconds,
        [encode, zfec],
        Some(2.5),
    );
    measure::compare(
        "decode, 256 MiB, sealed, 4 lost",
        &Unit::Seconds,
        [decode, zunfec],
        Some(2.5),
    );
    Ok(())
}

/// A virtual machine is slow to touch memory for the first time, so each size runs three times, and a
/// plain copy shows what the storage allows.
pub fn streaming(setup: &Setup) -> Result<()> {
    println!("| Sealed at (14,10) | encode | decode, 4 lost | cp |");
    for mebibytes in [256, 1024, 2560] {
        let desk = Desk::with_files(setup, mebibytes * MIB)?;
        let mut peaks = [0.0f64; 2];
        let [encode, decode, copy] = best_of(3, || {
            let (encode, _) = desk.profile(ENCODE)?;
            desk.shell(LOSE_FOUR)?;
            let (decode, _) = desk.profile(DECODE)?;
            desk.compare_restored()?;
            peaks = [
                peaks[0].max(encode.mebibytes),
                peaks[1].max(decode.mebibytes),
            ];
            let (copy, copied) = seconds(|| desk.shell(&format!("mkdir copy; cp {SOURCES} copy")));
            copied.and_then(|()| desk.shell("rm -r copy"))?;
            Ok([encode.seconds, decode.seconds, copy])
        })?;
        let [encode, decode] = [(encode, peaks[0]), (decode, peaks[1])]
            .map(|(seconds, mebibytes)| Cost { seconds, mebibytes });
        println!(
            "| {mebibytes} MiB | {encode} | {decode} | {} |",
            Unit::Seconds.show(copy)
        );
    }
    Ok(())
}

pub fn check(setup: &Setup) -> Result<()> {
    let desk = Desk::new(setup)?;
    match &setup.network {
        Some(network) => drop(fs::copy(network, desk.folder.path().join("net.txt"))?),
        None => drop(desk.run(
            &setup.sman,
            "generate --sources 100 --relays 200 -o net.txt",
        )?),
    }
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("peers/flows.py");
    let times = best_of(3, || {
        let (_, answer) = desk.time(
            Command::new(setup.peers.join("python"))
                .arg(&script)
                .arg("net.txt"),
        )?;
        let theirs = answer
            .trim()
            .strip_prefix("true ")
            .context("OR-Tools finds the network not weakly secure")?
            .parse()?;
        Ok([
            best_of(30, || Ok([desk.run(&setup.sman, "check net.txt")?]))?[0],
            theirs,
        ])
    })?;
    measure::heading("OR-Tools");
    measure::compare("check, whole process", &Unit::Seconds, times, Some(1000.0));
    Ok(())
}

/// On random networks that have 70% of all links.
pub fn growth(setup: &Setup) -> Result<()> {
    let (desk, mut rng) = (Desk::new(setup)?, rng());
    println!("| (n,k) | check | trim | design |");
    for (n, k) in [(100, 50), (256, 128), (500, 250), (1000, 500), (4096, 2048)] {
        fs::write(
            desk.folder.path().join("net.txt"),
            Network::from_fn(k, n, |_, _| rng.random_bool(0.7))?.to_string(),
        )?;
        let ((check, _), (trim, trimmed)) = (
            desk.profile("check net.txt")?,
            desk.profile("trim net.txt -o trimmed.txt --force")?,
        );
        ensure!(
            trimmed["links"] == k * (n - k + 2),
            "the trimmed network is not the sparsest"
        );
        desk.profile("check trimmed.txt")?;
        let (design, designed) =
            desk.profile("design trimmed.txt -o scheme.json --force --time-limit 0")?;
        ensure!(
            designed["weak"]["proof"] == "certificate",
            "the design has no certificate"
        );
        println!("| ({n},{k}) | {check} | {trim} | {design} |");
    }
    Ok(())
}
