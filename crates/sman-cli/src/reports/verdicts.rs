//! Verdicts on networks and matrices, in words and in JSON.

use serde_json::{Value, json};
use sman_core::{
    BlockLevel, Bottleneck, CodeProof, CodeReport, CodeVerdict, Field, Flaw, Names, Network,
    NetworkProof, NetworkReport, NetworkVerdict, Verdict,
};

use crate::{
    reports::keyed::{Report, from_one},
    terminal::{
        colour::{answer, caution},
        text::{self, count, grouped, harmless, percent},
    },
};

pub fn size(network: &Network) -> String {
    format!(
        "{}, {}, {}",
        count(network.sources(), "source"),
        count(network.relays(), "relay"),
        count(network.links(), "link")
    )
}

pub fn add_size(report: &mut Report, network: &Network) {
    report.key("sources", network.sources());
    report.key("relays", network.relays());
    report.key("links", network.links());
    add_names(report, network.names());
}

pub fn add_names(report: &mut Report, names: &Names) {
    for (key, names) in [
        ("source_names", &names.sources),
        ("relay_names", &names.relays),
    ] {
        if !names.is_empty() {
            report.key(key, names);
        }
    }
}

pub fn add_field(report: &mut Report, field: &Field) {
    let mut entry = json!({"characteristic": field.characteristic(), "degree": field.degree()});
    if let Some(modulus) = field.modulus() {
        entry["modulus"] = format!("{modulus:#x}").into();
    }
    report.key("field", entry);
}

/// One line for each property, and the keys `mds`, `weak` and `block`.
fn add_properties<V>(
    report: &mut Report,
    [mds, weak]: [&V; 2],
    block: &[(BlockLevel, V)],
    json: impl Fn(&V) -> Value,
    words: impl Fn(&V, Property) -> [String; 2],
) {
    report.key("mds", json(mds));
    report.key("weak", json(weak));
    let with_level = |(level, verdict): &(BlockLevel, V)| {
        let mut value = json(verdict);
        (value["strength"], value["level"]) = (level.strength.into(), level.level.into());
        value
    };
    report.key("block", block.iter().map(with_level).collect::<Vec<_>>());
    let named = [
        ("MDS".to_owned(), mds, Property::Mds),
        ("Weakly secure".to_owned(), weak, Property::Weak),
    ];
    let levels = block
        .iter()
        .map(|(level, verdict)| (format!("Block {level}"), verdict, Property::Block(*level)));
    report.table(
        named
            .into_iter()
            .chain(levels)
            .map(|(name, verdict, property)| {
                [name].into_iter().chain(words(verdict, property)).collect()
            }),
    );
}

#[derive(Clone, Copy, PartialEq)]
enum Property {
    Mds,
    Weak,
    Block(BlockLevel),
}

pub fn add_network_report(report: &mut Report, network: &Network, checked: &NetworkReport) {
    let json = |verdict: &NetworkVerdict| match verdict {
        Verdict::Holds(proof) => json!({"holds": true, "proof": proof}),
        Verdict::Fails(bottleneck) => {
            json!({"holds": false, "witness": bottleneck_json(bottleneck)})
        }
        Verdict::Undecided(covered) => json!({"holds": null, "covered": covered}),
    };
    let words = |verdict: &NetworkVerdict, property: Property| {
        let reason = match verdict {
            Verdict::Holds(NetworkProof::Matchings) => {
                "proved by a matching for each source".to_owned()
            }
            Verdict::Holds(NetworkProof::Flows) => {
                "proved by the maximum flows of Proposition 1".to_owned()
            }
            Verdict::Holds(_) => "proved by a complete search".to_owned(),
            Verdict::Fails(bottleneck) => {
                let surplus = match property {
                    _ if checked.mds.witness() == Some(bottleneck) => 0,
                    Property::Block(level) => level.level,
                    _ => 1,
                };
                let needed = bottleneck.relays.len() + surplus;
                format!(
                    "{}, and must hear {needed}",
                    bottleneck_words(network.names(), bottleneck)
                )
            }
            Verdict::Undecided(covered) => {
                format!("time ran out with {} of the search done", percent(*covered))
            }
        };
        [answer(verdict.holds()), reason]
    };
    add_properties(
        report,
        [&checked.mds, &checked.weak],
        &checked.block,
        json,
        words,
    );
    report.status = checked.holds().into();
}

pub fn bottleneck_json(bottleneck: &Bottleneck) -> Value {
    json!({"relays": from_one(&bottleneck.relays), "sources": from_one(&bottleneck.sources)})
}

pub fn bottleneck_words(
    names: &Names,
    Bottleneck {
        relays, sources, ..
    }: &Bottleneck,
) -> String {
    let verb = if relays.len() == 1 { "hears" } else { "hear" };
    let heard = if sources.is_empty() {
        "no source".to_owned()
    } else {
        format!("only {}", text::sources(names, sources))
    };
    format!("{} {verb} {heard}", text::relays(names, relays))
}

/// The field, the shape, and the verdicts.
pub fn add_code_report(
    report: &mut Report,
    field: &Field,
    (k, n): (usize, usize),
    names: &Names,
    audited: &CodeReport,
) {
    report.key("sources", k);
    report.key("relays", n);
    report.key("rank", audited.rank);
    add_names(report, names);
    add_field(report, field);
    let json = |verdict: &CodeVerdict| match verdict {
        Verdict::Holds(proof) => {
            let mut value = json!({"holds": true});
            json!(proof)
                .as_object()
                .into_iter()
                .flatten()
                .for_each(|(key, entry)| value[key] = entry.clone());
            value
        }
        Verdict::Fails(flaw) => json!({"holds": false, "witness": flaw_json(flaw)}),
        Verdict::Undecided(covered) => json!({"holds": null, "covered": covered}),
    };
    let words = |verdict: &CodeVerdict, property: Property| {
        let optional = property == Property::Weak && !audited.requirement.weak;
        let reason = match verdict {
            Verdict::Holds(CodeProof::Probabilistic { bound }) => {
                return [
                    caution("probably"),
                    format!(
                        "not proved: a code drawn this way lacks it with probability at most {bound:.1e}"
                    ),
                ];
            }
            Verdict::Holds(CodeProof::Certificate) => {
                "proved by the certificate, from which the matrix was rebuilt".to_owned()
            }
            Verdict::Holds(CodeProof::Exhaustive { minors }) => {
                format!("proved by checking all {} minors", grouped(*minors))
            }
            Verdict::Holds(_) if property == Property::Mds => {
                "proved by structure: generalised Reed-Solomon".to_owned()
            }
            Verdict::Holds(_) if audited.rank == 0 => {
                "the matrix is zero, so the links carry nothing".to_owned()
            }
            Verdict::Holds(_)
                if k == 1 || matches!(property, Property::Block(BlockLevel { level: 0, .. })) =>
            {
                "there is nothing to prove: no link may be tapped, or no source is to be hidden"
                    .to_owned()
            }
            Verdict::Holds(_) => {
                "proved by structure: without any hidden rows, it is generalised Reed-Solomon"
                    .to_owned()
            }
            Verdict::Fails(flaw) => {
                flaw_words(names, flaw) + if optional { " (not required)" } else { "" }
            }
            Verdict::Undecided(_) if optional => {
                return ["-".to_owned(), "not required, and not examined".to_owned()];
            }
            Verdict::Undecided(covered) => {
                format!(
                    "time ran out with {} of the minors checked",
                    percent(*covered)
                )
            }
        };
        [answer(verdict.holds()), reason]
    };
    add_properties(
        report,
        [&audited.mds, &audited.weak],
        &audited.block,
        json,
        words,
    );
    if audited.rank < k {
        report.line(format!(
            "\nThe matrix is rank-deficient: its {k} rows have rank {}, so no relays can recover the sources.",
            audited.rank
        ));
    }
    if audited.mds.holds() == Some(false) && k >= 2 && n as u128 >= field.order() + k as u128 {
        report.line(format!(
            "\nThe code is too long for its field: no MDS code over {field:#} has {k} rows and {n} columns."
        ));
    }

    report.status = audited.holds().into();
}

pub fn flaw_json(flaw: &Flaw) -> Value {
    json!({"relays": from_one(&flaw.relays), "sources": from_one(&flaw.sources), "combination": flaw.combination, "yields": flaw.yields})
}

fn flaw_words(names: &Names, flaw: &Flaw) -> String {
    let involved: Vec<usize> = flaw
        .relays
        .iter()
        .zip(&flaw.combination)
        .filter(|(_, factor)| **factor != 0)
        .map(|(&relay, _)| relay)
        .collect();
    let relays = text::relays(names, &involved);
    match flaw.sources.len() {
        0 if involved.len() == 1 => format!("the column of {relays} is zero"),
        0 => format!(
            "the columns of {relays} are dependent: {}",
            equation(names, flaw)
        ),
        1 => format!(
            "tapping {relays} gives away {}: {}",
            text::sources(names, &flaw.sources),
            equation(names, flaw)
        ),
        _ => format!(
            "tapping {relays} gives a combination of {}: {}",
            text::sources(names, &flaw.sources),
            equation(names, flaw)
        ),
    }
}

/// Such as `3*r1 + r4 = s2`, or with names `3*r(north) + r(east) = s(dam)`.
pub fn equation(names: &Names, flaw: &Flaw) -> String {
    const LONGEST: usize = 32;
    let side = |letter: char, labels: &[String], members: &[usize], factors: &[u64]| {
        let term = |(&member, &factor): (&usize, &u64)| {
            let symbol = labels.get(member).map_or_else(
                || format!("{letter}{}", member + 1),
                |name| format!("{letter}({})", harmless(name)),
            );
            if factor == 1 {
                symbol
            } else {
                format!("{factor}*{symbol}")
            }
        };
        let terms: Vec<String> = members
            .iter()
            .zip(factors)
            .filter(|(_, factor)| **factor != 0)
            .map(term)
            .collect();
        match terms.len() {
            0 => "0".to_owned(),
            1..=LONGEST => terms.join(" + "),
            _ => format!(
                "{} + ... (--json has all {} terms)",
                terms[..4].join(" + "),
                terms.len()
            ),
        }
    };
    format!(
        "{} = {}",
        side('r', &names.relays, &flaw.relays, &flaw.combination),
        side('s', &names.sources, &flaw.sources, &flaw.yields)
    )
}
