//! Networks written with a line for each pair, or for each source and its relays.

use itertools::Itertools;
use sman_core::Decimal;

use super::{
    Written,
    dice::Dice,
    sample::{Sample, cells, csv, word},
};

const ENDS: [[&str; 2]; 5] = [
    ["source", "relay"],
    ["Device", "Gateway"],
    ["from", "to"],
    ["SRC", "DST"],
    ["sensor_id", "gateway_id"],
];
/// A column's title, and what it has for a link and for none.
const STATES: [[&str; 3]; 12] = [
    ["status", "up", "down"],
    ["Status", "OK", "Offline"],
    ["active", "yes", "no"],
    ["connected", "x", ""],
    ["in_range", "1", "0"],
    ["pdr", "0.93", "0"],
    ["delivery ratio", "88%", "0%"],
    ["loss", "0.1", "1.0"],
    ["disabled", "false", "true"],
    ["rssi", "-90", "no signal"],
    ["state", "", "down"],
    ["comment", "fine", "broken"],
];

/// A list as CSV, perhaps shuffled, with its ends swapped, with times or with a title.
fn listed(header: Vec<String>, mut rows: Vec<Vec<String>>, dice: &mut Dice) -> Written {
    if dice.is_one_in(2) {
        dice.shuffle(&mut rows);
    }
    rows.insert(0, header);
    if dice.is_one_in(4) {
        for row in &mut rows {
            row.swap(0, 1);
        }
    }
    if dice.is_one_in(4) {
        rows[0].insert(0, "time".to_owned());
        for row in &mut rows[1..] {
            row.insert(0, "2026-03-01T10:00:00Z".to_owned());
        }
    }
    let title = dice.clutter(&["# exported by the server\n", "Links of the site\n\n"]);
    Written::text(&(title.to_owned() + &csv(&rows, dice)), dice)
}

pub fn edges(sample: &Sample, dice: &mut Dice) -> Written {
    let links = sample.links();
    if dice.is_one_in(2) {
        let rows = links.iter().map(|link| cells([link.source, link.relay]));
        return listed(cells(dice.pick(&ENDS)), rows.collect(), dice);
    }
    let (between, mut text) = (dice.pick(&[" ", " -> ", "\t", " -- "]), String::new());
    for link in links {
        let comment = dice.clutter(&["  # rssi=-90", " # new"]);
        text += &format!(
            "{}{between}{}{comment}\n",
            word(link.source),
            word(link.relay)
        );
    }
    Written::text(&text, dice)
}

pub fn with_states(sample: &Sample, dice: &mut Dice) -> Written {
    let ([from, to], [title, yes, no]) = (dice.pick(&ENDS), dice.pick(&STATES));
    let pairs = sample.pairs().into_iter();
    let rows =
        pairs.map(|pair| cells([pair.source, pair.relay, if pair.is_link { yes } else { no }]));
    listed(cells([from, to, title]), rows.collect(), dice)
}

pub fn neighbours(sample: &Sample, dice: &mut Dice) -> Written {
    let (marker, between) = dice.pick(&[(": ", ", "), (" -> ", ", "), (": ", " "), (" ", " ")]);
    let mut text = dice
        .clutter(&["# who hears whom\n", "Plan of the site\n"])
        .to_owned();
    for source in &sample.sources {
        let relays = sample.relays_of(source).into_iter().map(word).join(between);
        text += &format!("{}{marker}{relays}\n", word(source));
    }
    Written::text(&text, dice)
}

/// Every node has measured every other twice. Only the mean tells a link, and only one direction.
pub fn survey(sample: &Sample, dice: &mut Dice) -> Written {
    let nodes = [&sample.sources[..], &sample.relays[..]].concat();
    let mut rows = Vec::new();
    for (from, to) in itertools::iproduct!(&nodes, &nodes).filter(|(from, to)| from != to) {
        let is_pair = sample.sources.contains(from) && sample.relays.contains(to);
        let is_good = if is_pair {
            sample.relays_of(from).contains(to)
        } else {
            dice.is_one_in(2)
        };
        let measures = if is_good {
            ["0.3", "0.7"]
        } else {
            ["0.6", "0.1"]
        };
        rows.extend(measures.map(|pdr| cells([from, to, "-80", pdr])));
    }
    listed(cells(["src", "dst", "rssi", "pdr"]), rows, dice).with(|options| {
        options.weight = Some("pdr".to_owned());
        options.at_least = Decimal::new(0.5);
        options.source_nodes = cells(&sample.sources);
    })
}

/// `write_edgelist`, or the list of edges with their data.
pub fn networkx(sample: &Sample, dice: &mut Dice) -> Written {
    let [key, yes, no] = dice.pick(&[
        ["pdr", "0.9", "0.0"],
        ["status", "'up'", "'down'"],
        ["active", "True", "False"],
    ]);
    let is_list = dice.is_one_in(3);
    let mut lines = Vec::new();
    for pair in sample.pairs() {
        let data = format!(
            "{{'{key}': {}, 'channel': 11}}",
            if pair.is_link { yes } else { no }
        );
        lines.push(if is_list {
            format!("({:?}, {:?}, {data})", pair.source, pair.relay)
        } else {
            format!("{} {} {data}", word(pair.source), word(pair.relay))
        });
    }
    let text = if is_list {
        format!("[{}]", lines.join(", "))
    } else {
        lines.join("\n")
    };
    Written::text(&text, dice)
}
