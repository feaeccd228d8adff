//! Holds ISA-L to its AVX2 code, under the feature `isa-l-avx2`.
//!
//! ISA-L picks its instructions by itself, and has no switch. So the linker sends the two calls
//! that we make past its dispatcher. GFNI needs other tables, which is why there are two.

const REDIRECTED: [(&str, &str); 2] = [
    ("ec_init_tables", "ec_init_tables_base"),
    ("ec_encode_data", "ec_encode_data_avx2"),
];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if cfg!(feature = "isa-l-avx2") {
        for (called, meant) in REDIRECTED {
            let flags = format!("--wrap={called},--defsym=__wrap_{called}={meant}");
            println!("cargo::rustc-link-arg-bins=-Wl,--undefined={meant},{flags}");
        }
    }
}
