//! What each further column of a list is used for.
//!
//! A title alone is not trusted, nor are the values alone: `1` is a link under `active`, none under
//! `disabled`, and nothing under `channel`. A column that may object to links, and whose title does
//! not say so, is never passed over in silence.

use itertools::Itertools;

use super::scale::{Scale, not_a_measure};
use crate::formats::read::{
    decision::Decision,
    error::{ReadError, Result},
    job::Job,
    options::Setting,
    problem::LinkProblem,
    syntax::{
        attribute::{Attribute, Sample, is_named},
        graph::Graph,
    },
    values::mark,
    vocabulary::Topic,
};

pub(super) enum Use {
    /// Its marks say whether there is a link, or for a fault whether there is none.
    State,
    /// Its numbers measure the link.
    Measure(Scale),
    /// It is left out.
    None,
}

/// The attribute that the caller names, or else the only one that a threshold could be for.
pub(super) fn weight(graph: &Graph, job: &Job) -> Result<Option<usize>> {
    let attributes = &graph.attributes;
    let typed = job.options.weight.as_deref();
    let candidates = match typed {
        Some(typed) => first_that_fit(
            attributes,
            |one| one.name == typed,
            |one| is_named(&one.name, typed),
        ),
        None if job.is_measuring() => first_that_fit(attributes, is_measure, has_mean),
        None => return Ok(None),
    };
    let name = |index: usize| attributes[index].name.clone();
    let problem = match (&candidates[..], typed) {
        (&[only], _) => return Ok(Some(only)),
        ([], None) => return Err(LinkProblem::NoMeasure.into()),
        ([], Some(typed)) => {
            LinkProblem::NoSuchColumn(typed.to_owned(), (0..attributes.len()).map(name).collect())
        }
        _ => LinkProblem::WhichMeasure(candidates.into_iter().map(name).collect()),
    };
    Err(ReadError::new(problem).settled_by([Setting::Weight(None)]))
}

/// The kept attributes that pass the `strict` test, or if none does, the `loose` one.
fn first_that_fit(
    attributes: &[Attribute],
    strict: impl Fn(&Attribute) -> bool,
    loose: impl Fn(&Attribute) -> bool,
) -> Vec<usize> {
    let kept = || (0..attributes.len()).filter(|&index| attributes[index].is_kept);
    let found = kept()
        .filter(|&index| strict(&attributes[index]))
        .collect_vec();
    if !found.is_empty() {
        return found;
    }
    kept().filter(|&index| loose(&attributes[index])).collect()
}

/// Whether a column has numbers besides 0 and 1. Words among them are forgiven under a known title,
/// so that the refusal can point at the word.
fn is_measure(attribute: &Attribute) -> bool {
    !attribute.numbers.are_bits() && (attribute.word.is_none() || attribute.topic != Topic::Unknown)
}

/// The mean of a state is the share of its records that say yes.
fn has_mean(attribute: &Attribute) -> bool {
    attribute.numbers.range().is_some() || attribute.topic == Topic::State && attribute.has_yes
}

/// The use of a column, by its title and all its values.
pub(super) fn use_of(
    attribute: &Attribute,
    is_weight: bool,
    graph: &Graph,
    job: &Job,
) -> Result<Use> {
    let Attribute {
        topic,
        numbers,
        word,
        ..
    } = attribute;
    let scale = Scale::of_column(*topic, *numbers);
    if is_weight && job.is_measuring() {
        if let Some(word) = word {
            return Err(not_a_measure(&word.text, []).at(word.place));
        }
        return Ok(Use::Measure(scale.bounded(*numbers, job)?));
    }
    // A mark that the caller has named counts in any column.
    let is_callers = attribute.callers_denial.is_some();
    if !attribute.is_kept && !is_callers {
        note_unused(attribute, attribute.failure.as_deref(), job);
        return Ok(Use::None);
    }
    let has_numbers = numbers.range().is_some();
    let is_signal = matches!(topic, Topic::Signal | Topic::SignalToNoise);
    // Even if they are all 0 or 1, such numbers are no marks: a loss of 0 is the best of links.
    if has_numbers && (is_signal || matches!(topic, Topic::Loss | Topic::Cost)) && !is_weight {
        note_unused(attribute, word.as_ref().map(|word| word.text.as_str()), job);
        return Ok(Use::Measure(scale));
    }
    let has_marks = attribute.has_yes || attribute.denial.is_some() || has_numbers;
    let is_about_links =
        is_weight || is_signal || matches!(topic, Topic::State | Topic::Fault | Topic::Quality);
    if let Some(word) = word.as_ref().filter(|_| is_about_links && has_marks) {
        return Err(not_a_state(attribute, word));
    }
    if !numbers.are_bits() && word.is_none() {
        return Ok(Use::Measure(scale));
    }
    if is_about_links && has_marks || is_callers {
        return Ok(Use::State);
    }
    check_unused(attribute, is_about_links, graph, job)?;
    Ok(Use::None)
}

fn not_a_state(attribute: &Attribute, word: &Sample) -> ReadError {
    let (name, text) = (|| attribute.name.clone(), || word.text.clone());
    let settings = [
        Setting::NoLink(text()),
        Setting::Link(text()),
        Setting::Ignore(name()),
    ];
    ReadError::new(LinkProblem::NotAState(name(), text()))
        .at(word.place)
        .settled_by(settings)
}

/// Refuses, or points out, a column that is about to be left out though it may say "no link".
fn check_unused(
    attribute: &Attribute,
    is_about_links: bool,
    graph: &Graph,
    job: &Job,
) -> Result<()> {
    let word = attribute.word.as_ref().map(|word| word.text.as_str());
    // The flags of a packet, such as LoRaWAN's `adr`, are no concern once a measure is chosen,
    // nor in a record that has the signal of each gateway inside it.
    let is_nested = attribute.name.contains('.');
    let is_reception = |other: &Attribute| other.topic == Topic::Signal && other.name.contains('.');
    let is_beside_point =
        job.options.weight.is_some() || is_nested || graph.attributes.iter().any(is_reception);
    if let Some(denial) = &attribute.denial {
        let is_plain_list = graph.has_columns && !graph.has_repeats && !is_beside_point;
        let is_plain_denial = mark::is_out_of_order(&denial.text) && !is_nested;
        if is_plain_denial {
            return Err(maybe_state(attribute, denial, None));
        }
        if word.is_none() && is_plain_list {
            // Under a title such as `lost`, it is the yes that means no link.
            return Err(maybe_state(attribute, denial, attribute.assent.clone()));
        }
    }
    let blank_may_be_no =
        attribute.has_blank && (asks_if_linked(attribute) || attribute.has_yes && !is_beside_point);
    let doubtful_value = match (word, &attribute.denial) {
        _ if attribute.failure.is_some() => attribute.failure.as_deref(),
        // So a drawing shows a link that is only planned.
        (Some("dashed" | "dotted"), _) => word,
        (Some(_), _) if is_about_links => word,
        (None, Some(denial)) if !is_beside_point => Some(denial.text.as_str()),
        (None, None) if blank_may_be_no => Some(""),
        _ => None,
    };
    note_unused(attribute, doubtful_value, job);
    Ok(())
}

/// Asks whether the `denial`, or else the `assent`, marks the pairs with no link.
fn maybe_state(attribute: &Attribute, denial: &Sample, assent: Option<String>) -> ReadError {
    let problem = LinkProblem::MaybeState(attribute.name.clone(), denial.text.clone());
    ReadError::new(problem)
        .at(denial.place)
        .settled_by([Setting::NoLink(denial.text.clone())])
        .settled_by(assent.map(Setting::NoLink))
        .settled_by([Setting::Ignore(attribute.name.clone())])
}

/// Whether a title is a question, as `connected` is, to which a blank may answer no.
pub(super) fn asks_if_linked(attribute: &Attribute) -> bool {
    attribute.topic == Topic::State && !attribute.name.to_lowercase().contains("stat")
}

pub(super) fn note_unused(attribute: &Attribute, doubtful_value: Option<&str>, job: &Job) {
    if let Some(value) = doubtful_value {
        job.note(Decision::UnusedState(
            attribute.name.clone(),
            value.to_owned(),
        ));
    }
}
