//! The guide's commands run, and print what the guide shows.

#![cfg(unix)]

use crate::{Desk, repository};

/// In a `console` block, `$` begins a command. It must succeed unless its comment gives an exit
/// status, and each line shown below it must be among those that it prints.
#[test]
fn the_guide_and_the_readme_are_true() {
    for document in ["README.md", "docs/guide.md"] {
        let (desk, text) = (
            Desk::new(),
            std::fs::read_to_string(repository().join(document)).unwrap(),
        );
        let blocks = text
            .split("```console")
            .skip(1)
            .filter_map(|rest| rest.split("```").next());
        let steps: Vec<&str> = blocks
            .flat_map(|block| block.split("\n$ ").skip(1))
            .collect();
        assert!(!steps.is_empty(), "{document}");
        for step in steps {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            let status = command
                .split_once("# exit ")
                .map_or(0, |(_, status)| status.parse().unwrap());
            let run = desk
                .shell(&command.replace("cargo run -q -p sman-cli --", "sman"))
                .exits(status);
            shown
                .lines()
                .flat_map(|line| line.split("..."))
                .fold(run, |run, part| run.says(part));
        }
    }
}
