//! The field that the keys of an object state.
//!
//! A value that is not understood is refused and never skipped, or the default field would take its
//! place unnoticed.

use super::{
    literal::{Literal, Member, find},
    object_graph::label,
};
use crate::{
    formats::read::{
        error::Result,
        job::Job,
        problem::{FieldProblem, Party},
        values::{integer, stated::Stated},
    },
    model::field_entry::FieldEntry,
};

const FIELD_KEYS: [&str; 4] = ["field", "order", "prime", "p"];
const MODULUS_KEYS: [&str; 4] = ["modulus", "poly", "polynomial", "irreducible_poly"];

pub(super) fn is_key(name: &str) -> bool {
    FIELD_KEYS.contains(&name) || MODULUS_KEYS.contains(&name)
}

/// Such as `{"field": "2^4", "poly": 19}`.
pub(super) fn stated(members: &[Member], job: &Job) -> Result<Stated> {
    let not_understood =
        |value: Literal| value.error(FieldProblem::NotUnderstood(value.raw.to_owned()));
    let mut stated = Stated::default();
    if let Some(value) = find(members, &FIELD_KEYS) {
        stated = named_field(value).ok_or_else(|| not_understood(value))?;
    }
    let Some(value) = find(members, &MODULUS_KEYS) else {
        return Ok(stated);
    };
    let order = stated.order.clone().or(Stated::by(job.options).order);
    let modulus = label(value).and_then(|text| Stated::of_modulus_text(&text, order.as_ref()));
    stated.and(
        modulus.ok_or_else(|| not_understood(value))?,
        [Party::File, Party::Elsewhere],
    )
}

/// A size, a name such as `goldilocks`, or the object that a scheme file has.
fn named_field(value: Literal) -> Option<Stated> {
    if value.is_object() {
        let entry: FieldEntry = serde_json::from_str(value.raw).ok()?;
        return Some(Stated::of(&entry.to_any_field().ok()?));
    }
    let name = value.scalar()?;
    let by_name = || Some(name.parse::<gf::AnyField>().ok()?.order());
    integer::expression(&name)
        .or_else(by_name)
        .map(Stated::of_order)
}
