//! Networks written with a row for each source.

use itertools::Itertools;
use sman_core::Decimal;

use super::{
    Written,
    dice::Dice,
    sample::{Sample, cells, csv, word},
};

const MARKS: [[&str; 2]; 11] = [
    ["1", "0"],
    ["x", ""],
    ["X", "-"],
    ["yes", "no"],
    ["TRUE", "FALSE"],
    ["Y", "N"],
    ["✓", ""],
    ["✔", "✗"],
    ["✓", "x"],
    ["1.0", "0.0"],
    ["1", ""],
];
const TITLES: [&str; 3] = [
    "Coverage plan",
    "Which masts hear which stations",
    "Survey of 2026",
];
const FOOTERS: [&str; 3] = [
    "Last updated 2026-03-01",
    "Page 1 of 1",
    "Source: field survey",
];
const COMMENTS: [&str; 4] = [
    "  # rssi=-90",
    " # checked 2 times",
    "  // new antenna",
    " # 1 0 1",
];
/// A column that is no relay: its title, and the values in it.
const ASIDES: [(&str, [&str; 2]); 4] = [
    ("Notes", ["", "new antenna"]),
    ("Battery", ["87", "55"]),
    ("Remarks", ["checked", "to do"]),
    ("Installed", ["2024-05-01", "2025-01-17"]),
];

fn marks(row: &[bool], [yes, no]: [&'static str; 2]) -> Vec<&'static str> {
    row.iter()
        .map(|&is_link| if is_link { yes } else { no })
        .collect()
}

fn labelled(sample: &Sample, corner: &str, pair: [&'static str; 2]) -> Vec<Vec<String>> {
    let mut rows = vec![cells([&[corner], &sample.relays[..]].concat())];
    for (source, row) in sample.sources.iter().zip(&sample.rows) {
        rows.push(cells([vec![*source], marks(row, pair)].concat()));
    }
    rows
}

/// A labelled table with all that gathers around one in a spreadsheet.
fn cluttered(sample: &Sample, pair: [&'static str; 2], dice: &mut Dice) -> Vec<Vec<String>> {
    let mut rows = labelled(sample, dice.pick(&["", "Station", "name", "source"]), pair);
    if dice.is_one_in(4) {
        let (title, values) = dice.pick(&ASIDES);
        rows[0].push(title.to_owned());
        for row in &mut rows[1..] {
            row.push(dice.pick(&values).to_owned());
        }
    }
    if dice.is_one_in(5) {
        rows[0][0] = "name".to_owned();
        let first = dice.pick(&[0, 100]);
        rows[0].insert(0, "ID".to_owned());
        for (row, id) in rows[1..].iter_mut().zip(first + 1..) {
            row.insert(0, id.to_string());
        }
    }
    let line = |text: &str| cells([text]);
    if dice.is_one_in(3) {
        let gap = vec![line(""); dice.below(2)];
        rows = [vec![line(dice.pick(&TITLES))], gap, rows].concat();
    }
    if dice.is_one_in(4) {
        rows.extend(vec![line(""); dice.below(2)]);
        rows.push(line(dice.pick(&FOOTERS)));
    }
    let margin = usize::from(dice.is_one_in(5));
    let width = rows.iter().map(Vec::len).max().unwrap() + dice.below(2);
    for row in &mut rows {
        row.resize(width, String::new());
        row.splice(..0, vec![String::new(); margin]);
    }
    rows
}

pub fn sheet(sample: &Sample, dice: &mut Dice) -> Written {
    let rows = cluttered(sample, dice.pick(&MARKS), dice);
    Written::text(&csv(&rows, dice), dice)
}

pub fn workbook(sample: &Sample, dice: &mut Dice, pack: fn(&[Vec<String>]) -> Vec<u8>) -> Written {
    Written::binary(pack(&cluttered(sample, dice.pick(&MARKS), dice)), true)
}

pub fn of_measures(sample: &Sample, dice: &mut Dice) -> Written {
    let strong = dice.pick(&["-87", "-95", "-71.5", "-80 dBm"]);
    let weak = dice.pick(&["", "-120", "-95.01", "0", "NaN", "no signal"]);
    let rows = cluttered(sample, [strong, weak], dice);
    Written::text(&csv(&rows, dice), dice).with(|options| options.at_least = Decimal::new(-95.0))
}

/// As pandas and R print a table, in one block of columns or in two, or as Markdown.
pub fn aligned(sample: &Sample, dice: &mut Dice) -> Written {
    let rows = labelled(
        sample,
        "",
        dice.pick(&[["1", "0"], ["True", "False"], ["x", "."]]),
    );
    let width = rows[0].len();
    if dice.is_one_in(3) {
        let mut lines = rows
            .iter()
            .map(|row| format!("| {} |\n", row.join(" | ")))
            .collect_vec();
        lines.insert(1, "|---".repeat(width) + "|\n");
        return Written::text(&lines.concat(), dice);
    }
    let cut = dice.pick(&[width, width, 3]);
    let mut text = dice
        .clutter(&[
            "Coverage of the masts this spring:\n",
            ">>> df\n",
            "# n = 4\n",
        ])
        .to_owned();
    for block in [1..cut, cut..width]
        .into_iter()
        .filter(|block| !block.is_empty())
    {
        for row in &rows {
            let entries = row[block.clone()]
                .iter()
                .map(|cell| format!("{:>13}", word(cell)));
            text += &format!("{:<14}{}\n", word(&row[0]), entries.format(" "));
        }
        text += "\n";
    }
    Written::text(&text, dice)
}

pub fn bare(sample: &Sample, dice: &mut Dice) -> Written {
    let separator = dice.pick(&[" ", "", ",", "\t", "  ", ", "]);
    let mut text = dice
        .clutter(&["# links\n", "M =\n\n", "% k = 4\n", "n = 6\n"])
        .to_owned();
    for row in &sample.rows {
        text += &marks(row, ["1", "0"]).join(separator);
        text += dice.clutter(&COMMENTS);
        text += "\n";
    }
    Written::text(&text, dice).without_names()
}

/// As NumPy, SymPy, MATLAB, Mathematica, Sage, Julia, LaTeX and R print a matrix.
pub fn printed(sample: &Sample, dice: &mut Dice) -> Written {
    let (k, n) = (sample.sources.len(), sample.relays.len());
    let rows = |within: &str, between: &str| {
        sample
            .rows
            .iter()
            .map(|row| marks(row, ["1", "0"]).join(within))
            .join(between)
    };
    let text = match dice.below(9) {
        0 => format!("[[{}]]", rows(" ", "]\n [")),
        1 => format!(
            "Out[2]: array([[{}]], dtype=uint8)",
            rows(", ", "],\n       [")
        ),
        2 => format!("Matrix([\n[{}]])", rows(", ", "],\n[")),
        3 => format!("A = [{}];", rows(" ", "; ")),
        4 => format!("{{{{{}}}}}", rows(", ", "}, {")),
        5 => format!("sage: M\n[{}]", rows(" ", "]\n[")),
        6 => format!("{k}×{n} Matrix{{Int64}}:\n {}", rows("  ", "\n ")),
        7 => format!(
            "\\begin{{pmatrix}}\n{}\n\\end{{pmatrix}}",
            rows(" & ", " \\\\\n")
        ),
        _ => {
            let header = (1..=n).map(|column| format!("[,{column}]")).join(" ");
            let body = rows("    ", "\n");
            let lines = body
                .lines()
                .zip(1..)
                .map(|(line, row)| format!("[{row},]    {line}"));
            format!("     {header}\n{}", lines.format("\n"))
        }
    };
    Written::text(&text, dice).without_names()
}

/// `DataFrame.to_json`, by columns, by rows, split or as records.
pub fn pandas(sample: &Sample, dice: &mut Dice) -> Written {
    let Sample {
        sources,
        relays,
        rows,
    } = sample;
    let (pair, pairs) = (
        dice.pick(&[["1", "0"], ["true", "false"], ["1.0", "null"]]),
        sample.pairs(),
    );
    let member = |key: &str, is_link: bool| format!("{key:?}:{}", pair[usize::from(!is_link)]);
    let row = |source: &str| {
        let own = pairs.iter().filter(|pair| pair.source == source);
        own.map(|pair| member(pair.relay, pair.is_link)).join(",")
    };
    let column = |relay: &str| {
        let own = pairs.iter().filter(|pair| pair.relay == relay);
        own.map(|pair| member(pair.source, pair.is_link)).join(",")
    };
    let text = match dice.below(4) {
        0 => format!(
            "{{{}}}",
            relays
                .iter()
                .map(|relay| format!("{relay:?}:{{{}}}", column(relay)))
                .join(",")
        ),
        1 => format!(
            "{{{}}}",
            sources
                .iter()
                .map(|source| format!("{source:?}:{{{}}}", row(source)))
                .join(",")
        ),
        2 => format!(
            "[{}]",
            sources
                .iter()
                .map(|source| format!("{{\"index\":{source:?},{}}}", row(source)))
                .join(",\n")
        ),
        _ => {
            let data = rows
                .iter()
                .map(|row| marks(row, pair).join(","))
                .join("],[");
            format!("{{\"columns\":{relays:?},\"index\":{sources:?},\"data\":[[{data}]]}}")
        }
    };
    Written::text(&text, dice)
}

pub fn market(sample: &Sample, dice: &mut Dice) -> Written {
    let (k, n) = (sample.sources.len(), sample.relays.len());
    let (kind, value) = dice.pick(&[
        ("pattern", ""),
        ("integer", " 1"),
        ("real", " 1E0"),
        ("real", " +1.0"),
    ]);
    let links = itertools::iproduct!(0..k, 0..n).filter(|&(row, column)| sample.rows[row][column]);
    let mut lines = links
        .map(|(row, column)| format!("{} {}{value}\n", row + 1, column + 1))
        .collect_vec();
    dice.shuffle(&mut lines);
    let banner = format!("%%MatrixMarket matrix coordinate {kind} general\n%\n");
    let text = format!("{banner}{k} {n} {}\n{}", lines.len(), lines.concat());
    Written::text(&text, dice).without_names()
}

pub fn npy(sample: &Sample, dice: &mut Dice) -> Written {
    let (k, n) = (sample.sources.len(), sample.relays.len());
    let types: [(&str, &[u8]); 4] = [
        ("|b1", &[1]),
        ("<i8", &1i64.to_le_bytes()),
        (">u2", &[0, 1]),
        ("<f4", &1f32.to_le_bytes()),
    ];
    let ((kind, one), order) = (dice.pick(&types), dice.pick(&["False", "True"]));
    let header = format!("{{'descr': '{kind}', 'fortran_order': {order}, 'shape': ({k}, {n}), }}");
    let mut bytes = [
        &b"\x93NUMPY\x01\x00\x76\x00"[..],
        format!("{header:<117}\n").as_bytes(),
    ]
    .concat();
    for index in 0..k * n {
        let (row, column) = if order == "True" {
            (index % k, index / k)
        } else {
            (index / n, index % n)
        };
        bytes.extend(
            one.iter()
                .map(|byte| byte * u8::from(sample.rows[row][column])),
        );
    }
    Written::binary(bytes, false)
}

/// All nodes by all nodes, with a source first.
pub fn square(sample: &Sample, dice: &mut Dice) -> Written {
    let mut nodes = [&sample.sources[..], &sample.relays[..]].concat();
    dice.shuffle(&mut nodes[1..]);
    let is_symmetric = !dice.is_one_in(3);
    let sends = |from: &str, to: &str| sample.relays_of(from).contains(&to);
    let mut rows = vec![cells([&[""], &nodes[..]].concat())];
    for from in &nodes {
        let row = nodes
            .iter()
            .map(|to| sends(from, to) || is_symmetric && sends(to, from));
        rows.push(cells(
            [vec![*from], marks(&row.collect_vec(), ["1", "0"])].concat(),
        ));
    }
    Written::text(&csv(&rows, dice), dice)
}
