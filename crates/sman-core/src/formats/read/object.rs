//! JSON objects: scheme files, reports, matrices with their field, and graphs.

use std::collections::HashMap;

use itertools::Itertools;
use serde_json::{Map, Value, value::RawValue};

use super::{
    Content, InputFormat, Purpose, ReadError, ReadOptions, brackets,
    field::{self, Stated},
    graph::{Graph, Sides},
    lists::WEIGHT_WORDS,
    table::Table,
};
use crate::{
    formats::{json::Heading, scheme_file},
    model::{field_entry::FieldEntry, network::Names},
};

/// Whether the text is an object, or an array of them.
pub(super) fn is_object(text: &str) -> bool {
    let text = text.trim_start();
    let object = text.strip_prefix('[').map_or(text, str::trim_start);
    object
        .strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with(['"', '\'']))
}

/// The content, the format, and the field stated.
pub(super) fn read<'a>(
    text: &'a str,
    purpose: Purpose,
    options: &ReadOptions,
) -> Result<(Content<'a>, InputFormat, Stated), ReadError> {
    if !text.contains('"') || text.trim_start().starts_with('[') {
        // Python prints its strings in single quotes.
        let object = match if text.contains('"') {
            parse(text)?
        } else {
            parse(&text.replace('\'', "\""))?
        } {
            Value::Object(object) => object,
            edges => Map::from_iter([("edges".to_owned(), edges)]),
        };
        return Ok((graph(&object)?, InputFormat::Json, Stated::default()));
    }
    let keys: HashMap<String, &RawValue> = parse(text)?;
    let small = |names: &[&str]| {
        names.iter().find_map(|&name| {
            serde_json::from_str::<Value>(keys.get(name)?.get())
                .ok()
                .filter(|value| !value.is_null())
        })
    };
    let is_scheme = small(&["format"]).is_some_and(|format| format == scheme_file::FORMAT);
    if is_scheme {
        parse::<Heading>(text)?
            .check(scheme_file::FORMAT, scheme_file::VERSION)
            .map_err(|error| ReadError::new(error.to_string()))?;
    }
    let mut wanted = vec![
        "matrix",
        "generator",
        "generator_matrix",
        "G",
        "M",
        "biadjacency",
        "adjacency",
        "rows",
        "data",
        "network",
    ];
    wanted.rotate_right(usize::from(purpose == Purpose::Network));
    let is_rows = |raw: &&&RawValue| raw.get().starts_with('[') && !raw.get().contains('{');
    let Some(rows) = wanted.iter().find_map(|&key| keys.get(key).filter(is_rows)) else {
        return Ok((graph(&parse(text)?)?, InputFormat::Json, Stated::default()));
    };
    let mut table = Table::new(brackets::split(text, rows.get())?, true, purpose, options)?;
    let names = |keys: &[&str]| {
        keys.iter()
            .find_map(|&key| labels(&small(&[key])?))
            .unwrap_or_default()
    };
    table.names = Names::new(
        names(&["source_names", "sources", "index"]),
        names(&["relay_names", "relays", "columns"]),
    );
    table.grid.context.clear();
    let stated = if purpose == Purpose::Matrix {
        stated(
            small(&["field", "order"]),
            small(&["modulus", "poly", "polynomial", "irreducible_poly"]),
        )?
    } else {
        Stated::default()
    };
    Ok((
        Content::Table(table),
        if is_scheme {
            InputFormat::Scheme
        } else {
            InputFormat::Json
        },
        stated,
    ))
}

fn parse<'a, T: serde::Deserialize<'a>>(text: &'a str) -> Result<T, ReadError> {
    serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        ReadError::new(format!(
            "the JSON is malformed ({cause}); correct it, or copy the whole file"
        ))
        .at(error.line(), error.column().max(1))
    })
}

fn stated(field: Option<Value>, modulus: Option<Value>) -> Result<Stated, ReadError> {
    let unknown = |key: &str| {
        ReadError::new(format!(
            "the file's {key} is not understood; write \"field\": \"2^8\", \"modulus\": \"0x11b\""
        ))
    };
    let named = match field {
        Some(entry @ Value::Object(_)) => {
            let entry: FieldEntry = serde_json::from_value(entry).map_err(|_| unknown("field"))?;
            let field = entry
                .to_field()
                .map_err(|error| ReadError::new(error.to_string()))?;
            Stated {
                order: Some(field.order()),
                modulus: field.modulus(),
            }
        }
        Some(name) => Stated {
            order: Some(
                label(&name)
                    .and_then(|name| field::order(&name))
                    .ok_or_else(|| unknown("field"))?,
            ),
            modulus: None,
        },
        None => Stated::default(),
    };
    let modulus = modulus
        .map(|modulus| {
            label(&modulus)
                .and_then(|text| field::modulus(&text))
                .ok_or_else(|| unknown("modulus"))
        })
        .transpose()?;
    named.and(
        Stated {
            order: None,
            modulus: modulus.filter(|&modulus| Some(modulus) != named.order),
        },
        "the file's field",
        "its modulus",
    )
}

fn label(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        Value::Object(node) => label(
            node.get("id")
                .or(node.get("name"))
                .filter(|id| !id.is_object())?,
        ),
        _ => None,
    }
}

fn labels(value: &Value) -> Option<Vec<String>> {
    value.as_array()?.iter().map(label).collect()
}

/// A list of edges with or without its nodes, or each source with its relays.
fn graph(object: &Map<String, Value>) -> Result<Content<'static>, ReadError> {
    let unknown = || {
        ReadError::new(
            "the JSON has no \"matrix\" of rows, no \"edges\" of pairs, and no list of relays for each source; give one of them",
        )
    };
    let mut graph = Graph::default();
    let listed = |key: &str| match object.get(key) {
        Some(Value::Number(count)) => (1..=count
            .as_u64()
            .unwrap_or(0)
            .min(crate::model::network::MAX_RELAYS as u64 + 1))
            .map(|number| number.to_string())
            .collect(),
        other => other.and_then(labels).unwrap_or_default(),
    };
    let Some(edges) = ["edges", "links"]
        .iter()
        .find_map(|&key| object.get(key)?.as_array())
    else {
        let inner = ["adjacency", "links", "network", "sources"]
            .iter()
            .find_map(|&key| object.get(key)?.as_object());
        graph.listed[1] = listed("relays");
        let lists = inner.unwrap_or(object);
        let sources = || {
            lists
                .iter()
                .filter(|(key, _)| inner.is_some() || *key != "relays")
        };
        let rows: Vec<Vec<String>> = sources()
            .map(|(_, list)| labels(list))
            .collect::<Option<_>>()
            .ok_or_else(unknown)?;
        let are_links = rows.iter().map(Vec::len).all_equal()
            && rows
                .iter()
                .flatten()
                .all(|entry| entry == "0" || entry == "1");
        for ((source, _), row) in sources().zip(&rows) {
            graph.mention(source)?;
            if !are_links && !row.iter().all_unique() {
                return Err(unknown());
            }
            for (place, entry) in row.iter().enumerate() {
                let relay = graph.listed[1]
                    .get(place)
                    .cloned()
                    .unwrap_or_else(|| (place + 1).to_string());
                graph.add(
                    source,
                    if are_links { &relay } else { entry },
                    !are_links || entry == "1",
                )?;
            }
        }
        // networkx lists each edge from both ends, and a plain list never names a source as a relay.
        let mentions =
            |list: &Value, name: &String| labels(list).is_some_and(|list| list.contains(name));
        let first = lists
            .iter()
            .find_map(|(name, list)| Some((name, labels(list)?.pop()?)));
        let both_ways = first.is_some_and(|(name, other)| {
            *name != other
                && name.parse::<u64>().is_err()
                && lists
                    .get(&other)
                    .is_some_and(|list| mentions(list, name) || labels(list) == Some(Vec::new()))
        });
        return graph
            .into_links(if both_ways {
                Sides::Shared
            } else {
                Sides::Separate
            })
            .map(Content::Links);
    };
    graph.listed = [listed("sources"), listed("relays")];
    let has_lists = graph.listed.iter().all(|list| !list.is_empty());
    for node in object
        .get("nodes")
        .and_then(Value::as_array)
        .into_iter()
        .flatten()
    {
        let name = label(node).ok_or_else(unknown)?;
        graph.mention(&name)?;
        if let Some(side @ 0..=1) = node.get("bipartite").and_then(Value::as_u64) {
            graph.listed[side as usize].push(name);
        }
    }
    for edge in edges {
        let end = |keys: &[&str], index: usize| {
            keys.iter()
                .find_map(|&key| edge.get(key))
                .or(edge.get(index))
                .and_then(label)
                .ok_or_else(unknown)
        };
        let from = end(&["source", "from"], 0)?;
        let is_off = |value: &Value| value.as_f64() == Some(0.0) || *value == false;
        let linked = !WEIGHT_WORDS
            .iter()
            .filter_map(|&key| edge.get(key))
            .chain(edge.get(2))
            .any(is_off);
        let several = edge.get("relays").and_then(labels);
        graph.mention(&from)?;
        for to in
            several.map_or_else(|| end(&["target", "relay", "to"], 1).map(|to| vec![to]), Ok)?
        {
            graph.add(&from, &to, linked)?;
        }
    }
    let sides = match () {
        () if object.contains_key("nodes") => Sides::Shared,
        () if has_lists => Sides::Separate,
        () => Sides::Unknown,
    };
    let links = graph.into_links(sides)?;
    let differs = |key: &str, count: usize| {
        object
            .get(key)
            .and_then(Value::as_u64)
            .is_some_and(|stated| stated != count as u64)
    };
    if differs("k", links.shape.0) || differs("n", links.shape.1) {
        return Err(ReadError::new(
            "\"k\" and \"n\" are not the numbers of sources and relays in the links; list \"sources\" and \"relays\"",
        ));
    }
    Ok(Content::Links(links))
}
