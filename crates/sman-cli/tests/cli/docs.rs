//! The guide's commands run, and print what the guide shows.

#![cfg(unix)]

use crate::{Desk, repository};

/// A command of a `console` block.
struct Step<'a> {
    command: &'a str,
    /// What the document shows below it.
    shown: &'a str,
}

fn steps(document: &str) -> Vec<Step<'_>> {
    let mut steps = Vec::new();
    for rest in document.split("```console").skip(1) {
        let (block, _) = rest.split_once("```").unwrap();
        for step in block.split("\n$ ").skip(1) {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            steps.push(Step { command, shown });
        }
    }
    steps
}

/// Each command must succeed unless its comment gives an exit status, and each line shown below it
/// must be among those that it prints.
#[test]
fn the_guide_and_the_readme_are_true() {
    for document in ["README.md", "docs/guide.md"] {
        let desk = Desk::new();
        let text = std::fs::read_to_string(repository().join(document)).unwrap();
        let steps = steps(&text);
        assert!(!steps.is_empty(), "{document}");
        // Each step has a shell of its own, so variables are set again.
        let mut variables = String::new();
        for Step { command, shown } in steps {
            if command.split(' ').next().unwrap().contains('=') {
                variables += &format!("{command}\n");
                continue;
            }
            let status = command
                .split_once("# exit ")
                .map_or(0, |(_, status)| status.parse().unwrap());
            let command = command.replace("cargo run -q -p sman-cli --", "sman");
            let mut run = desk.shell(&format!("{variables}{command}")).exits(status);
            for part in shown.lines().flat_map(|line| line.split("...")) {
                run = run.says(part);
            }
        }
    }
}
