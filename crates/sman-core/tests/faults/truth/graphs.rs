//! Networks written as objects and as graphs.

use itertools::Itertools;
use sman_core::Decimal;

use super::{
    Written,
    dice::Dice,
    sample::{Sample, xml},
};

pub fn dict(sample: &Sample, dice: &mut Dice) -> Written {
    let mut members = String::new();
    for source in &sample.sources {
        let comment = dice.clutter(&["  # [checked]", "  # rssi=-90"]);
        members += &format!("  {source:?}: {:?},{comment}\n", sample.relays_of(source));
    }
    let (before, after) = dice.pick(&[
        ("", ""),
        ("net = ", ""),
        ("const net = ", ";"),
        ("defaultdict(<class 'list'>, ", ")"),
        ("{\"site\": \"valley\", \"links\": ", "}"),
    ]);
    Written::text(&format!("{before}{{\n{members}}}{after}\n"), dice)
}

/// A log of a LoRaWAN server, in which weak receptions are no links.
pub fn uplinks(sample: &Sample, dice: &mut Dice) -> Written {
    let [device, list, gateway] = dice.pick(&[
        [r#""device": NAME"#, "gateways", r#""id": NAME"#],
        [
            r#""deviceInfo": {"deviceName": NAME}, "adr": false"#,
            "rxInfo",
            r#""gatewayId": NAME"#,
        ],
        [
            r#""end_device_ids": {"device_id": NAME}"#,
            "rx_metadata",
            r#""gateway_ids": {"gateway_id": NAME}, "location": {"source": "GPS"}"#,
        ],
    ]);
    let named = |members: &str, name: &str| members.replace("NAME", &format!("{name:?}"));
    let mut text = String::new();
    for source in sample.sources.iter().cycle().take(2 * sample.sources.len()) {
        let heard = sample.relays_of(source);
        let receptions = sample.relays.iter().map(|relay| {
            let rssi = if heard.contains(relay) { -80 } else { -118 };
            format!(
                "{{{}, \"rssi\": {rssi}, \"snr\": 3.5}}",
                named(gateway, relay)
            )
        });
        text += &format!(
            "{{{}, \"{list}\": [{}]}}\n",
            named(device, source),
            receptions.format(", ")
        );
    }
    Written::text(&text, dice).with(|options| {
        options.weight = Some("rssi".to_owned());
        options.at_least = Decimal::new(-100.0);
    })
}

/// An edge of a graph, and whether it is up.
struct Edge([&'static str; 2], bool);

/// The links, and perhaps other pairs that are down and a sink. Where the nodes say which side
/// they are on, the ends of an edge come in either order.
fn edges(sample: &Sample, has_sides: bool, dice: &mut Dice) -> Vec<Edge> {
    let pairs = if dice.is_one_in(2) {
        sample.pairs()
    } else {
        sample.links()
    };
    let mut edges = pairs
        .iter()
        .map(|pair| Edge([pair.source, pair.relay], pair.is_link))
        .collect_vec();
    if has_sides {
        for Edge(ends, _) in &mut edges {
            dice.shuffle(ends);
        }
    }
    if dice.is_one_in(3) {
        edges.extend(
            sample
                .relays
                .iter()
                .map(|relay| Edge([relay, "sink"], true)),
        );
    }
    edges
}

fn sides(sample: &Sample) -> impl Iterator<Item = (&'static str, u8)> {
    let sources = sample.sources.iter().map(|&source| (source, 0));
    sources.chain(sample.relays.iter().map(|&relay| (relay, 1)))
}

pub fn graphml(sample: &Sample, dice: &mut Dice) -> Written {
    let has_sides = dice.is_one_in(2);
    let mut text = format!(
        "<?xml version='1.0'?>\n<graphml>{}\n\
         <key id='d0' for='node' attr.name='bipartite'/>\n\
         <key id='d1' for='edge' attr.name='status'><default>up</default></key>\n\
         <graph edgedefault='undirected'>\n",
        dice.clutter(&["<!-- <edge source='a' target='b'/> -->"])
    );
    for (name, side) in sides(sample) {
        let data = if has_sides {
            format!("<data key='d0'>{side}</data>")
        } else {
            String::new()
        };
        text += &format!("<node id=\"{}\">{data}</node>\n", xml(name));
    }
    for Edge([from, to], is_up) in edges(sample, has_sides, dice) {
        let data = if is_up {
            ""
        } else {
            "<data key='d1'>down</data>"
        };
        text += &format!(
            "<edge source=\"{}\" target=\"{}\">{data}</edge>\n",
            xml(from),
            xml(to)
        );
    }
    Written::text(&(text + "</graph></graphml>\n"), dice)
}

pub fn dot(sample: &Sample, dice: &mut Dice) -> Written {
    let (kind, arrow) = dice.pick(&[("strict graph", "--"), ("digraph net", "->")]);
    let has_sides = arrow == "--" && dice.is_one_in(2);
    let mut text = format!(
        "{kind} {{\n{}",
        dice.clutter(&["rankdir=LR; node [shape=box];\n"])
    );
    for (name, side) in sides(sample).filter(|_| has_sides) {
        text += &format!("{name:?} [bipartite={side}];\n");
    }
    for Edge([from, to], is_up) in edges(sample, has_sides, dice) {
        let attributes = if is_up { "" } else { " [status=down]" };
        let comment = dice.clutter(&[" // a -> b", " /* c -- d */"]);
        text += &format!("{from:?} {arrow} {to:?}{attributes};{comment}\n");
    }
    Written::text(&(text + "}\n"), dice)
}
