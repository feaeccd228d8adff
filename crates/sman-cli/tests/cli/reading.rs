//! What the commands say of how they read a file.

use serde_json::{Value, json};

use crate::Desk;

/// The commands that need nothing but a network.
const COMMANDS: [&str; 8] = [
    "convert",
    "check",
    "plan",
    "profile",
    "design -o scheme.json --force",
    "trim",
    "repair",
    "simulate",
];

fn network() -> Value {
    json!([[1, 1, 0, 1], [0, 1, 1, 0], [1, 0, 1, 1]])
}

#[test]
fn what_other_tools_wrote_is_read_without_a_warning() {
    let desk = Desk::new();
    let names = desk.list("fixtures/inputs");
    assert!(names.len() > 10);
    for name in names {
        let read = desk.json(&format!("convert fixtures/inputs/{name}"), 0);
        assert_eq!(
            (&read["matrix"], &read["warnings"]),
            (&network(), &json!([])),
            "{name}"
        );
    }
}

#[test]
fn every_command_warns_of_a_doubt() {
    let desk = Desk::new();
    desk.write("net.csv", ",p,q,r,Notes\na,x,x,x,\nb,x,x,x,\n");
    for command in COMMANDS {
        let run = desk.run(&format!("{command} net.csv --json")).exits(0);
        assert!(run.stderr.contains("\"Notes\""), "{command}");
        assert!(
            run.json()["warnings"].to_string().contains("Notes"),
            "{command}"
        );
        let settled = desk
            .run(&format!("{command} net.csv --ignore Notes"))
            .exits(0);
        assert!(!settled.stderr.contains("Notes"), "{command}");
    }
}

#[test]
fn the_flag_that_a_refusal_names_leads_to_the_network() {
    let links = "a,p a,q a,s b,q b,r c,p c,r c,s".replace(' ', "\n");
    let cases = [
        (
            "gateway,a,b,c\np,1,0,1\nq,1,1,0\nr,0,1,1\ns,1,0,1\n".to_owned(),
            "--transpose",
        ),
        (
            ",p,q,r,s,Zone\na,x,x,,x,A\nb,,x,x,,A\nc,x,,x,x,B\n".to_owned(),
            "--ignore Zone",
        ),
        (
            ",p,q,r,s\na,x,x,,x\nb,,x,x,\nc,x,,x,x\nHeard,2,2,2,2\n".to_owned(),
            "--ignore Heard",
        ),
        (
            ",p,q,r,s\na,o,o,,o\nb,,o,o,\nc,o,,o,o\n".to_owned(),
            "--link-mark o",
        ),
        (
            ",p,q,r,s\na,●,●,○,●\nb,○,●,●,○\nc,●,○,●,●\n".to_owned(),
            "--no-link-mark '○'",
        ),
        (
            format!("from,to\n{links}\np,hub\nq,hub\nr,hub\ns,hub\n"),
            "--sink-node hub",
        ),
        (format!("meter,concentrator\n{links}\n"), "--header"),
        (
            format!(
                "source,relay,ping\n{},ok\na,r,timeout\n",
                links.replace('\n', ",ok\n")
            ),
            "--no-link-mark timeout",
        ),
        (
            format!(
                "source,relay,up\n{},yes\na,r,yes\na,r,no\n",
                links.replace('\n', ",yes\n")
            ),
            "--at-least 1",
        ),
    ];
    let desk = Desk::new();
    for (text, flag) in cases {
        desk.write("net", &text);
        desk.run("check net").exits(2).says(flag).says("^");
        let read = desk.json(&format!("convert net {}", flag.replace('\'', "")), 0);
        assert_eq!(read["matrix"], network(), "{text}");
    }
}

#[test]
fn printed_commands_keep_the_reading_flags() {
    let desk = Desk::new();
    desk.write(
        "net.csv",
        ",p,q,r,s,Zone\na,-80,-80,,-99,A\nb,-80,-80,,,B\nc,,-80,-80,-80,B\n",
    );
    let flags = "--at-least -95 --ignore Zone";
    for command in [
        "check",
        "plan",
        "design -o scheme.json --force",
        "simulate",
        "trim",
    ] {
        let run = desk.run(&format!("{command} net.csv {flags}"));
        let said = run.stdout + &run.stderr;
        let mut commands = said
            .lines()
            .filter(|line| line.contains("sman ") && line.contains("net.csv"))
            .peekable();
        assert!(commands.peek().is_some(), "{said}");
        assert!(commands.all(|line| line.contains(flags)), "{said}");
    }
}

#[test]
fn a_number_that_is_a_name_and_a_position_is_pointed_out() {
    let desk = Desk::new();
    desk.write(
        "net.json",
        r#"{"columns": [0, 1, 2], "index": [0, 1], "data": [[1, 1, 1], [1, 1, 1]]}"#,
    );
    desk.run("check net.json --taps 1 --stripes 1=2")
        .says("1 is taken as a position");
}

#[test]
fn transposing_turns_the_file_that_needs_it() {
    let desk = Desk::new();
    desk.write("code", "1 1 0\n0 1 1\n");
    desk.write("turned", "1 0\n1 1\n0 1\n");
    for (matrix, network) in [("code", "turned"), ("turned", "code"), ("turned", "turned")] {
        let report = desk
            .run(&format!(
                "verify {matrix} --network {network} --transpose --field 7 --json"
            ))
            .json();
        assert_eq!(
            (&report["network"]["holds"], &report["relays"]),
            (&json!(true), &json!(3)),
            "{report}"
        );
    }
}

#[test]
fn known_formats_that_are_not_read_are_named() {
    let desk = Desk::new();
    let files: [(&[u8], &str); 5] = [
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "xls"),
        (b"\x1f\x8b\x08", "gzip"),
        (b"graph [\n  node [\n    id 0\n  ]\n]\n", "GML"),
        (b"<?xml version='1.0'?>\n<gexf/>", "GEXF"),
        (b"dam:\n  - north\n", "YAML"),
    ];
    for (bytes, name) in files {
        desk.write("net", bytes);
        desk.run("check net").exits(2).says(name).says("not read");
    }
}

/// Kept whole, either log would be twice the cap.
#[cfg(target_os = "linux")]
#[test]
fn a_log_is_read_in_less_memory_than_its_size() {
    let padding = "0".repeat(1000);
    let logs = [
        format!("echo source,relay,id; yes a,p,{padding}"),
        format!(r#"yes '{{"device": "a", "gateway": "p", "id": "{padding}"}}'"#),
    ];
    for log in logs {
        let script =
            format!("({log}) | head -n 40000 | (ulimit -d 20000; sman convert - --threads 1)");
        Desk::new().shell(&script).exits(0).says("1 x 1 network");
    }
}
