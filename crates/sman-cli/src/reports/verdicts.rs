//! Verdicts on networks and matrices, in words and in JSON.

use serde_json::json;
use sman_core::{Field, Names, Network};

use crate::{reports::keyed::Report, terminal::text::count};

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
