//! Small files that stand for very large or very deep ones.

use itertools::Itertools;
use sman_core::{FileProblem, LinkProblem, Problem, ReadOptions, SyntaxProblem, read_network};

use crate::truth::archives::{ods_cell, ods_with, xlsx_with};

fn problem(bytes: impl AsRef<[u8]>) -> Problem {
    let refusal = read_network(bytes.as_ref(), &ReadOptions::default())
        .map(|reading| reading.notes)
        .unwrap_err();
    refusal.problem().clone()
}

#[test]
fn workbooks_keep_to_the_limits() {
    let repeated = |rows: usize, columns: usize, text: &str| {
        let cell = ods_cell(&format!("table:number-columns-repeated='{columns}'"), text);
        ods_with(&format!(
            "<table:table-row table:number-rows-repeated='{rows}'>{cell}</table:table-row>"
        ))
    };
    assert_eq!(
        problem(repeated(9000, 9000, "1")),
        FileProblem::TooLong.into()
    );
    assert_eq!(
        problem(repeated(500, 500, &"1".repeat(5000))),
        FileProblem::TooLong.into()
    );
    let read = read_network(&repeated(2, 3, "1"), &ReadOptions::default());
    assert_eq!(read.unwrap().value.links(), 6);

    let corners = "<row><c r='A1'><v>1</v></c><c r='XFD1048576'><v>1</v></c></row>";
    assert_eq!(problem(xlsx_with(corners)), FileProblem::TooLarge.into());
    assert_eq!(
        problem(xlsx_with(&"<a>".repeat(100))),
        SyntaxProblem::TooDeep(64).into()
    );
    let formula = "<row><c r='A1'><v>1</v></c><c r='B1'><f>A1</f><v/></c></row>";
    assert_eq!(
        problem(xlsx_with(formula)),
        FileProblem::NotCalculated.into()
    );
}

#[test]
fn graphs_keep_to_the_limits() {
    let deep = "<graphml>".to_owned() + &"<a>".repeat(100_000);
    assert_eq!(problem(deep), SyntaxProblem::TooDeep(64).into());
    assert_eq!(
        problem("graph ".to_owned() + &"{".repeat(100_000)),
        SyntaxProblem::TooDeep(32).into()
    );
    let entity = "<!DOCTYPE a [<!ENTITY e 'x'>]><graphml><graph><node id='&e;'/></graph></graphml>";
    assert!(matches!(
        problem(entity),
        Problem::File(FileProblem::Damaged(..))
    ));

    let group = |side: &str| (0..2000).map(|node| format!("{side}{node}")).join(" ");
    let product = format!("digraph {{ {{{}}} -> {{{}}} }}", group("s"), group("r"));
    assert_eq!(problem(product), LinkProblem::TooManyPairs(1 << 20).into());
}
