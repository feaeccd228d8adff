//! Plans, designs, trims and repairs on made-up sites: nodes scattered in a square, where a link
//! exists up to some length, could be built up to twice that, and costs its length. A source in a
//! lonely place reaches further, so that it has a few links.

use std::{f64::consts::PI, fmt::Write, fs};

use anyhow::{Context, Result, ensure};
use rand::RngExt;
use serde_json::Value;

use crate::{desk::Desk, measure::rng, setup::Setup};

/// In metres.
const SIDE: f64 = 1000.0;

/// A search that does not end reports its gap after this long.
const LIMIT: &str = "--time-limit 10";

/// The fewest links of a source.
const FEWEST_LINKS: usize = 5;

struct Size {
    sources: usize,
    relays: usize,
    /// Of a source that is far from the edges.
    links: f64,
}

pub fn measure(setup: &Setup) -> Result<()> {
    let desk = Desk::new(setup)?;
    println!("| Sources, relays, links | design | repair | trim --taps 0 | trim --taps 1 |");
    for (sources, relays, links) in [(12, 18, 9.0), (40, 70, 14.0), (300, 600, 22.0)] {
        write_site(
            &desk,
            &Size {
                sources,
                relays,
                links,
            },
        )?;
        let (_, checked) = desk.profile("check net.csv --taps 0 --stripes 1")?;
        let survives = checked["survive"]["lost"].as_u64().context("the losses")?;

        let (design, _) =
            desk.profile("design net.csv --survive 1 --taps 1 -o code.json --force")?;
        desk.profile("verify code.json")?;
        let repair = reshape(&desk, "repair", survives + 3, 1)?;
        let open_trim = reshape(&desk, "trim", survives, 0)?;
        let secret_trim = reshape(&desk, "trim", 1, 1)?;
        let links = &checked["links"];
        println!(
            "| {sources}, {relays}, {links} | {design} | {repair} | {open_trim} | {secret_trim} |"
        );
    }
    Ok(())
}

/// The time of the command, and its gap if it has one. Its answer is checked by another run.
fn reshape(desk: &Desk, command: &str, survive: u64, taps: u64) -> Result<String> {
    let demand = format!("--survive {survive} --taps {taps} --stripes 1");
    let files = "net.csv --costs costs.csv -o new.csv --force";
    let (time, report) = desk.profile(&format!("{command} {files} {demand} {LIMIT}"))?;
    desk.profile(&format!("check new.csv {demand}"))?;
    let (cost, bound) = (number(&report["cost"])?, number(&report["cost_bound"])?);
    ensure!(bound <= cost, "the bound is above the cost");
    if report["cheapest"] == true {
        return Ok(time.to_string());
    }
    Ok(format!("{time}, gap {:.1}%", 100.0 * (1.0 - bound / cost)))
}

fn number(value: &Value) -> Result<f64> {
    value.as_f64().context("a number")
}

fn write_site(desk: &Desk, size: &Size) -> Result<()> {
    let mut rng = rng();
    let mut scatter = |count: usize| -> Vec<[f64; 2]> {
        (0..count)
            .map(|_| rng.random::<[f64; 2]>().map(|share| share * SIDE))
            .collect()
    };
    let (sources, relays) = (scatter(size.sources), scatter(size.relays));
    let range = SIDE * (size.links / size.relays as f64 / PI).sqrt();

    let header: String = (1..=size.relays)
        .map(|relay| format!(",g{relay}"))
        .collect();
    let (mut network, mut costs) = (header.clone(), header);
    for (index, source) in sources.iter().enumerate() {
        write!(network, "\ns{}", index + 1)?;
        write!(costs, "\ns{}", index + 1)?;
        let length_to = |relay: &[f64; 2]| (source[0] - relay[0]).hypot(source[1] - relay[1]);
        let mut lengths: Vec<f64> = relays.iter().map(length_to).collect();
        lengths.sort_by(f64::total_cmp);
        let range = range.max(lengths[FEWEST_LINKS - 1]);
        for length in relays.iter().map(length_to) {
            write!(network, ",{}", u8::from(length <= range))?;
            costs.push(',');
            if length <= 2.0 * range {
                write!(costs, "{}", length.ceil())?;
            }
        }
    }
    fs::write(desk.path("net.csv"), network)?;
    Ok(fs::write(desk.path("costs.csv"), costs)?)
}
