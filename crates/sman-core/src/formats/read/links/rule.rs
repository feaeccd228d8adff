//! Step 5 for lists and graphs: which pairs are links, by their further columns.
//!
//! Every column is given one use, and a pair is a link only if none of them objects. A column that
//! may object, and whose title does not say so, is never passed over in silence.

use itertools::Itertools;

use super::{
    measures::Mean,
    mesh::{Edge, Mesh},
    scale::{Scale, not_a_measure},
};
use crate::formats::read::{
    decision::Decision,
    error::{ReadError, Result},
    job::Job,
    options::{Decimal, Setting},
    problem::LinkProblem,
    syntax::{
        attribute::{Attribute, Sample, Sum, is_named},
        graph::{Graph, Pair},
    },
    values::mark,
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
    let as_link = |pair: &Pair| Edge {
        ends: pair.ends,
        is_link: true,
        measure: None,
        place: pair.place,
    };
    let mut edges = graph.pairs.iter().map(as_link).collect_vec();
    let count_links = |edges: &[Edge]| edges.iter().filter(|edge| edge.is_link).count();
    let (mut left_out, mut measures) = (Vec::new(), Vec::new());
    // The weight comes first, so that a state can take its measure away.
    let others = (0..graph.attributes.len()).filter(|&index| Some(index) != weight);
    for index in weight.into_iter().chain(others) {
        let attribute = &graph.attributes[index];
        let sums = graph.pairs.iter().map(|pair| pair.sum(index));
        let is_weight = Some(index) == weight;
        let usage = use_of(attribute, is_weight, &graph, job)?;
        let (links_before, is_state) = (count_links(&edges), matches!(usage, Use::State));
        match usage {
            Use::State => apply_state(attribute, sums, &mut edges, job)?,
            Use::Measure(scale) => {
                let is_chosen = is_weight && job.is_measuring();
                apply_measure(attribute, scale, is_chosen, sums, &mut edges, job);
                measures.push(attribute);
            }
            Use::None => left_out.push(attribute.name.clone()),
        }
        let objections = links_before - count_links(&edges);
        note_decided(attribute, is_weight || is_state, objections, job);
    }
    job.leave_out(left_out);
    if !job.is_measuring() {
        if weight.is_some() {
            measures.truncate(1);
        }
        note_measures(&measures, job);
    }
    Ok(Mesh {
        has_measures: !measures.is_empty(),
        nodes: graph.nodes,
        edges,
        order: graph.order,
        is_turned: graph.is_turned,
    })
}

/// Puts a column on the account if it `is_meant` to decide, or has objected to some links. A
/// measure that overrules the one with the threshold may be about something else.
fn note_decided(attribute: &Attribute, is_meant: bool, objections: usize, job: &Job) {
    let name = attribute.name.clone();
    if !is_meant && objections > 0 && job.options.has_threshold() {
        job.note(Decision::Overruled(name, objections));
    } else if is_meant || objections > 0 {
        job.note(Decision::LinksBy(name));
    }
}

/// The attribute that the caller names, or else the only one that a threshold could be for.
fn weight(graph: &Graph, job: &Job) -> Result<Option<usize>> {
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
    let passing = |test: &dyn Fn(&Attribute) -> bool| {
        attributes
            .iter()
            .positions(|one| one.is_kept && test(one))
            .collect_vec()
    };
    let found = passing(&strict);
    if found.is_empty() {
        passing(&loose)
    } else {
        found
    }
}

fn is_measure(attribute: &Attribute) -> bool {
    !attribute.numbers.are_bits() && (attribute.word.is_none() || attribute.topic != Topic::Unknown)
}

/// The mean of a state is the share of its records that say yes.
fn has_mean(attribute: &Attribute) -> bool {
    attribute.numbers.range().is_some() || attribute.topic == Topic::State && attribute.has_yes
}

fn use_of(attribute: &Attribute, is_weight: bool, graph: &Graph, job: &Job) -> Result<Use> {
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
    let is_callers = attribute.callers_denial.is_some();
    if !attribute.is_kept && !is_callers {
        note_unused(attribute, attribute.failure.as_deref(), job);
        return Ok(Use::None);
    }
    let has_numbers = numbers.range().is_some();
    let is_signal = matches!(topic, Topic::Signal | Topic::SignalToNoise);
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
    let name = &attribute.name;
    let word = attribute.word.as_ref().map(|word| word.text.as_str());
    // The flags of a packet, such as LoRaWAN's `adr`, are no concern once a measure is chosen,
    // nor in a record that has the signal of each gateway inside it.
    let is_nested = name.contains('.');
    let is_reception = |other: &Attribute| other.topic == Topic::Signal && other.name.contains('.');
    let is_beside_point =
        job.options.weight.is_some() || is_nested || graph.attributes.iter().any(is_reception);
    if let Some(denial) = &attribute.denial {
        let is_plain_list = graph.has_columns && !graph.has_repeats && !is_beside_point;
        let is_plain_denial = mark::is_out_of_order(&denial.text) && !is_nested;
        if is_plain_denial || word.is_none() && is_plain_list {
            // Under a title such as `lost`, it is the yes that means no link.
            let assent = attribute.assent.clone().filter(|_| !is_plain_denial);
            let marks = [denial.text.clone()].into_iter().chain(assent);
            let error = ReadError::new(LinkProblem::MaybeState(name.clone(), denial.text.clone()));
            return Err(error
                .at(denial.place)
                .settled_by(marks.map(Setting::NoLink))
                .settled_by([Setting::Ignore(name.clone())]));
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
    // The caller's marks hold under any title, but "no" under `disabled` denies nothing.
    let is_by_caller = attribute
        .callers_denial
        .as_deref()
        .is_some_and(|text| mark::link(text) != Some(false));
    let is_inverted = attribute.is_inverted();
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
            _ if is_inverted => sum.is_denied,
            Topic::Fault if is_by_caller => sum.is_denied || says_yes,
            Topic::Fault => says_yes,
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
        Topic::Signal | Topic::SignalToNoise | Topic::Quality | Topic::State
    );
    let (mut unmeasured, mut partly_measured) = (0, 0);
    for (sum, edge) in sums.zip(edges) {
        let mean = mean(sum, attribute.has_yes, scale);
        if is_chosen {
            (edge.measure, edge.place) = (mean, sum.place.unwrap_or(edge.place));
        }
        if let Some(mean) = mean {
            edge.is_link &= scale.is_link(mean.value);
            let has_gaps = sum.has_blank || sum.no > 0 && !attribute.has_yes;
            partly_measured += usize::from(is_chosen && edge.is_link && has_gaps);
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
    if partly_measured > 0 {
        job.note(Decision::PartlyMeasured(
            attribute.name.clone(),
            partly_measured,
        ));
    }
}

/// The mean of a pair's numbers. If `counts_marks`, a yes is 1 and a no is 0.
fn mean(sum: Sum, counts_marks: bool, scale: Scale) -> Option<Mean> {
    let written_zeros = if scale.zero_is_blank { 0 } else { sum.zeros };
    let zeros = written_zeros + if counts_marks { sum.no } else { 0 };
    let count = sum.numbers - sum.zeros + zeros + sum.yes;
    let value = (sum.total + sum.yes as f64) / count as f64;
    let numbers = sum.nonzero.into_iter().flat_map(<[f64; 2]>::from);
    let extremes = numbers
        .chain((zeros > 0).then_some(0.0))
        .chain((sum.yes > 0).then_some(1.0));
    let (least, greatest) = extremes.minmax().into_option()?;
    value.is_finite().then_some(Mean {
        value,
        least,
        greatest,
    })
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
