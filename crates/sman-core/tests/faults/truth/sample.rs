//! The network that a file is meant to hold.

use sman_core::Network;

use super::dice::Dice;

const SOURCE_NAMES: [[&str; 6]; 5] = [
    ["dam", "mill", "quarry", "weir", "orchard", "barn"],
    ["s1", "s2", "s3", "s4", "s5", "s10"],
    [
        "Old dam",
        "Mühle",
        "Café Süd",
        "O'Hara farm",
        "Pump 2",
        "well, upper",
    ],
    ["A", "B", "C", "D", "E", "G"],
    [
        "70b3-d5a1",
        "70b3-d5a2",
        "70b3-d5b1",
        "70b3-d5c4",
        "70b3-d5c5",
        "70b3-d5e0",
    ],
];
const RELAY_NAMES: [[&str; 8]; 4] = [
    [
        "north", "ridge", "tower", "harbour", "bridge", "south", "pier", "spire",
    ],
    ["r1", "r2", "r3", "r4", "r5", "r6", "r7", "r12"],
    [
        "North mast",
        "Köln",
        "Mast #3",
        "R&D roof",
        "Église",
        "gw (spare)",
        "Silo 1",
        "Silo 2",
    ],
    [
        "gw_01", "gw_02", "gw_03", "gw_04", "gw_05", "gw_06", "gw_07", "gw_08",
    ],
];

#[derive(Debug)]
pub struct Sample {
    pub sources: Vec<&'static str>,
    pub relays: Vec<&'static str>,
    pub rows: Vec<Vec<bool>>,
}

/// A source and a relay, and whether they are linked.
pub struct Pair {
    pub source: &'static str,
    pub relay: &'static str,
    pub is_link: bool,
}

impl Sample {
    /// There are more relays than sources, so that no writer's order of the two is a secret.
    pub fn draw(dice: &mut Dice, may_have_lone_nodes: bool) -> Self {
        let k = 2 + dice.below(5);
        let n = k + 1 + dice.below(8 - k);
        let (mut sources, mut relays) = (dice.pick(&SOURCE_NAMES), dice.pick(&RELAY_NAMES));
        if dice.is_one_in(2) {
            dice.shuffle(&mut sources);
            dice.shuffle(&mut relays);
        }
        let density = 1 + dice.below(4);
        let mut draw_row = |_| (0..n).map(|_| dice.below(5) < density).collect();
        let mut rows: Vec<Vec<bool>> = (0..k).map(&mut draw_row).collect();
        rows[0][0] = true;
        if !may_have_lone_nodes {
            for relay in 0..n {
                rows[relay % k][relay] = true;
            }
        }
        Self {
            sources: sources[..k].to_vec(),
            relays: relays[..n].to_vec(),
            rows,
        }
    }

    pub fn pairs(&self) -> Vec<Pair> {
        let mut pairs = Vec::new();
        for (&source, row) in self.sources.iter().zip(&self.rows) {
            for (&relay, &is_link) in self.relays.iter().zip(row) {
                pairs.push(Pair {
                    source,
                    relay,
                    is_link,
                });
            }
        }
        pairs
    }

    pub fn links(&self) -> Vec<Pair> {
        self.pairs()
            .into_iter()
            .filter(|pair| pair.is_link)
            .collect()
    }

    pub fn relays_of(&self, source: &str) -> Vec<&'static str> {
        let links = self.links().into_iter();
        links
            .filter(|link| link.source == source)
            .map(|link| link.relay)
            .collect()
    }

    /// Whether the network is this one. With names, it may have its nodes in any order.
    pub fn is(&self, network: &Network, has_names: bool) -> bool {
        let matrix = network.matrix();
        if matrix.dim() != (self.sources.len(), self.relays.len()) {
            return false;
        }
        if !has_names {
            return matrix
                .iter()
                .map(|&entry| entry == 1)
                .eq(self.rows.concat());
        }
        let names = network.names();
        self.pairs().iter().all(|pair| {
            let source = names.sources.iter().position(|name| name == pair.source);
            let relay = names.relays.iter().position(|name| name == pair.relay);
            source
                .zip(relay)
                .is_some_and(|at| (matrix[at] == 1) == pair.is_link)
        })
    }
}

/// A name between spaces.
pub fn word(name: &str) -> String {
    if name.contains([' ', ',']) {
        format!("\"{name}\"")
    } else {
        name.to_owned()
    }
}

pub fn xml(name: &str) -> String {
    name.replace('&', "&amp;")
}

/// Rows of cells as CSV. Some programs quote all, and some write accents apart from their letters.
pub fn csv(rows: &[Vec<String>], dice: &mut Dice) -> String {
    let (separator, quotes_all) = (dice.pick(&[",", ";", "\t"]), dice.is_one_in(5));
    let mut text = String::new();
    for row in rows {
        let accent = dice.pick(&["ü", "ü", "u\u{308}"]);
        let cell = |cell: &String| {
            let quote = if quotes_all || cell.contains(separator) {
                "\""
            } else {
                ""
            };
            format!("{quote}{}{quote}", cell.replace('ü', accent))
        };
        text += &row.iter().map(cell).collect::<Vec<_>>().join(separator);
        text += "\n";
    }
    text
}

pub fn cells<T: ToString>(texts: impl IntoIterator<Item = T>) -> Vec<String> {
    texts.into_iter().map(|text| text.to_string()).collect()
}
