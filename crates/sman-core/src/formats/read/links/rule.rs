//! Step 5 for lists and graphs: which pairs are links, by their further columns.
//!
//! Every column is given one use, and a pair is a link only if none of them objects. A column that
//! may object, and whose title does not say so, is never passed over in silence.

use itertools::Itertools;

use super::{
    mesh::{Edge, Mesh},
    scale::Scale,
};
use crate::formats::read::{
    decision::Decision,
    error::{ReadError, Result},
    job::Job,
    options::{Decimal, Setting},
    problem::LinkProblem,
    syntax::{
        attribute::{Attribute, Sample, Sum, is_named},
        graph::Graph,
    },
    values::mark::{self, Value},
    vocabulary::Topic,
};

/// How many columns are warned of, if none has a threshold.
const MOST_MEASURES_NAMED: usize = 3;

enum Use {
    /// Its marks say whether there is a link, or for a fault whether there is none.
    State,
    /// Its numbers measure the link.
    Measure(Scale),
    None,
}

pub(crate) fn mesh(graph: Graph, job: &Job) -> Result<Mesh> {
    let weight = weight(&graph, job)?;
    let mut edges = graph
        .pairs
        .iter()
        .map(|pair| Edge {
            ends: pair.ends,
            is_link: true,
            measure: None,
            place: pair.place,
        })
        .collect_vec();
    let (mut left_out, mut measures) = (Vec::new(), Vec::new());
    // The weight comes first, so that a state can take its measure away.
    let others = (0..graph.attributes.len()).filter(|&index| Some(index) != weight);
    for index in weight.into_iter().chain(others) {
        let attribute = &graph.attributes[index];
        let sums = graph.pairs.iter().map(|pair| pair.sum(index));
        let is_weight = Some(index) == weight;
        let usage = use_of(attribute, is_weight, &graph, job)?;
        let decides = is_weight || matches!(usage, Use::State);
        match usage {
            Use::State => apply_state(attribute, sums, &mut edges, job)?,
            Use::Measure(scale) => {
                apply_measure(
                    attribute,
                    scale,
                    is_weight && job.is_measuring(),
                    sums,
                    &mut edges,
                    job,
                );
                measures.push(attribute);
            }
            Use::None => left_out.push(attribute.name.clone()),
        }
        if decides {
            job.note(Decision::LinksBy(attribute.name.clone()));
        }
    }
    job.leave_out(left_out);
    if !job.is_measuring() {
        if weight.is_some() {
            measures.truncate(1);
        }
        note_measures(&measures, job);
    }
    let has_measures = !measures.is_empty();
    Ok(Mesh {
        has_measures,
        nodes: graph.nodes,
        edges,
        order: graph.order,
        is_turned: graph.is_turned,
    })
}

/// The attribute that the caller names, or else the only one that a threshold could be for.
fn weight(graph: &Graph, job: &Job) -> Result<Option<usize>> {
    let attributes = &graph.attributes;
    let names = |indices: &[usize]| {
        indices
            .iter()
            .map(|&index| attributes[index].name.clone())
            .collect_vec()
    };
    let those = |fits: &dyn Fn(&Attribute) -> bool| {
        attributes
            .iter()
            .positions(|attribute| attribute.is_kept && fits(attribute))
            .collect_vec()
    };
    let candidates = match &job.options.weight {
        Some(typed) => {
            let exact = those(&|attribute| attribute.name == *typed);
            if exact.is_empty() {
                those(&|attribute| is_named(&attribute.name, typed))
            } else {
                exact
            }
        }
        None if job.is_measuring() => {
            // The mean of a state is the share of its records that say yes.
            let has_mean = |attribute: &Attribute| {
                attribute.numbers.range().is_some()
                    || attribute.topic == Topic::State && attribute.has_yes
            };
            let measures = those(&|attribute| {
                !attribute.numbers.are_bits()
                    && (attribute.word.is_none() || attribute.topic != Topic::Unknown)
            });
            if measures.is_empty() {
                those(&has_mean)
            } else {
                measures
            }
        }
        None => return Ok(None),
    };
    let problem = match (&candidates[..], &job.options.weight) {
        (&[only], _) => return Ok(Some(only)),
        ([], None) => return Err(LinkProblem::NoMeasure.into()),
        ([], Some(typed)) => {
            LinkProblem::NoSuchColumn(typed.clone(), names(&(0..attributes.len()).collect_vec()))
        }
        _ => LinkProblem::WhichMeasure(names(&candidates)),
    };
    Err(ReadError::new(problem).settled_by([Setting::Weight(None)]))
}

fn use_of(attribute: &Attribute, is_weight: bool, graph: &Graph, job: &Job) -> Result<Use> {
    let Attribute {
        name,
        topic,
        numbers,
        word,
        ..
    } = attribute;
    let scale = Scale::of_column(*topic, *numbers);
    let refusal = |sample: &Sample, problem| ReadError::new(problem).at(sample.place);
    if is_weight && job.is_measuring() {
        if let Some(word) = word {
            let error = refusal(word, LinkProblem::NotAMeasure(word.text.clone()));
            return Err(error.settled_by([Setting::NoLink(word.text.clone())]));
        }
        return Ok(Use::Measure(scale.bounded(*numbers, job)?));
    }
    if !attribute.is_kept {
        return Ok(Use::None);
    }
    let has_numbers = numbers.range().is_some();
    if has_numbers && matches!(topic, Topic::Signal | Topic::Loss | Topic::Cost) && !is_weight {
        note_unused(attribute, word.as_ref().map(|word| word.text.as_str()), job);
        return Ok(Use::Measure(scale));
    }
    let has_marks = attribute.has_yes || attribute.denial.is_some() || has_numbers;
    let is_about_links = is_weight
        || matches!(
            topic,
            Topic::State | Topic::Fault | Topic::Quality | Topic::Signal
        );
    if let Some(word) = word.as_ref().filter(|_| is_about_links && has_marks) {
        let text = || word.text.clone();
        let error = refusal(word, LinkProblem::NotAState(name.clone(), text()));
        return Err(error.settled_by([
            Setting::NoLink(text()),
            Setting::Link(text()),
            Setting::Ignore(name.clone()),
        ]));
    }
    if !numbers.are_bits() && word.is_none() {
        return Ok(Use::Measure(scale));
    }
    let is_callers = |denial: &Sample| job.options.denies(&denial.text);
    if is_about_links && has_marks || attribute.denial.as_ref().is_some_and(is_callers) {
        return Ok(Use::State);
    }
    check_unused(attribute, is_about_links, graph, job)?;
    Ok(Use::None)
}

/// Refuses, or points out, a column that is about to be left out though it may say "no link".
fn check_unused(
    attribute: &Attribute,
    is_about_links: bool,
    graph: &Graph,
    job: &Job,
) -> Result<()> {
    let name = &attribute.name;
    let word = attribute.word.as_ref().map(|word| word.text.as_str());
    // The flags of a packet, such as LoRaWAN's `adr`, are no concern once a measure is chosen.
    let is_nested = name.contains('.');
    let is_beside_point = job.options.weight.is_some() || is_nested;
    if let Some(denial) = &attribute.denial {
        let is_plain_list = graph.has_columns && !graph.has_repeats && !is_beside_point;
        let is_plain_denial = mark::is_out_of_order(&denial.text) && !is_nested;
        if is_plain_denial || word.is_none() && is_plain_list {
            let problem = LinkProblem::MaybeState(name.clone(), denial.text.clone());
            let settings = [
                Setting::NoLink(denial.text.clone()),
                Setting::Ignore(name.clone()),
            ];
            return Err(ReadError::new(problem)
                .at(denial.place)
                .settled_by(settings));
        }
    }
    let doubtful_value = match (word, &attribute.denial) {
        _ if attribute.failure.is_some() => attribute.failure.as_deref(),
        (Some("dashed" | "dotted"), _) => word,
        (Some(_), _) if is_about_links => word,
        (None, Some(denial)) if !is_beside_point => Some(denial.text.as_str()),
        (None, None)
            if attribute.has_blank
                && (asks_if_linked(attribute) || attribute.has_yes && !is_beside_point) =>
        {
            Some("")
        }
        _ => None,
    };
    note_unused(attribute, doubtful_value, job);
    Ok(())
}

/// Whether a title is a question, as `connected` is, to which a blank may answer no.
fn asks_if_linked(attribute: &Attribute) -> bool {
    attribute.topic == Topic::State && !attribute.name.to_lowercase().contains("stat")
}

fn note_unused(attribute: &Attribute, doubtful_value: Option<&str>, job: &Job) {
    if let Some(value) = doubtful_value {
        job.note(Decision::UnusedState(
            attribute.name.clone(),
            value.to_owned(),
        ));
    }
}

fn apply_state(
    attribute: &Attribute,
    sums: impl Iterator<Item = Sum>,
    edges: &mut [Edge],
    job: &Job,
) -> Result<()> {
    // A word denies a link only because the caller has said so, and then under any title.
    let is_word = |denial: &Sample| Value::of(&denial.text) == Value::Word;
    let is_by_caller = attribute.denial.as_ref().is_some_and(is_word);
    // Where only the exceptions are written, as "down" is, a blank means that all is well.
    let blank_is_no =
        attribute.word.is_none() && (attribute.has_yes || attribute.numbers.nonzero.is_some());
    if attribute.has_blank && !blank_is_no && asks_if_linked(attribute) {
        note_unused(attribute, Some(""), job);
    }
    for (sum, edge) in sums.zip(edges) {
        let says_yes = sum.yes > 0 || sum.numbers > sum.zeros;
        let says_no = sum.no > 0 || sum.zeros > 0;
        if says_yes && says_no {
            let error = ReadError::new(LinkProblem::Contradiction(attribute.name.clone()));
            let by_share = [
                Setting::AtLeast(Decimal::new(1.0)),
                Setting::Ignore(attribute.name.clone()),
            ];
            return Err(error.at(edge.place).settled_by(by_share));
        }
        let objects = match attribute.topic {
            Topic::Fault if !is_by_caller => says_yes,
            _ => says_no || sum.has_blank && blank_is_no && !says_yes,
        };
        if objects {
            (edge.is_link, edge.measure) = (false, None);
        }
    }
    Ok(())
}

fn apply_measure(
    attribute: &Attribute,
    scale: Scale,
    is_chosen: bool,
    sums: impl Iterator<Item = Sum>,
    edges: &mut [Edge],
    job: &Job,
) {
    let needs_value = matches!(
        attribute.topic,
        Topic::Signal | Topic::Quality | Topic::State
    );
    let mut unmeasured = 0;
    for (sum, edge) in sums.zip(edges) {
        // Among marks, the mean is the share of those that say yes.
        let marks = if attribute.has_yes {
            sum.yes + sum.no
        } else {
            0
        };
        let count = sum.numbers + marks - if scale.zero_is_blank { sum.zeros } else { 0 };
        let mean =
            Some((sum.total + sum.yes as f64) / count as f64).filter(|mean| mean.is_finite());
        if is_chosen {
            (edge.measure, edge.place) = (mean, sum.place.unwrap_or(edge.place));
        }
        if let Some(mean) = mean {
            edge.is_link &= scale.is_link(mean);
        } else if sum.no > 0 || sum.zeros > 0 {
            edge.is_link = false;
        } else {
            let is_absent = is_chosen && sum.place.is_none();
            let is_blank = sum.has_blank && needs_value && !job.is_measuring();
            unmeasured += usize::from(is_absent || is_blank);
            edge.is_link &= !is_chosen && !is_blank;
        }
    }
    if unmeasured > 0 {
        job.note(Decision::Unmeasured(attribute.name.clone(), unmeasured));
    }
}

/// Warns of the measures that no threshold applies to. Those with a known title tell most.
fn note_measures(measures: &[&Attribute], job: &Job) {
    let has_known = measures
        .iter()
        .any(|measure| measure.topic != Topic::Unknown);
    let telling = measures
        .iter()
        .filter(|measure| !has_known || measure.topic != Topic::Unknown);
    for measure in telling.take(MOST_MEASURES_NAMED) {
        let (least, most) = measure.numbers.range().unwrap_or_default();
        job.note(Decision::NoThreshold(
            measure.name.clone(),
            Decimal(least),
            Decimal(most),
        ));
    }
}
