//! Runs each source, each relay and the sink apart, with one relay lying.

use std::io::Cursor;

use sman_core::{
    Budget, DesignOptions, design,
    files::{self, Mode, Policy},
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let network = "11110 / 01111 / 11011".parse()?;
    let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;

    let texts = ["Gate 3 is open.", "", "The level is falling."];
    let mut sealed = vec![Vec::new(); texts.len()];
    for (text, packet) in texts.iter().zip(&mut sealed) {
        files::seal(b"note.txt", text.as_bytes(), packet)?;
    }
    let mut packets = vec![Cursor::new(Vec::new()); network.relays()];
    for (relay, packet) in packets.iter_mut().enumerate() {
        let heard = network
            .sources_of(relay)
            .into_iter()
            .map(|source| (source, &sealed[source][..]))
            .collect();
        files::relay(&scheme, relay, Mode::Sealed, heard, packet)?;
    }
    let honest = std::mem::take(&mut packets[1]).into_inner();
    files::falsify(&honest[..], &mut packets[1], |payload| payload.reverse())?;

    let mut outputs = vec![Vec::new(); texts.len()];
    let delivery = files::decode(&scheme, &mut packets, &mut outputs, Policy::Correct)?;
    assert_eq!(outputs, texts.map(str::as_bytes));
    println!(
        "Recovered {} files; the faulty relays are {:?}.",
        delivery.files.len(),
        delivery.findings.corrupted
    );
    Ok(())
}
