//! What people read. `cargo xtask regen-fixtures` rewrites these snapshots.

use itertools::Itertools;

use crate::Desk;

fn transcript(commands: &[&str]) -> String {
    let desk = Desk::new();
    desk.run("trim fixtures/networks/stations.csv -o net.csv")
        .exits(0);
    desk.run("design net.csv -o scheme.json").exits(0);
    let record = |command: &&str| {
        let run = desk.run(command);
        format!(
            "$ sman {command}\n{}{}[exit {}]\n",
            run.stdout, run.stderr, run.status
        )
    };
    commands.iter().map(record).join("\n")
}

#[test]
fn planning() {
    let report = transcript(&[
        "check fixtures/networks/stations.csv --block 1:1 --block 2:2 --block 3:2",
        "check fixtures/networks/paper.txt",
        "check fixtures/networks/paper.txt --json",
        "check fixtures/errata/block.txt",
        "repair fixtures/networks/paper.txt",
        "trim fixtures/networks/stations.csv",
        "generate --sources 5 --relays 8",
        "profile fixtures/networks/paper.txt",
        "convert fixtures/networks/stations.csv",
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn auditing() {
    let report = transcript(&[
        "design net.csv --field 257 -o prime.json",
        "verify scheme.json --block 1:2",
        "verify scheme.json --json",
        "verify fixtures/matrices/systematic.txt",
        "verify fixtures/matrices/mix-columns.txt --systematic",
        "eavesdrop scheme.json --links 2,3,4",
        "eavesdrop fixtures/matrices/systematic.txt --links 1,2,5",
        "convert prime.json --to gap",
        "convert scheme.json --to python",
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn sending() {
    let report = transcript(&[
        "simulate net.csv --kernel portable",
        "encode scheme.json fixtures/files/log.txt fixtures/files/levels.csv \
         fixtures/files/tile.png fixtures/files/empty.txt -o p",
        "decode scheme.json p/relay-1.packet p/relay-1.packet p/relay-5.packet net.csv -o out",
        "decode scheme.json p -o out",
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn misuse() {
    let report = transcript(&[
        "check missing.txt",
        "check fixtures",
        "check fixtures/files/tile.png",
        "check fixtures/files/log.txt",
        "check fixtures/matrices/mix-columns.txt",
        "check net.csv --block 3 --json",
        "generate --sources 5 --relays 4",
        "generate --sources 4 --relays 6 --block 3:2",
        "design net.csv --field 5 -o small.json",
        "design net.csv -o - --json",
        "encode scheme.json net.csv -o p",
        "encode net.csv net.csv -o p",
        "eavesdrop scheme.json --links 7",
        "verify scheme.json --field 257",
        "merge scheme.json",
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn every_command_has_an_example_a_man_section_and_completions() {
    let desk = Desk::new();
    let (help, man, bash) = (
        desk.run("").exits(0).says("Start here").stdout,
        desk.run("man").exits(0).stdout,
        desk.run("completions bash").exits(0).stdout,
    );
    let lines = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands = lines
        .filter_map(|line| line.split_whitespace().next())
        .filter(|command| *command != "help")
        .collect_vec();
    assert!(commands.contains(&"eavesdrop"));
    for command in commands {
        desk.run(&format!("{command} --help"))
            .exits(0)
            .says("Example")
            .says(&format!("  sman {command}"));
        assert!(man.contains(&format!(".SS {command}")) && bash.contains(command));
    }
}
