//! Packets as text, after mail and typists have been at them.

use itertools::Itertools;

use super::{ALL, Kind, Site};

fn text_of(site: &Site, path: &str) -> String {
    String::from_utf8(site.desk.read(path)).unwrap()
}

/// What mail does to a text.
fn mangled(text: &str, way: usize) -> Vec<u8> {
    match way % 5 {
        0 => text.replace('\n', "\r\n").into_bytes(),
        1 => {
            let joined = text.replace('\n', " ");
            joined.as_bytes().chunks(37).collect_vec().join(&b'\n')
        }
        2 => format!("Dear sink -- grüße!\n\n{text}\n-- \nA relay\n").into_bytes(),
        3 => format!("> > {}", text.replace('\n', "  \r> > ")).into_bytes(),
        _ => {
            let marked = format!("\u{feff}{text}");
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect()
        }
    }
}

#[test]
fn armor_survives_the_mail_at_every_hop() {
    for (kind, first_way) in itertools::iproduct!(ALL, [0, 3]) {
        let site = Site::new(kind, 500);
        site.seal("--armor");
        for source in (1..=3).filter(|_| kind != Kind::Raw) {
            let path = format!("sealed-{source}");
            let text = mangled(&text_of(&site, &path), first_way + source);
            site.desk.write(&path, text);
        }
        for relay in site.relays() {
            site.relay(relay, &[], "--armor").exits(0);
            let text = text_of(&site, &site.packet("p", relay));
            assert!(text.is_ascii() && text.lines().all(|line| line.len() <= 64));
            site.edit(relay, |packet| *packet = mangled(&text, relay));
        }
        site.recovers("p", &[]);
    }
}

#[test]
fn one_mail_may_hold_several_packets_and_a_rebuilt_one_is_the_same_text() {
    for kind in ALL {
        let site = Site::new(kind, 100);
        site.encode("p", "--armor").exits(0);
        let text = |relay| text_of(&site, &site.packet("p", relay));
        let mail = site.relays().into_iter().skip(2).map(text).join("And:\n");
        site.desk.write("mail", mail);
        site.recovers("mail", &[]);
        let run = site.desk.run("rebuild scheme.json mail --relay 1 --armor");
        assert_eq!(run.exits(0).stdout, text(1));
    }
}

#[test]
fn a_typing_error_is_named_by_its_line() {
    let site = Site::new(Kind::Striped, 200);
    site.seal("--armor");
    site.encode("p", "--armor").exits(0);
    let slips: [fn(&mut Vec<u8>); 4] = [
        |line| line[9] = if line[9] == b'O' { b'0' } else { b'O' },
        |line| line[9] = b'!',
        |line| line.insert(9, b'x'),
        |line| line.truncate(line.len() - 1),
    ];
    for (path, width) in itertools::iproduct!(["sealed-1", "p/relay-01.packet"], [64, 25]) {
        let original = text_of(&site, path);
        let (begin, body) = original.split_once('\n').unwrap();
        let (body, end) = body.split_at(body.find('-').unwrap());
        let body = body.replace('\n', "");
        for slip in slips {
            let mut lines = vec![begin.as_bytes().to_vec()];
            lines.extend(body.as_bytes().chunks(width).map(<[u8]>::to_vec));
            lines.push(end.as_bytes().to_vec());
            slip(&mut lines[4]);
            site.desk.write(path, lines.join(&b'\n'));
            let run = match path {
                "sealed-1" => site.relay(2, &[], "").exits(2),
                _ => site.decode("p").exits(0),
            };
            run.says("line 5 has a typing error");
        }
        site.desk.write(path, original);
    }
    site.has_delivered(&[1, 2, 3]);
}

#[test]
fn a_text_that_is_cut_short_or_lacks_a_line_is_refused() {
    let site = Site::new(Kind::Sealed, 500);
    site.seal("--armor");
    let text = text_of(&site, "sealed-1");
    let mut lines = text.lines().collect_vec();
    site.desk.write("sealed-1", lines[..6].join("\n"));
    site.relay(1, &[], "").exits(2).says("cut short at line 6");
    site.desk.write("sealed-1", text.repeat(2));
    site.relay(1, &[], "").exits(2).says("a second packet");
    lines.remove(3);
    site.desk.write("sealed-1", lines.join("\n"));
    site.relay(1, &[], "").exits(2).says("line 4 has");
    assert!(site.desk.list("p").is_empty());
}

#[test]
fn a_packet_without_its_begin_line_is_not_left_out_in_silence() {
    let site = Site::new(Kind::Sealed, 100);
    site.encode("p", "--armor").exits(0);
    let text = |relay| text_of(&site, &site.packet("p", relay));
    let whole = site.relays().into_iter().skip(1).map(text).join("");
    site.desk.write("mail", &whole);
    assert!(!site.decode("mail").exits(0).stderr.contains("left out"));

    let damaged = text(1).replace("BEGIN", "BEGN");
    for mail in [format!("{damaged}{whole}"), format!("{whole}{damaged}")] {
        site.desk.write("mail", mail);
        let run = site.decode("mail").exits(0);
        run.says("part of mail is left out: the BEGIN line is missing or mistyped");
        site.has_delivered(&[1, 2, 3]);
    }
}
