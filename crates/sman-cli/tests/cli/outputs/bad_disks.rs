//! File systems that lack nameless files, or fail to sync. `bad_disk.c` stands in for them.

use std::{
    io::Write,
    os::unix::process::ExitStatusExt,
    process::{Child, Stdio},
};

use crate::{Desk, SMAN, limits::NO_THREADS};

const PRELOAD: &str = "export LD_PRELOAD=$PWD/bad_disk.so";

fn desk_with_bad_disk() -> Desk {
    let desk = Desk::with_scheme(1, 2);
    desk.write("bad_disk.c", include_str!("bad_disk.c"));
    desk.shell("cc -shared -fPIC bad_disk.c -o bad_disk.so")
        .exits(0);
    desk
}

/// Starts a command that reads standard input, and returns while it is writing.
fn start_writing(desk: &Desk, setup: &str, command: &str) -> Child {
    let script = format!("{PRELOAD} NO_TMPFILE=1; {setup} exec \"$0\" {command}");
    let mut shell = desk.command("sh");
    shell.args(["-c", &script, SMAN]).stdin(Stdio::piped());
    let mut child = shell.stdout(Stdio::null()).spawn().unwrap();
    // The pipe holds far less than this.
    let input = child.stdin.as_mut().unwrap();
    input.write_all(&vec![0; 4 << 20]).unwrap();
    child
}

fn has_partial_file(desk: &Desk) -> bool {
    desk.list("").iter().any(|name| name.ends_with(".partial"))
}

/// A test run in the background, or under `nohup`, hands ignored signals on.
fn is_ignored(desk: &Desk, signal: i32) -> bool {
    desk.shell(&format!("kill -{signal} $$")).status == 0
}

/// Sends a signal, and returns the one that ended the child.
fn end(desk: &Desk, mut child: Child, signal: i32) -> Option<i32> {
    let _still_open = child.stdin.take();
    desk.shell(&format!("kill -{signal} {}", child.id()));
    child.wait().unwrap().signal()
}

#[test]
fn a_signal_removes_the_hidden_files() {
    let desk = desk_with_bad_disk();
    let before = desk.list("");
    let (hangup, interrupt, terminate) = (1, 2, 15);
    for signal in [hangup, interrupt, terminate] {
        if is_ignored(&desk, signal) {
            continue;
        }
        for command in ["seal - -o out", "encode scheme.json - -o out"] {
            let child = start_writing(&desk, "", command);
            assert!(has_partial_file(&desk));
            assert_eq!(end(&desk, child, signal), Some(signal));
            assert_eq!(desk.list(""), before);
        }
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let desk = desk_with_bad_disk();
    let mut child = start_writing(&desk, "trap '' HUP;", "seal - -o out");
    desk.shell(&format!("kill -HUP {}; sleep 0.2", child.id()));
    assert!(child.wait().unwrap().success());
    assert!(desk.read("out").len() > 4 << 20 && !has_partial_file(&desk));
}

#[test]
fn without_a_thread_to_watch_for_signals_a_draft_has_no_name() {
    let desk = desk_with_bad_disk();
    let before = desk.list("");
    let child = start_writing(&desk, NO_THREADS, "seal - -o out");
    assert_eq!(end(&desk, child, 15), Some(15));
    assert_eq!(desk.list(""), before);
}

#[test]
fn a_round_needs_no_nameless_files() {
    for setup in ["", NO_THREADS] {
        let desk = desk_with_bad_disk();
        desk.shell(&format!(
            "{PRELOAD} NO_TMPFILE=1; {setup} sman encode scheme.json net.txt -o p && \
             sman decode scheme.json p -o out && sman decode scheme.json p -o out --force"
        ))
        .exits(0);
        assert_eq!(desk.read("out/net.txt"), desk.read("net.txt"));
        assert!(desk.list("out").len() == 1 && !has_partial_file(&desk));
    }
}

#[test]
fn a_failed_sync_of_the_folder_is_told() {
    let desk = desk_with_bad_disk();
    desk.shell("mkdir empty; touch old").exits(0);
    let before = desk.list("");
    let run =
        |fault, command| desk.shell(&format!("{PRELOAD} FOLDER_SYNC={fault}; sman {command}"));
    for command in [
        "seal net.txt -o out",
        "encode scheme.json net.txt -o out",
        "encode scheme.json net.txt -o deep/er/out",
        "encode scheme.json net.txt -o empty",
    ] {
        run("broken", command).exits(2).says("syncing the folder");
        assert_eq!(desk.list(""), before);
        assert!(desk.list("empty").is_empty());
    }
    run("broken", "seal net.txt -o old --force")
        .exits(2)
        .says("stays replaced");
    run("unsupported", "seal net.txt -o out")
        .exits(0)
        .says("run `sync`");
}
