//! Whole processes, from start to exit, as a user meets them.

use std::{fs, path::Path, process::Command};

use anyhow::{Context, Result, ensure};
use rand::RngExt;
use sman_core::Network;

use crate::{
    desk::{Cost, Desk, SOURCES},
    measure::{self, Unit, best_of, rng},
    setup::Setup,
};

const MIB: usize = 1 << 20;
const ENCODE: &str = "encode scheme.json f0 f1 f2 f3 f4 f5 f6 f7 f8 f9 -o packets";
const LOSE_FOUR: &str = "rm packets/relay-0[1-4].packet";
const DECODE: &str = "decode scheme.json packets -o out";

/// Checks the decoded files, and clears the desk for the next round.
fn compare_restored(desk: &Desk) -> Result<()> {
    desk.shell(&format!(
        "for file in {SOURCES}; do cmp $file out/$file; done"
    ))?;
    desk.shell("rm -r out packets")?;
    Ok(())
}

pub fn files(setup: &Setup) -> Result<()> {
    let desk = Desk::with_files(setup, 256 * MIB)?;
    desk.shell(&format!("cat {SOURCES} > whole"))?;
    let mut join_ten = "-o back".to_owned();
    for piece in 4..14 {
        join_ten += &format!(" whole.{piece:02}_14.fec");
    }
    let [encode, zfec, decode, zunfec] = best_of(7, || {
        let encode = desk.run(&setup.sman, ENCODE)?;
        desk.shell(LOSE_FOUR)?;
        let decode = desk.run(&setup.sman, DECODE)?;
        compare_restored(&desk)?;
        let zfec = desk.run(&setup.peers.join("zfec"), "-q -k 10 -m 14 whole")?;
        let zunfec = desk.run(&setup.peers.join("zunfec"), &join_ten)?;
        desk.shell("cmp whole back; rm back whole.*.fec")?;
        Ok([encode, zfec, decode, zunfec])
    })?;
    measure::heading("zfec");
    for (work, times) in [
        ("encode, 256 MiB, sealed", [encode, zfec]),
        ("decode, 256 MiB, sealed, 4 lost", [decode, zunfec]),
    ] {
        measure::compare(work, &Unit::Seconds, times, Some(2.5));
    }
    Ok(())
}

/// A virtual machine is slow to touch memory for the first time, so each size runs three times,
/// and a plain copy shows what the storage allows.
pub fn streaming(setup: &Setup) -> Result<()> {
    println!("| Sealed at (14,10) | encode | decode, 4 lost | cp |");
    for size in [256, 1024, 2560] {
        let desk = Desk::with_files(setup, size * MIB)?;
        let (mut encode_peak, mut decode_peak) = (0.0, 0.0);
        let [encode, decode, copy] = best_of(3, || {
            let (encode, _) = desk.profile(ENCODE)?;
            desk.shell(LOSE_FOUR)?;
            let (decode, _) = desk.profile(DECODE)?;
            compare_restored(&desk)?;
            encode_peak = encode.mebibytes.max(encode_peak);
            decode_peak = decode.mebibytes.max(decode_peak);
            let copy = desk.shell(&format!("mkdir copy; cp {SOURCES} copy"))?;
            desk.shell("rm -r copy")?;
            Ok([encode.seconds, decode.seconds, copy])
        })?;
        let cost = |seconds, mebibytes| Cost { seconds, mebibytes };
        let (encode, decode) = (cost(encode, encode_peak), cost(decode, decode_peak));
        let copy = Unit::Seconds.show(copy);
        println!("| {size} MiB | {encode} | {decode} | {copy} |");
    }
    Ok(())
}

pub fn check(setup: &Setup) -> Result<()> {
    let desk = Desk::new(setup)?;
    if let Some(network) = &setup.network {
        fs::copy(network, desk.path("net.txt"))?;
    } else {
        desk.run(
            &setup.sman,
            "generate --sources 100 --relays 200 -o net.txt",
        )?;
    }
    let times = best_of(3, || {
        let theirs = time_or_tools(setup, &desk)?;
        let [ours] = best_of(30, || Ok([desk.run(&setup.sman, "check net.txt")?]))?;
        Ok([ours, theirs])
    })?;
    measure::heading("OR-Tools");
    measure::compare("check, whole process", &Unit::Seconds, times, Some(1000.0));
    Ok(())
}

/// The script prints its verdict and its own seconds, which leave out the start of Python.
fn time_or_tools(setup: &Setup, desk: &Desk) -> Result<f64> {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("peers/flows.py");
    let mut python = Command::new(setup.peers.join("python"));
    let (_, answer) = desk.time(python.arg(script).arg("net.txt"))?;
    let seconds = answer.trim().strip_prefix("true ");
    let seconds = seconds.context("OR-Tools finds the network not weakly secure")?;
    Ok(seconds.parse()?)
}

/// On random networks that have 70% of all links.
pub fn growth(setup: &Setup) -> Result<()> {
    let desk = Desk::new(setup)?;
    let mut rng = rng();
    println!("| (n,k) | check | trim | design |");
    for (n, k) in [(100, 50), (256, 128), (500, 250), (1000, 500), (4096, 2048)] {
        let network = Network::from_fn(k, n, |_, _| rng.random_bool(0.7))?;
        fs::write(desk.path("net.txt"), network.to_string())?;
        let (check, _) = desk.profile("check net.txt")?;

        let (trim, trimmed) = desk.profile("trim net.txt -o trimmed.txt --force")?;
        let is_sparsest = trimmed["links"] == k * (n - k + 2);
        ensure!(is_sparsest, "the trimmed network is not the sparsest");
        desk.profile("check trimmed.txt")?;

        let (design, designed) =
            desk.profile("design trimmed.txt -o scheme.json --force --time-limit 0")?;
        let is_certified = designed["weak"]["proof"] == "certificate";
        ensure!(is_certified, "the design has no certificate");
        println!("| ({n},{k}) | {check} | {trim} | {design} |");
    }
    Ok(())
}
