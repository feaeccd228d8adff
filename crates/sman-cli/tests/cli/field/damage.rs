//! Bytes that are dropped or added cost only their own frames.

use super::{ALL, Kind, Site};
use crate::{
    Desk, random_bytes,
    wire::{self, CHUNK, HEADER},
};

const STRIDE: usize = HEADER + CHUNK;

#[test]
fn a_slip_in_every_packet_costs_only_its_frames() {
    for kind in ALL {
        let site = Site::new(kind, 10 * CHUNK);
        // Bytes dropped and bytes added. The longest reach into a second frame.
        for (dropped, added) in [(1, 0), (0, 1), (5000, 0), (0, 200_000), (STRIDE, 3)] {
            site.encode("p", "--force").exits(0);
            for (place, relay) in site.relays().into_iter().enumerate() {
                let at = place * STRIDE + [300, 40_000][place % 2];
                site.edit(relay, |packet| {
                    packet.splice(at..at + dropped, random_bytes(1, added));
                });
            }
            site.recovers("p", &site.relays());
        }
    }
}

#[test]
fn a_slip_in_a_header_or_a_manifest_is_no_worse() {
    for kind in ALL {
        let site = Site::new(kind, 2 * CHUNK);
        for (at, is_dropped) in itertools::iproduct!([0, 5, 13, 34, 60], [false, true]) {
            site.encode("p", "--round r --force").exits(0);
            site.edit(1, |packet| {
                let added = if is_dropped { vec![] } else { vec![0x55] };
                packet.splice(at..at + usize::from(is_dropped), added);
            });
            // Only relay 1 can make up for these in the second chunk.
            for relay in [2, 3] {
                site.edit(relay, |packet| packet[STRIDE + 1000] ^= 1);
            }
            site.recovers("p", &[1, 2, 3]);
        }
    }
}

/// With one source and the factor 1, a relay's payloads are the input itself. So the input can be
/// made of sound frames of that very relay, which hold other data.
#[test]
fn frames_inside_a_payload_lead_nobody_astray() {
    let desk = Desk::new();
    desk.write("net.txt", "11\n");
    desk.run("design net.txt --require mds -o scheme.json")
        .exits(0);
    desk.write("decoy", random_bytes(1, 1000));
    desk.run("encode scheme.json decoy --raw -o p").exits(0);
    let decoy = desk.read("p/relay-1.packet");
    assert!(decoy[HEADER..] == desk.read("decoy"));

    for index in 0..4 {
        let inner = wire::forge(&decoy, |frames| frames[0].index = index);
        desk.write("source-1", inner.repeat(200));
        desk.run("encode scheme.json source-1 --raw -o p --force")
            .exits(0);
        let [mut first, mut second] =
            [1, 2].map(|relay| desk.read(&format!("p/relay-{relay}.packet")));
        first.remove(STRIDE + 500);
        second[2 * STRIDE + 500] ^= 1;
        desk.write("a", first);
        desk.write("b", second);
        desk.run("decode scheme.json a b -o out --force").exits(0);
        assert!(desk.read("out/source-1") == desk.read("source-1"));
    }
}

#[test]
fn frames_that_are_repeated_or_missing_shift_nothing() {
    let site = Site::new(Kind::Raw, 4 * CHUNK);
    site.encode("p", "").exits(0);
    for relay in 1..=4 {
        let frame = (relay - 1) * STRIDE..relay * STRIDE;
        site.edit(relay, |packet| {
            let copies = packet[frame.clone()].repeat(2 * (relay % 2));
            packet.splice(frame, copies);
        });
    }
    site.lose(&[5]);
    site.recovers("p", &[1, 2, 3, 4]);
}
