//! Version 2 packets, read by `docs/formats.md` alone.

use std::io::{Read, Write};

use aws_lc_rs::aead::{AES_256_GCM, Aad, LessSafeKey, Nonce, UnboundKey};
use base64::{Engine, engine::general_purpose::STANDARD_NO_PAD};
use sha2::{Digest, Sha256};
use sman_core::{
    Scheme,
    files::{
        self, Mode, Round, SendError,
        armor::{self, ArmorError},
    },
};

use crate::{
    planned,
    wire::{self, CHUNK},
};

fn sealed(stripes: usize, file: &[u8]) -> Vec<u8> {
    let mut packet = Vec::new();
    files::seal_striped(stripes, b"name", file, &mut packet).unwrap();
    packet
}

#[test]
fn a_striped_source_opens_as_specified() {
    let file: Vec<u8> = (0..4 * CHUNK).map(|at| (at % 251) as u8).collect();
    let frames = wire::parse(&sealed(3, &file));
    let mut hash = Sha256::new_with_prefix(b"sman seal 1");
    for frame in &frames[..3] {
        hash.update(&frame.payload[..32]);
    }
    let key = LessSafeKey::new(UnboundKey::new(&AES_256_GCM, &hash.finalize()).unwrap());

    let mut plaintext = Vec::new();
    for (number, mut frame) in (0u32..).zip(frames) {
        assert_eq!((frame.version, frame.kind, frame.relay), (2, 1, 3));
        assert_eq!((frame.index, frame.last), (number, number >= 3));
        let segment = &mut frame.payload[if number < 3 { 32 } else { 0 }..];
        let (&mut length, rest) = segment.split_first_chunk_mut::<4>().unwrap();
        assert_eq!(length[3] >> 7 == 1, frame.last);
        let len = u32::from_le_bytes(length) as usize % (1 << 31);
        let nonce = [&number.to_le_bytes()[..], &[0; 8]].concat();
        let nonce = Nonce::try_assume_unique_for_key(&nonce).unwrap();
        let opened = key.open_in_place(nonce, Aad::from(length), &mut rest[..len + 16]);
        plaintext.extend_from_slice(opened.unwrap());
    }
    assert!(plaintext == [&b"\x04\0name"[..], &file].concat());
}

fn striped_id(scheme: &Scheme) -> Vec<u8> {
    let matrix = scheme.code().matrix();
    let mut code = Sha256::new_with_prefix(b"sman code");
    code.update(2u64.to_le_bytes());
    code.update(0x11d_u128.to_le_bytes());
    let shape = [matrix.nrows() as u64, matrix.ncols() as u64];
    for number in shape.iter().chain(matrix) {
        code.update(number.to_le_bytes());
    }
    let mut hash = Sha256::new_with_prefix(b"sman stripes");
    hash.update(code.finalize());
    for &stripes in scheme.layout().stripes() {
        hash.update((stripes as u64).to_le_bytes());
    }
    hash.finalize()[..8].to_vec()
}

#[test]
fn a_relay_without_a_source_sends_what_is_specified() {
    let scheme = planned("11111 / 11111", &[2, 2], 1, 1);
    let (source, mut packet) = (sealed(2, b"text"), Vec::new());
    let mut round = Round::default();
    round.label = "may".parse().ok();
    round.absent = vec![0];
    let inputs = vec![(1, &source[..])];
    let sent = round.relay(&scheme, 4, Mode::Sealed, inputs, &mut packet);
    sent.unwrap();

    let (stripes, frames) = (wire::parse(&source), wire::parse(&packet));
    // The label's length and text, then one absent source, which is number 1.
    let circumstances = b"\x03may\x01\0\x01\0";
    let id = Sha256::digest([&b"sman round"[..], &striped_id(&scheme), circumstances].concat());
    for frame in &frames {
        assert_eq!((frame.version, frame.relay), (2, 5));
        assert_eq!(frame.id, id[..8]);
    }
    let manifest = [&[wire::SEALED][..], circumstances, &stripes[0].id].concat();
    assert_eq!(frames[0].payload, manifest);
    let factors = [2, 3].map(|row| scheme.code().matrix()[[row, 4]]);
    for (at, &byte) in frames[1].payload.iter().enumerate() {
        let symbols = [0, 1].map(|stripe| stripes[stripe].payload.get(at).map_or(0, |&b| b.into()));
        assert_eq!(
            scheme.code().field().dot(&factors, &symbols),
            u64::from(byte)
        );
    }
}

#[test]
fn armor_is_as_specified_and_comes_off_at_every_length() {
    for len in 0..200 {
        let bytes: Vec<u8> = (0..len).collect();
        let mut due = "-----BEGIN SMAN PACKET-----\n".to_owned();
        for number in 0..=bytes.len() / 45 {
            let group = &bytes[45 * number..bytes.len().min(45 * number + 45)];
            let covered = [&(number as u64).to_le_bytes(), group].concat();
            let check = crc_fast::checksum(crc_fast::CrcAlgorithm::Crc32Iscsi, &covered);
            due += &STANDARD_NO_PAD.encode([group, &check.to_le_bytes()[..3]].concat());
            due += "\n";
        }
        due += "-----END SMAN PACKET-----\n";

        assert_eq!(armored(&bytes), due);
        let (mut reader, mut back) = (armor::Reader::new(due.as_bytes()), Vec::new());
        assert!(reader.next_packet().unwrap());
        std::io::copy(&mut reader, &mut back).unwrap();
        assert_eq!(back, bytes);
    }
}

/// Whatever one character becomes, the text gives its bytes or a part of them with an error.
#[test]
fn no_typing_error_passes_for_other_bytes() {
    let bytes: Vec<u8> = (0..100).collect();
    let text = armored(&bytes).into_bytes();
    let typed: [&[u8]; 6] = [b"", b"A", b"-", b"\n", b"zz", b"\xc3\xa9"];
    for (at, typed) in itertools::iproduct!(0..text.len(), typed) {
        let mistyped = [&text[..at], typed, &text[at + 1..]].concat();
        let (mut reader, mut back) = (armor::Reader::new(&mistyped[..]), Vec::new());
        if reader.next_packet().unwrap() {
            let is_whole = reader.read_to_end(&mut back).is_ok();
            assert!(bytes.starts_with(&back) && (back == bytes || !is_whole));
        }
    }
}

fn armored(bytes: &[u8]) -> String {
    let mut writer = armor::Writer::new(Vec::new());
    writer.write_all(bytes).unwrap();
    String::from_utf8(writer.finish().unwrap()).unwrap()
}

/// What a relay says of this text as its source's packet.
fn relay_on(text: &str) -> Result<(), SendError> {
    let scheme = planned("111", &[1], 2, 0);
    files::relay(
        &scheme,
        0,
        Mode::Sealed,
        vec![(0, text.as_bytes())],
        Vec::new(),
    )
}

#[test]
fn a_damaged_begin_line_is_named_with_its_remedy() {
    let text = armored(&sealed(1, b"text"));
    let (begin, rest) = text.split_once('\n').unwrap();
    for damaged in [
        "-----BEGN SMAN PACKET-----",
        "-----BEGIN SMAN PACKET---",
        "",
    ] {
        let text = format!("{damaged}\n{rest}");
        let mut reader = armor::Reader::new(text.as_bytes());
        assert!(reader.next_packet().unwrap());
        let error = reader.read_to_end(&mut Vec::new()).unwrap_err();
        let Some(ArmorError::NoBegin { line, .. }) = ArmorError::of(&error) else {
            panic!("{error}");
        };
        assert_eq!(line as usize, text.lines().count());
        assert!(!reader.next_packet().unwrap());

        let refusal = relay_on(&text).unwrap_err().to_string();
        assert!(refusal.contains("BEGIN line is missing or mistyped") && refusal.ends_with(begin));
    }
}

#[test]
fn the_quoted_end_of_another_packet_does_no_harm() {
    let text = armored(&sealed(1, b"text"));
    let (_, quoted) = text.split_once('\n').unwrap();
    relay_on(&format!("{quoted}{text}{quoted}")).unwrap();
    assert!(
        !armor::Reader::new(&b"Dear sink,"[..])
            .next_packet()
            .unwrap()
    );
}

#[test]
fn only_an_end_without_a_beginning_is_told_as_skipped() {
    let whole = armored(b"three lines");
    let damaged = whole.replace("BEGIN", "BEGN");
    let mail = [&damaged, &whole, &whole, &damaged, &damaged]
        .map(String::as_str)
        .concat();
    // Whether the packets are read makes no difference.
    for is_read in [false, true] {
        let mut reader = armor::Reader::new(mail.as_bytes());
        for (is_found, due) in [
            (true, Some(3)),
            (true, None),
            (false, Some(12)),
            (false, None),
        ] {
            assert_eq!(reader.next_packet().unwrap(), is_found);
            let line = reader.skipped().map(|fault| match fault {
                ArmorError::NoBegin { line, .. } => line,
                other => panic!("{other}"),
            });
            assert_eq!(line, due);
            if is_read {
                reader.read_to_end(&mut Vec::new()).unwrap();
            }
        }
    }
}
