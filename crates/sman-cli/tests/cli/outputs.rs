//! Files appear whole or not at all, and stay where they belong.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod bad_disks;
mod destinations;

use std::{
    ffi::OsStr,
    io::Write,
    os::unix::{ffi::OsStrExt, fs::PermissionsExt},
    process::Stdio,
};

use crate::{Desk, SMAN, random_bytes};

#[test]
fn nothing_is_overwritten_without_force_and_an_input_never() {
    let desk = Desk::with_scheme(1, 2);
    desk.write("taken", "precious");
    desk.shell("ln net.txt hard && ln -s net.txt soft").exits(0);
    let network = desk.read("net.txt");
    for command in ["trim", "repair", "design", "draw", "convert", "seal"] {
        desk.run(&format!("{command} net.txt -o taken"))
            .exits(2)
            .says("--force");
        for alias in ["net.txt", "./hard", "soft"] {
            desk.run(&format!("{command} net.txt -o {alias} --force"))
                .exits(2)
                .says("an input");
        }
        desk.shell(&format!("sman {command} - -o net.txt --force < net.txt"))
            .exits(2)
            .says("an input");
    }
    desk.shell("sman seal net.txt >> net.txt")
        .exits(2)
        .says("an input");
    desk.run("encode scheme.json taken -o p").exits(0);
    desk.run("encode scheme.json taken -o p")
        .exits(2)
        .says("--force");
    desk.write("taken", "changed since");
    desk.run("decode scheme.json p -o .")
        .exits(2)
        .says("--force");
    desk.run("encode scheme.json scheme.json -o q").exits(0);
    desk.run("decode scheme.json q -o . --force")
        .exits(2)
        .says("an input");
    assert_eq!(
        (desk.read("net.txt"), desk.read("taken")),
        (network, b"changed since".to_vec())
    );
    desk.run("decode scheme.json p -o . --force").exits(0);
    assert_eq!(desk.read("taken"), b"precious");
}

#[test]
fn restored_names_stay_in_the_folder_and_apart() {
    let names: [&[u8]; 9] = [
        b"../../up",
        b"/abs/olute",
        b"..",
        b"same.txt",
        b"SAME.txt",
        b"same.txt",
        b"same.source-6.txt",
        b"esc\x1b[2J\n",
        &[b'n'; 400],
    ];
    let desk = Desk::with_scheme(9, 9);
    for (name, source) in names.iter().zip(1..) {
        desk.write("data", format!("{source}"));
        let sealed = desk
            .command(SMAN)
            .args(["seal", "data", "-o", &format!("s{source}"), "--name"])
            .arg(OsStr::from_bytes(name))
            .output();
        assert!(sealed.unwrap().status.success());
    }
    for relay in 1..=9 {
        let packet_of = |source| format!("s{source}");
        crate::sending::run_relay(&desk, relay, packet_of, &format!("-o r{relay}"));
    }
    let report = desk.json(
        "decode scheme.json r1 r2 r3 r4 r5 r6 r7 r8 r9 -o deep/out",
        0,
    );
    assert_eq!(
        (desk.list("deep"), desk.list("deep/out").len()),
        (vec!["out".to_owned()], 9)
    );
    for file in report["files"].as_array().unwrap() {
        let path = file["path"].as_str().unwrap();
        assert!(!path.contains(char::is_control));
        assert_eq!(desk.read(path), file["source"].to_string().as_bytes());
    }
    assert_eq!(desk.read("deep/out/same.source-6.txt"), b"7");
}

#[test]
fn secrets_are_for_their_owner_only() {
    let desk = Desk::with_scheme(1, 1);
    desk.shell(
        "umask 0; sman seal net.txt -o sealed && sman encode scheme.json net.txt -o p && \
         sman decode scheme.json p -o out",
    )
    .exits(0);
    for path in ["sealed", "p/relay-1.packet", "out", "out/net.txt"] {
        assert_eq!(
            desk.path(path).metadata().unwrap().permissions().mode() & 0o077,
            0,
            "{path}"
        );
    }
}

#[test]
fn a_full_disk_or_a_closed_pipe_leaves_nothing() {
    let desk = Desk::with_scheme(1, 2);
    desk.write("big", random_bytes(1, 3 << 20));
    desk.run("encode scheme.json big -o p").exits(0);
    let before = desk.list("");
    for command in ["seal big", "encode scheme.json big", "decode scheme.json p"] {
        for setup in ["", "trap '' XFSZ;"] {
            desk.shell(&format!("{setup} ulimit -f 200; sman {command} -o out"))
                .exits(2)
                .says("make room")
                .says("ulimit -f");
            assert_eq!(desk.list(""), before);
        }
    }
    desk.shell("{ sman seal big; echo status $? >&2; } | head -c 10 > /dev/null")
        .says("closed the pipe")
        .says("status 2");
    if cfg!(target_os = "linux") {
        desk.run("seal big -o /dev/full").exits(2).says("make room");
        desk.shell("sman check net.txt > /dev/full")
            .exits(2)
            .says("make room");
    }
}

#[test]
fn an_interrupt_or_a_kill_leaves_nothing_that_looks_complete() {
    let desk = Desk::with_scheme(1, 2);
    let before = desk.list("");
    for (signal, command) in [
        ("INT", "seal - -o out"),
        ("KILL", "seal - -o out"),
        ("KILL", "encode scheme.json - -o out"),
    ] {
        let mut child = desk
            .command(SMAN)
            .args(command.split(' '))
            .stdin(Stdio::piped())
            .spawn()
            .unwrap();
        // The pipe holds far less, so the command is writing by the time this returns.
        let mut input = child.stdin.take().unwrap();
        input.write_all(&vec![0; 4 << 20]).unwrap();
        // A test run in the background inherits an ignored interrupt.
        desk.shell(&format!(
            "kill -{signal} {0}; sleep 0.1; kill -KILL {0}",
            child.id()
        ));
        assert!(!child.wait().unwrap().success());
        let left: Vec<String> = desk
            .list("")
            .into_iter()
            .filter(|name| !before.contains(name))
            .collect();
        assert!(
            left.iter()
                .all(|name| name.starts_with('.') && name.ends_with(".partial")),
            "{left:?}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn packets_stay_off_a_terminal() {
    use rustix::pty::{OpenptFlags, openpt, ptsname, unlockpt};
    let desk = Desk::with_scheme(1, 1);
    let controller = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    unlockpt(&controller).unwrap();
    let terminal = ptsname(&controller, Vec::new())
        .unwrap()
        .into_string()
        .unwrap();
    desk.shell(&format!("sman seal net.txt > {terminal}"))
        .exits(2)
        .says("terminal");
    desk.shell(&format!(
        "sman relay scheme.json --relay 1 --raw -i 1=net.txt > {terminal}"
    ))
    .exits(2)
    .says("terminal");
}

#[test]
fn names_cannot_steer_the_terminal_and_colour_can_be_refused() {
    let desk = Desk::new();
    desk.write("net.csv", ",\x1b[2Ja,b\n\u{202e}u,1,1\nv,0,1\n");
    for command in ["check", "profile", "repair -o out.csv", "convert"] {
        let run = desk
            .shell(&format!("CLICOLOR_FORCE=1 sman {command} net.csv"))
            .says("\\u{1b}[2Ja");
        assert!(!run.stdout.contains("\x1b[2J") && !run.stdout.contains('\u{202e}'));
    }
    assert!(
        desk.shell("NO_COLOR= CLICOLOR_FORCE=1 sman check net.csv")
            .stdout
            .contains('\x1b')
    );
    assert!(
        !desk
            .shell("NO_COLOR=1 CLICOLOR_FORCE=1 sman check net.csv")
            .stdout
            .contains('\x1b')
    );
}
