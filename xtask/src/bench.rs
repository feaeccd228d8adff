//! Builds and starts the benchmarks. They are a crate of their own, so that their peers stay out
//! of the default build.

use std::env;

use anyhow::{Context, Result};

use crate::tools::{self, build_sman, cargo};

const ISA_L_NEEDS: &str = "ISA-L needs nasm, autoconf, automake, libtool and libclang-dev";

pub fn run(arguments: &[String]) -> Result<()> {
    let sman = build_sman(&["--release"])?;
    let mut flags = vec!["--quiet", "--release", "-p", "sman-bench"];
    if needs_isa_l(arguments) {
        let is_avx2 = env::var("SMAN_KERNEL").is_ok_and(|kernel| kernel == "avx2");
        flags.extend(["--features", if is_avx2 { "isa-l-avx2" } else { "isa-l" }]);
        tools::run(cargo().arg("build").args(&flags)).context(ISA_L_NEEDS)?;
    }
    let mut bench = cargo();
    bench.arg("run").args(flags).arg("--");
    bench
        .arg("--peers")
        .arg(sman.with_file_name("peers").join("bin"));
    bench.arg("--sman").arg(sman).args(arguments);
    tools::run(&mut bench)
}

/// Only the group `coding` does. It runs if it is named, or if no group is.
fn needs_isa_l(arguments: &[String]) -> bool {
    let mut groups = Vec::new();
    let mut arguments = arguments.iter().map(String::as_str);
    while let Some(argument) = arguments.next() {
        if matches!(argument, "--help" | "-h") {
            return false;
        } else if !argument.starts_with('-') {
            groups.push(argument);
        } else if !argument.contains('=') {
            // Each flag takes a value.
            arguments.next();
        }
    }
    groups.is_empty() || groups.contains(&"coding")
}
