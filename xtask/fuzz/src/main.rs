//! Fuzzes the parser that `SMAN_FUZZ` names. `docs/testing.md` says how to run it.

#![no_main]

#[path = "../../../crates/sman-core/tests/faults/parsers.rs"]
mod parsers;
#[allow(dead_code, reason = "the seeded test uses the rest")]
#[path = "../../../crates/sman-core/tests/faults/truth/mod.rs"]
mod truth;
#[allow(dead_code, reason = "the fault campaign uses the rest")]
#[path = "../../../crates/sman-core/tests/faults/wire.rs"]
mod wire;

use std::{env, fs, path::Path, sync::LazyLock};

static TARGET: LazyLock<parsers::Target> = LazyLock::new(|| {
    let name = env::var("SMAN_FUZZ").expect("SMAN_FUZZ names a parser");
    parsers::TARGETS
        .into_iter()
        .find(|target| target.name == name)
        .expect("one of the parsers in TARGETS")
});

/// Starts the corpus, which is the first folder among the arguments, with valid files.
fn write_seeds() {
    let Some(corpus) = env::args()
        .skip(1)
        .find(|argument| Path::new(argument).is_dir())
    else {
        return;
    };
    for (index, seed) in (TARGET.seeds)().into_iter().enumerate() {
        fs::write(Path::new(&corpus).join(format!("seed-{index}")), seed)
            .expect("a writable corpus");
    }
}

libfuzzer_sys::fuzz_target!(init: write_seeds(), |bytes: &[u8]| (TARGET.run)(bytes));
