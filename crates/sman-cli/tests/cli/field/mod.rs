//! A round in the field, on the paper's kind of scheme and on one with stripes.

mod absences;
mod armor;
mod claims;
mod damage;
#[cfg(unix)]
mod pipes;
mod rounds;
mod salvage;
mod stripes;

use std::fs;

use itertools::Itertools;
use serde_json::{Value, json};

use crate::{Desk, Run, random_bytes, wire};

/// Its network is `1111000000 / 1110110000 / 0000011111`, with 1, 2 and 3 stripes and relay 4
/// unused. It survives 2 losses and resists 2 taps, as a proper subcode.
const STRIPED: &str = "fixtures/frozen/v2/striped/scheme.json";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    /// Raw keys through a complete network of 3 sources and 5 relays.
    Raw,
    /// Files through the same.
    Sealed,
    /// Files through [`STRIPED`].
    Striped,
}

const ALL: [Kind; 3] = [Kind::Raw, Kind::Sealed, Kind::Striped];

/// A desk with `scheme.json`, which survives 2 losses, and the data `source-1` to `source-3`.
struct Site {
    desk: Desk,
    kind: Kind,
}

impl Site {
    /// Each stripe gets about `len` bytes.
    fn new(kind: Kind, len: usize) -> Self {
        let desk = Desk::new();
        if kind == Kind::Striped {
            desk.write("scheme.json", desk.read(STRIPED));
        } else {
            desk.write("net.txt", "11111\n11111\n11111\n");
            // In GF(2^8) some entry is likely to be zero, which makes absences cost more.
            desk.run("design net.txt --field 2^16 -o scheme.json")
                .exits(0);
        }
        let site = Self { desk, kind };
        site.draw_data(0, len);
        site
    }

    fn draw_data(&self, seed: u64, len: usize) {
        for source in 1..=3 {
            let stripes = if self.kind == Kind::Striped {
                source
            } else {
                1
            };
            let bytes = random_bytes(10 * seed + source as u64, stripes * len);
            self.desk.write(&format!("source-{source}"), bytes);
        }
    }

    fn relays(&self) -> Vec<usize> {
        match self.kind {
            Kind::Striped => vec![1, 2, 3, 5, 6, 7, 8, 9, 10],
            _ => (1..=5).collect(),
        }
    }

    fn mode_flag(&self) -> &'static str {
        if self.kind == Kind::Raw { "--raw" } else { "" }
    }

    /// The path of a relay's packet.
    fn packet(&self, folder: &str, relay: usize) -> String {
        let digits = if self.kind == Kind::Striped { 2 } else { 1 };
        format!("{folder}/relay-{relay:0digits$}.packet")
    }

    fn packets(&self, folder: &str, relays: &[usize]) -> String {
        let paths = relays.iter().map(|&relay| self.packet(folder, relay));
        paths.collect_vec().join(" ")
    }

    fn encode(&self, folder: &str, flags: &str) -> Run {
        self.desk.run(&format!(
            "encode scheme.json source-1 source-2 source-3 -o {folder} {} {flags}",
            self.mode_flag()
        ))
    }

    /// Makes `sealed-1` to `sealed-3`, as the sources hand them to their relays.
    fn seal(&self, flags: &str) {
        for source in 1..=3 {
            let (from, to) = (format!("source-{source}"), format!("sealed-{source}"));
            if self.kind == Kind::Raw {
                self.desk.write(&to, self.desk.read(&from));
                continue;
            }
            let whose = format!("--scheme scheme.json --source {source}");
            let seal = format!("seal {from} {whose} -o {to} --force {flags}");
            self.desk.run(&seal).exits(0);
        }
    }

    /// Runs one relay on what [`seal`](Self::seal) made, into the folder `p`.
    fn relay(&self, relay: usize, absent: &[usize], flags: &str) -> Run {
        let scheme = read_json(&self.desk, "scheme.json");
        let mut inputs = String::new();
        for source in 1..=3 {
            if absent.contains(&source) {
                inputs += &format!(" --absent {source}");
            } else if scheme["network"][source - 1][relay - 1] == 1 {
                inputs += &format!(" -i {source}=sealed-{source}");
            }
        }
        fs::create_dir_all(self.desk.path("p")).unwrap();
        self.desk.run(&format!(
            "relay scheme.json --relay {relay} {inputs} -o {} --force {} {flags}",
            self.packet("p", relay),
            self.mode_flag()
        ))
    }

    /// Decodes into a fresh folder `out`, with a report in JSON.
    fn decode(&self, arguments: &str) -> Run {
        let _ = fs::remove_dir_all(self.desk.path("out"));
        let decode = format!("decode scheme.json {arguments} -o out --json");
        self.desk.run(&decode)
    }

    /// Checks that `out` has just these sources, byte for byte.
    #[track_caller]
    fn has_delivered(&self, sources: &[usize]) {
        let names = sources.iter().map(|source| format!("source-{source}"));
        assert_eq!(
            self.desk.list("out"),
            names.collect_vec(),
            "{:?}",
            self.kind
        );
        for name in self.desk.list("out") {
            let is_right = self.desk.read(&format!("out/{name}")) == self.desk.read(&name);
            assert!(is_right, "{:?}: {name}", self.kind);
        }
    }

    /// Decodes everything, and blames just these relays.
    #[track_caller]
    fn recovers(&self, arguments: &str, corrupted: &[usize]) -> Value {
        let report = self.decode(arguments).exits(0).json();
        self.has_delivered(&[1, 2, 3]);
        assert_eq!(report["corrupted"], json!(corrupted), "{report}");
        report
    }

    #[track_caller]
    fn refuses(&self, arguments: &str) -> Run {
        let run = self.decode(arguments).exits(1);
        assert!(!self.desk.path("out").exists());
        run
    }

    fn edit(&self, relay: usize, change: impl FnOnce(&mut Vec<u8>)) {
        let path = self.packet("p", relay);
        let mut packet = self.desk.read(&path);
        change(&mut packet);
        self.desk.write(&path, packet);
    }

    /// Gives a packet of `p` wrong data and good checksums.
    fn make_lie(&self, relay: usize) {
        self.edit(relay, |packet| {
            *packet = wire::forge(packet, |frames| {
                for frame in wire::data(frames) {
                    frame.payload = random_bytes(relay as u64, frame.payload.len());
                }
            });
        });
    }

    fn lose(&self, relays: &[usize]) {
        for &relay in relays {
            fs::remove_file(self.desk.path(&self.packet("p", relay))).unwrap();
        }
    }
}

fn read_json(desk: &Desk, name: &str) -> Value {
    serde_json::from_slice(&desk.read(name)).unwrap()
}
