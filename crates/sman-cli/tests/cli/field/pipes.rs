//! Pipes that stay silent.

use std::{
    fs::{File, OpenOptions},
    io::{BufRead, BufReader, Write},
    process::Stdio,
};

use super::{ALL, Kind, Site};
use crate::{SMAN, wire::CHUNK};

/// A named pipe, which stays open while the result lives.
fn open_pipe(site: &Site, name: &str) -> File {
    site.desk.shell(&format!("mkfifo {name}")).exits(0);
    let mut options = OpenOptions::new();
    options.read(true).write(true);
    options.open(site.desk.path(name)).unwrap()
}

#[test]
fn a_silent_pipe_is_given_up() {
    for kind in ALL {
        let site = Site::new(kind, CHUNK);
        site.encode("p", "").exits(0);
        let mut stalled = open_pipe(&site, "stalled");
        let packet = site.desk.read(&site.packet("p", 1));
        stalled.write_all(&packet[..1000]).unwrap();
        site.desk.shell("mkfifo p/unopened").exits(0);
        site.lose(&[1, 2]);

        let run = site.decode("p stalled --wait 0.2").exits(0);
        let run = run.says("gave up waiting for stalled");
        run.says("gave up waiting for p/unopened");
        site.has_delivered(&[1, 2, 3]);
        site.decode("p").exits(0).says("p/unopened is a pipe");

        site.lose(&[3]);
        site.refuses("p --wait 0.1").says("fell silent");
    }
}

#[test]
fn the_sink_says_what_it_waits_for_and_then_uses_it() {
    let site = Site::new(Kind::Striped, 100);
    site.encode("p", "").exits(0);
    let packet = site.desk.read(&site.packet("p", 1));
    site.lose(&[1, 2, 3]);
    let mut late = open_pipe(&site, "late");
    let mut command = site.desk.command(SMAN);
    command.args("decode scheme.json p late -o out".split(' '));
    command.stdout(Stdio::null()).stderr(Stdio::piped());
    let mut sink = command.spawn().unwrap();

    let mut messages = BufReader::new(sink.stderr.take().unwrap()).lines();
    let notice = messages.next().unwrap().unwrap();
    late.write_all(&packet).unwrap();
    drop(late);
    assert!(sink.wait().unwrap().success());
    assert!(notice.contains("waiting for late") && notice.contains("--wait"));
    site.has_delivered(&[1, 2, 3]);
}
