//! Reads a matrix as another tool prints it, and audits it.

use sman_core::{Budget, Code, Method, ReadOptions, Requirement, audit, eavesdrop, read_matrix};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let printed = b"GF([[1, 0, 1, 1],\n    [0, 1, 1, 2]], order=2^8)";
    let matrix = read_matrix(printed, &ReadOptions::default())?.value;
    let code = Code::new(
        matrix.field.ok_or("the file names no field")?,
        matrix.entries,
    )?;

    let report = audit(
        &code,
        &Requirement::weak(),
        Method::Shortest,
        &Budget::unlimited(),
    );
    println!("MDS: {:?}\nWeakly secure: {:?}", report.mds, report.weak);
    println!(
        "Tapping the last relay alone leaves the level {:?}.",
        eavesdrop(&code, &[3], &Budget::unlimited())?.level()
    );
    Ok(())
}
