//! The right bytes or a clear refusal, at (9,4): e lost and t lying relays with 2t + e <= 5.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::{
    Desk, Run, random_bytes,
    sending::run_relay,
    wire::{self, CHUNK, HEADER, forge},
};

/// One round's packets, from which each test picks and spoils some.
struct Trial {
    desk: Desk,
    raw: bool,
    /// By relay, from 1. Entry 0 is a foreign file.
    packets: Vec<Vec<u8>>,
    /// The same for an earlier round, with other data.
    stale: Vec<Vec<u8>>,
}

/// Runs `test` on sealed files of up to `len` bytes, and on raw keys of that length.
fn both_modes(len: usize, test: impl Fn(&Trial)) {
    for raw in [false, true] {
        let desk = Desk::with_scheme(4, 9);
        let [stale, packets] = [10, 20].map(|seed| {
            for source in 1..=4 {
                let own_len = if raw { len } else { len * source / 4 };
                let bytes = random_bytes(seed + source as u64, own_len);
                desk.write(&format!("source-{source}"), bytes);
            }
            let encode = "encode scheme.json source-1 source-2 source-3 source-4 -o p --force";
            let mode = if raw { "--raw" } else { "" };
            desk.run(&format!("{encode} {mode}")).exits(0);
            let mut packets = vec![random_bytes(0, 500)];
            packets.extend((1..=9).map(|relay| desk.read(&format!("p/relay-{relay}.packet"))));
            packets
        });
        test(&Trial {
            desk,
            raw,
            packets,
            stale,
        });
    }
}

impl Trial {
    /// Decodes the faulty packets, which come first, with the honest ones of some relays.
    fn decode(
        &self,
        faulty: &[Vec<u8>],
        honest: impl IntoIterator<Item = usize>,
        flags: &str,
    ) -> Run {
        let _ = std::fs::remove_dir_all(self.desk.path("out"));
        let honest = honest.into_iter().map(|relay| &self.packets[relay]);
        let mut names = String::new();
        for (place, packet) in faulty.iter().chain(honest).enumerate() {
            self.desk.write(&format!("in/{place}"), packet);
            names += &format!(" in/{place}");
        }
        self.desk
            .run(&format!("decode scheme.json {names} -o out --json {flags}"))
    }

    #[track_caller]
    fn recovers(
        &self,
        faulty: &[Vec<u8>],
        honest: impl IntoIterator<Item = usize>,
        corrupted: &[usize],
    ) -> Value {
        let report = self.decode(faulty, honest, "").exits(0).json();
        assert_eq!(report["corrupted"], json!(corrupted), "{report}");
        for name in (1..=4).map(|source| format!("source-{source}")) {
            assert!(self.desk.read(&format!("out/{name}")) == self.desk.read(&name));
        }
        report
    }

    #[track_caller]
    fn refuses(
        &self,
        faulty: &[Vec<u8>],
        honest: impl IntoIterator<Item = usize>,
        words: &str,
    ) -> Value {
        let report = self.decode(faulty, honest, "").exits(1).says(words).json();
        assert!(
            self.desk
                .list("")
                .iter()
                .all(|name| name != "out" && !name.starts_with('.'))
        );
        report
    }

    /// The packet of `relay`, with wrong data and good checksums.
    fn lie(&self, relay: usize) -> Vec<u8> {
        forge(&self.packets[relay], |frames| {
            for frame in wire::data(frames) {
                frame.payload = random_bytes(relay as u64, frame.payload.len());
            }
        })
    }
}

/// The packet with the same change to every frame, and good checksums.
fn forge_each(packet: &[u8], change: impl Fn(&mut wire::Frame)) -> Vec<u8> {
    forge(packet, |frames| {
        for frame in frames {
            change(frame);
        }
    })
}

#[test]
fn order_repeats_and_junk_do_not_matter() {
    both_modes(CHUNK + 64, |trial| {
        let truncated = trial.packets[5][..100].to_vec();
        let report = trial.recovers(&[Vec::new(), truncated], [9, 0, 2, 9, 7, 4], &[5]);
        assert_eq!(report["missing"], json!([1, 3, 6, 8]));
        trial.recovers(&[[&trial.packets[1][..], b"\n"].concat()], 2..=4, &[1]);
    });
}

#[test]
fn a_flipped_bit_anywhere_costs_one_packet_and_names_its_relay() {
    both_modes(16, |trial| {
        for at in 0..trial.packets[3].len() {
            let mut damaged = trial.packets[3].clone();
            damaged[at] ^= 1 << (at % 8);
            trial.recovers(&[damaged], 6..=9, &[3]);
        }
    });
}

#[test]
fn damage_to_every_packet_costs_only_its_chunks() {
    both_modes(12 * CHUNK, |trial| {
        let damage = |relay: usize| {
            let mut packet = trial.packets[relay].clone();
            let base = if trial.raw { 0 } else { HEADER + 8 * 4 };
            // Five of the nine frames of each chunk, in the header or the payload.
            for chunk in (0..13).filter(|chunk| (chunk + relay) % 9 < 5) {
                if let Some(byte) = packet.get_mut(base + chunk * (HEADER + CHUNK) + relay * 5) {
                    *byte ^= 0x10;
                }
            }
            packet
        };
        trial.recovers(
            &(1..=9).map(damage).collect_vec(),
            [],
            &(1..=9).collect_vec(),
        );
    });
}

#[test]
fn a_short_packet_with_a_damaged_end_costs_no_later_chunk() {
    let desk = Desk::new();
    desk.write("net.txt", "1101\n0111\n");
    desk.run("design net.txt --require mds -o scheme.json")
        .exits(0);
    desk.write("long", random_bytes(1, 3 * CHUNK));
    desk.run("encode scheme.json net.txt long -o p").exits(0);
    for (relay, at) in [(1, 100), (2, CHUNK + 500), (3, CHUNK + 500)] {
        let name = format!("p/relay-{relay}.packet");
        let mut packet = desk.read(&name);
        packet[at] ^= 1;
        desk.write(&name, packet);
    }
    assert_eq!(
        desk.json("decode scheme.json p -o out", 0)["corrupted"],
        json!([1, 2, 3])
    );
    assert!(desk.read("out/long") == desk.read("long"));
}

#[test]
fn liars_are_outvoted_whatever_they_claim() {
    both_modes(2 * CHUNK + 64, |trial| {
        let packet = &trial.packets[8];
        let lies = [
            trial.lie(8),
            trial.stale[8].clone(),
            forge_each(packet, |frame| frame.id[0] ^= 1),
            wire::other_mode(packet, 4),
            wire::longer(packet, 20, 1),
            wire::longer(packet, 20, 0),
            forge(packet, |frames| {
                frames.pop();
                frames.last_mut().unwrap().last = true;
            }),
            forge_each(packet, |frame| frame.claimed_len = Some(u32::MAX)),
            forge(packet, |frames| frames.last_mut().unwrap().index = u32::MAX),
            forge(packet, |frames| {
                frames.last_mut().unwrap().payload.extend([0; 8])
            }),
            forge(packet, |frames| frames[0].index = 1),
            forge(packet, |frames| frames[0].last = true),
            forge(packet, |frames| {
                for byte in &mut frames[0].payload {
                    *byte = (*byte).max(1);
                }
            }),
        ];
        for lie in lies {
            trial.recovers(&[lie, trial.lie(1)], 2..=7, &[1, 8]);
        }
        let impostor = forge_each(packet, |frame| frame.relay = 2);
        let report = trial.recovers(&[impostor, trial.lie(1)], 2..=7, &[1, 2]);
        assert_eq!(report["two_faced"], json!([]));
        assert!(
            report["packets"][0]["fault"].is_string() && report["packets"][2]["fault"].is_null()
        );
    });
}

#[test]
fn errors_that_move_between_relays_are_corrected() {
    both_modes(4000, |trial| {
        let spoil = |relay: usize| {
            forge(&trial.packets[relay], |frames| {
                for frame in wire::data(frames) {
                    for (at, byte) in frame.payload.iter_mut().enumerate() {
                        // At each byte two of the nine relays are wrong.
                        if (at + relay) % 9 < 2 {
                            *byte ^= (at % 255) as u8 + 1;
                        }
                    }
                }
            })
        };
        trial.recovers(
            &(1..=9).map(spoil).collect_vec(),
            [],
            &(1..=9).collect_vec(),
        );
    });
}

#[test]
fn past_the_bound_nothing_is_written() {
    both_modes(10 * CHUNK, |trial| {
        assert_eq!(
            trial.refuses(&[], [1, 2], "2 more good packets are needed")["needed"],
            2
        );
        trial.refuses(&[], [4, 4, 4, 4], "3 more good packets");
        trial.refuses(&[], [0], "4 more good packets");
        trial.refuses(&[trial.lie(1)], 2..=5, "at least 1 more good packet");
        trial.refuses(
            &[trial.lie(1), trial.lie(2), trial.lie(3)],
            4..=9,
            "disagree",
        );
        trial.refuses(
            &[trial.packets[9][..2 * CHUNK].to_vec()],
            6..=8,
            "after 64 KiB",
        );
        trial.refuses(
            &trial.stale[1..],
            1..=9,
            if trial.raw {
                "more good packets"
            } else {
                "one round"
            },
        );
        let alien = forge_each(&trial.packets[1], |frame| frame.id[0] ^= 1);
        trial.refuses(&[alien], [], "made with another scheme");
        trial
            .decode(&[trial.lie(1)], 2..=9, "--detect-only")
            .exits(1);
        if !trial.raw {
            trial.refuses(&[trial.lie(1)], 2..=4, "fails its tags");
        }
        let newer =
            (1..=9).map(|relay| forge_each(&trial.packets[relay], |frame| frame.version = 3));
        trial
            .decode(&newer.collect_vec(), [], "")
            .exits(2)
            .says("newer sman");
    });
}

#[test]
fn a_source_that_gives_two_packets_is_named() {
    for flag in ["", "--raw"] {
        let desk = Desk::with_scheme(4, 8);
        for name in 1..=5 {
            desk.write(&format!("f{name}"), random_bytes(name, 64));
            desk.run(&format!("seal f{name} -o s{name}")).exits(0);
        }
        // Source 1 feeds relays 1 to 6.
        let prefix = if flag.is_empty() { "s" } else { "f" };
        for relay in 1..=8 {
            let input = |source: usize| match (source, relay) {
                (1, ..=3) => format!("{prefix}5"),
                _ => format!("{prefix}{source}"),
            };
            run_relay(&desk, relay, input, &format!("{flag} -o r{relay}"));
        }
        desk.run("decode scheme.json r1 r2 r3 r4 r5 r6 r7 r8 -o out")
            .exits(1)
            .says("source 1 gave different packets to different relays");
    }
}

#[test]
fn two_rounds_that_share_some_packets_are_not_mixed() {
    let desk = Desk::new();
    desk.run("generate --sources 4 --relays 6 --require mds -o net.txt")
        .exits(0);
    desk.run("design net.txt --require mds -o scheme.json")
        .exits(0);
    for round in ["old", "new"] {
        desk.run(&format!(
            "encode scheme.json net.txt net.txt net.txt net.txt -o {round}"
        ))
        .exits(0);
    }
    let rounds = ["new", "old", "old", "new", "new", "new"];
    let path = |(relay, round)| format!("{round}/relay-{relay}.packet");
    let packets = (1..).zip(rounds).map(path).join(" ");
    desk.run(&format!("decode scheme.json {packets} -o out"))
        .exits(1)
        .says("one round");
}
